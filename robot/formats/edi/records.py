"""EDI records to Qsos: a fast path for regular records, a careful one for all others."""

import re
from collections.abc import Sequence
from itertools import repeat
from operator import add

from robot.formats.faults import Fault, check_length, set_aside, warn
from robot.formats.model import Log, NamedFields, Qso
from robot.formats.words.calls import LOOKS, SURE_CALLS, Look
from robot.formats.words.fields import DATES, FOLDED, MODES, SURE_TIMES, TIMES, day_of
from robot.formats.words.grid import NO_MINUTE, batches, joined, split_grid
from robot.formats.writing import date_text
from robot.memo import Memo
from robot.radio.calls import is_call
from robot.radio.locators import is_locator
from robot.radio.minutes import MINUTES_A_DAY
from robot.radio.modes import CROSS_MODE

_MODES = {"": "", "0": "", "1": "SSB", "2": "CW", "3": CROSS_MODE, "4": CROSS_MODE, "5": "AM", "6": "FM"}
_MODES |= dict.fromkeys("789", "DIGI")
_FIELDS = 15
_GLUED = re.compile(r"([1-5][1-9]9?)([0-9]{3})")
_RECORD_NUMBER = re.compile(r"[№#]?[0-9]{1,4}[.)]?")
_CONTEST_DAYS = 7 * MINUTES_A_DAY


def _day(word: str) -> int | None:
    if len(word) == 6 and word.isascii() and word.isdigit():
        return day_of(int(word[:2]), int(word[2:4]), int(word[4:]))
    return day.minute if (day := DATES[word]) and not day.ambiguous else None


def _report_and_serial(fields: str) -> tuple[str, str]:
    """From `59;010/` or `59010;`."""
    report, _, serial = fields.partition(";")
    if not serial.strip() and (glued := _GLUED.fullmatch(report.strip())):
        report, serial = glued.groups()
    return FOLDED[report], FOLDED[serial.replace("/", " ")]


_DAYS = Memo(_day)
_SURE_MODES = Memo[str, str](lambda word: _MODES.get(word.strip(), MODES[word] or "?"))
_FILLED = Memo(str.strip)
_PAIRS = Memo(_report_and_serial)
_NUMBERS = Memo[str, str](lambda fields: " ".join(_PAIRS[fields]).strip())
_REPORTS = Memo[str, str](lambda fields: _PAIRS[fields][0])
_SERIALS = Memo[str, str](lambda fields: _PAIRS[fields][1])
_LOCATORS = Memo[str, str](lambda word: FOLDED[word] if is_locator(FOLDED[word]) else "")


