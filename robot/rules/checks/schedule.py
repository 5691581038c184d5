"""When and where a contest is worked: times, periods, bands, modes and segments."""

import re
from datetime import datetime, timedelta
from itertools import combinations
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from msgspec.structs import replace

from robot.radio.bands import BANDS, band_at
from robot.radio.calls import plain_code
from robot.radio.modes import MODES
from robot.rules.checks.base import Review
from robot.rules.schema import Contest, Names, Period
from robot.rules.toml_file import suggestion

_LONGEST_CONTEST = timedelta(days=62)
_MOST_PERIODS = 100
_NAME = re.compile(r"[^\W\d_][\w-]*|[0-9]+")
_WORDS_OF_CONDITIONS = ("any", "none", "number", "code", "same")
_LAST_MINUTE = "`end` is the last minute: 17:59, not 18:00"


def settle_schedule(review: Review) -> Contest:
    contest = review.contest
    bands, modes = review.bands("bands", contest.bands, BANDS), review.modes("modes", contest.modes, MODES)
    _check_times(review)
    segments = []
    for number, segment in enumerate(contest.segments, 1):
        segments.append(replace(segment, modes=review.modes(f"segments[{number}].modes", segment.modes, modes)))
        if segment.low > segment.high or not {band_at(segment.low), band_at(segment.high)} <= set(bands):
            review.mistake(f"segments[{number}]", f"{segment.low}-{segment.high} kHz lies in none of the bands")
    periods = _settle_periods(review, bands, modes)
    return replace(contest, bands=bands, modes=modes, segments=tuple(segments), periods=periods)


def _settle_periods(review: Review, bands: Names, modes: Names) -> dict[str, Period]:
    """In the order of their starts, each with its bands and modes spelled out."""
    contest = review.contest
    if len(contest.periods) > _MOST_PERIODS:
        review.mistake("periods", f"there may be at most {_MOST_PERIODS}. For equal tours, give `tour_minutes`")
        return contest.periods
    periods = {}
    for name, period in sorted(contest.periods.items(), key=lambda item: item[1].start):
        _check_period(review, name, period)
        periods[name] = replace(
            period,
            bands=review.bands(f"periods.{name}.bands", period.bands, bands) or bands,
            modes=review.modes(f"periods.{name}.modes", period.modes, modes) or modes,
        )
    for (name, one), (later_name, later) in combinations(periods.items(), 2):
        if plain_code(name) == plain_code(later_name):
            review.mistake(f"periods.{later_name}", f"conditions cannot tell this name from `{name}`: choose another")
        if later.start <= one.end and set(one.bands) & set(later.bands) and set(one.modes) & set(later.modes):
            advice = _LAST_MINUTE if later.start == one.end else "Give the two different `bands`, `modes` or times"
            review.mistake(f"periods.{later_name}", f"it overlaps `{name}` on the same band and mode. {advice}")
    if periods:
        _check_span(review, "start", contest.start, min(period.start for period in periods.values()))
        _check_span(review, "end", contest.end, max(period.end for period in periods.values()))
    return periods


def _check_period(review: Review, name: str, period: Period) -> None:
    key, tour_minutes = f"periods.{name}", period.tour_minutes or review.contest.tour_minutes
    if not _NAME.fullmatch(name) or name in _WORDS_OF_CONDITIONS:
        review.mistake(key, "name it with one word or number, such as `first` or `1`. Put longer words in its `title`")
    if period.end < period.start:
        review.mistake(f"{key}.end", "it must lie after `start`. A period that passes midnight ends on the next date")
    elif tour_minutes and (length := _length(period.start, period.end)) % tour_minutes:
        cause = f"tours of {tour_minutes} minutes do not fill its {length:g} minutes. {_LAST_MINUTE}"
        review.mistake(f"{key}.tour_minutes" if period.tour_minutes else key, cause)


def _check_span(review: Review, key: str, written: datetime, of_periods: datetime) -> None:
    if written != of_periods:
        review.mistake(key, f"the `periods` {key} at {of_periods:%Y-%m-%d %H:%M} UTC. Leave `{key}` out, or move them")


def _length(start: datetime, end: datetime) -> float:
    return (end - start).total_seconds() / 60 + 1


def _check_times(review: Review) -> None:
    contest = review.contest
    if not contest.start <= contest.end <= contest.start + _LONGEST_CONTEST:
        if not contest.periods:
            review.mistake("end", f"it must lie after `start`, by at most {_LONGEST_CONTEST.days} days")
        elif contest.start <= contest.end:
            review.mistake("periods", f"all must lie within {_LONGEST_CONTEST.days} days. Check their dates")
    elif contest.tour_minutes and not contest.periods and _length(contest.start, contest.end) % contest.tour_minutes:
        review.mistake("tour_minutes", f"tours do not fill the period. {_LAST_MINUTE}")
    if contest.deadline < contest.end:
        review.mistake("deadline", "it lies before `end`")
    for key, zone in (("time_zone", contest.time_zone), ("log.time_zone", contest.log.time_zone)):
        try:
            if zone != "UTC":
                ZoneInfo(zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            hint = suggestion(zone, [name for name in available_timezones() if "/" in name]) if "/" in zone else ""
            review.mistake(key, f"`{zone}` is not a time zone, which is written as `Europe/Moscow`. {hint}".strip())
