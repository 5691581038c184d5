"""ADIF. Each station that the records name becomes a Log."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from robot.formats import limits
from robot.formats.faults import Fault, RefusedError, check_log_count, collect, set_aside, warn
from robot.formats.model import Header, Log, NamedFields, Qso
from robot.formats.people import headers as people
from robot.formats.station import settle_call, station_id
from robot.formats.words.calls import LOOKS, Look
from robot.formats.words.fields import BLANK, DATES, FOLDED, MODES, TIMES, Frequency, frequency_at
from robot.formats.writing import date_text
from robot.radio.bands import BANDS, band_named
from robot.radio.calls import is_call

_TAG = re.compile(r"<(?:(\w{1,60}):(\d{1,7})(?::\w?)?|(EO[RH]))>", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]{1,9}(?:\.[0-9]{0,12})?")
_LOWEST_VHF_KHZ = 30_000
_MORE_DIGITAL_MODES = frozenset(
    {"JT4", "JT9", "JT44", "JT65", "JT6M", "FSK441", "MSK144", "ISCAT", "Q65", "OLIVIA", "CONTESTI", "HELL", "MT63"}
    | {"PKT", "THOR", "THRB", "DOMINO", "ROS", "PAC", "TOR"}
)
# Fields that are read for themselves, or that never hold a part of an exchange.
_NO_FURTHER_EXCHANGE = re.compile(
    r"(?:STATION_|OWNER_)?CALL(?:SIGN)?|OPERATOR|(?:QSO_DATE|TIME|FREQ|BAND|RST|S[RT]X)(?:_\w+)?|(?:SUB)?MODE"
    r"|(?:MY_)?GRIDSQUARE|CONTEST_ID|PFX|CONT|[RT]X_PWR|MY_(?:NAME|STREET|POSTAL_CODE)|EMAIL|ADDRESS"
    r"|\w*(?:QSL_|QSL[RS]DATE|UPLOAD)\w*"
)
_OWN_FIELD = re.compile(r"(?:^|_)MY|SENT|SEND|STX|(?:^|_)TX|_NRS$")
_MOST_FURTHER_FIELDS = 40
_HEADER_FIELDS = {
    "CONTEST": "CONTEST_ID",
    "NAME": "MY_NAME",
    "GRID-LOCATOR": "MY_GRIDSQUARE",
    "ADDRESS": "MY_STREET",
    "ADDRESS-CITY": "MY_CITY",
    "ADDRESS-POSTALCODE": "MY_POSTAL_CODE",
    "ADDRESS-COUNTRY": "MY_COUNTRY",
    "CREATED-BY": "PROGRAMID",
}


class _Record(NamedTuple):
    line: int
    text: str
    fields: dict[str, str]

    def get(self, *names: str) -> str:
        """The first of these fields that has a value."""
        return next(filter(None, map(self.fields.get, names)), "")


def read_adif(file: str, lines: list[str]) -> list[Log]:
    preamble = _Record(1, "", {})
    records = []
    for record, is_preamble in _records("\n".join(lines)):
        if is_preamble:
            preamble = record
        else:
            records.append(record)
            if len(records) > limits.MAX_ADIF_RECORDS:
                raise RefusedError("too-many-lines", limit=limits.MAX_ADIF_RECORDS)
    usual = _usual_call([preamble, *records])
    by_station: dict[str, list[_Record]] = {}
    for record in records:
        by_station.setdefault(station_id(record.get("STATION_CALLSIGN")) or usual, []).append(record)
    check_log_count(len(by_station))
    return collect(_log(file, call, preamble, own_records) for call, own_records in by_station.items())


def _records(text: str) -> Iterator[tuple[_Record, bool]]:
    """Each record, and whether it is the file's header."""
    fields: dict[str, str] = {}
    start = counted = 0
    line = 1
    tags = _TAG.finditer(text)
    tag = next(tags, None)
    while tag:
        following = next(tags, None)
        end = following.start() if following else len(text)
        if tag[1]:
            start = start if fields else tag.start()
            fields[tag[1].upper()] = _value(text[tag.end() : end], int(tag[2]))
        # A second CALL shows that an <EOR> was lost; so does the end of the file.
        unended = not following or ((following[1] or "").upper() == "CALL" and "CALL" in fields)
        if fields and (tag[3] or unended):
            line += text.count("\n", counted, start)
            counted = start
            written = text[start : tag.end() if tag[3] else end][: limits.MAX_LINE_CHARS // 2]
            is_preamble = (tag[3] or "").upper() == "EOH"
            if is_preamble or tag[3] or "CALL" in fields or "QSO_DATE" in fields:
                yield _Record(line, " ".join(written.split()), fields), is_preamble
            fields = {}
        tag = following


def _value(written: str, length: int) -> str:
    """Lengths count bytes in some programs, and go stale when edited by hand, so a value runs to the next tag."""
    surplus = written[length:].partition("\n")[0].partition(" //")[0]
    value = " ".join((written[:length] + surplus)[:200].split())
    return "" if value.startswith(BLANK) else value


def _usual_call(records: list[_Record]) -> str:
    for name in ("STATION_CALLSIGN", "OPERATOR", "OWNER_CALLSIGN"):
        calls = Counter(call for record in records if (call := station_id(record.get(name))))
        if calls:
            return calls.most_common(1)[0][0]
    return ""


def _log(file: str, call: str, preamble: _Record, records: list[_Record]) -> Log:
    log = Log(file, "adif", call)
    first = records[0]
    operators = dict.fromkeys(filter(None, (station_id(record.get("OPERATOR")) for record in records)))
    values = {"CALLSIGN": call, "OPERATORS": " ".join(operators)[:500]}
    values |= {tag: first.get(name) or preamble.get(name) for tag, name in _HEADER_FIELDS.items()}
    log.headers = [Header(first.line, tag, value) for tag, value in values.items() if value]
    log.locator = FOLDED[log.value("GRID-LOCATOR")][:6]
    for record in records:
        try:
            _read_qso(log, record)
        except Fault as fault:
            set_aside(log, fault, record.line, record.text)
    settle_call(log, "STATION_CALLSIGN")
    people.from_cabrillo(log)
    return log


def _read_qso(log: Log, record: _Record) -> None:
    worked = FOLDED[record.get("CALL")].replace(" ", "")
    if LOOKS[worked] is Look.NUMBER:
        raise Fault("qso-no-call")
    written_date, written_time = record.get("QSO_DATE", "QSO_DATE_OFF"), record.get("TIME_ON", "TIME_OFF")
    day, time = DATES[written_date], TIMES[written_time]
    if day is None:
        raise Fault("qso-bad-date", value=written_date)
    if time is None:
        raise Fault("qso-bad-time", value=written_time)
    guesses = [Fault("qso-date-ambiguous", value=written_date, date=date_text(day.minute))] if day.ambiguous else []
    band, khz = _frequency(record, guesses)
    written_mode = record.get("MODE", "SUBMODE").upper()
    mode = MODES[written_mode] or ("DIGI" if written_mode in _MORE_DIGITAL_MODES else MODES[record.get("SUBMODE")])
    if not mode:
        guesses.append(Fault("qso-mode-unknown", value=written_mode))
    if not is_call(worked):
        guesses.append(Fault("qso-odd-call", call=worked))
    vhf = bool(band) and BANDS[band].low_khz >= _LOWEST_VHF_KHZ
    sent = _exchange(record, "RST_SENT", "STX", (record.get("MY_GRIDSQUARE") or log.locator) if vhf else "")
    received = _exchange(record, "RST_RCVD", "SRX", record.get("GRIDSQUARE") if vhf else "")
    start = record.line, record.text, day.minute + time
    log.qsos.append(Qso(*start, band, khz, mode, log.call, sent, worked, received, *_named_fields(record, log.locator)))
    for guess in guesses:
        warn(log, guess, record.line, record.text)


def _frequency(record: _Record, guesses: list[Fault]) -> Frequency:
    named = band_named(record.get("BAND"))
    written = record.get("FREQ").replace(",", ".")
    if not _NUMBER.fullmatch(written) or not float(written):
        if not named:
            raise Fault("qso-bad-frequency", value=record.get("FREQ", "BAND"))
        return Frequency(named, 0.0)
    # The standard says MHz, yet some programs write kHz.
    as_megahertz, as_kilohertz = frequency_at(float(written) * 1000), frequency_at(float(written))
    for frequency in (as_kilohertz, as_megahertz):
        if frequency.band and named in ("", frequency.band):
            return frequency
    if named and (as_megahertz.band or as_kilohertz.band):
        guesses.append(Fault("adif-band-differs", band=named, value=written))
        return Frequency(named, 0.0)
    return as_megahertz if float(written) < 1000 else as_kilohertz


def _named_fields(record: _Record, own_locator: str) -> tuple[NamedFields, NamedFields]:
    """What was sent and what was received."""
    own: list[tuple[str, str]] = []
    theirs: list[tuple[str, str]] = []
    for name, value in record.fields.items():
        if value and not _NO_FURTHER_EXCHANGE.fullmatch(name) and len(own) + len(theirs) < _MOST_FURTHER_FIELDS:
            (own if _OWN_FIELD.search(name) else theirs).append((name, FOLDED[value[:60]]))

    def side(report: str, serial: str, grid: str, others: list[tuple[str, str]]) -> NamedFields:
        text = FOLDED[record.get(f"{serial}_STRING")]
        return NamedFields(
            FOLDED[record.get(report)], FOLDED[record.get(serial)], text, FOLDED[grid][:6], tuple(others)
        )

    sent = side("RST_SENT", "STX", record.get("MY_GRIDSQUARE") or own_locator, own)
    return sent, side("RST_RCVD", "SRX", record.get("GRIDSQUARE"), theirs)


def _exchange(record: _Record, report_field: str, serial_field: str, grid: str) -> str:
    report, serial, grid = FOLDED[record.get(report_field)], FOLDED[record.get(serial_field)], FOLDED[grid][:6]
    words = FOLDED[record.get(f"{serial_field}_STRING")].split()
    # The string may repeat what the other fields say. A lone 59 in it is a serial, not the report again.
    if len(words) > 1 and words[0] == report and not (serial == report and serial not in words[1:]):
        del words[0]
    if serial and not any(_begins_with_serial(word, serial) for word in words):
        words.insert(0, serial)
    if grid and grid not in words:
        words.append(grid)
    return FOLDED[" ".join([report, *words])]


def _begins_with_serial(word: str, serial: str) -> bool:
    word, serial = word.lstrip("0"), serial.lstrip("0")
    return word.startswith(serial) and not word[len(serial) : len(serial) + 1].isdigit()
