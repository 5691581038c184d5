"""Checks of QSO lines, for what the entrant can still mend."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from robot.formats.model import Finding, Log, Qso
from robot.intake.fitting.cutting import are_swapped
from robot.intake.fitting.voting import looks_sent
from robot.intake.subject import Subject, about_header, about_qso, header_line
from robot.radio.calls import fold, home_call, is_call, station_of
from robot.rules.exchange import reader_for
from robot.rules.shapes import is_usual_report
from robot.rules.terms import in_segments, modes_scored


def call_in_file_name(log: Log) -> Iterator[Finding]:
    calls = [word for word in re.split(r"[^A-Z0-9]+", fold(log.file.rpartition(".")[0])) if is_call(word)]
    named = [call for call in calls if call[-1].isalpha() and not call.endswith(("MHZ", "GHZ"))]
    if named and log.call and home_call(log.call) not in calls and "-" not in log.call:
        yield Finding("call-differs-from-file", "warning", log.file, values={"call": log.call, "named": named[0]})


def _names_file(log: Log) -> bool:
    return home_call(log.call) in re.split(r"[^A-Z0-9]+", fold(log.file))


def _calls_swapped(log: Log) -> bool:
    station = station_of(log.call)
    return 2 * sum(station_of(qso.worked) == station != station_of(qso.own) for qso in log.qsos) > len(log.qsos)


def _only_calls_swapped(log: Log) -> bool:
    """Whether the numbers in the sent column are the entrant's own all the same."""

    def has_own_column(texts: list[str]) -> bool:
        columns = zip(*(text.split()[::-1] for text in texts), strict=False)
        return all(looks_sent(column) or is_usual_report(column[0]) for column in columns)

    sent, received = [qso.sent for qso in log.qsos], [qso.received for qso in log.qsos]
    return has_own_column(sent) and not has_own_column(received)


def call_in_lines(log: Log) -> Iterator[Finding]:
    station = station_of(log.call)
    others = [qso for qso in log.qsos if qso.own and station_of(qso.own) != station]
    itself = [qso for qso in log.qsos if station_of(qso.worked) == station]
    if _calls_swapped(log):
        qso = next(qso for qso in itself if station_of(qso.own) != station)
        mended = replace(qso, own=qso.worked, worked=qso.own)
        mended = mended if _only_calls_swapped(log) else _exchanges_swapped(mended)
        yield replace(about_qso("columns-swapped", "warning", log, qso, mended), for_judges=True)
    elif len(others) == len(log.qsos) > 1 and len({qso.own for qso in others}) == 1 and not _names_file(log):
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
    reader = reader_for(subject.contest)
    for log in () if subject.is_listener else subject.logs:
        if are_swapped(log.qsos, reader) and not _calls_swapped(log):
            qso = next(qso for qso in log.qsos if qso.sent != qso.received)
            yield replace(about_qso("columns-swapped", "warning", log, qso, _exchanges_swapped(qso)), for_judges=True)
    reports = {name for name, field in zip(reader.names, reader.fields, strict=True) if field.kind == "report"}

    def faulty_in(text: str, mode: str) -> list[str]:
        faulty = reader.faulty_fields[reader.in_mode(mode)[text]]
        if not subject.is_listener:
            return faulty
        # A listener may have heard one side only, and his reports are not compared.
        return [name for name in faulty if text and name not in reports]

    for log, qso, _ in subject.qsos():
        if faulty := faulty_in(qso.sent, qso.mode):
            code = "received-exchange" if subject.is_listener else "sent-exchange"
            yield replace(about_qso(code, "warning", log, qso, fields=" ".join(faulty)), for_judges=not qso.sent)
        if faulty := faulty_in(qso.received, qso.mode):
            yield about_qso("received-exchange", "warning", log, qso, fields=" ".join(faulty))
        elif subject.is_listener and not (qso.sent or qso.received):
            yield about_qso("received-exchange", "warning", log, qso, fields=" ".join(reader.names))


CHECKS = (calls, bands_and_modes, exchanges)
