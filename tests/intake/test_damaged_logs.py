"""However a log is mangled, it gets a receipt and can be judged and published."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.formats.reading import read_file
from robot.formats.text.decoding import decode
from robot.intake.decision import BEST_FIRST, examine
from robot.intake.entry import make_entry
from robot.judging.contest import judge
from robot.reports.csv_files import qso_rows
from robot.reports.receipts import receipt
from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import SHIPPED_IDS, contest, simulated_entries

ODD_WORDS = [
    *("", "/", "-", "//P", "R6/", "/M", "²³", "٣", "9" * 5000, "0", "0001-01-01", "9999-12-31", "2359", "00.00.0000"),
    *("SWL", "F", "CHECKLOG", "MULTI-OP", "ZZ99ZZ", "RR99XX", "1e9", "nan", "\n", "\0", "{{", "Ё", "29.02.2001", "ß"),
]
edits = st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(ODD_WORDS), st.booleans()), min_size=1, max_size=6)


@pytest.fixture(scope="module", params=SHIPPED_IDS)
def running(request):
    rules = contest(request.param)
    first, *others = simulate(rules, 4, 6, seed=5)
    log = max(read_file(*log_file(rules, first)).logs, key=lambda log: len(log.qsos))
    return rules, log, simulated_entries(rules, others)


@settings(max_examples=120)
@given(edits)
def test_no_edit_crashes_intake_or_judging(running, edits):
    rules, original, others = running
    words = re.split(r"([\s;=,]+)", decode(original.source).text)
    for place, word, everywhere in edits:
        old = words[place * 2 % (len(words) + 1)]
        words = [word if it == old and (everywhere or n == words.index(old)) else it for n, it in enumerate(words)]
    for log in read_file(original.file, "".join(words).encode()).logs:
        outcome = examine([log], rules)
        assert outcome.decision in BEST_FIRST
        assert receipt(wording("ru"), rules, outcome).text().startswith("Отчёт")
        if log.call:
            results = judge(rules, [*others, entry := make_entry([log], rules)])
            sheet = results.sheets[entry.station]
            assert "".join(qso_rows([sheet])).count("\n") == entry.line_count
            assert log.call.encode() in UbnMaker(results).text(sheet, wording("ru"))
