import csv
import io

import pytest

from robot.demo.simulation import simulate
from robot.judging.contest import judge
from robot.judging.model import Ruling
from robot.reports.csv_files import awards_csv, qso_rows, standings_csv
from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import SHIPPED_IDS, cabrillo, contest, entry, field, judged, read, simulated_entries

RULES = contest("kuban-2019")
OURS = [
    "3520 CW 1601 599 001 R6BBB 599 001",
    "3520 CW 1605 599 002 R6CCD 599 001",
    "3520 CW 1621 599 003 R6BBB 599 020",
    "3520 CW 1625 599 004 R6CCC 599 002",
    "3520 CW 1630 599 005 R7XYZ 599 009",
    "3520 CW 16x5 599 006 R6BBB 599 003",
]
LOGS = [
    cabrillo(RULES, "R6AAA", OURS),
    cabrillo(
        RULES,
        "R6BBB",
        [
            "3520 CW 1601 599 001 R6AAA 599 001",
            "3520 CW 1621 599 002 R6AAA 599 003",
            "1820 CW 1750 599 009 R6AAA 599 031",
        ],
    ),
    cabrillo(RULES, "R6CCC", ["3520 CW 1605 599 001 R6AAA 599 002", "3520 CW 1625 599 002 R6AAN 599 004"]),
]


def report(results, station, language="en"):
    return " ".join(UbnMaker(results).text(results.sheets[station], wording(language)).decode("utf-8-sig").split())


def test_what_a_ubn_says():
    text = report(judged(RULES, *LOGS), "R6AAA")
    for part in (
        "SOAB-MIX: place 2 of 3",
        "Claimed score: 5 + 4 × 3 = 17 Score after checking: 1 + 1 × 3 = 4",
        "Line 10. You logged R6CCD; the QSO was with R6CCC. Yours QSO: 3520 CW 2019-12-20 1605 R6AAA 599 002 R6CCD "
        "599 001 R6CCC QSO: 3520 CW 2019-12-20 1605 R6CCC 599 001 R6AAA 599 002",
        "Line 11. You logged the serial 020; R6BBB sent 002.",
        "UNREADABLE LINE: 1",
        "ERRORS THAT OTHERS MADE WITH YOU: 2",
        "R6CCC logged your call as R6AAN.",
        "Your log does not hold this QSO: R6BBB QSO: 1820",
    ):
        assert part in text
    assert text.endswith("They may be miscopied. R7XYZ")


def test_a_ubn_shows_the_judges_decisions_but_not_their_addresses():
    rulings = [
        Ruling("penalty", "R6AAA", "50%", judge="judge@example.org", reason="Two signals."),
        Ruling("verdict", "R6AAA", "ok", 13, read(LOGS[0]).qsos[4].text, "judge@example.org"),
    ]
    text = report(judged(RULES, *LOGS, rulings=rulings), "R6AAA")
    assert "a penalty of 50%. Reason: Two signals." in text
    assert "2 + 2 × 3 − 4 = 4" in text
    assert "@" not in text


def test_a_steady_clock_offset_is_told():
    stations = simulate(RULES, 8, 20, faults=0)
    for contact in stations[0].contacts:
        contact.minute -= 7
    assert "7 minutes slow" in report(judge(RULES, simulated_entries(RULES, stations)), stations[0].call)


@pytest.mark.parametrize("language", ["ru", "uk", "en"])
@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
def test_every_lost_line_is_in_the_ubn(contest_id, language):
    rules = contest(contest_id)
    results = judge(rules, simulated_entries(rules, simulate(rules, 8, 20, faults=0.4, absent=0.2)))
    for station, sheet in results.sheets.items():
        text = report(results, station, language)
        assert all(" ".join(line.qso.text.split()) in text for line in sheet.lines if line.credit < 1)


def test_entrants_text_is_no_formula_in_a_csv():
    hostile = {"NAME": "=Образцов(1)", "CLUB": '@клуб, "x"'}
    results = field(RULES, "599 {:03}", *((f"R6AA{it}", "SOAB-CW", 1, hostile) for it in "ABC"))
    named = entry(RULES, LOGS[0])
    named.logs[0].file = '=cmd|" /c",.cbr'
    tables = [
        standings_csv(results, wording("ru")),
        awards_csv(results, wording("ru")),
        *qso_rows(judged(RULES, named).sheets.values()),
    ]
    cells = {cell for table in tables for row in csv.reader(io.StringIO(table)) for cell in row}
    assert {'\'@клуб, "x"', '\'=cmd|" /c",.cbr'} <= cells
    assert not any(cell.startswith(("=", "@")) for cell in cells)
