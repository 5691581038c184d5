"""Frequencies, dates, times and modes in all their spellings. Each is a Memo: `DATES[word]`."""

import re
from datetime import date
from typing import NamedTuple

from robot.formats.words.grid import NO_MINUTE
from robot.memo import Memo
from robot.radio.bands import BANDS, band_at, band_named
from robot.radio.calls import fold
from robot.radio.minutes import MINUTES_A_DAY
from robot.radio.modes import CROSS_MODE, mode_named

BLANK = "???"  # marks what the entrant has yet to fill in

_EPOCH = date(1970, 1, 1).toordinal()
# The letter O for a zero, and the dashes that a word processor puts for a hyphen.
_SLIPS = str.maketrans("OО‐‑‒–—−", "00------")
_DASHES = str.maketrans("‐‑‒–—−", "------")
_FREQUENCY = re.compile(r"([0-9]{1,11}(?:\.[0-9]{0,9})?(?:E\+?0{0,2}[0-9])?)(KHZ|MHZ|КГЦ|МГЦ)?")
_DATE = re.compile(r"([0-9]{1,4})([-./,\\_ ])([0-9]{1,2}|[^\W\d]{3,9})[-./,\\_ ]([0-9]{1,4})(?:Г?\.?)")
_TIME = re.compile(r"([0-9]{1,2})[-:.,]?([0-5][0-9])(?:[-:.]?[0-5][0-9])?(?:Z|UTC)?")
_MONTH_NAMES = (
    *("JAN ЯНВ СІЧ", "FEB ФЕВ ЛЮТ", "MAR МАР БЕР", "APR АПР КВІ", "MAY МАЙ МАЯ ТРА", "JUN ИЮН ЧЕР"),
    *("JUL ИЮЛ ЛИП", "AUG АВГ СЕР", "SEP СЕН ВЕР", "OCT ОКТ ЖОВ", "NOV НОЯ ЛИС", "DEC ДЕК ГРУ"),
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}


class Frequency(NamedTuple):
    band: str
    khz: float


class Day(NamedTuple):
    minute: int  # of its midnight
    ambiguous: bool = False  # the same digits also spell another date


def frequency_at(khz: float) -> Frequency:
    """The round figure that loggers write for a band is no frequency."""
    khz = round(khz, 3)
    band = band_at(khz)
    return Frequency(band, 0.0 if band and f"{khz:g}" == BANDS[band].cabrillo else khz)


def _frequency(word: str) -> Frequency | None:
    if band := band_named(word):
        return Frequency(band, 0.0)
    found = _FREQUENCY.fullmatch(word.upper().translate(_SLIPS).replace(",", "."))
    if not found:
        return None
    number = float(found[1])
    # Above 1800 a number is kHz even where MHz would fit: 3499 is a slip on 80 m, not a QSO on 9 cm.
    in_megahertz = number < 1800 and (band_at(number * 1000) or ("." in found[1] and number < 1000))
    if in_megahertz or found[2] in ("MHZ", "МГЦ"):
        return frequency_at(number * 1000)
    if not band_at(number) and number > 1_000_000 and band_at(number / 1000):
        return frequency_at(number / 1000)
    return frequency_at(number)


def day_of(year: int, month: int, day: int) -> int | None:
    """The minute at which that day begins; None if no log can have such a date."""
    if year < 100:
        year += 2000 if year < 70 else 1900
    if not 1970 <= year < 2100:
        return None
    try:
        return (date(year, month, day).toordinal() - _EPOCH) * MINUTES_A_DAY
    except ValueError:
        return None


def days_spelt(word: str) -> list[int]:
    """Every day that a word may mean, the likeliest first."""
    return [day for reading in _date_readings(word.upper()) if (day := day_of(*reading)) is not None]


def _date(word: str) -> Day | None:
    days = days_spelt(word)
    return Day(days[0], len(set(days)) > 1) if days else None


def _date_readings(word: str) -> list[tuple[int, int, int]]:
    """Year, month and day in each order that the spelling allows, the likeliest first."""
    found = _DATE.fullmatch(word) or _DATE.fullmatch(digits := word.translate(_SLIPS))
    if not found:
        if not (digits.isascii() and digits.isdigit() and len(digits) in (6, 8)):
            return []
        year_first = (int(digits[:-4]), int(digits[-4:-2]), int(digits[-2:]))
        day_first = (int(digits[4:]), int(digits[2:4]), int(digits[:2]))
        return [year_first] if len(digits) == 8 and day_of(*year_first) else [year_first, day_first]
    first, separator, last = int(found[1]), found[2], int(found[4])
    middle = int(found[3]) if found[3].isdecimal() else MONTHS.get(found[3][:3], 0)
    if len(found[1]) == 4:
        return [(first, middle, last)]
    if len(found[4]) not in (2, 4):
        return []
    readings = [(last, middle, first)]
    if separator != "." and found[3].isdecimal():
        if len(found[4]) == 2:
            readings.append((first, middle, last))
        if separator == "/" or len(found[4]) == 4:
            readings.append((last, first, middle))
    return readings


def _time(word: str) -> int | None:
    """Minutes since midnight."""
    found = _TIME.fullmatch(word.upper().translate(_SLIPS))
    if not found:
        return None
    minute = int(found[1]) * 60 + int(found[2])
    return minute if minute <= MINUTES_A_DAY else None


def _mode(word: str) -> str:
    return CROSS_MODE if fold(word) in (CROSS_MODE, "SSB/CW") else mode_named(word)


def _folded(words: str) -> str:
    folded = " ".join(fold(words).split())
    return folded if folded.isascii() else folded.translate(_DASHES)


def _exchange(words: str) -> str:
    """Less the punctuation that typing or a spreadsheet leaves around words."""
    if words.isascii() and words.replace(" ", "").isalnum():
        return " ".join(words.upper().split())
    return _folded(" ".join(word.strip('.,;|"') for word in words.removesuffix("END-OF-LOG:").split()))


FREQUENCIES = Memo(_frequency)
DATES = Memo(_date)
TIMES = Memo(_time)
SURE_TIMES = Memo[str, int](lambda word: NO_MINUTE if (minute := _time(word)) is None else minute)
MODES = Memo(_mode)
FOLDED = Memo(_folded)
EXCHANGES = Memo(_exchange)
