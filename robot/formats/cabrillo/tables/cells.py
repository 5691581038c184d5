"""A line as cells, and a cell as a date, a time or a frequency, whatever a spreadsheet has done to it."""

import csv
import re
from collections.abc import Sequence

from robot.formats.cabrillo.qso_head import DITTO, is_ditto, with_decimal_point, words_of
from robot.formats.faults import Fault
from robot.formats.words.fields import BLANK, DATES, FOLDED, FREQUENCIES, MODES, MONTHS, TIMES
from robot.formats.words.tags import qso_tag
from robot.formats.writing import date_text
from robot.memo import Memo
from robot.radio.bands import band_named
from robot.radio.minutes import MINUTES_A_DAY, from_minute

MOST_CELLS = 60
_SEPARATORS = "\t;|│,"
_LEAST_SEPARATORS = 3
_QUOTED = re.compile(r'"[^"\s;,|]')
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.+)""")
_WHOLE_NUMBER = re.compile(r"([0-9]+)[.,]0")
_SMALL_NUMBER = re.compile(r"[0-9]{1,2}|0[0-9]+")
_DASH = re.compile(r"[-–—_]+")
_DATE_AND_TIME = re.compile(r"(.{6,24}?)(?:,? |T|_)([0-9]{1,2}:?[0-9]{2}(?::[0-9]{2})?(?: ?(?:[AP]M|Z|UTC))?)")
_DAY_COUNT = re.compile(r"(3[7-9][0-9]{3}|4[0-9]{4})([.,][0-9]+)?")  # the years 2001 to 2036
_DAYS_BEFORE_1970 = 25569
_PART_OF_DAY = re.compile(r"0[.,][0-9]{3,}")
_CLOCK = re.compile(r"(.+?) ?(AM|PM|UTC|GMT|UT|Z)?")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,2}) ?[ Ч]\.? ?([0-9]{2})(?: ?М(?:ИН)?\.?)?")
_LOST_LAST_ZERO = re.compile(r"[0-9]{1,2}[.,][0-5]")
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})[-. ]([^\W\d]{3})\w*\.?")
_UNIT = re.compile(r"[KMG]HZ|[КМГ]ГЦ|[CС]?[MМ]|UTC|GMT|Z|Г|ГОДА|Р")
_WORD = re.compile(r"[^\W\d_]{3}")


def separator_of(lines: Sequence[str]) -> str:
    """What parts the cells of most of these lines; empty if only spaces do."""
    for separator in _SEPARATORS:
        if 2 * sum(line.count(separator) >= _LEAST_SEPARATORS for line in lines) > len(lines):
            return separator
    return ""


def split_cells(line: str, separator: str) -> list[str]:
    """The cells without their quotes. Empty ones keep their places."""
    cells = line.split(separator)
    if _QUOTED.search(line):
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            cells = line.split(separator)  # a lone quote is a ditto mark
    return [" ".join(cell.split()) for cell in cells]


def row_cells(line: str, separator: str) -> list[str]:
    """The cells of a QSO's row, without its tag; with no separator, its words."""
    if not separator:
        return _row_words(line)
    line = with_decimal_point(line) if separator == "," else line
    cells = list(map(_TIDY.__getitem__, split_cells(line, separator)))
    while cells and not cells[-1]:
        cells.pop()
    return cells if len(cells) <= MOST_CELLS else []


def _tidy(cell: str) -> str:
    cell = qso_tag(cell)[1].strip()
    if found := _KEPT_AS_TEXT.fullmatch(cell) or _WHOLE_NUMBER.fullmatch(cell):
        cell = found[found.lastindex or 0]
    if is_ditto(cell):
        return DITTO
    return "" if _DASH.fullmatch(cell) else cell


