from datetime import UTC, datetime

import pytest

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
    own_contest,
    places,
    verdicts,
    winners,
)

RULES = contest("belarus-2021")
QSO = ["3560 CW 0401 001 FR EW2BBB 001 MI"]
IN_THE_HOUR, AFTER_IT = datetime(2021, 10, 3, 8, tzinfo=UTC), datetime(2021, 10, 3, 8, 0, 1, tzinfo=UTC)
SYSTEMATIC = "systematic-error"


def test_points_districts_and_correspondents():
    qsos = [
        "3560 CW 0401 001 FR EW2BBB 001 MI",
        "3650 PH 0402 002 FR EW2BBB 002 MI",
        "3650 PH 0403 003 FR EW2BBB 003 MI",
        "3560 CW 0404 004 FR EW3CCC 001 MI",
        "3560 CW 0430 005 FR EW2BBB 004 MI",
        "3549 CW 0431 006 FR EW4DDD 001 GO",
    ]
    results = confirmed(RULES, "EW1AAA", qsos, "SO-MIX")
    assert verdicts(results, "EW1AAA") == ["ok", "ok", "dupe", "ok", "ok", "out-of-band"]
    assert results.sheets["EW1AAA"].score.total == 4 + 2 * 2 + 2


@pytest.mark.parametrize(("time", "verdict"), [("0427", "ok"), ("0430", "tour-mismatch"), ("0432", "time-mismatch")])
def test_two_minutes_and_the_same_tour(time, verdict):
    ours = cabrillo(RULES, "EW1AAA", ["3560 CW 0429 59 FR EW2BBB 599 MI"], "SO-CW")
    theirs = cabrillo(RULES, "EW2BBB", [f"3560 CW {time} 579 0599MI EW1AAA 559 059FR"], "SO-CW")
    results = judged(RULES, ours, theirs)
    assert verdicts(results, "EW1AAA") == verdicts(results, "EW2BBB") == [verdict]


def with_faults(*faults):
    """A fault is the minutes by which a line is off, another district as sent, or None for no partner."""
    true = [f"3560 CW 04{10 + n} {n + 1:03} FR {helper_call(n)} 001 MI" for n in range(len(faults))]
    logged = [
        qso.replace("FR", fault)
        if isinstance(fault, str)
        else qso.replace(f"04{10 + n}", f"{4 + (10 + n + (fault or 0)) // 60:02}{(10 + n + (fault or 0)) % 60:02}")
        for n, (qso, fault) in enumerate(zip(true, faults, strict=True))
    ]
    partners = mirrored("EW1AAA", [qso for qso, fault in zip(true, faults, strict=True) if fault is not None])
    logs = [cabrillo(RULES, call, lines, "SO-CW") for call, lines in partners.items()]
    return judged(RULES, cabrillo(RULES, "EW1AAA", logged, "SO-CW"), *logs)


@pytest.mark.parametrize(
    ("faults", "expected"),
    [
        ((180, 180, 180), [SYSTEMATIC] * 3),
        ((9, 10, None, 11, 0), [SYSTEMATIC, SYSTEMATIC, "no-log", SYSTEMATIC, "ok"]),
        ((10, 10, 0, 10), ["time-mismatch", "time-mismatch", "ok", "time-mismatch"]),
        ((5, 10, 15), [SYSTEMATIC] * 3),
        (("GO", "GO", "GO"), [SYSTEMATIC] * 3),
        (("GO", "GO", 10), ["partner-busted-exchange"] * 2 + ["time-mismatch"]),
    ],
)
def test_systematic_errors(faults, expected):
    results = with_faults(*faults)
    assert verdicts(results, "EW1AAA") == expected
    assert (verdicts(results, helper_call(0)) == ["ok"]) == (expected[0] == SYSTEMATIC)


def test_a_bonus_counts_at_its_best_credit():
    assert with_faults(180, 180, 180).sheets["EW1AAA"].score.total == 1.5 + 0.5 * 2 + 1.5
    assert with_faults(180, 180, 180, 0).sheets["EW1AAA"].score.total == 2.5 + 2 + 2.5


def test_ten_mode_changes_a_tour():
    times = [f"04{n:02}" for n in range(13)] + ["0430"]
    qsos = [
        f"{('3560 CW', '3650 PH')[n % 2]} {time} {n + 1} FR {helper_call(n)} 001 MI" for n, time in enumerate(times)
    ]
    assert verdicts(confirmed(RULES, "EW1AAA", qsos, "SO-MIX"), "EW1AAA") == ["ok"] * 11 + ["over-limit"] * 2 + ["ok"]


