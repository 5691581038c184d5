"""The start of a Cabrillo line or table row: frequency, mode, date and time, with parts missing or misplaced."""

import re
from typing import NamedTuple

from robot.formats.faults import Fault, check_length
from robot.formats.words.calls import SURE_CALLS
from robot.formats.words.fields import BLANK, DATES, FREQUENCIES, MODES, TIMES
from robot.formats.words.tags import qso_tag
from robot.lazy import lazy_pattern
from robot.radio.bands import band_named
from robot.radio.calls import fold

DITTO = "〃"  # stands for every way to type "as above"

_MOST_WORDS = 40
_DITTO_PLACES = 6
_MODE_ENDINGS = ("R", "REV", "U", "L", "N", "D", "DATA", "USB", "LSB")  # as in CW R
_SEPARATORS = str.maketrans(';|│"«»', "      ")
_DITTO = lazy_pattern(r"-{0,2}(?:\"|//|«|»|”|〃|''|,,)-{0,2}")
_DATE_SHAPED = re.compile(r"\w{1,5}[-./]\w{1,3}[-./]\w{1,5}|\d{4}-\d{2,4}|\d{6}-\d\d|20\d{5,7}")
_DATE_WITH_TIME = re.compile(r"(\d{4}-\d\d-\d\d)[T_]?(\d\d:?\d\d(?::\d\d)?Z?)")
_FREQUENCY_WITH_MODE = re.compile(r"([0-9][0-9.,]{0,10})([A-Za-z]{2,4})")
_PAIR_OF_CALLS = lazy_pattern(r"(\w{4,}(?:/\w{1,3})?)[-–—/+=&\\](\w{4,}(?:/\w{1,3})?)")
_DAY_AND_MONTH = lazy_pattern(r"(?:0?[1-9]|[12][0-9]|3[01])[-./](?:0?[1-9]|1[0-2])|(?:0?[1-9]|1[0-2])[-/][0-3]?[0-9]")
_ROW_NUMBER = re.compile(r"[0-9]{1,4}[.)]?")


class Head(NamedTuple):
    """The words as written; empty for a part that the line lacks."""

    frequency: str
    mode: str
    date: str
    time: str
    rest: list[str]


def is_ditto(word: str) -> bool:
    return _DITTO.fullmatch(word) is not None


def words_of(text: str) -> list[str]:
    """The words after the tag. Spreadsheets and drawn tables part them with more than spaces."""
    check_length(text)
    _, body = qso_tag(text)
    if "QSO:" in fold(body):
        raise Fault("qso-joined")
    words = body.split()
    words[:_DITTO_PLACES] = [DITTO if is_ditto(word) else word for word in words[:_DITTO_PLACES]]
    body = " ".join(words)
    if body.count(",") >= 5 > body.count(";"):
        body = with_decimal_point(body).replace(",", " ")
    words = [stripped for word in body.translate(_SEPARATORS).split() if (stripped := word.strip(",."))]
    if len(words) > _MOST_WORDS:
        raise Fault("qso-joined")
    words = _with_pair_parted(words)
    for place, word in enumerate(words[1:_DITTO_PLACES]):
        if word.upper() in _MODE_ENDINGS and MODES[words[place]] and MODES[both := f"{words[place]}-{word}"]:
            return [*words[:place], both, *words[place + 2 :]]
    return words


def with_decimal_point(line: str) -> str:
    """Between commas, the band 3,5 is two cells. They are one where they stand beside the mode or after the time."""
    cells = line.split(",")
    for place in range(min(len(cells) - 1, _MOST_WORDS)):
        whole, part = cells[place].strip(), cells[place + 1].strip()
        if not (whole.isdecimal() and len(whole) <= 2 and whole[0] != "0" and part[:1].isdecimal()):
            continue
        if len(part.split()[0]) > 3 or band_named(part) or not _in_band(f"{whole}.{part}".replace(" ", "")):
            continue
        before, after = cells[place - 1].strip() if place else "", "".join(cells[place + 2 : place + 3]).strip()
        if MODES[before] or MODES[after] or (len(before) > 3 and TIMES[before] is not None):
            return ",".join([*cells[:place], f"{whole}.{part}", *cells[place + 2 :]])
    return line


