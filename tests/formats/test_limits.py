"""Each case runs at the limit's real size, in a process of its own that is capped in memory and time."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from robot.formats import limits
from robot.formats.containers.parent_process import Worker
from robot.formats.reading import read_file
from robot.memo import CAPACITY, Memo
from tests.formats.samples import LINES, cabrillo, docx, zipped

SCRIPT = """
import gzip, json, sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (1024 ** 3, 1024 ** 3))
from robot.formats.limits import *
from robot.formats.reading import read_file, read_files, read_text
from tests.formats.samples import *

def nested(depth):
    return zipped({{"a.zip": nested(depth - 1)}}) if depth else cabrillo().encode()

data = {expression}
if isinstance(data, list):
    *_, reading = read_files(("a", file) for file in data)
else:
    reading = read_text("a", data) if isinstance(data, str) else read_file("a", data)
found = codes(reading) + [code for log in reading.logs for code in codes(log)]
print(json.dumps([sum(len(log.qsos) for log in reading.logs), sorted(set(found))]))
"""


def run_capped(expression):
    command = [sys.executable, "-c", SCRIPT.format(expression=expression)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=90, cwd=Path(__file__).parents[2])
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    ("expression", "qsos", "code"),
    [
        ("b'PK\\3\\4' + bytes(MAX_FILE_BYTES)", 0, "file-too-large"),
        ("cabrillo().encode() + b' ' * MAX_LOG_BYTES", 0, "file-too-large"),
        ("cabrillo() + ' ' * MAX_LOG_BYTES", 0, "file-too-large"),
        ("zipped({'a': cabrillo(), 'b': b' ' * (MAX_LOG_BYTES + 1)})", 3, "file-too-large"),
        ("b'\\xe0\\n' * (MAX_LOG_BYTES // 2)", 0, "too-many-lines"),
        ("'\\n' * (MAX_LOG_LINES + 1)", 0, "too-many-lines"),
        ("b'<CALL:1>A' * (MAX_ADIF_RECORDS + 1)", 0, "too-many-lines"),
        ("zipped({str(n): b'\\r\\n' * (MAX_UNPACKED_LINES // 6 - 1) for n in range(7)})", 0, "too-many-lines"),
        ("cabrillo(LINES[0] + ' 1' * 5_000_000, LINES[1]).encode()", 1, "line-too-long"),
        ("cabrillo(headers=['NAME: ' + 'Я' * 5_000_000]).encode('cp1251')", 3, "line-too-long"),
        ("edi(RECORDS[0] + ';' * 5_000_000, RECORDS[1]).encode()", 1, "line-too-long"),
        ("cabrillo().encode() * (MAX_LOGS_IN_FILE + 1)", 0, "too-many-logs"),
        ("edi().encode() * (MAX_LOGS_IN_FILE + 1)", 0, "too-many-logs"),
        ("cabrillo(*['QSO: x'] * (MAX_FAULTY_LINES + 1)).encode()", 0, "too-many-bad-lines"),
        ("cabrillo(*['QSO: x'] * (MAX_FAULTY_LINES // 10)).encode() * 90", 0, "too-many-bad-lines"),
        (
            "zipped({str(n): cabrillo(*['QSO: x'] * (MAX_FAULTY_LINES + 1)) for n in range(40)})",
            0,
            "too-many-bad-lines",
        ),
        ("cabrillo(headers=['SOAPBOX: x'] * 2 * MAX_OTHER_LINES).encode()", 0, "too-many-bad-lines"),
        ("edi(headers=['Key=x'] * 2 * MAX_OTHER_LINES).encode()", 0, "too-many-bad-lines"),
        ("ADIF + '<A:1>x' * 2 * MAX_OTHER_LINES", 0, "too-many-bad-lines"),
        ("zipped({str(n): 'CALLSIGN: A\\n' + 'x\\n' * 999 for n in range(99)})", 0, "too-many-bad-lines"),
        ("[b'CALLSIGN: A\\n' + b'x\\n' * 999] * 99", 0, "too-many-bad-lines"),
        ("zipped({str(n): 'x\\n' * 400_000 for n in range(7)})", 0, "not-a-log"),
        ("zipped({str(n): '' for n in range(MAX_MEMBERS + 1)})", 0, "archive-too-many-files"),
        ("[nested(1)] * (MAX_CONTAINERS_IN_MAIL + 1)", 0, "too-many-archives"),
        ("[gzip.compress(bytes(MEGABYTE)) * 4000] * 50", 0, "too-many-archives"),
        ("[gzip.compress(cabrillo().encode() + (b' ' * 999 + b'\\n') * 19_000)] * 50", 0, "too-many-archives"),
        ("nested(MAX_NESTING + 1)", 0, "archive-too-deep"),
        ("gzip.compress(bytes(MEGABYTE)) * 4000", 0, "archive-too-large"),
        ("zipped({'a': cabrillo(), 'b': gzip.compress(bytes(MEGABYTE)) * 4000})", 3, "archive-too-large"),
    ],
)
def test_past_a_limit_comes_a_clear_refusal(expression, qsos, code):
    assert run_capped(expression) == [qsos, [code]]


@pytest.mark.parametrize(
    ("expression", "qsos"),
    [
        ("cabrillo(*LINES * 10_000).encode('utf-16')", 30_000),
        ("zipped({f'{n}.cbr': cabrillo() for n in range(2_000)})", 6_000),
        ("nested(MAX_NESTING)", 3),
        ("zipped({**{f'{n}.scp': 'UA6ZZB\\n' * 4_000 * n for n in [1, 20]}, 'a.cbr': cabrillo()})", 3),
        ("zipped({**{f'{n}.ini': 'a=1\\n' * 999 for n in range(99)}, 'a.cbr': cabrillo()})", 3),
    ],
)
def test_real_use_is_within_the_limits(expression, qsos):
    assert run_capped(expression) == [qsos, []]


@pytest.mark.parametrize("unit", ["' '", "'1'", "'1 a'", "'<A:1'", "'[ '", "'Я-'"])
def test_a_long_line_of_anything_is_quick(unit):
    texts = f"[text + {unit} * 1_000_000 for text in (cabrillo(), edi(), ADIF, table() + chr(10))]"
    assert run_capped(f"zipped(dict(zip('abcd', {texts})))")[0] == 9


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"seconds": 0.01}, "unpack-too-slow"),
        pytest.param(
            {"memory_bytes": 150 * limits.MEGABYTE},
            "unpack-out-of-memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's memory"),
        ),
    ],
)
def test_the_child_is_capped(options, code):
    worker = Worker(**options)
    try:
        [part] = worker.unpack("a.docx", docx(["x" * 80 * limits.MEGABYTE if "memory_bytes" in options else "x"]))
    finally:
        worker.stop()
    assert (part.finding.code, part.finding.severity) == (code, "error")


def test_xml_entities_are_not_expanded():
    xml = '<!DOCTYPE d [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><d>&b;</d>'
    [finding] = read_file("a.docx", zipped({"[Content_Types].xml": "", "word/document.xml": xml})).findings
    assert finding.code == "file-damaged"


def test_a_long_name_is_shortened_and_keeps_its_suffix():
    [log] = read_file("x" * 5000 + ".cbr", cabrillo(LINES[0]).encode()).logs
    assert (len(log.file), log.file[-4:]) == (limits.MAX_NAME_CHARS, ".cbr")


def test_caches_stay_bounded():
    memo = Memo(len)
    assert {memo[f"{number:07}"] for number in range(CAPACITY + 10)} == {7}
    assert (memo["x" * 1000], len(memo)) == (1000, 10)
