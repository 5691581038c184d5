from datetime import UTC, datetime

import pytest

from robot.rules.terms import language_for
from tests.builders import (
    cabrillo,
    codes,
    confirmed,
    contest,
    examined,
    field,
    helper_call,
    judged,
    mirrored,
    places,
    verdicts,
    winners,
)

RULES = contest("first-flight-2021")
QSO = ["3520 CW 0501 599 001 R9CBB 599 001"]


def test_points_and_multipliers():
    qsos = [
        "3520 CW 0501 599001 R9CBB 599001",
        "3620 PH 0505 59002 R9CBB 59002",
        "3520 CW 0506 599003 R9ABB 599001",
        "7020 CW 0510 599004 R9CBB 599003",
        "7020 CW 0511 599005 UA2FBB 599001",
        "7020 CW 0512 599006 IT9BBB 599001",
        "7020 CW 0513 599007 IK2BBB 599001",
    ]
    score = confirmed(RULES, "R3LAA", qsos, "A-MIX").sheets["R3LAA"].score
    assert ([tally.count for tally in score.multipliers], score.total) == ([4, 4], 7 * 8)


def test_bpsk_scores_two_and_only_in_its_class():
    qsos = [
        f"14070 {mode} 05{n}0 599 00{n} {helper_call(n)} 599 001" for n, mode in enumerate(("RY", "DG", "PM", "CW"), 1)
    ]
    assert confirmed(RULES, "R3LAA", qsos, "E").sheets["R3LAA"].score.total == 6
    assert verdicts(confirmed(RULES, "R3LAA", qsos, "A-MIX"), "R3LAA") == ["out-of-category"] * 3 + ["ok"]


def test_portable_station_has_the_oblast_of_its_location():
    ours = cabrillo(RULES, "R3LAA", ["3520 CW 0501 599 001 R9CBB/3 599 001"], "A-CW")
    for location, total, unknown in (("TL", 2, []), (None, 1, ["R9CBB/3"])):
        results = judged(
            RULES, ours, cabrillo(RULES, "R9CBB/3", ["3520 CW 0501 599 001 R3LAA 599 001"], "A-CW", LOCATION=location)
        )
        assert (results.sheets["R3LAA"].score.total, results.unknown_oblasts) == (total, unknown)


def test_three_minutes_between_repeats():
    lines = (("3520 CW", "0528"), ("3520 CW", "0530"), ("7020 CW", "0531"), ("7020 CW", "0532"), ("7100 PH", "0533"))
    qsos = [f"{where} {time} 599 00{n} R9CBB 599 00{n}" for n, (where, time) in enumerate(lines, 1)]
    assert verdicts(confirmed(RULES, "R3LAA", qsos, "A-MIX"), "R3LAA") == ["ok", "too-soon", "ok", "dupe", "too-soon"]


def test_thirty_band_changes():
    qsos = [f"{(3520, 7020)[min(n, 31) % 2]} CW 05{n:02} 599 {n + 1} {helper_call(n)} 599 001" for n in range(33)]
    assert verdicts(confirmed(RULES, "R3LAA", qsos, "A-CW"), "R3LAA") == ["ok"] * 31 + ["over-limit"] * 2


@pytest.mark.parametrize(("lines", "status"), [(10, "scored"), (9, "disqualified")])
def test_over_a_tenth_of_miscopied_calls_disqualifies(lines, status):
    qsos = [f"3520 CW 05{n:02} 599 {n + 1} {helper_call(n)} 599 {n + 20}" for n in range(lines)]
    others = [cabrillo(RULES, call, its, "C-CW") for call, its in mirrored("R3LAA", qsos).items()]
    ours = cabrillo(RULES, "R3LAA", [qsos[0].replace("DL0", "DL8"), *qsos[1:]], "A-CW")
    results = judged(RULES, ours, *others)
    sheet = results.sheets["R3LAA"]
    assert (sheet.status, sheet.score.total, sheet.place) == (status, lines - 1, 1 if status == "scored" else None)
    assert verdicts(results, helper_call(1)) == ["ok"]


def test_listeners():
    qsos = [f"3520 CW 05{n}0 599 00{n + 1} {call} 599 01{n}" for n, call in enumerate(("R9CBB", "DL1CC", "LZ1DD"))]
    heard = [
        "3520 CW 0502 R3LAA 599 001 R9CBB 599 010",
        "3520 CW 0500 R9CBB 599 010 R3LAA 599 001",
        "3520 CW 0510 DL1CC 599 011 R3LAA",
        "3520 CW 0520 R3LAA 599 009 LZ1DD 599 019",
        "3520 CW 0523 R3LAA 599 003 LZ1DD 599 012",
    ]
    logs = [cabrillo(RULES, "R3LAA", qsos, "A-CW"), cabrillo(RULES, "R9CBB", mirrored("R3LAA", qsos)["R9CBB"], "B-CW")]
    results = judged(RULES, *logs, cabrillo(RULES, "R3L-001", heard, "F"))
    assert verdicts(results, "R3L-001") == ["dupe", "ok", "ok", "busted-exchange", "not-in-log"]
    assert results.sheets["R3L-001"].score.total == (3 + 1) * (3 + 2)


