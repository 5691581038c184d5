"""Checks of QSO lines, for what the entrant can still mend."""

import re
from collections.abc import Iterator
from itertools import pairwise

from msgspec.structs import replace

from robot.formats.model import Finding, Log, Qso
from robot.intake.fitting.swaps import evenness, with_exchanges_swapped
from robot.intake.subject import Subject, about_header, about_qso, header_line
from robot.radio.calls import fold, home_call, is_call, station_of
from robot.rules.exchange import reader_for
from robot.rules.language.stations import Station, StationTraits
from robot.rules.terms import in_segments, modes_scored


def call_in_file_name(log: Log) -> Iterator[Finding]:
    calls = [word for word in re.split(r"[^A-Z0-9]+", fold(log.file.rpartition(".")[0])) if is_call(word)]
    named = [call for call in calls if call[-1].isalpha() and not call.endswith(("MHZ", "GHZ"))]
    if named and log.call and home_call(log.call) not in calls and "-" not in log.call:
        yield Finding("call-differs-from-file", "warning", log.file, values={"call": log.call, "named": named[0]})


def _names_file(log: Log) -> bool:
    return home_call(log.call) in re.split(r"[^A-Z0-9]+", fold(log.file))


def _with_calls_swapped(log: Log) -> list[Qso]:
    station = station_of(log.call)
    return [qso for qso in _naming(station, log) if qso.own and station_of(qso.own) != station]


def _naming(station: str, log: Log) -> list[Qso]:
    """The lines that have this station as the one worked."""
    stem = station.partition("/")[0]
    return [qso for qso in log.qsos if stem in qso.worked and station_of(qso.worked) == station]


def _swapped_back(log: Log, swapped: list[Qso]) -> Iterator[Finding]:
    """The exchanges change places with the calls, unless the sent column runs more evenly as it stands."""
    lines = {qso.line for qso in swapped}
    as_written = [qso.sent for qso in log.qsos]
    turned = [qso.received if qso.line in lines else qso.sent for qso in log.qsos]
    only_calls = evenness(as_written) > evenness(turned)
    for qso in swapped:
        mended = replace(qso, own=qso.worked, worked=qso.own)
        yield _about_swap(log, qso, mended if only_calls else _exchanges_swapped(mended), len(swapped))


def _about_swap(log: Log, qso: Qso, mended: Qso, count: int) -> Finding:
    is_most = 2 * count > len(log.qsos)
    finding = about_qso("columns-swapped" if is_most else "sides-swapped", "warning", log, qso, mended)
    return replace(finding, for_judges=is_most)


def call_in_lines(log: Log) -> Iterator[Finding]:
    station, swapped = station_of(log.call), _with_calls_swapped(log)
    if swapped:
        yield from _swapped_back(log, swapped)
    unlike = [qso for qso in log.qsos if qso.own and qso.own != log.call]
    others = [qso for qso in unlike if station_of(qso.own) != station != station_of(qso.worked)]
    itself = [qso for qso in _naming(station, log) if station_of(qso.own or log.call) == station]
    if len(others) == len(log.qsos) > 1 and len({qso.own for qso in others}) == 1 and not _names_file(log):
        # A logger wrote the lines and a hand the header, so it is the header that should be mended.
        own, header = others[0].own, log.header("CALLSIGN")
        fix = header_line(log, "CALLSIGN", own)
        yield about_header("call-differs", "warning", log, header, fix, True, call=log.call, own=own)
    elif len({qso.own for qso in others}) * 4 <= max(len(log.qsos), 4):
        # With many different calls in that column, this is a listener's log.
        for qso in others:
            yield about_qso("call-differs", "warning", log, qso, replace(qso, own=log.call), call=log.call, own=qso.own)
        yield from (about_qso("own-call-worked", "warning", log, qso) for qso in itself)


def calls(subject: Subject) -> Iterator[Finding]:
    for log in () if subject.is_listener else subject.logs:
        yield from call_in_lines(log)
        yield from call_in_file_name(log)


def heard_calls(subject: Subject) -> Iterator[Finding]:
    for log, qso, _ in subject.qsos() if subject.is_listener else ():
        if names_one_station(qso, log):
            yield about_qso("heard-one-call", "warning", log, qso)


