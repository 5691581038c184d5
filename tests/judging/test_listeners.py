import pytest

from robot.judging.scoring import Scorer
from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import cabrillo, contest, helper_call, judged, verdicts

RULES = contest("first-flight-2021")
STATIONS = {
    "R3LAA": cabrillo(RULES, "R3LAA", ["3620 PH 0506 59 011 R3PBB 59 022"], "A-SSB"),
    "R3PBB": cabrillo(RULES, "R3PBB", ["3620 PH 0506 59 022 R3LAA 59 011"], "A-SSB"),
}
BOTH_WAYS, ONE_WAY = 3 * 3, 1 * 2


def heard(*lines, logs=STATIONS):
    listener = cabrillo(RULES, "R3A-100", [f"3620 PH 0506 {line}" for line in lines], "F")
    return judged(RULES, listener, *(STATIONS[call] for call in logs))


@pytest.mark.parametrize("logs", [["R3LAA", "R3PBB"], ["R3LAA"], ["R3PBB"]])
@pytest.mark.parametrize(
    ("lines", "score"),
    [
        (["R3LAA 59 011 R3PBB 59 022"], BOTH_WAYS),
        (["R3PBB 44 022 R3LAA 57 011"], BOTH_WAYS),
        (["R3LAA 011 R3PBB 022"], BOTH_WAYS),
        (["R3LAA R3PBB 59 011 59 022"], BOTH_WAYS),
        (["R3LAA R3PBB 59011 59022"], BOTH_WAYS),
        (["R3LAA R3PBB 011 022"], BOTH_WAYS),
        (["R3LAA 59 011 R3PBB", "R3PBB 59 022 R3LAA"], BOTH_WAYS),
        (["R3LAA 59 011 R3PBB 59", "R3LAA 59 R3PBB 59 022"], BOTH_WAYS),
        (["R3LAA R3PBB 59 011", "R3PBB R3LAA 59 022"], BOTH_WAYS),
        (["R3LAA R3PBB 59 022", "R3PBB R3LAA 59 011"], BOTH_WAYS),
        (["R3LAA 59 011 R3PBB", "R3PBB 59 022 R3LAA", "R3PBB 59 022 R3LAA"], BOTH_WAYS),
        (["R3LAA 59 011 R3PBB 59 022", "R3PBB 59 022 R3LAA 59 011"], BOTH_WAYS),
        (["R3LAA 59 011 R3PBB"], ONE_WAY),
        (["R3LAA 59 011 R3PBB", "R3LAA 59 011 R3PBB"], ONE_WAY),
    ],
)
def test_every_form_scores_alike_and_as_claimed(lines, score, logs):
    sheet = heard(*lines, logs=logs).sheets["R3A-100"]
    assert sheet.score.total == Scorer(RULES).claimed(sheet.entry).score.total == score


def test_two_halves_count_once_towards_the_limit():
    qsos = [f"3620 PH 050{n} 59 00{n} {helper_call(n)} 59 02{n}" for n in range(1, 7)]
    halves = [
        f"3620 PH 050{n} {half}"
        for n in range(1, 7)
        for half in (f"R3LAA 59 00{n} {helper_call(n)}", f"{helper_call(n)} 59 02{n} R3LAA")
    ]
    results = judged(RULES, cabrillo(RULES, "R3LAA", qsos, "A-SSB"), cabrillo(RULES, "R3A-100", halves, "F"))
    assert verdicts(results, "R3A-100") == ["ok"] * 10 + ["over-limit"] * 2
    assert results.sheets["R3A-100"].score.qso_points == 5 * 3


@pytest.mark.parametrize("logs", [["R3LAA", "R3PBB"], ["R3LAA"], ["R3PBB"]])
@pytest.mark.parametrize(
    ("line", "verdict", "status"),
    [
        ("R3LAA 59 011 R3PBD 59 022", "busted-call", "disqualified"),
        ("R3LAN 59 011 R3PBB", "busted-call", "disqualified"),
        ("R3LAA 59 033 R3PBD 59 044", "not-in-log", "scored"),
        ("R3LAA 59 011 UA9XYZ 59 022", "not-in-log", "scored"),
        ("R3LAA 59 033 R3PBB 59 044", "busted-exchange", "scored"),
    ],
)
def test_miscopied_calls_disqualify_a_listener_too(line, verdict, status, logs):
    results = heard(line, logs=logs)
    assert (verdicts(results, "R3A-100"), results.sheets["R3A-100"].status) == ([verdict], status)


def test_the_ubn_names_the_true_call():
    results = heard("R3LAA 59 011 R3PBD 59 022")
    text = UbnMaker(results).text(results.sheets["R3A-100"], wording("en")).decode()
    assert "You logged R3PBD; the station was R3PBB." in text
