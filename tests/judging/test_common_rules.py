"""Rules that none of the shipped contests has."""

import pytest

from tests.builders import cabrillo, confirmed, helper_call, judged, own_contest, verdicts

BASE = """
[test]
title = "Test"
start = 2027-01-09T09:00:00Z
end = 2027-01-09T11:59:00Z
deadline = 2027-01-16
bands = ["80m", "40m"]
modes = ["CW"]
"""


@pytest.fixture
def rules_with(tmp_path):
    return lambda text: own_contest(tmp_path, BASE + text)


def test_a_repeat_after_some_minutes(rules_with):
    rules = rules_with('repeats = { per = ["band"], after_minutes = 30 }')
    qsos = [f"3520 CW {time} 599 {n} DL1AA 599 {n}" for n, time in enumerate(("0900", "0929", "0930", "0959"), 1)]
    assert verdicts(confirmed(rules, "LZ1AA", qsos), "LZ1AA") == ["ok", "dupe", "ok", "dupe"]


def test_an_exchange_of_several_numbers(rules_with):
    rules = rules_with('exchange = ["serial", "last"]\nfields.last = { kind = "number" }')
    ours = cabrillo(rules, "LZ1AA", ["3520 CW 0901 001 000 LZ2BB 59 123", "7020 CW 0905 002 059 LZ2BB 060 002"])
    theirs = cabrillo(rules, "LZ2BB", ["3520 CW 0901 059 123 LZ1AA 1 0", "7020 CW 0905 060 001 LZ1AA 002 059"])
    assert verdicts(judged(rules, ours, theirs), "LZ1AA") == ["ok", "busted-exchange"]


@pytest.mark.parametrize(
    ("cases", "points"),
    [
        ('{ same = "country", points = 1 }, { same = "continent", points = 2 }, { points = 5 }', [1, 2, 2, 5]),
        ('{ same = "cq-zone", points = 1 }, { points = 3 }', [1, 1, 3, 3]),
        ('{ same = "zone", points = 1 }, { points = 3 }', [1, 1, 3, 3]),
        ('{ countries = ["Japan"], points = 10 }, { continents = ["EU"], points = 1 }', [1, 1, 1, 10]),
    ],
)
def test_points_by_country_continent_or_zone(rules_with, cases, points):
    rules = rules_with(f'exchange = ["report", "zone"]\npoints = [{cases}]')
    worked = {"LZ2BB": 20, "YO3CC": 20, "DL1DD": 14, "JA1EE": 25}
    qsos = [f"3520 CW 0901 599 20 {call} 599 {zone}" for call, zone in worked.items()]
    assert [line.points for line in confirmed(rules, "LZ1AA", qsos).sheets["LZ1AA"].lines] == points


@pytest.mark.parametrize(("logs", "credit"), [(2, 0), (3, 1)])
def test_a_station_with_no_log_counts_if_it_is_in_enough_logs(rules_with, logs, credit):
    rules = rules_with("credit = { no-log = 1 }\ncross_check = { no_log_min_logs = 3 }")
    twice = ["3520 CW 0901 599 001 JA1EE 599 010", "7020 CW 0910 599 002 JA1EE 599 020"]
    results = judged(rules, *(cabrillo(rules, helper_call(n), twice) for n in range(logs)))
    assert {(line.verdict, line.credit) for sheet in results.sheets.values() for line in sheet.lines} == {
        ("no-log", credit)
    }


def test_a_penalty_for_a_lost_qso(rules_with):
    rules = rules_with('points = 3\npenalty = { not-in-log = 1 }\nmultipliers = [{ each = "prefix" }]')
    qsos = [
        f"3520 CW 090{n} 599 00{n} {call} 599 001" for n, call in enumerate(("DL1AA", "DL2BB", "DL2CC", "DL3DD"), 1)
    ]
    theirs = [
        cabrillo(rules, call, [f"3520 CW 090{n} 599 001 LZ1AA 599 00{n}"])
        for n, call in enumerate(("DL1AA", "DL2BB", "DL2CC"), 1)
    ]
    silent = cabrillo(rules, "DL3DD", ["3520 CW 0950 599 001 JA1EE 599 001"])
    assert judged(rules, cabrillo(rules, "LZ1AA", qsos), silent, *theirs).sheets["LZ1AA"].score.total == (9 - 3) * 2


def test_changes_counted_by_the_clock_hour(rules_with):
    rules = rules_with('limits = [{ changes = "band", at_most = 1, per = "hour" }]')
    times = ("0957", "0958", "0959", "1000", "1001")
    qsos = [f"{(3520, 7020)[n % 2]} CW {time} 599 {n + 1} {helper_call(n)} 599 1" for n, time in enumerate(times)]
    assert verdicts(confirmed(rules, "LZ1AA", qsos), "LZ1AA") == ["ok", "ok", "over-limit", "ok", "over-limit"]