def _with_pair_parted(words: list[str]) -> list[str]:
    """A listener may join the two calls heard. Beside another call, such a word is one call with a prefix."""
    for place, word in enumerate(words):
        found = _PAIR_OF_CALLS.fullmatch(word) if len(word) > 8 else None
        if found and all(map(SURE_CALLS.__getitem__, found.groups())):
            before, after = words[:place], words[place + 1 :]
            if not any(map(SURE_CALLS.__getitem__, (*before, *after))):
                return [*before, *found.groups(), *after]
    return words


def read_head(words: list[str]) -> Head:
    words = _without_yearless_date(words)
    words = [*(part for word in words[:5] for part in _unglued(word)), *words[5:]]
    place = next((place for place in range(min(len(words), 5)) if _is_date(words, place)), None)
    date = "" if place is None else words.pop(place)
    mode_place = next((index for index, word in enumerate(words[:4]) if MODES[word]), None)
    if place and (mode_place is None or mode_place < place):
        end = place
    elif mode_place is None:
        # The time comes straight after the frequency, or after one unknown word.
        end = 1 if len(words) > 1 and TIMES[words[1]] is not None else 2
    elif mode_place == 0 and len(words) > 2 and _in_band(words[1]) and TIMES[words[2]] is not None:
        end = 2
    else:
        end = mode_place + 1
    before, after = words[:end], words[end:]
    frequency, mode = _frequency_and_mode(before)
    time, rest = _time_and_rest(after)
    return Head(frequency, mode, "" if date.startswith(BLANK) else date, time, rest)


def is_sound(head: Head) -> bool:
    """Whether the words before the calls leave no doubt that the line is a QSO."""
    return _in_band(head.frequency) and bool(MODES[head.mode]) and TIMES[head.time] is not None


def _without_yearless_date(words: list[str]) -> list[str]:
    """20.12 spells a time too, and 07.03 a frequency; but not after the frequency and before a time."""
    for place in range(1, min(len(words) - 1, 4)):
        if _DAY_AND_MONTH.fullmatch(words[place]) and any(map(_in_band, words[:place])):
            time = words[place + 1]
            if len(time) > 3 and TIMES[time] is not None and not time.startswith("59"):
                return [*words[:place], *words[place + 1 :]]
    return words


def _unglued(word: str) -> tuple[str, ...]:
    if found := _DATE_WITH_TIME.fullmatch(word):
        return found[1], found[2]
    if (found := _FREQUENCY_WITH_MODE.fullmatch(word)) and MODES[found[2]] and _in_band(found[1]):
        return found[1], found[2]
    return (word,)


def _is_date(words: list[str], place: int) -> bool:
    word = words[place]
    if word.startswith(BLANK + "?-"):
        return True
    if _in_band(word):
        return False
    if TIMES[word] is not None or (word.isdigit() and len(word) == 6):
        # 160530 and 20.12.19 spell times as well, and 599012 an exchange; only a date has a time after it.
        time_follows = place + 1 < len(words) and TIMES[words[place + 1]] is not None
        report_follows = time_follows and len(words[place + 1]) == 3 and words[place + 1].endswith("9")
        return DATES[word] is not None and time_follows and not report_follows
    return DATES[word] is not None or _DATE_SHAPED.fullmatch(word) is not None


def _in_band(word: str) -> bool:
    frequency = FREQUENCIES[word]
    return frequency is not None and bool(frequency.band)


def _frequency_and_mode(words: list[str]) -> tuple[str, str]:
    mode = next((word for word in words if MODES[word]), "")
    if not mode and len(words) > 1 and FREQUENCIES["".join(words)] is None:
        mode = words[-1]
    others = [word for word in words if word != mode] or words[:-1]
    if len(others) > 1 and _ROW_NUMBER.fullmatch(others[0]) and (_in_band(others[1]) or others[1] == DITTO):
        del others[0]
    return "".join(others), mode  # 3 520, 80 m and 144 MHz are one frequency each


def _time_and_rest(words: list[str]) -> tuple[str, list[str]]:
    if not words:
        return "", []
    time, *rest = words
    minute, suffix = TIMES[time], rest[0].upper() if rest else ""
    if minute is not None and suffix in ("AM", "PM") and minute < 13 * 60:
        minute = minute % 720 + (720 if suffix == "PM" else 0)
        return f"{minute // 60:02}{minute % 60:02}", rest[1:]
    return time, rest[1:] if suffix in ("UTC", "GMT", "Z") else rest