class RecordReader:
    """Reads the records of one band into its Log, whose headers are already known."""

    def __init__(self, log: Log) -> None:
        self._log = log
        # Loggers fill PExch with the pattern of the exchange, "#" or "001", or repeat the locator in it.
        exchange = [word[:20] for word in FOLDED[log.value("PEXCH")].split() if _is_fixed_exchange(word)]
        self._own_part = " ".join([*exchange[:3], log.locator[:20]]).strip()
        own_words = FOLDED[log.value("PEXCH")[:200]].split()
        text = " ".join(word for word in own_words if any(map(str.isalpha, word)))
        # A number there is the pattern of a serial, unless the contest asks for a zone or an age.
        numbers = " ".join(filter(str.isdigit, own_words))
        others = (("PEXCH", numbers),) if numbers else ()
        self._own_fields = text, log.locator[:20], others
        self._first_day = _DAYS[re.split("[;, ]", log.value("TDATE"))[0]]
        self._sure_days = Memo[str, int](
            lambda word: NO_MINUTE if self._is_day_first(word) else _DAYS[word] or NO_MINUTE
        )

    def read(self, numbers: Sequence[int], records: Sequence[str]) -> None:
        qsos = self._log.qsos
        for batch in batches(numbers, records):
            regular = self._read_regular(*batch)
            if all(regular):
                qsos += filter(None, regular)
                continue
            for number, text, qso in zip(*batch, regular, strict=True):
                try:
                    if found := qso or self._read_carefully(number, text):
                        qsos.append(found)
                except Fault as fault:
                    set_aside(self._log, fault, number, text)

    def _read_regular(self, numbers: Sequence[int], texts: Sequence[str]) -> Sequence[Qso | None]:
        """None for each record that leaves any doubt."""
        width = texts[len(texts) // 2].count(";") + 1
        grid = split_grid(texts, width if abs(width - _FIELDS) <= 5 else _FIELDS, ";")
        minutes = list(map(add, self._sure_days.column(grid[0]), SURE_TIMES.column(grid[1])))
        worked, modes, locators = SURE_CALLS.column(grid[2]), _SURE_MODES.column(grid[3]), _LOCATORS.column(grid[9])
        own_part = f" {self._own_part}".rstrip()
        given, taken = joined(grid[4:6], ";"), joined(grid[6:8], ";")
        sent = map(add, _NUMBERS.column(given), repeat(own_part))
        copied = _NUMBERS.column(taken)
        copied_fields = map(NamedFields, _REPORTS.column(taken), _SERIALS.column(taken), repeat(""), locators)
        text, locator, others = self._own_fields
        own_columns = repeat(text), repeat(locator), repeat(others)
        given_fields = map(NamedFields, _REPORTS.column(given), _SERIALS.column(given), *own_columns)
        named = given_fields, copied_fields
        received = joined([copied, locators])
        band, call = repeat(self._log.band), repeat(self._log.call)
        qsos = list(map(Qso, numbers, texts, minutes, band, repeat(0.0), modes, call, sent, worked, received, *named))
        needed = (worked, locators, copied, _FILLED.column(grid[4]))
        strays = (grid[8], *map(_LOCATORS.column, [grid[6], *grid[10:11]]))  # a record may end at its locator
        if min(minutes) >= 0 and all(map(all, needed)) and "?" not in modes and not any(map(any, strays)):
            return qsos
        return [
            qso if qso.minute >= 0 and all(parts) and qso.mode != "?" and not any(stray) else None
            for qso, stray, *parts in zip(qsos, zip(*strays, strict=True), *needed, strict=True)
        ]

    def _read_carefully(self, number: int, text: str) -> Qso | None:
        log = self._log
        check_length(text)
        separator = max(";\t,", key=text.count)
        fields = [field.strip(' \t\xa0"') for field in text.split(separator)]
        fields += [""] * (_FIELDS + 2 - len(fields))
        if _RECORD_NUMBER.fullmatch(fields[0]) and DATES[fields[1]] and TIMES[_with_zeros(fields[2])] is not None:
            del fields[0]
        if _LOCATORS[fields[6]] and log.locator.startswith(_LOCATORS[fields[6]]):
            del fields[6]  # the own locator, after the serial sent
        worked = FOLDED[fields[2]].replace(" ", "")
        if worked == "ERROR":
            warn(log, Fault("edi-spoilt-record"), number, text, severity="info")
            return None
        guesses: list[Fault] = []
        day, time = self._day(fields[0], guesses), TIMES[_with_zeros(fields[1])]
        if time is None:
            raise Fault("qso-bad-time", value=fields[1])
        if LOOKS[worked] is Look.NUMBER:
            raise Fault("qso-no-call")
        if _SURE_MODES[fields[3]] == "?" and fields[3].isdigit():
            raise Fault("edi-fields-shifted")  # a report stands in the mode's field
        if _SURE_MODES[fields[3]] == "?":
            guesses.append(Fault("qso-mode-unknown", value=fields[3]))
        if not is_call(worked):
            guesses.append(Fault("qso-odd-call", call=worked))
        for guess in guesses:
            warn(log, guess, number, text)
        given, taken = ";".join(fields[4:6]), ";".join(fields[6:8])
        exchange, locator = (FOLDED[field] for field in _exchange_and_locator(*fields[8:11]))
        if locator == log.locator and len(exchange) == 6 and is_locator(exchange):
            exchange, locator = locator, exchange
        sent = FOLDED[f"{_NUMBERS[given]} {self._own_part}"]
        received = FOLDED[f"{_NUMBERS[taken]} {exchange} {locator}"]
        sent_fields = NamedFields(_REPORTS[given], _SERIALS[given], *self._own_fields)
        named = sent_fields, NamedFields(*_PAIRS[taken], exchange, locator)
        mode = _SURE_MODES[fields[3]].strip("?")
        return Qso(number, text, day + time, log.band, 0.0, mode, log.call, sent, worked, received, *named)

    def _day(self, word: str, guesses: list[Fault]) -> int:
        if (sure := self._sure_days[word]) >= 0:
            return sure
        if not word:
            qsos = self._log.qsos
            day = qsos[-1].minute // MINUTES_A_DAY * MINUTES_A_DAY if qsos else self._first_day or 0
            guesses.append(Fault("qso-date-assumed", date=date_text(day)) if day else Fault("qso-no-date"))
            return day
        spelt = DATES[word]
        found = _DAYS[_reversed_date(word)] if self._is_day_first(word) else spelt.minute if spelt else None
        if found is None:
            raise Fault("qso-bad-date", value=word)
        guesses.append(Fault("qso-date-ambiguous", value=word, date=date_text(found)))
        return found

    def _is_day_first(self, word: str) -> bool:
        """Whether a date falls in the contest only when read as DDMMYY."""
        return len(word) == 6 and not self._in_contest(word) and self._in_contest(_reversed_date(word))

    def _in_contest(self, word: str) -> bool:
        day = _DAYS[word]
        return day is not None and self._first_day is not None and abs(day - self._first_day) <= _CONTEST_DAYS


def _is_fixed_exchange(word: str) -> bool:
    return any(map(str.isalpha, word)) and not (len(word) == 6 and is_locator(word))


def _with_zeros(time: str) -> str:
    """A spreadsheet takes 0005 for the number 5."""
    return time.zfill(4) if time.isdigit() else time


def _reversed_date(word: str) -> str:
    return word[4:] + word[2:4] + word[:2]


def _exchange_and_locator(exchange: str, locator: str, points: str) -> list[str]:
    """A semicolon too few or too many moves the locator to a neighbouring field."""
    if _LOCATORS[points] and _LOCATORS[points].startswith(FOLDED[locator]):
        return [exchange, points]
    # Four characters in the exchange's field are as likely a district: KR12.
    is_moved = locator.isdigit() or (not locator and len(exchange) == 6)
    if _LOCATORS[exchange] and (is_moved or FOLDED[locator] == FOLDED[exchange]):
        return ["", exchange]
    return [exchange, locator]
