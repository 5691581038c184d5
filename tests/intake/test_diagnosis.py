"""What is likely wrong with a log, said while it can still be mended."""

import pytest

from tests.builders import cabrillo, codes, contest, examined, helper_call

RULES = contest("kuban-2019")
QSOS = [f"3520 CW {16 + n // 6}{n % 6}5 599 {n + 1:03} {helper_call(n)} 599 {n * 7 % 31 + 2:03}" for n in range(12)]
CLEAN = cabrillo(RULES, "R6AAA", QSOS)
FIRST = "QSO: 3520 CW 2019-12-20 1605 R6AAA 599 001 DL0AAA 599 002"


def swapped(qso):
    frequency, mode, time, report, sent, call, _, received = qso.split()
    return " ".join([frequency, mode, time, report, received, call, report, sent])


@pytest.mark.parametrize(
    ("text", "decision", "code", "fix"),
    [
        (CLEAN.replace("2019-12-20", "2018-12-21"), "rejected", "wrong-year", ""),
        (CLEAN.replace("2019-12-20", "2019-12-21"), "rejected", "wrong-date", FIRST),
        (CLEAN.replace("2019-12-20", "2019-11-20"), "rejected", "wrong-date", FIRST),
        (CLEAN.replace("-20 16", "-14 05").replace("-20 17", "-14 09"), "rejected", "other-contest", ""),
        (CLEAN.replace("-20 16", "-20 19").replace("-20 17", "-20 20"), "rejected", "wrong-zone", FIRST),
        (
            CLEAN.replace("-20 17", "-20 18").replace("-20 16", "-20 17"),
            "accepted",
            "wrong-zone",
            FIRST.replace("1605", "1705")[:30],
        ),
        (CLEAN.replace("1755", "1800"), "accepted", "out-of-period", ""),
        (cabrillo(RULES, "R6AAA", map(swapped, QSOS)), "accepted", "columns-swapped", FIRST),
        (CLEAN.replace("1605 R6AAA", "1605 R6AAB"), "accepted", "call-differs", FIRST),
        (CLEAN.replace("R6AAA 599 001", "R6AAA"), "accepted", "sent-exchange", ""),
        (CLEAN.replace("DL0AAA 599 002", "DL0AAA 599"), "accepted", "received-exchange", ""),
        (CLEAN.replace("SOAB-MIX", "SOAB-SSB"), "accepted", "category-contradicted", "CATEGORY-OPERATOR: SO-80-CW"),
        (CLEAN.replace("3520", "7020", 1), "accepted", "wrong-band", ""),
        (CLEAN.replace("1605", "16x5"), "accepted", "qso-bad-time", ""),
        (cabrillo(RULES, "R6AAA"), "rejected", "no-qsos", ""),
    ],
    ids=lambda value: value if len(value) < 25 else "",
)
def test_the_likely_cause_is_named(text, decision, code, fix):
    outcome = examined(RULES, text)
    assert (outcome.decision, codes(outcome)) == (decision, [code])
    assert outcome.findings[0].fix.startswith(fix)


def test_a_superscript_is_no_serial():
    assert codes(examined(RULES, CLEAN.replace("DL0AAA 599 002", "DL0AAA 599 ²³"))) == ["received-exchange"]


def test_a_clean_log_has_no_findings():
    assert codes(examined(RULES, CLEAN)) == []


def test_two_hundred_equal_findings_come_as_one():
    qsos = [f"3590 CW 16{n // 4:02} 599 {n + 1} {helper_call(n)} 599 {n % 7 + 1}" for n in range(200)]
    (finding,) = examined(RULES, cabrillo(RULES, "R6AAA", qsos)).findings
    assert (finding.line, finding.more_lines) == (9, tuple(range(10, 209)))


def test_a_call_in_the_file_name_that_differs():
    rules = contest("cherkasy-2018")
    log = cabrillo(rules, "UT0LAA", ["3520 CW 1501 599 001 UR0CBB 599 CH05"], "B")
    assert codes(examined(rules, log, name="ut0lab.log")) == ["call-differs-from-file"]
    assert codes(examined(rules, log, name="CHCUP2018_ut0laa.log")) == []


@pytest.mark.parametrize("value", ["???Петров Пётр", "??? Петров Пётр", "Петров Пётр???", "Петров Пётр ???"])
def test_a_name_typed_beside_the_mark_of_a_blank_is_read(value):
    outcome = examined(RULES, cabrillo(RULES, "R6AAA", QSOS, NAME=value))
    assert (outcome.decision, outcome.entry.name) == ("accepted", "Петров Пётр")
