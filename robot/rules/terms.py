"""What a contest's settings mean for a time, a frequency, a code or a call."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from itertools import chain
from typing import get_args
from zoneinfo import ZoneInfo

from robot.radio.calls import fold, plain_code
from robot.radio.countries import Countries, load_countries
from robot.radio.minutes import to_minute
from robot.radio.modes import CROSS_MODE
from robot.rules.schema import Category, Contest, Language, Text, Verdict

# What can be told from a call, beside the fields of the exchange.
CALL_TRAITS = ("station", "country", "continent", "cq-zone", "itu-zone", "oblast", "prefix")
REQUIRED_FACTS = ("name", "full-name", "birth-year", "birth-date", "rank", "address", "locator", "equipment")
_BY_SOUND = str.maketrans("АБВГДЕЗИКЛМНОПРСТУФХ", "ABVGDEZIKLMNOPRSTUFH")
_CODE_AMONG_WORDS = re.compile(r"(?<![^\W_])([A-Z]{1,4}?)[-‐‑‒–—−_./ ]{0,3}(O?[0-9]{1,4})(?![^\W_])")
CHECKLOG = "CHECKLOG"
VERDICTS: tuple[str, ...] = get_args(Verdict)


def worded(text: Text, language: str) -> str:
    if isinstance(text, str):
        return text
    return next((wording for key, wording in text.items() if key == language), next(iter(text.values()), ""))


def full_title(contest: Contest, language: str) -> str:
    title, year = worded(contest.title, language), str(contest.start.year)
    return title if year in title else f"{title} {year}"


class BrokenRange:
    """Minutes with breaks among them. It is used as a range is, and a break is not in it."""

    def __init__(self, stretches: list[range]) -> None:
        self.start, self.stop = stretches[0].start, stretches[-1].stop
        self._in_order = list(chain.from_iterable(stretches))
        self._minutes = frozenset(self._in_order)

    def __contains__(self, minute: object) -> bool:
        return minute in self._minutes

    def __iter__(self) -> Iterator[int]:
        return iter(self._in_order)

    def __len__(self) -> int:
        return len(self._in_order)

    def __getitem__(self, index: int) -> int:
        return self._in_order[index]


def stretches(contest: Contest) -> list[range]:
    """The contest's minutes in order, with a break between each two stretches."""
    ends = sorted((it.start, it.end) for it in contest.periods.values()) or [(contest.start, contest.end)]
    joined: list[range] = []
    for start, end in ends:
        minutes = range(to_minute(start), to_minute(end) + 1)
        if joined and minutes.start <= joined[-1].stop:
            joined[-1] = range(joined[-1].start, max(joined[-1].stop, minutes.stop))
        else:
            joined.append(minutes)
    return joined


def period(contest: Contest) -> range | BrokenRange:
    """The contest's minutes, without the breaks between its periods."""
    parts = stretches(contest)
    return parts[0] if len(parts) == 1 else _broken_range(tuple(parts))


@lru_cache(maxsize=16)
def _broken_range(parts: tuple[range, ...]) -> BrokenRange:
    return BrokenRange(list(parts))


def finish(contest: Contest) -> datetime:
    """The moment at which the last minute has passed."""
    return contest.end + timedelta(minutes=1)


def tour_length(contest: Contest) -> int:
    """Of a contest with no periods. A `Timetable` knows the tours of any."""
    return contest.tour_minutes or len(period(contest))


def tours_of(contest: Contest, name: str) -> range:
    """A period's tours, counted from 0 through the whole contest."""
    first = 0
    for other, part in sorted(contest.periods.items(), key=lambda item: item[1].start):
        length = to_minute(part.end) + 1 - to_minute(part.start)
        count = length // (part.tour_minutes or contest.tour_minutes or length)
        if other == name:
            return range(first, first + count)
        first += count
    raise KeyError(name)


def zone_offset(contest: Contest, zone: str) -> int:
    """By how many minutes a zone is ahead of UTC at the start."""
    if zone == "UTC":
        return 0
    return (contest.start.astimezone(ZoneInfo(zone)).utcoffset() or timedelta()) // timedelta(minutes=1)


def modes_scored(modes: Sequence[str]) -> frozenset[str]:
    """The modes of QSO lines that these modes take. A line that states none is given the benefit of the doubt."""
    return frozenset({*modes, "", *([CROSS_MODE] if {"CW", "SSB"} & set(modes) else [])})


def in_segments(contest: Contest, khz: float, mode: str) -> bool:
    return not (khz and contest.segments) or any(
        segment.low <= khz <= segment.high and (not segment.modes or mode in segment.modes)
        for segment in contest.segments
    )


@cache
def _shape_pattern(shape: str) -> re.Pattern[str]:
    return re.compile("".join({"#": "[0-9]", "?": "[A-Z]"}.get(mark, re.escape(mark)) for mark in shape))


def has_shape(value: str, shape: str) -> bool:
    return _shape_pattern(shape).fullmatch(value) is not None


def spellings(text: str) -> tuple[str, str]:
    """A code typed in Cyrillic may be meant by its looks or by its sound: КР37 is KP37 or KR37."""
    return fold(text), text.upper().translate(_BY_SOUND)


def shaped_code(text: str, shape: str) -> str:
    """The code of that shape, in either spelling and whatever words stand around it; else the text as one code."""
    for spelling in spellings(text):
        if has_shape(plain_code(spelling), shape):
            return plain_code(spelling)
    # Without a figure in it, any short word would pass for the code.
    for spelling in spellings(text) if "#" in shape else ():
        for letters, figures in _CODE_AMONG_WORDS.findall(spelling):
            code: str = letters + figures.replace("O", "0").zfill(shape.count("#"))
            if has_shape(code, shape):
                return code
    return plain_code(text)


def matches(name: str, patterns: Sequence[str]) -> bool:
    """Whether a category is among patterns such as `SO*`; no patterns take all."""
    return not patterns or any(fnmatchcase(name, pattern) for pattern in patterns)


def is_for_listeners(contest: Contest, category: str) -> bool:
    return category in contest.categories and contest.categories[category].operators == "listener"


def counts_oblasts(contest: Contest) -> bool:
    """Whether a station's oblast bears on anybody's result."""
    is_counted = any(count.each == "oblast" for count in (*contest.multipliers, *contest.bonuses))
    return is_counted or "oblast" in contest.traits_used


def countries(contest: Contest) -> Countries:
    return load_countries(contest.country_file)


def is_home(contest: Contest, call: str) -> bool:
    return not contest.home_countries or countries(contest).name_of(call) in contest.home_countries


def language_for(contest: Contest, call: str) -> Language:
    foreign = contest.foreign_language and call and countries(contest).of(call) and not is_home(contest, call)
    return contest.foreign_language if foreign and contest.foreign_language else contest.language


def open_to(contest: Contest, category: Category, call: str) -> bool:
    """Whether the call's country may enter the category; a call of no known country may."""
    if not (category.countries or category.except_countries):
        return True
    name = countries(contest).name_of(call)
    return not name or (
        name not in category.except_countries and (name in category.countries or not category.countries)
    )


def credits(contest: Contest) -> dict[str, float]:
    """The share of its points that each verdict keeps."""
    given = {str(verdict): float(credit) for verdict, credit in contest.credit.items()}
    return dict.fromkeys(VERDICTS, 0.0) | {"ok": 1.0} | given
