"""Finding a starting point, copying it and trying it."""

import json
import tomllib

import pytest

from robot.cli import demo
from robot.cli.examples import example_files
from robot.rules.rulebook import Rulebook
from tests.rig import command

FILES = example_files()
OWN = '# Наш кубок\n[own-2030]\nextends = "kuban-2019"\nstart = 2030-12-20'


def like(home, *arguments):
    return command("--home", home, "init", "--like", *arguments)


def rules_in(home):
    return (home / "contests.toml").read_text(encoding="utf-8")


def test_the_list_says_what_is_special():
    rows = [" ".join(line.split()) for line in command("contests", "--examples").out.splitlines()]
    for name, path in FILES.items():
        assert f"{name} {path.read_text(encoding='utf-8').splitlines()[0].removeprefix('# Special: ')}" in rows


@pytest.mark.parametrize(("name", "folder"), [("iota", "iota"), ("IOTA-2025", "iota"), ("cq", "cq")])
def test_without_an_address_it_only_copies(tmp_path, name, folder):
    ran = like(tmp_path / "new", name)
    assert (ran.status, "--address MAILBOX" in ran.out) == (0, True)
    assert rules_in(tmp_path / "new") == FILES[folder].read_text(encoding="utf-8")
    assert [path.name for path in (tmp_path / "new").iterdir()] == ["contests.toml"]


def test_with_an_address_the_copy_is_served(tmp_path):
    ran = like(tmp_path, "wag", "--start", "18.10.2031", "--address", "wag@example.org", "--judge", "j@example.org")
    assert ran.status == 0, ran.err
    settings = (tmp_path / "robot.toml").read_text(encoding="utf-8")
    assert tomllib.loads(settings)["mailbox"][0]["contests"] == ["wag-2031"]
    assert 'add "iota-2025" to its list' in like(tmp_path, "iota").out
    assert (tmp_path / "robot.toml").read_text(encoding="utf-8") == settings


def test_an_id_brings_its_contest_and_what_that_extends(tmp_path):
    assert like(tmp_path, "cq-wpx-ssb-2025").status == 0
    assert Rulebook.of_home(tmp_path).own_ids == ["cq-wpx-cw-2025", "cq-wpx-ssb-2025"]
    assert rules_in(tmp_path).startswith("# Special: ")


def test_a_parent_that_is_there_already_is_not_copied_again(tmp_path):
    assert [like(tmp_path, name).status for name in ("cq-wpx-cw-2025", "cq-wpx-ssb-2025")] == [0, 0]
    assert Rulebook.of_home(tmp_path).own_ids == ["cq-wpx-cw-2025", "cq-wpx-ssb-2025"]


def test_the_parts_of_one_event_move_together_and_sources_stay(tmp_path):
    assert like(tmp_path, "nrau-baltic", "--start", "2031-01-12").status == 0
    phone = Rulebook.of_home(tmp_path).get("nrau-baltic-2031-ph")
    assert (f"{phone.start:%F %R}", "branch 2022" in rules_in(tmp_path)) == ("2031-01-12 06:30", True)


def test_of_events_far_apart_a_start_moves_the_one_that_bears_the_name(tmp_path):
    assert "also has russia-cup-2022" in like(tmp_path, "russia-cup", "--start", "2031-01-11").out
    assert Rulebook.of_home(tmp_path).own_ids == ["russia-cup-2031"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_the_homes_own_rules_are_kept(tmp_path, encoding):
    (tmp_path / "contests.toml").write_bytes(OWN.replace("\n", "\r\n").encode(encoding))
    assert like(tmp_path, "raem").status == 0
    assert rules_in(tmp_path) == f"{OWN}\n\n{FILES['raem'].read_text(encoding='utf-8')}"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["wag"], 1, "There is a contest `wag-2025` already"),
        (["wag", "--start", "2025-11-01"], 1, "There is a contest `wag-2025` already"),
        (["gagarn-cup"], 2, "Did you mean `gagarin-cup`?"),
        (["iaru"], 2, "Did you mean `iaru-hf` or `iaru-vhf`?"),
        (["qqqq"], 2, "contests --examples"),
        ([""], 2, "contests --examples"),
        (["kuban-2019"], 2, "give --contest kuban-2019"),
        (["cq", "--start", "2031-11-29"], 2, "Name one of: cq-ww-cw-2024, "),
        (["iota", "--start", "soon"], 2, "is no date"),
        (["iota", "--start", "2031-07-26T10:00"], 2, "give only the day"),
        (["iota", "--start", "9999-12-31"], 2, "from 1980 to 2199"),
        (["iota", "--address", "nobody"], 2, "is not a mail address"),
        (["iota", "--contest", "kuban-2019"], 2, "either --like or --contest"),
    ],
)
def test_a_refusal_changes_nothing(tmp_path, arguments, status, message):
    like(tmp_path, "wag")
    before = rules_in(tmp_path)
    ran = like(tmp_path, *arguments)
    assert (ran.status, message in ran.err) == (status, True), ran.err
    assert (rules_in(tmp_path), len(list(tmp_path.iterdir()))) == (before, 1)


def test_check_shows_each_entry_of_a_log(tmp_path):
    log = tmp_path / "DL1ZZB.cbr"
    log.write_text(
        "START-OF-LOG: 3.0\nCALLSIGN: DL1ZZB\nCATEGORY-OPERATOR: SO-20, SO-40\n"
        "QSO: 14020 CW 2024-03-16 1203 DL1ZZB 599 001 RA6AZA 599 KR\n"
        "QSO: 7020 CW 2024-03-16 1206 DL1ZZB 599 002 DL2ZZG 599 030\nEND-OF-LOG:\n"
    )
    ran = command("--home", FILES["russian-dx"].parent, "check", log, "--contest", "russian-dx-2024", "--json")
    (found,) = json.loads(ran.out)
    assert (found["category"], found["claimed_scores"]) == ("SO-20, SO-40", {"SO-20": 20, "SO-40": 2})


@pytest.mark.parametrize(
    ("name", "contest_id", "shortfall"),
    [
        ("iota", "iota-2025", ""),
        ("cq-wpx-ssb-2025", "cq-wpx-ssb-2025", ""),
        ("sp-dx", "sp-dx-2025", "none of the invented stations"),
        ("raem", "raem-2009", "do not know how to send this exchange"),
    ],
)
def test_the_demo_finds_an_example_and_says_what_it_cannot_show(tmp_path, monkeypatch, name, contest_id, shortfall):
    played = []
    monkeypatch.setattr(demo, "demo", lambda it: played.append(Rulebook.of_home(it.home).get(it.contest).id))
    ran = command("--home", tmp_path, "demo", "--contest", name)
    assert (ran.status, played, bool(ran.err), shortfall in ran.err) == (0, [contest_id], bool(shortfall), True)


def test_the_demo_says_why_it_cannot_play_a_contest(tmp_path):
    (tmp_path / "contests.toml").write_text(f'{OWN}\nlog.required = ["SOAPBOX"]\n', encoding="utf-8")
    ran = command("--home", tmp_path, "demo", "--contest", "own-2030")
    assert (ran.status, "cannot play own-2030" in ran.err, "SOAPBOX" in ran.err) == (1, True, True)
