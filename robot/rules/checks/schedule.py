"""When and where a contest is worked: times, bands, modes and segments."""

from datetime import timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from msgspec.structs import replace

from robot.radio.bands import BANDS, band_at
from robot.radio.modes import MODES
from robot.rules.checks.base import Review
from robot.rules.schema import Contest
from robot.rules.toml_file import suggestion

_LONGEST_CONTEST = timedelta(days=62)


def settle_schedule(review: Review) -> Contest:
    contest = review.contest
    bands, modes = review.bands("bands", contest.bands, BANDS), review.modes("modes", contest.modes, MODES)
    _check_times(review)
    segments = []
    for number, segment in enumerate(contest.segments, 1):
        segments.append(replace(segment, modes=review.modes(f"segments[{number}].modes", segment.modes, modes)))
        if segment.low > segment.high or not {band_at(segment.low), band_at(segment.high)} <= set(bands):
            review.mistake(f"segments[{number}]", f"{segment.low}-{segment.high} kHz lies in none of the bands")
    return replace(contest, bands=bands, modes=modes, segments=tuple(segments))


def _check_times(review: Review) -> None:
    contest = review.contest
    if not contest.start <= contest.end <= contest.start + _LONGEST_CONTEST:
        review.mistake("end", f"it must lie after `start`, by at most {_LONGEST_CONTEST.days} days")
    elif contest.tour_minutes and ((contest.end - contest.start).total_seconds() / 60 + 1) % contest.tour_minutes:
        review.mistake("tour_minutes", "tours do not fill the period. `end` is the last minute: 17:59, not 18:00")
    if contest.deadline < contest.end:
        review.mistake("deadline", "it lies before `end`")
    for key, zone in (("time_zone", contest.time_zone), ("log.time_zone", contest.log.time_zone)):
        try:
            if zone != "UTC":
                ZoneInfo(zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            hint = suggestion(zone, [name for name in available_timezones() if "/" in name]) if "/" in zone else ""
            review.mistake(key, f"`{zone}` is not a time zone, which is written as `Europe/Moscow`. {hint}".strip())
