"""When a contest is on, and on which bands and modes: its periods and tours, in minutes."""

from collections.abc import Iterator
from dataclasses import dataclass

from robot.radio.minutes import MINUTES_A_DAY, to_minute
from robot.rules.schema import Contest, Period
from robot.rules.terms import modes_scored, period, tours_of

_EARLY_MINUTES = 120  # a time of day this long before the start still means the start's day


@dataclass(frozen=True, slots=True, eq=False)
class Window:
    """One period. A contest that names none has a single window, with no name."""

    name: str
    minutes: range
    bands: frozenset[str]
    modes: frozenset[str]  # as QSO lines have them
    first_tour: int  # from 0, through the whole contest
    tour_minutes: int

    def tour_at(self, minute: int) -> int:
        return self.first_tour + (minute - self.minutes.start) // self.tour_minutes

    def takes(self, band: str, mode: str) -> bool:
        return band in self.bands and mode in self.modes

    def minutes_from(self, minute: int) -> int:
        """How far outside it that minute lies."""
        return max(0, self.minutes.start - minute, minute - self.minutes[-1])


class Timetable:
    def __init__(self, contest: Contest) -> None:
        self.windows = tuple(_windows(contest))  # by their starts
        self.minutes = period(contest)

    def open_at(self, minute: int) -> list[Window]:
        return [window for window in self.windows if minute in window.minutes]

    def window_of(self, minute: int, band: str, mode: str) -> Window:
        """The period of such a QSO. If it has none: one that is on at that minute, or else the nearest."""
        return min(self.windows, key=lambda window: (window.minutes_from(minute), not window.takes(band, mode)))

    def allows(self, minute: int, band: str, mode: str) -> bool:
        return any(window.takes(band, mode) for window in self.open_at(minute))

    def break_at(self, minute: int) -> range | None:
        """The break between periods in which that minute lies."""
        ends = [window.minutes.stop for window in self.windows if window.minutes.stop <= minute]
        starts = [window.minutes.start for window in self.windows if window.minutes.start > minute]
        return range(max(ends), min(starts)) if ends and starts and minute not in self.minutes else None

    def minute_at(self, time_of_day: int, band: str = "", mode: str = "") -> int:
        """The minute that a time with no date means: the first inside a period, best one with that band and mode."""
        earliest = self.minutes.start - _EARLY_MINUTES
        first = earliest + (time_of_day - earliest) % MINUTES_A_DAY
        if not self.windows[0].name:
            return first
        inside = [minute for minute in range(first, self.minutes.stop, MINUTES_A_DAY) if minute in self.minutes]
        fitting = [minute for minute in inside if self.allows(minute, band, mode)]
        return (fitting or inside or [first])[0]


def _windows(contest: Contest) -> Iterator[Window]:
    periods = contest.periods or {"": Period(contest.start, contest.end)}
    for name, part in sorted(periods.items(), key=lambda item: item[1].start):
        minutes = range(to_minute(part.start), to_minute(part.end) + 1)
        bands, modes = frozenset(part.bands or contest.bands), modes_scored(part.modes or contest.modes)
        tour_minutes = part.tour_minutes or contest.tour_minutes or len(minutes)
        yield Window(name, minutes, bands, modes, tours_of(contest, name).start if name else 0, tour_minutes)
