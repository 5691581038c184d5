"""Checks for whatever would cost a log most of its QSOs. The judges are told of each."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from string import ascii_uppercase

from msgspec.structs import replace

from robot.formats.edi.bands import band_in_words
from robot.formats.model import Finding, Log, Qso, Severity
from robot.intake.fitting.swaps import are_swapped
from robot.intake.fitting.voting import ENOUGH_TO_TELL, are_reports
from robot.intake.line_checks import names_one_station
from robot.intake.subject import Subject, about_header, about_qso
from robot.radio.calls import station_of
from robot.rules.exchange import Exchange, ExchangeReader, reader_for
from robot.rules.language.conditions import Same
from robot.rules.language.shorthand import condition_of
from robot.rules.language.stations import cases_of
from robot.rules.language.vocabulary import Ref, Vocabulary
from robot.rules.schema import Contest, Field
from robot.rules.shapes import is_code, is_free, is_usual_report
from robot.rules.terms import in_segments, modes_scored, period

_MANY_PARTNERS = 5


def _is_most(count: int, log: Log) -> bool:
    return 2 * count > len(log.qsos)


def _about_log(code: str, severity: Severity, log: Log, qso: Qso, **values: str | int) -> Finding:
    return replace(about_qso(code, severity, log, qso, None, **values), for_judges=True)


def _exchanges(log: Log, reader: ExchangeReader) -> tuple[list[Exchange], list[Exchange]]:
    known = {mode: reader.in_mode(mode) for mode in {qso.mode for qso in log.qsos}}
    return [known[qso.mode][qso.sent] for qso in log.qsos], [known[qso.mode][qso.received] for qso in log.qsos]


def _stuck_at(values: Sequence[str], log: Log) -> str:
    """The value that nearly every line has, if the lines are enough to tell."""
    value, count = Counter(values).most_common(1)[0]
    return value if count >= max(ENOUGH_TO_TELL, 0.8 * len(log.qsos)) else ""


def serials(subject: Subject) -> Iterator[Finding]:
    reader = reader_for(subject.contest)
    own_fields = reader.for_sender(subject.entry.call)
    owed = [(index, field) for index, field in enumerate(own_fields.fields) if not (field.ignored or field.optional)]
    compared = [index for index, field in owed if field.kind != "report"]
    serial = own_fields.position("serial", "serial-or-code")
    numbers = [serial] if serial in compared and serial is not None else compared

    def has_number(values: Exchange) -> bool:
        for index in numbers:
            if values[index] and (values[index].isdigit() or reader.fields[index].kind != "serial"):
                return True
        return False

    for log in subject.logs if numbers and not subject.is_listener else ():
        sent, received = _exchanges(log, reader)
        lacking = [qso for qso, values in zip(log.qsos, sent, strict=True) if not has_number(values)]
        if _is_most(len(lacking), log):
            # One thin band does not put a whole entry in breach.
            is_breach = 2 * len(lacking) > subject.entry.line_count or len(subject.entry.logs) == 1
            fields = " ".join(reader.names[index] for index in numbers)
            yield _about_log("no-sent-numbers", "error" if is_breach else "warning", log, lacking[0], fields=fields)
        elif log.qsos and numbers == [serial] and not _holds_zones(subject.contest, reader.names[numbers[0]]):
            own, theirs = ([values[numbers[0]] for values in side] for side in (sent, received))
            yield from _own_serials(log, own, numbers[0], reader)
            yield from _received_serials(log, own, theirs)


def _holds_zones(contest: Contest, name: str) -> bool:
    """Where the rules compare the number in a `serial-or-code` field or make a trait of it, it is no serial."""
    if contest.fields[name].kind != "serial-or-code":
        return False
    for trait in contest.traits:
        if any(case.of == name and re.search(case.pattern or "$^", "12") for case in cases_of(contest, trait)):
            return True
    if contest.fields[name].shape:
        return False
    same = Same(Ref("their", "field", name), Ref("my", "field", name))
    return any(same in condition_of(case, Vocabulary(contest)).parts for case in contest.points)


def _own_serials(log: Log, sent: list[str], index: int, reader: ExchangeReader) -> Iterator[Finding]:
    field = reader.fields[index]
    in_full = [_as_code(field, value) for value in sent]
    code = _stuck_at(in_full, log)
    if code.isdigit():
        yield _about_log("sent-serial-stuck", "warning", log, log.qsos[in_full.index(code)], value=code)
    for qso, value, full in zip(log.qsos, sent, in_full, strict=True):
        if value != full == code:
            words = qso.sent.split()
            is_plain = len(words) == len(reader.fields)
            mended = replace(qso, sent=" ".join([*words[:index], code, *words[index + 1 :]])) if is_plain else None
            finding = about_qso("sent-code-short", "warning", log, qso, mended, value=value, district=code)
            yield replace(finding, for_judges=True)


def _as_code(field: Field, value: str) -> str:
    """CH05 for 5, where there is such a district; else the value. A serial stuck at 1 is likelier than CH01."""
    letters = field.shape.rstrip("#")
    if field.kind != "serial-or-code" or not letters.isalpha() or not value.isdigit() or value == "1":
        return value
    code = letters + value.zfill(len(field.shape) - len(letters))
    return code if is_code(field, code) else value


def _received_serials(log: Log, sent: list[str], received: list[str]) -> Iterator[Finding]:
    own, theirs = _stuck_at(sent, log), _stuck_at(received, log)
    if len(received) >= ENOUGH_TO_TELL and are_reports(received):
        theirs = next(filter(is_usual_report, received))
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


def received_fields(subject: Subject) -> Iterator[Finding]:
    """One value from many stations. Zones and ages may well be alike; zeros and reports have a finding above."""
    reader = reader_for(subject.contest)
    for log in () if subject.is_listener else (log for log in subject.logs if len(log.qsos) >= ENOUGH_TO_TELL):
        sent, received = _exchanges(log, reader)
        for index, field in enumerate(reader.fields):
            column = [values[index] for values in received]
            value, count = Counter(column).most_common(1)[0]
            if field.kind in ("report", "number") or value in ("", "0") or count < 0.9 * len(column):
                continue
            if field.optional or field.repeats_received or (field.kind == "code" and is_free(field)):
                continue  # an island, a name or a word passed on may well be alike
            if value.isdigit() and (
                field.kind == "number-or-code" or _holds_zones(subject.contest, reader.names[index])
            ):
                continue
            if is_usual_report(value) or (field.kind == "locator" and (len(value) == 4 or value == sent[0][index])):
                continue
            senders = {station_of(qso.worked) for qso, it in zip(log.qsos, column, strict=True) if it == value}
            if not value.isdigit() and len({call.rstrip(ascii_uppercase) for call in senders}) == 1:
                continue  # calls of one series may well be neighbours
            if len(senders) >= _MANY_PARTNERS and not are_swapped(log.qsos, reader):
                qso = log.qsos[column.index(value)]
                yield _about_log("received-stuck", "warning", log, qso, value=value, count=len(senders))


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
    reports = {name for name, field in zip(reader.names, reader.fields, strict=True) if field.kind == "report"}
    lost, total, outside = unreadable, unreadable, 0
    is_listener = subject.is_listener
    for log, qso, minute in subject.qsos():
        is_foul = qso.band not in contest.bands or qso.mode not in modes
        is_foul = is_foul or (contest.enforce_segments and not in_segments(contest, qso.khz, qso.mode))
        known = reader.in_mode(qso.mode)
        sent, received = known[qso.sent], known[qso.received]
        if is_listener:
            has_no_number = all(set(reader.faulty_fields[side]) - reports for side in (sent, received))
            is_foul = is_foul or has_no_number or names_one_station(qso, log)
        elif reader.faulty_fields[sent] or reader.faulty_fields[received]:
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


CHECKS = (serials, locators, received_fields, file_band, one_minute, most_lines)