def _row_words(line: str) -> list[str]:
    """Words that spell one value between them, as `80 m`, `4:05 PM` and `20 декабря 2019` do, stay together."""
    try:
        written = words_of(line)
    except Fault:
        return []
    words: list[str] = []
    for word in written:
        last, upper = words[-1] if words else "", word.upper()
        both = f"{last} {word}"
        is_unit = _UNIT.fullmatch(upper) or (upper in ("AM", "PM") and ":" in last)
        if last and is_unit and (BAND_CELLS[both] or TIME_CELLS[both] or DATE_CELLS[both]):
            words[-1] = both
        elif len(words) > 1 and last[:3].upper() in MONTHS and DATE_CELLS[f"{words[-2]} {both}"]:
            words[-2:] = [f"{words[-2]} {both}"]
        else:
            words.append(word)
    return words


def _date(cell: str) -> str:
    """The date in a cell, in a spelling that DATES knows; empty if it has none."""
    if found := _DAY_COUNT.fullmatch(cell):
        return date_text((int(found[1]) - _DAYS_BEFORE_1970) * MINUTES_A_DAY)
    text = re.sub(r" ?(?:Г|ГОДА|Р)\.?$", "", cell.upper())
    if not DATES[text] and (found := _DATE_AND_TIME.fullmatch(text)):
        text = found[1]
    return text if DATES[text] else ""


def _time(cell: str) -> str:
    """The time in a cell as four digits; empty if it has none."""
    text = cell.upper()
    if (found := _DATE_AND_TIME.fullmatch(text)) and DATES[found[1]]:
        text = found[2]
    elif (found := _DAY_COUNT.fullmatch(text)) and found[2]:
        text = "0" + found[2]
    if _PART_OF_DAY.fullmatch(text):
        # A fraction cut short falls just below its minute.
        return _four_digits(int(float(text.replace(",", ".")) * MINUTES_A_DAY + 0.1))
    if found := _HOURS_AND_MINUTES.fullmatch(text):
        text = f"{found[1]}:{found[2]}"
    clock = _CLOCK.fullmatch(text + "0" if _LOST_LAST_ZERO.fullmatch(text) else text)
    minute = TIMES[clock[1]] if clock else None
    if not clock or minute is None:
        return ""
    if clock[2] in ("AM", "PM") and minute < 13 * 60:
        minute = minute % 720 + (720 if clock[2] == "PM" else 0)
    return _four_digits(minute)


def _four_digits(minute: int) -> str:
    return f"{minute // 60:02}{minute % 60:02}"


def _frequency(cell: str) -> str:
    """The band or frequency in a cell, if it is an amateur one; else empty."""
    text = cell.replace(" ", "")
    if _SMALL_NUMBER.fullmatch(text) and not band_named(text):
        return ""  # serial 002 is not 2 MHz
    if (frequency := FREQUENCIES[text]) and frequency.band:
        return text
    # Excel takes the bands 3.5 and 1.8 for the 3rd of May and the 1st of August.
    found = _DAY_AND_MONTH.fullmatch(cell.upper())
    if found and band_named(label := f"{int(found[1])}.{MONTHS.get(found[2], '?')}"):
        return label
    return ""


def band_taken_for_date(cell: str) -> str:
    """The same, where the spreadsheet has added a year. Only a heading tells this from a true date."""
    day = DATES[cell]
    moment = from_minute(day.minute) if day else None
    labels = (f"{moment.day}.{moment.month}", f"{moment.month}.{moment.day}") if moment else ()
    return next((label for label in labels if band_named(label)), "")


def is_prose(cell: str) -> bool:
    """Whether a cell holds words of a language that no call or exchange is written in."""
    return not FOLDED[cell].isascii() and _WORD.search(cell) is not None and not MODES[cell] and not DATE_CELLS[cell]


def is_blank(cell: str) -> bool:
    return not cell or cell == DITTO or cell.startswith(BLANK)


_TIDY = Memo(_tidy)
DATE_CELLS = Memo(_date)
TIME_CELLS = Memo(_time)
BAND_CELLS = Memo(_frequency)