def names_one_station(qso: Qso, log: Log) -> bool:
    """Of a listener's line."""
    return qso.own in (log.call, qso.worked) or not is_call(qso.own)


def bands_and_modes(subject: Subject) -> Iterator[Finding]:
    contest = subject.contest
    modes = modes_scored(contest.modes)
    segments = ", ".join(f"{'/'.join(it.modes)} {it.low}-{it.high}".strip() for it in contest.segments)
    for log, qso, _ in subject.qsos():
        if qso.band not in contest.bands:
            if not log.band:  # else one finding names the header line that is to blame
                yield about_qso("wrong-band", "warning", log, qso, bands=", ".join(contest.bands))
        elif qso.mode not in modes:
            yield about_qso("wrong-mode", "warning", log, qso, modes=", ".join(contest.modes))
        elif not in_segments(contest, qso.khz, qso.mode):
            code = "outside-segments" if contest.enforce_segments else "outside-advised-segments"
            yield about_qso(code, "warning", log, qso, segments=segments)


def _exchanges_swapped(qso: Qso) -> Qso:
    if not (qso.sent_fields and qso.received_fields):
        return replace(qso, sent=qso.received, received=qso.sent)
    # A record has no place for the entrant's own locator or district, so only the numbers can have been swapped.
    given, taken = qso.sent_fields, qso.received_fields
    sent = replace(given, report=taken.report, serial=taken.serial)
    received = replace(taken, report=given.report, serial=given.serial)
    sent_text, received_text = (" ".join(filter(None, (it.report, it.serial, it.locator))) for it in (sent, received))
    return replace(qso, sent=sent_text, received=received_text, sent_fields=sent, received_fields=received)


def exchanges(subject: Subject) -> Iterator[Finding]:
    reader, is_listener = reader_for(subject.contest), subject.is_listener
    for log in () if is_listener else subject.logs:
        swapped = [] if _with_calls_swapped(log) else with_exchanges_swapped(log.qsos, reader)
        yield from (_about_swap(log, qso, _exchanges_swapped(qso), len(swapped)) for qso in swapped)
    reports = {name for name, field in zip(reader.names, reader.fields, strict=True) if field.kind == "report"}

    def faulty_in(text: str, mode: str) -> list[str]:
        faulty = reader.faulty_fields[reader.in_mode(mode)[text]]
        if not is_listener:
            return faulty
        # A listener may have heard one side only, and his reports are not compared.
        return [name for name in faulty if text and name not in reports]

    for log, qso, _ in subject.qsos():
        if faulty := faulty_in(qso.sent, qso.mode):
            code = "received-exchange" if is_listener else "sent-exchange"
            yield replace(about_qso(code, "warning", log, qso, fields=" ".join(faulty)), for_judges=not qso.sent)
        if faulty := faulty_in(qso.received, qso.mode):
            yield about_qso("received-exchange", "warning", log, qso, fields=" ".join(faulty))
        elif is_listener and not (qso.sent or qso.received):
            yield about_qso("received-exchange", "warning", log, qso, fields=" ".join(reader.names))


def passed_on(subject: Subject) -> Iterator[Finding]:
    """A field that repeats something of the QSO before, which may be one that the entrant does not claim."""
    reader = reader_for(subject.contest)
    fields = [(index, it.repeats_received) for index, it in enumerate(reader.fields) if it.repeats_received]
    if not fields or subject.is_listener:
        return
    traits = StationTraits(subject.contest)
    lines = [(log, qso) for log in subject.logs for qso in (*log.qsos, *log.unscored)]
    lines.sort(key=lambda it: (it[1].minute, it[1].line))
    for index, source in fields:
        read = traits.reader(traits.vocabulary.trait(source.removeprefix("their."), "their"))
        for (_, before), (log, qso) in pairwise(lines):
            due = read(Station(before.worked, reader.in_mode(before.mode)[before.received]))
            sent = reader.in_mode(qso.mode)[qso.sent][index]
            if due and sent and due.lstrip("0") != sent.lstrip("0"):
                yield about_qso("not-passed-on", "warning", log, qso, sent=sent, due=due, call=before.worked)


CHECKS = (calls, heard_calls, bands_and_modes, exchanges, passed_on)