def test_listener_may_name_a_call_five_times_a_tour():
    times = ["0501", "0502", "0503", "0504", "0505", "0506", "0530"]
    qsos = [f"3520 CW {time} 599 {n + 1} {helper_call(n)} 599 001" for n, time in enumerate(times)]
    heard = [qso.replace(" 599", " R3LAA 599", 1) for qso in qsos]
    results = judged(RULES, cabrillo(RULES, "R3LAA", qsos, "A-CW"), cabrillo(RULES, "R3L-001", heard, "F"))
    assert verdicts(results, "R3L-001") == ["ok"] * 5 + ["over-limit", "ok"]


@pytest.mark.parametrize(
    ("call", "category", "warned"),
    [
        ("UA2FAA", "A-CW", False),
        ("R9FAA", "A-CW", False),
        ("R9WAA", "A-CW", True),
        ("R3LAA", "C-CW", True),
        ("EW1AA", "B-CW", True),
    ],
)
def test_class_against_country(call, category, warned):
    outcome = examined(RULES, cabrillo(RULES, call, QSO, category))
    assert outcome.decision == "accepted"
    assert [(it.code, it.for_judges) for it in outcome.findings] == [("category-country", True)] * warned


@pytest.mark.parametrize(
    "headers",
    [
        {"NAME": "Образцов Олег", "OPERATORS": "Образцов Олег, 1961, 1, R3LAA, 1"},
        {"OPERATORS": "Образцов Олег Петрович, КМС, R3LAA, 1"},
        {"OPERATORS": "Образцов Олег Петрович, 1961, R3LAA, 1"},
        {"ADDRESS": None},
        {"ADDRESS": "Tikhaya 5, Primersk"},
        {"CATEGORY_OPERATOR": "G"},
    ],
)
def test_log_in_breach_is_a_check_log(headers):
    assert examined(RULES, cabrillo(RULES, "R3LAA", QSO, "A-CW", **headers)).decision == "checklog"


def test_foreigner_writes_and_is_answered_in_english():
    latin = {"NAME": "Max Muster", "ADDRESS": "Hauptweg 1, Musterdorf", "OPERATORS": "Max Muster, 1961, none, DL0ZZC"}
    outcome = examined(RULES, cabrillo(RULES, "DL0ZZC", QSO, "C-CW", **latin))
    assert (outcome.decision, codes(outcome)) == ("accepted", [])
    assert [language_for(RULES, call) for call in ("DL0ZZC", "UA2FAA", "R3L-001", "")] == ["en", "ru", "ru", "ru"]


def test_deadline():
    log = cabrillo(RULES, "R3LAA", QSO, "A-CW")
    assert examined(RULES, log, received=datetime(2021, 3, 17, 23, 59, 59, tzinfo=UTC)).decision == "accepted"
    assert examined(RULES, log, received=datetime(2021, 3, 18, tzinfo=UTC)).decision == "checklog"


def test_awards():
    five = [(f"R3{letter}AA", "A-CW", 9 - n) for n, letter in enumerate("ADLPS")]
    four = [(f"R9{letter}AA", "B-CW", 12 - n) for n, letter in enumerate("ACOU")]
    abroad = [(f"LZ{n}AA", "C-CW", n) for n in range(1, 6)]
    results = field(RULES, "599 {:03}", *five, *four, *abroad, ("EW1AA", "E", 2), ("R4AAA", "E", 1))
    assert winners(results, "medal") == [("R3AAA", 1), ("R3DAA", 2), ("R3LAA", 3)]
    assert winners(results, "diploma") == [("LZ3AA", 3), ("LZ4AA", 2), ("LZ5AA", 1), *winners(results, "medal")]
    assert winners(results, "cup") == [("R9AAA", 1)]
    assert places(results, "smolensk") == [("R3LAA", 1)]
    assert [call for call, _ in winners(results, "prize")] == ["R3AAA", "R3LAA", "R4AAA", "R9AAA"]


def test_three_operators_and_the_coach_are_awarded():
    names = ["Ключев Лев Ильич", "Волнин Лев Ильич", "Эфиров Лев Ильич", "Контуров Лев Ильич"]
    team = {
        "OPERATORS": [
            *(f"{name}, 2005, 3, R3AAB, 3" for name in names),
            "Примеров Лев Ильич, 1950, МС, R3AAZ, 1, тренер",
        ]
    }
    results = field(RULES, "599 {:03}", *((f"RK3{letter}WA", "D-MIX", 5 - n, team) for n, letter in enumerate("ADLPS")))
    assert {prize.people for prize in results.prizes if prize.award.kind == "medal"} == {
        (*names[:3], "Примеров Лев Ильич")
    }
