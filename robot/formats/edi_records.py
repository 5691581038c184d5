"""EDI records to Qsos: a fast path for regular records, a careful one for all others."""

import re

from robot.formats import limits
from robot.formats.columns import LOOKS, SURE_CALLS, Look
from robot.formats.faults import Fault, check_length, set_aside, warn
from robot.formats.fields import DATES, FOLDED, MODES, TIMES, day_of
from robot.formats.memo import Memo
from robot.formats.model import Log, Qso
from robot.formats.writing import date_text
from robot.radio.calls import is_call
from robot.radio.locators import is_locator
from robot.radio.minutes import MINUTES_A_DAY
from robot.radio.modes import CROSS_MODE

_MODES = {"": "", "0": "", "1": "SSB", "2": "CW", "3": CROSS_MODE, "4": CROSS_MODE, "5": "AM", "6": "FM"}
_MODES |= dict.fromkeys("789", "DIGI")
_FIELDS = 15
_GLUED = re.compile(r"([1-5][1-9]9?)([0-9]{3})")
_CONTEST_DAYS = 7 * MINUTES_A_DAY


def _day(word: str) -> int | None:
    if len(word) == 6 and word.isascii() and word.isdigit():
        return day_of(int(word[:2]), int(word[2:4]), int(word[4:]))
    return day.minute if (day := DATES[word]) and not day.ambiguous else None


def _report_and_serial(fields: str) -> str:
    """From `59;010/` or `59010;`."""
    report, _, serial = fields.partition(";")
    if not serial.strip() and (glued := _GLUED.fullmatch(report.strip())):
        report, serial = glued.groups()
    return FOLDED[f"{report} {serial.replace('/', ' ')}"]


_DAYS = Memo(_day)
_NUMBERS = Memo(_report_and_serial)
_LOCATORS = Memo(lambda word: FOLDED[word] if is_locator(FOLDED[word]) else "")


def read_records(log: Log, numbers: list[int], records: list[str]) -> None:
    # Loggers fill PExch with the pattern of the exchange, "#" or "001", or repeat the locator in it.
    exchange = [word for word in FOLDED[log.value("PEXCH")].split() if _is_fixed_exchange(word)]
    own_part = " ".join([*exchange[:3], log.locator[:20]]).strip()
    sent_of = Memo(lambda fields: FOLDED[f"{_NUMBERS[fields]} {own_part}"])
    first_day = _DAYS[log.value("TDATE").partition(";")[0].strip()]
    days = Memo(lambda word: None if _is_day_first(word, first_day) else _DAYS[word])
    call, band, qsos = log.call, log.band, log.qsos
    for number, text in zip(numbers, records, strict=True):
        fields = text.split(";")
        if (
            len(fields) > 10
            and (day := days[fields[0]])
            and (time := TIMES[fields[1]]) is not None
            and (worked := SURE_CALLS[fields[2]])
            and (mode := _MODES.get(fields[3])) is not None
            and (locator := _LOCATORS[fields[9]])
            and (copied := _NUMBERS[f"{fields[6]};{fields[7]}"])
            and not fields[8]
            and len(text) <= limits.MAX_LINE_CHARS
        ):
            sent = sent_of[f"{fields[4]};{fields[5]}"]
            qsos.append(Qso(number, text, day + time, band, 0.0, mode, call, sent, worked, f"{copied} {locator}"))
            continue
        try:
            _read_carefully(log, number, text, sent_of, first_day)
        except Fault as fault:
            set_aside(log, fault, number, text)


def _is_fixed_exchange(word: str) -> bool:
    return any(map(str.isalpha, word)) and not (len(word) == 6 and is_locator(word))


def _is_day_first(word: str, first_day: int | None) -> bool:
    """Whether a date falls in the contest only when read as DDMMYY."""

    def fits(day: int | None) -> bool:
        return day is not None and first_day is not None and abs(day - first_day) <= _CONTEST_DAYS

    return len(word) == 6 and not fits(_DAYS[word]) and fits(_DAYS[_reversed_date(word)])


def _reversed_date(word: str) -> str:
    return word[4:] + word[2:4] + word[:2]


def _read_carefully(log: Log, number: int, text: str, sent_of: Memo[str], first_day: int | None) -> None:
    check_length(text)
    separator = max(";\t,", key=text.count)
    fields = [field.strip(' \t\xa0"') for field in text.split(separator)]
    fields += [""] * (_FIELDS - len(fields))
    worked = FOLDED[fields[2]].replace(" ", "")
    if worked == "ERROR":
        warn(log, Fault("edi-spoilt-record"), number, text, severity="info")
        return
    guesses: list[Fault] = []
    day = _record_day(log, fields[0], first_day, guesses)
    time = TIMES[fields[1]]
    if time is None:
        raise Fault("qso-bad-time", value=fields[1])
    if LOOKS[worked] is Look.NUMBER:
        raise Fault("qso-no-call")
    if fields[3] not in _MODES and not MODES[fields[3]]:
        if fields[3].isdigit():  # a report: the mode's field is missing, and all that follows has moved
            raise Fault("edi-fields-shifted")
        guesses.append(Fault("qso-mode-unknown", value=fields[3]))
    mode = _MODES.get(fields[3]) or MODES[fields[3]]
    sent = sent_of[f"{fields[4]};{fields[5]}"]
    received = FOLDED[" ".join([_NUMBERS[f"{fields[6]};{fields[7]}"], *_exchange_and_locator(*fields[8:11])])]
    log.qsos.append(Qso(number, text, day + time, log.band, 0.0, mode, log.call, sent, worked, received))
    if not is_call(worked):
        guesses.append(Fault("qso-odd-call", call=worked))
    for guess in guesses:
        warn(log, guess, number, text)


def _record_day(log: Log, word: str, first_day: int | None, guesses: list[Fault]) -> int:
    if not word:
        day = log.qsos[-1].minute // MINUTES_A_DAY * MINUTES_A_DAY if log.qsos else first_day or 0
        guesses.append(Fault("qso-date-assumed", date=date_text(day)) if day else Fault("qso-no-date"))
        return day
    day_first = _is_day_first(word, first_day)
    if not day_first and (sure := _DAYS[word]) is not None:
        return sure
    found = _DAYS[_reversed_date(word)] if day_first else (spelt.minute if (spelt := DATES[word]) else None)
    if found is None:
        raise Fault("qso-bad-date", value=word)
    guesses.append(Fault("qso-date-ambiguous", value=word, date=date_text(found)))
    return found


def _exchange_and_locator(exchange: str, locator: str, points: str) -> list[str]:
    """A semicolon too few or too many moves the locator to a neighbouring field."""
    if _LOCATORS[exchange] and (not locator or locator.isdigit() or FOLDED[locator] == FOLDED[exchange]):
        return [exchange]
    if not locator and _LOCATORS[points]:
        return [exchange, points]
    return [exchange, locator]
