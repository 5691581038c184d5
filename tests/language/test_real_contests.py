"""The scoring of real contests, on QSOs worked out from their regulations."""

import json

import pytest

from robot.resources import SHIPPED
from tests.language.writing import log, scored, written
from tests.rig import command

RULES = {
    "championship": """
exchange = ["zone", "serial"]
fields = { zone = { kind = "number", pattern = "[1-7]" }, serial = { kind = "serial", glued = true } }
points = [{ when = { their.country = "Russia" }, points = "by_zones(my.zone, their.zone)" }]
bonuses = [{ each = "oblast", points = 50 }]
tables.by_zones = [
    [11, 12, 13, 14, 16, 20, 25], [12, 11, 12, 13, 15, 19, 23], [13, 12, 11, 12, 14, 18, 21],
    [14, 13, 12, 11, 12, 15, 18], [16, 15, 14, 12, 11, 12, 14], [20, 19, 18, 15, 12, 11, 12],
    [25, 23, 21, 18, 14, 12, 11],
]""",
    "alrs": """
exchange = ["report", "place"]
fields.place = { kind = "code", shape = "??##" }
lists.local = ["SP", "LO"]
traits.locator = [{ when = { oblast = "in local" }, value = "KO59" }, { of = "place" }]
points = [{ when = { their.locator-field = "same" }, points = 5 }, { points = "round(10 * log10(km))" }]
adjust_points = [{ when = { my.oblast = "not in local", their.oblast = "SP" }, plus = 50 }]
bonuses = [
    { each = "place", when = { my.oblast = "not in local", their.oblast = "in local" }, points = 300 },
    { each = "oblast", per = ["band"], when = { my.oblast = "in local" }, points = 300 },
    { each = "country", per = ["band"], when = { my.oblast = "in local" }, points = 300 },
]""",
    "rdxc": """
exchange = ["report", "region"]
fields.region = { kind = "serial-or-code", shape = "??" }
points = [
    { when = { their.suffix = "MM" }, points = 5 },
    { when = { my.country = "Russia", their.country = "Russia", their.continent = "same" }, points = 2 },
    { when = { my.country = "not Russia", their.country = "Russia" }, points = 10 },
    { when = { their.wae-country = "same" }, points = 2 },
    { when = { their.continent = "same" }, points = 3 },
    { points = 5 },
]
multipliers = [{ each = "region", per = ["band"] }, { each = "wae-country", per = ["band"] }]""",
    "urdx": """
exchange = ["report", "region"]
fields.region = { kind = "serial-or-code", shape = "??" }
points = [
    { when = { my.country = "not Ukraine" }, countries = ["Ukraine"], points = 10 },
    { same = "country", points = 1 }, { same = "continent", points = 2 }, { points = 3 },
]
multipliers = [
    { each = "wae-country", per = ["band"] },
    { each = "region", per = ["band"], when = { my.country = "not Ukraine" } },
]""",
    "raem": """
exchange = ["serial", "place"]
fields.place = { kind = "code", pattern = "[0-9]{1,2}[NS][0-9]{1,3}[OW]" }
lists.polar = ["66..", "..-66"]
points = "50 + abs(my.latitude - their.latitude) + abs(my.longitude - their.longitude)"
adjust_points = [
    { when = { their.latitude = "in polar" }, plus = 100 }, { when = { their.call = "RAEM" }, plus = 300 },
]
adjust_score = [{ when = { my.latitude = "in polar" }, times = 1.1 }]""",
    "wag": """
exchange = ["report", "dok"]
fields.dok = { kind = "serial-or-code" }
traits.district = { of = "dok", first = 1, when = { country = "Germany", dok = "not NM" } }
may_work = [{ my.country = "Germany" }, { their.country = "Germany" }]
points = [
    { when = { my.country = "not Germany" }, points = 3 },
    { countries = ["Germany"], points = 1 }, { continents = ["EU"], points = 3 }, { points = 5 },
]
multipliers = [
    { each = "wae-country", per = ["band"], when = { my.country = "Germany" } },
    { each = "district", per = ["band"], when = { my.country = "not Germany" } },
]""",
    "spdx": """
exchange = ["report", "province"]
fields.province = { kind = "serial-or-code", values = ["B", "C", "D", "F", "G"] }
points = [
    { when = { my.country = "Poland", their.country = "not Poland", their.continent = "EU" }, points = 1 },
    { when = { my.country = "Poland", their.continent = "not EU" }, points = 3 },
    { when = { my.country = "not Poland", their.country = "Poland" }, points = 3 },
]
multipliers = [
    { each = "country", per = ["band"], when = { my.country = "Poland", their.country = "not Poland" } },
    { each = "province", per = ["band"], when = { my.country = "not Poland" } },
]""",
    # The serial stands in for the island that a station does not have.
    "iota": """
exchange = ["report", "island"]
fields.island = { kind = "serial-or-code", shape = "??###" }
points = [
    { when = { their.island = ["code", "not same"] }, points = 15 },
    { when = { my.island = "code" }, points = 5 }, { points = 2 },
]
multipliers = [{ each = "island", per = ["band", "mode"] }]""",
    "wae": """
may_work = [{ my.continent = "EU", their.continent = "not EU" }, { my.continent = "not EU", their.continent = "EU" }]
multipliers = [
    { each = "wae-country", when = { band = "80m" }, weight = 4 },
    { each = "wae-country", when = { band = "40m" }, weight = 3 },
    { each = "wae-country", per = ["band"], when = { band = ["not 80m", "not 40m"] }, weight = 2 },
]""",
    "old-new-year": """
exchange = ["report", "years"]
fields.years = { kind = "number" }
points = "their.years" """,
    "cup": """
exchange = ["serial", "locator"]
fields.locator = { kind = "locator", shape = "??##" }
points = "steps(km)"
bonuses = [{ each = "locator-field", per = ["band"], points = 100 }]
[test.tables.steps]
"..2000" = 35
"..3000" = 38
"..4000" = 42
"..5000" = 47
"..6000" = 52
"..7000" = 57
otherwise = 62""",
    "sprint": """
exchange = ["serial", "name"]
fields.name = { kind = "code" }
may_work = [{ my.continent = "EU" }, { their.continent = "EU" }]""",
    "wake-up": """
points = "km"
multipliers = [{ each = "station", per = ["band"] }]""",
    "rounds": """
tour_minutes = 60
repeats = { per = ["tour"] }
multipliers = [{ each = "country" }]
score = "best_tours(2, points * multipliers)" """,
}
# Each entrant's QSOs with their points, and its score.
CASES = [
    ("championship", "RA3AZA", "3520 2001 RA0LZB 7005 = 23; 3520 2002 RA3AZC 2009 = 11; 7020 2003 RA0LZB 7010 = 23;"
     "7020 2004 DL1ZZD 1001 = 0", "57 + 2 × 50 = 157"),
    # From KO59, KP50 is 112 km and KN59 is 1113 km away.
    ("alrs", "OH2ZZA", "3520 599 KP50 RA1AZB 599 SP12 = 70; 3520 599 KP50 RA1CZC 599 LO05 = 20;"
     "3520 599 KP50 OH3ZZD 599 KP21 = 5", "95 + 2 × 300 = 695"),
    ("alrs", "RA1AZB", "3520 599 SP12 UR5ZZA 599 KN59 = 30; 3520 599 SP12 RA1CZC 599 LO05 = 5",
     "35 + 1 × 300 + 2 × 300 = 935"),
    ("rdxc", "RA3AZA", "3520 599 MA UA2FZB 599 KA = 2; 3520 599 MA RA9CZC 599 SV = 5; 3520 599 MA IT9ZZD 599 001 = 3;"
     "3520 599 MA I2ZZE 599 002 = 3; 3520 599 MA DL1ZZF/MM 599 003 = 5", "18 × (2 + 4) = 108"),
    ("rdxc", "DL1ZZA", "3520 599 001 RA9CZC 599 SV = 10; 3520 599 002 DL2ZZB 599 007 = 2;"
     "7020 599 003 K1ZZC 599 009 = 5", "17 × (1 + 3) = 68"),
    ("urdx", "DL1ZZA", "3520 599 001 UR5EZB 599 DN = 10; 3520 599 002 F5ZZC 599 004 = 2", "12 × (2 + 1) = 36"),
    ("urdx", "UT1CZA", "3520 599 CH UR5EZB 599 DN = 1; 3520 599 CH K1ZZC 599 004 = 3", "4 × 2 = 8"),
    ("raem", "RA9HZA", "3520 001 57N85O RA1ZZB 005 69N33O = 214; 3520 002 57N85O LU1ZZC 009 35S58W = 285", "499"),
    ("raem", "RA1ZZB", "3520 001 69N33O RA9HZA 005 57N85O = 114; 3520 002 69N33O RA3AZC 007 56N38O = 68",
     "182 × 1.1 = 200.2"),
    ("wag", "F5ZZA", "3520 599 001 DL1ZZB 599 B12 = 3; 3520 599 002 DL2ZZC 599 B36 = 3; 3520 599 003 DL3ZZD 599 NM = 3;"
     "7020 599 004 DL1ZZB 599 B12 = 3; 7020 599 005 G3ZZE 599 001 = 0", "12 × 2 = 24"),
    ("wag", "DL1ZZB", "3520 599 B12 DL2ZZC 599 C01 = 1; 3520 599 B12 F5ZZA 599 001 = 3; 3520 599 B12 K1ZZD 599 003 = 5",
     "9 × 3 = 27"),
    ("spdx", "SP1ZZA", "3520 599 B SP2ZZB 599 F = 0; 3520 599 B F5ZZC 599 001 = 1; 3520 599 B K1ZZD 599 002 = 3",
     "4 × 2 = 8"),
    ("spdx", "F5ZZC", "3520 599 001 SP2ZZB 599 F = 3; 3520 599 002 SP3ZZE 599 G = 3; 3520 599 003 K1ZZD 599 002 = 0",
     "6 × 2 = 12"),
    ("iota", "G3ZZA", "3520 599 EU-005 G4ZZB 599 EU005 = 5; 3520 599 EU-005 EI2ZZC 599 EU-115 = 15;"
     "3520 599 EU-005 F5ZZD 599 003 = 5", "25 × 2 = 50"),
    ("iota", "F5ZZD", "3520 599 001 G4ZZB 599 EU005 = 15; 3520 599 002 DL1ZZE 599 002 = 2", "17 × 1 = 17"),
    ("wae", "K1ZZA", "3520 599 1 I2ZZB 599 4 = 1; 3520 599 2 IT9ZZC 599 5 = 1; 7020 599 3 I2ZZB 599 9 = 1;"
     "14020 599 4 F5ZZD 599 7 = 1; 14020 599 5 JA1ZZE 599 8 = 0", "4 × (2 × 4 + 1 × 3 + 1 × 2) = 52"),
    ("old-new-year", "RA3AZA", "3520 599 80 RA1AZB 599 112 = 112; 3520 599 80 RA1AZC 599 25 = 25", "137"),
    # KN85 is 1113 km from KO85, KL85 3337 km and KH85 7785 km.
    ("cup", "RA3AZA", "3520 001 KO85 R6AZB 004 KN85 = 35; 3520 002 KO85 SU1ZZC 005 KL85 = 42;"
     "7020 003 KO85 9J2ZZD 006 KH85 = 62; 3520 004 KO85 R6AZE 009 KN95 = 35", "174 + 3 × 100 = 474"),
    ("sprint", "K1ZZA", "3520 001 BOB F5ZZB 004 LUC = 1; 3520 002 BOB VE3ZZC 005 TOM = 0", "1"),
    ("sprint", "F5ZZB", "3520 001 LUC K1ZZA 004 BOB = 1; 3520 002 LUC DL1ZZC 005 UWE = 1", "2"),
    ("rounds", "RA3AZA", "3520 CW 1201 599 1 F5ZZB 599 1 = 1; 3520 CW 1301 599 2 F5ZZB 599 2 = 1;"
     "3520 CW 1302 599 3 F5ZZC 599 3 = 1; 3520 CW 1401 599 4 F5ZZB 599 4 = 1; 3520 CW 1402 599 5 G3ZZD 599 5 = 1",
     "2 × 2 + 2 × 1 = 6"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "call", "qsos", "score"), CASES, ids=[f"{it[0]}-{it[1]}" for it in CASES])