def test_listeners_have_no_multipliers_and_no_limit():
    qsos = [f"3560 CW 040{n} {n + 1} FR {helper_call(n)} 001 MI" for n in range(7)]
    heard = [f"3560 CW 040{n} EW1AAA {n + 1} FR {helper_call(n)} 00{1 + n // 6} MI" for n in range(7)]
    listener = cabrillo(RULES, "EW1-001", heard, "SWL", CATEGORY_OPERATOR="SINGLE-OP", CATEGORY_TRANSMITTER="SWL")
    sheet = judged(RULES, cabrillo(RULES, "EW1AAA", qsos, "SO-CW"), listener).sheets["EW1-001"]
    assert (sheet.group, sheet.score.total) == ("SWL", 6 * 3 + 1)


def test_the_organisers_list_of_districts(tmp_path):
    listed = own_contest(tmp_path, '[belarus-2021.fields.district]\nvalues = ["FR"]', "belarus-2021")
    assert "received-exchange" in codes(examined(listed, cabrillo(listed, "EW1AAA", QSO, "SO-CW")))
    assert confirmed(listed, "EW1AAA", QSO, "SO-CW").sheets["EW1AAA"].score.total == 2


def team(*ranks):
    return [
        f"{name} Лев Ильич, 1980, {rank}, EW1AAB, 1"
        for name, rank in zip(("Ключев", "Волнин", "Эфиров"), ranks, strict=False)
    ]


@pytest.mark.parametrize(
    ("call", "operators", "decision", "found"),
    [
        ("EW1AAA", team("МС", "1"), "accepted", []),
        ("EW1AAA", team("МС", "2"), "accepted", ["rank-gap"]),
        ("EW1AAA", team("1", "1", "1"), "checklog", ["operator-count"]),
        ("EV80A", team("1", "1"), "accepted", ["special-call"]),
        ("R3LAA", team("1", "1"), "accepted", ["special-call"]),
    ],
)
def test_teams_and_special_calls(call, operators, decision, found):
    outcome = examined(RULES, cabrillo(RULES, call, QSO, "MULTI-OP", OPERATORS=operators), received=IN_THE_HOUR)
    assert (outcome.decision, codes(outcome)) == (decision, [*found, "prize-rule-met"])


def test_deadline_and_what_the_receipt_says_of_prizes():
    log = cabrillo(RULES, "EW1AAA", QSO, "SO-CW")
    assert codes(examined(RULES, log, received=AFTER_IT)) == ["prize-late"]
    assert codes(examined(RULES, log.replace("3560", "3500"), received=IN_THE_HOUR)) == ["prize-frequency"]
    assert examined(RULES, log, received=datetime(2021, 10, 8, 23, 59, 59, tzinfo=UTC)).decision == "accepted"
    assert examined(RULES, log, received=datetime(2021, 10, 9, tzinfo=UTC)).decision == "checklog"


def test_a_whole_log_in_local_time_is_not_rejected():
    outcome = examined(RULES, cabrillo(RULES, "EW1AAA", [QSO[0].replace("0401", "0701")], "SO-CW"))
    assert (outcome.decision, codes(outcome, "warning")) == ("accepted", ["wrong-zone"])


def ranked(entrants):
    """Entrants by score, best first: a capital complies, a small letter came late, and x gives no frequencies."""

    def headers(letter):
        return {"khz": 3500} if letter == "x" else {"arrived": IN_THE_HOUR if letter.isupper() else AFTER_IT}

    return field(
        RULES, "{:03} FR", *((f"EW1A{it.upper()}", "SO-CW", 9 - n, headers(it)) for n, it in enumerate(entrants))
    )


@pytest.mark.parametrize(
    ("by_score", "by_place"),
    [
        ("ABCdE", "ABCDE"),
        ("aBCDEF", "BCDEAF"),
        ("ABxDEF", "ABDEXF"),
        ("aBcDEF", "BDEFAC"),
        ("aBCD", "BCDA"),
        ("abcDEFG", "DEFGABC"),
        ("ab", "AB"),
    ],
)
def test_prize_rule(by_score, by_place):
    results = ranked(by_score)
    expected = [(f"EW1A{letter}", place) for place, letter in enumerate(by_place, 1)]
    assert places(results) == places(results, "absolute") == expected


def test_awards_need_four_entries_and_a_complying_log():
    assert ranked("ABC").prizes == []
    results = ranked("aBCD")
    assert winners(results, "prize") == [("EW1AB", 1)]
    assert winners(results, "medal") == sorted([("EW1AB", 1), ("EW1AC", 2), ("EW1AD", 3)] * 2)
    assert {call for call, _ in winners(ranked("abCD"), "medal")} == {"EW1AC", "EW1AD"}
