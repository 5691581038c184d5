"""Whoever writes the line that the robot offers is rid of the finding, and scores as with a clean log."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.intake.logs import BELARUS, CHERKASY, KUBAN, SOUTH

TAG, KHZ, MODE, DATE, TIME, OWN, SENT, WORKED, RECEIVED = range(9)


def parts(line):
    words = line.split()
    half = (len(words) - 7) // 2
    return [*words[:6], " ".join(words[6 : 6 + half]), words[6 + half], " ".join(words[7 + half :])]


def in_order(*order):
    return lambda line: " ".join(parts(line)[place] for place in order)


def changed(place, change):
    return lambda line: " ".join(change(part) if at == place else part for at, part in enumerate(parts(line)))


def later(**delta):
    def damage(line):
        is_edi = ";" in line
        written, pattern = (line[:11], "%y%m%d;%H%M") if is_edi else (" ".join(line.split()[3:5]), "%Y-%m-%d %H%M")
        moment = datetime.strptime(written, pattern).replace(tzinfo=UTC)
        return line.replace(written, f"{moment + timedelta(**delta):{pattern}}")

    return damage


def numbers_swapped(record):
    fields = record.split(";")
    return ";".join([*fields[:4], *fields[6:8], *fields[4:6], *fields[8:]])


HEAD = (TAG, KHZ, MODE, DATE, TIME)
# What may befall some lines, by the finding that it brings.
SLIPS = {
    "call-differs": changed(OWN, lambda call: call[:-1] + "X"),
    "qso-no-own-call": in_order(*HEAD, SENT, WORKED, RECEIVED),
    "qso-bad-date": changed(DATE, lambda date: date[:-2] + "41"),
    "qso-date-assumed": in_order(TAG, KHZ, MODE, TIME, OWN, SENT, WORKED, RECEIVED),
    "qso-date-ambiguous": changed(DATE, lambda date: f"{date[8:]}-{date[5:7]}-{date[2:4]}"),
    "qso-no-tag": in_order(KHZ, MODE, DATE, TIME, OWN, SENT, WORKED, RECEIVED),
    "qso-glued": lambda line: " ".join(parts(line)[:WORKED]) + " ".join(parts(line)[WORKED:]),
}
# What befalls every line.
HABITS = {
    "next day": later(days=1),
    "last month": later(days=-30),
    "local time": later(hours=3),
    "exchanges swapped": in_order(*HEAD, OWN, RECEIVED, WORKED, SENT),
    "stations swapped": in_order(*HEAD, WORKED, RECEIVED, OWN, SENT),
    "calls swapped": in_order(*HEAD, WORKED, SENT, OWN, RECEIVED),
    "own call": SLIPS["call-differs"],
}
EDI_HABITS = {name: HABITS[name] for name in ("next day", "last month")}
EDI_HABITS["numbers swapped"] = numbers_swapped
SAMPLES = st.sampled_from([KUBAN, CHERKASY, BELARUS])


def qso_places(lines):
    return [place for place, line in enumerate(lines) if re.match(r"QSO:|[0-9]{6};", line)]


def advice(sample, lines, name=None):
    return [it for it in sample.examined("\n".join(lines), name).findings if it.fix]


def scores(sample, lines, name=None):
    sheets = sample.results("\n".join(lines), name).sheets
    return {call: (sheet.score.total, [line.verdict for line in sheet.lines]) for call, sheet in sheets.items()}


def assert_as_clean(sample, lines, name=None):
    assert [it.code for it in sample.examined("\n".join(lines), name).findings if it.severity != "info"] == []
    assert scores(sample, lines, name) == scores(sample, sample.text().splitlines())


@settings(max_examples=120, derandomize=True)
@given(SAMPLES, st.dictionaries(st.integers(0, 7), st.sampled_from(sorted(SLIPS)), min_size=1, max_size=2))
def test_advice_on_single_lines(sample, slips):
    lines = sample.text().splitlines()
    places = qso_places(lines)
    for number, code in slips.items():
        lines[places[number]] = SLIPS[code](lines[places[number]])
    for _ in slips:
        for finding in advice(sample, lines):
            lines[finding.line - 1] = finding.fix
    # A line without its tag is read rightly, and the finding says in words what to do.
    assert_as_clean(sample, [f"QSO: {line}" if line.startswith(f"{sample.khz} CW") else line for line in lines])


@pytest.mark.parametrize("code", sorted(SLIPS.keys() - {"qso-no-tag"}))
def test_each_slip_is_one_that_brings_advice(code):
    lines = KUBAN.text().splitlines()
    lines[-3] = SLIPS[code](lines[-3])
    assert [it.code for it in advice(KUBAN, lines)] == [code]


@pytest.mark.parametrize(
    ("sample", "habit"),
    [*((it, name) for it in (KUBAN, CHERKASY, BELARUS) for name in HABITS), *((SOUTH, name) for name in EDI_HABITS)],
    ids=lambda value: getattr(value, "contest_id", value),
)
def test_advice_to_mend_every_line(sample, habit):
    """The robot shows the first line only, so each line in turn is put first."""
    lines = sample.text().splitlines()
    first, *_, last = qso_places(lines)
    damaged = list(map((HABITS | EDI_HABITS)[habit], lines[first : last + 1]))
    mended = []
    for turn in range(len(damaged)):
        (finding,) = advice(sample, [*lines[:first], *damaged[turn:], *damaged[:turn], *lines[last + 1 :]])
        assert finding.line == first + 1
        mended.append(finding.fix)
    assert_as_clean(sample, [*lines[:first], *mended, *lines[last + 1 :]])


@pytest.mark.parametrize(
    ("sample", "name", "right", "wrong"),
    [
        (KUBAN, "R6ZZA.cbr", "CALLSIGN: R6ZZA", "CALLSIGN: R6ZZX"),
        (KUBAN, "R6ZZA.cbr", "CALLSIGN: R6ZZA", "CALLSIGN:"),
        (SOUTH, "R6ZZA_144.edi", "PBand=144 MHz", "PBand=14 MHz"),
        (SOUTH, "R6ZZA_144.edi", "PBand=144 MHz", "PBand=?"),
        (SOUTH, "R6ZZA_144.edi", "PCall=R6ZZA", "PCall="),
    ],
    ids=lambda value: getattr(value, "contest_id", value),
)
def test_advice_on_a_header_that_decides_every_line(sample, name, right, wrong):
    lines = sample.text().replace(right, wrong).splitlines()
    (finding,) = advice(sample, lines, name)
    lines[finding.line - 1] = finding.fix
    assert_as_clean(sample, lines, name)


def test_no_line_is_offered_where_two_hours_would_fit():
    (finding,) = KUBAN.examined(KUBAN.text().replace("-20 16", "-20 21")).findings
    assert (finding.code, finding.fix) == ("wrong-zone", "")
