"""Checks of QSO lines, for what the entrant can still mend."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec.structs import replace

from robot.formats.model import Finding, Log
from robot.intake.subject import Subject, about_qso
from robot.radio.calls import fold, home_call, is_call, station_of
from robot.rules.exchange import ExchangeReader, reader_for
from robot.rules.terms import in_segments, modes_scored

_ENOUGH_TO_TELL = 5


def call_in_file_name(log: Log) -> Iterator[Finding]:
    calls = [word for word in re.split(r"[^A-Z0-9]+", fold(log.file.rpartition(".")[0])) if is_call(word)]
    named = [call for call in calls if call[-1].isalpha() and not call.endswith(("MHZ", "GHZ"))]
    if named and log.call and home_call(log.call) not in calls and "-" not in log.call:
        yield Finding("call-differs-from-file", "warning", log.file, values={"call": log.call, "named": named[0]})


def call_in_lines(log: Log) -> Iterator[Finding]:
    station = station_of(log.call)
    others = [qso for qso in log.qsos if qso.own and station_of(qso.own) != station]
    itself = [qso for qso in log.qsos if station_of(qso.worked) == station]
    if len(itself) * 2 > len(log.qsos) and len(others) * 2 > len(log.qsos):
        qso = itself[0]
        mended = replace(qso, own=qso.worked, worked=qso.own, sent=qso.received, received=qso.sent)
        yield about_qso("columns-swapped", "warning", log, qso, mended)
    elif len({qso.own for qso in others}) * 4 <= max(len(log.qsos), 4):
        # With many different calls in that column, this is a listener's log.
        for qso in others:
            yield about_qso("call-differs", "warning", log, qso, replace(qso, own=log.call), call=log.call, own=qso.own)
        yield from (about_qso("own-call-worked", "warning", log, qso) for qso in itself)


def calls(subject: Subject) -> Iterator[Finding]:
    for log in () if subject.is_listener else subject.logs:
        yield from call_in_lines(log)
        yield from call_in_file_name(log)


def bands_and_modes(subject: Subject) -> Iterator[Finding]:
    contest = subject.contest
    modes = modes_scored(contest.modes)
    segments = ", ".join(f"{'/'.join(it.modes)} {it.low}-{it.high}".strip() for it in contest.segments)
    for log, qso, _ in subject.qsos():
        if qso.band not in contest.bands:
            yield about_qso("wrong-band", "warning", log, qso, bands=", ".join(contest.bands))
        elif qso.mode not in modes:
            yield about_qso("wrong-mode", "warning", log, qso, modes=", ".join(contest.modes))
        elif not in_segments(contest, qso.khz, qso.mode):
            code = "outside-segments" if contest.enforce_segments else "outside-advised-segments"
            yield about_qso(code, "warning", log, qso, segments=segments)


def _looks_sent(values: Sequence[str]) -> bool:
    """What a station sends either counts up by one or never changes."""
    counting = sum(a.isdecimal() and b.isdecimal() and int(b) == int(a) + 1 for a, b in pairwise(v[:9] for v in values))
    steady = Counter(filter(None, values)).most_common(1)
    return max(counting + 1, steady[0][1] if steady else 0) >= 0.8 * len(values)


def _exchanges_swapped(log: Log, reader: ExchangeReader) -> bool:
    index = reader.position("serial", "serial-or-code", "code", "locator")
    if index is None or len(log.qsos) < _ENOUGH_TO_TELL:
        return False
    sent = [reader.in_mode(qso.mode)[qso.sent][index] for qso in log.qsos]
    received = [reader.in_mode(qso.mode)[qso.received][index] for qso in log.qsos]
    return _looks_sent(received) and not _looks_sent(sent) and len({qso.worked for qso in log.qsos}) > 2


def exchanges(subject: Subject) -> Iterator[Finding]:
    reader = reader_for(subject.contest)
    for log in () if subject.is_listener else subject.logs:
        if _exchanges_swapped(log, reader):
            qso = next(qso for qso in log.qsos if qso.sent != qso.received)
            yield about_qso("columns-swapped", "warning", log, qso, replace(qso, sent=qso.received, received=qso.sent))
    for log, qso, _ in subject.qsos():
        known = reader.in_mode(qso.mode)
        if faulty := reader.faulty_fields[known[qso.sent]]:
            finding = about_qso("sent-exchange", "warning", log, qso, fields=" ".join(faulty))
            yield replace(finding, for_judges=not qso.sent)
        if (qso.received or not subject.is_listener) and (faulty := reader.faulty_fields[known[qso.received]]):
            yield about_qso("received-exchange", "warning", log, qso, fields=" ".join(faulty))


CHECKS = (calls, bands_and_modes, exchanges)
