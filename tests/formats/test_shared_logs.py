import csv
import re

import pytest

from robot.formats.reading import read_file
from robot.formats.text.decoding import decode
from robot.formats.writing import write_cabrillo
from tests.formats.samples import facts, read_one

QSO_LINE = re.compile(r"\s*(QSO:|\d{6,8} *;)", re.IGNORECASE)


@pytest.mark.parametrize(
    ("folder", "unreadable"),
    [("nrau-baltic-2022-cw/logs", 0), ("plovdiv-2016", 0), ("rro-2024", 1), ("napoca-2016", 0)],
)
def test_every_real_log_is_read(shared, folder, unreadable):
    logs = [read_one(path.read_bytes(), path.name) for path in (shared / "real-logs" / folder).iterdir()]
    for log in logs:
        lines = [number for number, line in enumerate(decode(log.source).text.splitlines(), 1) if QSO_LINE.match(line)]
        assert log.call
        assert sorted(item.line for item in [*log.qsos, *log.unreadable]) == lines, log.file
        assert facts(read_one(write_cabrillo(log)).qsos) == facts(log.qsos), log.file
    assert sum(len(log.unreadable) for log in logs) == unreadable


def test_acceptance_logs_give_the_expected_lines_and_no_findings(shared):
    contests = [path.parent for path in shared.glob("acceptance/*/logs")]
    assert contests
    for contest in contests:
        readings = [read_file(path.name, path.read_bytes()) for path in (contest / "logs").iterdir()]
        logs = [log for reading in readings for log in reading.logs]
        assert not [finding for holder in (*readings, *logs) for finding in holder.findings]
        with (contest / "expected-qsos.csv").open(encoding="utf-8") as rows:
            expected = {(row["call"], row["file"], int(row["line"])) for row in csv.DictReader(rows)}
        assert {(log.call, log.file, qso.line) for log in logs for qso in log.qsos} == expected


def test_the_samples_in_the_regulations(shared):
    kuban = read_file("a", (shared / "regulations/kuban-2019.txt").read_bytes()).logs
    assert [(log.format, len(log.qsos), log.findings) for log in kuban] == [("cabrillo", 2, [])] * 6 + [
        ("table", 2, [])
    ]
    cherkasy = read_one((shared / "regulations/cherkasy-2018.txt").read_bytes())
    assert (len(cherkasy.qsos), cherkasy.findings, cherkasy.operators[0].birth_year) == (5, [], 1998)
