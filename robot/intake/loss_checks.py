"""Checks for whatever would cost a log most of its QSOs. The judges are told of each."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from robot.formats.edi.bands import band_in_words
from robot.formats.model import Finding, Log, Qso, Severity
from robot.intake.fitting.voting import ENOUGH_TO_TELL
from robot.intake.subject import Subject, about_header, about_qso
from robot.rules.exchange import Exchange, ExchangeReader, reader_for
from robot.rules.shapes import is_usual_report
from robot.rules.terms import in_segments, modes_scored, period


def _is_most(count: int, log: Log) -> bool:
    return 2 * count > len(log.qsos)


def _about_log(code: str, severity: Severity, log: Log, qso: Qso, **values: str | int) -> Finding:
    return replace(about_qso(code, severity, log, qso, None, **values), for_judges=True)


def _exchanges(log: Log, reader: ExchangeReader) -> tuple[list[Exchange], list[Exchange]]:
    sent = [reader.in_mode(qso.mode)[qso.sent] for qso in log.qsos]
    return sent, [reader.in_mode(qso.mode)[qso.received] for qso in log.qsos]


def _stuck_at(values: Sequence[str], log: Log) -> str:
    """The value that nearly every line has, if the lines are enough to tell."""
    value, count = Counter(values).most_common(1)[0]
    return value if count >= max(ENOUGH_TO_TELL, 0.8 * len(log.qsos)) else ""


def serials(subject: Subject) -> Iterator[Finding]:
    reader = reader_for(subject.contest)
    compared = [index for index, field in enumerate(reader.fields) if field.kind != "report" and not field.ignored]
    serial = reader.position("serial", "serial-or-code")
    numbers = [serial] if serial in compared and serial is not None else compared

    def has_number(values: Exchange) -> bool:
        return any(values[it].isdigit() if reader.fields[it].kind == "serial" else values[it] for it in numbers)

    for log in subject.logs if numbers and not subject.is_listener else ():
        sent, received = _exchanges(log, reader)
        lacking = [qso for qso, values in zip(log.qsos, sent, strict=True) if not has_number(values)]
        if _is_most(len(lacking), log):
            # One thin band does not put a whole entry in breach.
            is_breach = 2 * len(lacking) > subject.entry.line_count or len(subject.entry.logs) == 1
            fields = " ".join(reader.names[index] for index in numbers)
            yield _about_log("no-sent-numbers", "error" if is_breach else "warning", log, lacking[0], fields=fields)
        elif log.qsos and numbers == [serial]:
            yield from _serial_columns(log, [it[numbers[0]] for it in sent], [it[numbers[0]] for it in received])


def _serial_columns(log: Log, sent: list[str], received: list[str]) -> Iterator[Finding]:
    own, theirs = _stuck_at(sent, log), _stuck_at(received, log)
    if own.isdigit():
        yield _about_log("sent-serial-stuck", "warning", log, log.qsos[sent.index(own)], value=own)
    if _is_most(received.count("0"), log) or is_usual_report(theirs):
        value = theirs or "0"
        yield _about_log("received-serial-stuck", "warning", log, log.qsos[received.index(value)], value=value)
    elif len(sent) > ENOUGH_TO_TELL and sent == received and not own and len({qso.worked for qso in log.qsos}) > 2:
        yield _about_log("received-as-sent", "warning", log, log.qsos[0])


def locators(subject: Subject) -> Iterator[Finding]:
    reader = reader_for(subject.contest)
    index = reader.position("locator")
    if index is None or reader.fields[index].ignored or len(reader.fields[index].shape) == 4:
        return
    by_distance = any(case.per_km for case in subject.contest.points)
    for log in (log for log in subject.logs if log.qsos):
        sent, received = ([values[index] for values in side] for side in _exchanges(log, reader))
        own_short, theirs_short = (_is_most(sum(len(it) == 4 for it in side), log) for side in (sent, received))
        if own_short and theirs_short and not by_distance:
            continue  # squares may be all that this contest exchanges
        if own_short:
            place = next(place for place, value in enumerate(sent) if len(value) == 4)
            if header := log.header("PWWLO"):
                yield about_header("short-locator", "warning", log, header, "", True, value=sent[place])
            else:
                yield _about_log("short-locator", "warning", log, log.qsos[place], value=sent[place])
        if theirs_short:
            place = next(place for place, value in enumerate(received) if len(value) == 4)
            yield _about_log("short-locators-received", "warning", log, log.qsos[place])
        elif (value := _stuck_at(received, log)) and value == sent[0] and len({it.worked for it in log.qsos}) > 2:
            yield _about_log("received-as-sent", "warning", log, log.qsos[received.index(value)])


def file_band(subject: Subject) -> Iterator[Finding]:
    bands = subject.contest.bands
    for log in subject.logs:
        if log.band and log.band not in bands and log.qsos:
            parts = re.split(r"[_ .-]", log.file)
            named = {band_in_words(part) for part in parts if len(part) > 2 and part[0].isdigit()}.intersection(bands)
            fix = f"PBand={named.pop()}" if len(named) == 1 else ""
            header = log.header("PBAND")
            yield about_header("file-band", "warning", log, header, fix, True, band=log.band, bands=", ".join(bands))


def one_minute(subject: Subject) -> Iterator[Finding]:
    for log in subject.logs:
        if len(log.qsos) > ENOUGH_TO_TELL and len({qso.minute for qso in log.qsos}) == 1:
            yield _about_log("one-minute", "warning", log, log.qsos[0])


def most_lines(subject: Subject) -> Iterator[Finding]:
    """Whatever the causes, which other findings name line by line."""
    contest, reader = subject.contest, reader_for(subject.contest)
    modes, minutes = modes_scored(contest.modes), period(contest)
    unreadable = sum(len(log.unreadable) for log in subject.logs)
    lost, total, outside = unreadable, unreadable, 0
    for _, qso, minute in subject.qsos():
        is_foul = qso.band not in contest.bands or qso.mode not in modes
        is_foul = is_foul or (contest.enforce_segments and not in_segments(contest, qso.khz, qso.mode))
        if not subject.is_listener:
            sent, received = reader.in_mode(qso.mode)[qso.sent], reader.in_mode(qso.mode)[qso.received]
            # A district that the sender left out is taken from his partners' logs.
            is_garbled = any(sent[reader.names.index(name)] for name in reader.faulty_fields[sent])
            is_foul = is_foul or is_garbled or bool(reader.faulty_fields[received])
        total += 1
        lost += is_foul
        outside += not is_foul and minute not in minutes
    # A wrong date or zone has a finding of its own, which says as much.
    if total >= ENOUGH_TO_TELL and 2 * (lost + outside) > total >= 2 * outside:
        values: dict[str, str | int] = {"count": lost + outside, "total": total}
        yield Finding("most-qsos-lost", "warning", subject.logs[0].file, values=values, for_judges=True)


CHECKS = (serials, locators, file_band, one_minute, most_lines)
