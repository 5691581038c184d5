"""Small contests whose worked examples say what is right."""

import pytest

from tests.rig import command

HEAD = """[cup]
title = "Cup"
start = 2025-09-27T00:00:00Z
end = 2025-09-27T23:59:00Z
deadline = 2025-10-03
bands = ["20m"]
modes = ["CW"]
"""
DX_FOR_NO_STATE = """exchange = ["report", "zone", "state"]
fields.state = { kind = "code", %s when = { country = "USA" } }
multipliers = [{ each = "state" }, { each = "zone" }]
[[cup.examples]]
name = "DX is no state"
logs.K1ZZA = { score = 1, qsos = ["14020 CW 0000 599 05 MA DL1ZZA 599 14 DX = ok"] }
logs.DL1ZZA = { score = 2, qsos = ["14020 CW 0000 599 14 DX K1ZZA 599 05 MA = ok"] }
"""
CUT_SERIAL = """exchange = ["report", "code"]
fields.code = { kind = "serial-or-code", shape = "???" }
credit = { no-log = 1 }
multipliers = [{ each = "code" }]
[[cup.examples]]
name = "1TT is no district"
logs.DL1ZZA = { score = 2, qsos = ["14020 CW 0000 599 1 OK1ZZA 599 APA", "14020 CW 0001 599 2 K1ZZZ 599 1TT"] }
"""
MOBILE = """exchange = ["report", "county"]
fields.county = { kind = "code", shape = "???" }
repeats = { per = ["band"], anew_with = ["county"] }
[[cup.examples]]
name = "A new county counts for both sides, and an old one for neither"
logs.K1ZZA.qsos = [
    "14020 CW 0000 599 ESS K4ZZM 599 ALC = ok",
    "14020 CW 0100 599 ESS K4ZZM 599 BAK = ok",
    "14020 CW 0200 599 ESS K4ZZM 599 ALC = dupe",
]
logs.K4ZZM.qsos = [
    "14020 CW 0000 599 ALC K1ZZA 599 ESS = ok",
    "14020 CW 0100 599 BAK K1ZZA 599 ESS = ok",
    "14020 CW 0200 599 ALC K1ZZA 599 ESS = dupe",
]
"""


@pytest.mark.parametrize("rules", [DX_FOR_NO_STATE % "", DX_FOR_NO_STATE % 'shape = "??",', CUT_SERIAL, MOBILE])
def test_the_example_holds(tmp_path, rules):
    (tmp_path / "contests.toml").write_text(HEAD + rules, encoding="utf-8")
    ran = command("--home", tmp_path, "rules", "check")
    assert (ran.status, ran.err, ran.out) == (0, "", "cup: valid; examples that pass: 1\n")


def test_a_misspelt_field_is_named(tmp_path):
    (tmp_path / "contests.toml").write_text(HEAD + MOBILE.replace('["county"] }', '["conty"] }'), encoding="utf-8")
    ran = command("--home", tmp_path, "rules", "check")
    assert (ran.status, "repeats.anew_with" in ran.err, "`county`" in ran.err) == (2, True, True)