def test_points_and_score(tmp_path, name, call, qsos, score):
    lines, points = zip(*(qso.strip().split(" = ") for qso in qsos.split(";")), strict=True)
    assert scored(written(tmp_path, RULES[name]), call, *lines) == (list(map(int, points)), score)


def test_a_named_station_adds_to_other_additions(tmp_path):
    rules = written(tmp_path, RULES["raem"])
    assert scored(rules, "RA9HZA", "3520 001 57N85O RAEM 005 69N33O")[0] == [50 + 12 + 52 + 100 + 300]


def test_distance_comes_from_the_headers_where_no_locator_is_exchanged(tmp_path):
    rules = written(tmp_path, RULES["wake-up"])
    other = log(rules, "R6AZB", "7020 599 004 RA3AZA 599 001", GRID_LOCATOR="kn85ts")
    qsos = ("7020 599 001 R6AZB 599 004", "7020 599 002 R6AZC 599 009")
    assert scored(rules, "RA3AZA", *qsos, others=[other], GRID_LOCATOR="KO85TS") == ([1113, 0], "1113 × 2 = 2226")


@pytest.mark.parametrize("language", ["ru", "uk", "en"])
@pytest.mark.parametrize("name", RULES)
def test_each_is_put_into_words(tmp_path, name, language):
    written(tmp_path, RULES[name])
    ran = command("--home", tmp_path, "rules", "show", "test", "--language", language)
    assert ran.status == 0, ran.err
    assert [mark for mark in ("their.", "my.", "{", "None") if mark in ran.out.replace("[0-9]{", "")] == []


def test_the_cq_examples_pass():
    ran = command("rules", "check", SHIPPED / "examples" / "cq" / "contests.toml")
    assert (ran.status, ran.out.count("examples that pass: 1")) == (0, 3), ran.err


@pytest.mark.parametrize(
    ("contest_id", "call", "claimed"),
    [
        ("cq-ww-cw-2024", "K1LZ", 34_406_253),
        ("cq-ww-cw-2024", "K3LR", 32_607_180),
        ("cq-wpx-cw-2025", "KB4DX", 14_543_113),
        ("cq-wpx-cw-2025", "NI4W", 18_002_192),
    ],
)
def test_real_logs_get_their_loggers_scores(shared, contest_id, call, claimed):
    path = shared / "real-logs" / "cq" / f"{contest_id}-{call}.log.gz"
    ran = command("--home", SHIPPED / "examples" / "cq", "check", path, "--contest", contest_id, "--json")
    assert json.loads(ran.out)[0]["claimed_score"] == pytest.approx(claimed, rel=0.005)
