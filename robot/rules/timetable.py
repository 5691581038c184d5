"""When a contest is on, and on which bands and modes: its periods and tours, in minutes."""

from collections.abc import Iterator
from dataclasses import dataclass

from robot.radio.minutes import MINUTES_A_DAY, to_minute
from robot.rules.schema import Contest, Period
from robot.rules.terms import modes_scored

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

    @property
    def tours(self) -> range:
        return range(self.first_tour, self.first_tour + len(self.minutes) // self.tour_minutes)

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
        self.span = range(to_minute(contest.start), to_minute(contest.end) + 1)
        self.stretches = _joined([window.minutes for window in self.windows])  # with a break between each two
        # For `minute in ...` alone, at the speed of a range.
        self.minutes: range | frozenset[int] = self.span
        if len(self.stretches) > 1:
            self.minutes = frozenset(minute for stretch in self.stretches for minute in stretch)

    @property
    def breaks(self) -> list[range]:
        pairs = zip(self.stretches, self.stretches[1:], strict=False)
        return [range(before.stop, after.start) for before, after in pairs]

    def open_at(self, minute: int) -> list[Window]:
        return [window for window in self.windows if minute in window.minutes]

    def window_of(self, minute: int, band: str, mode: str) -> Window:
        """The period of such a QSO. If it has none: one that is on at that minute, or else the nearest."""
        return min(self.windows, key=lambda window: (window.minutes_from(minute), not window.takes(band, mode)))

    def allows(self, minute: int, band: str, mode: str) -> bool:
        return any(window.takes(band, mode) for window in self.open_at(minute))

    def minute_at(self, time_of_day: int, band: str = "", mode: str = "") -> int:
        """The minute that a time with no date means: the first inside a period, best one with that band and mode."""
        earliest = self.span.start - _EARLY_MINUTES
        first = earliest + (time_of_day - earliest) % MINUTES_A_DAY
        if not self.windows[0].name:
            return first
        inside = [minute for minute in range(first, self.span.stop, MINUTES_A_DAY) if minute in self.minutes]
        fitting = [minute for minute in inside if self.allows(minute, band, mode)]
        return (fitting or inside or [first])[0]


def _windows(contest: Contest) -> Iterator[Window]:
    periods = contest.periods or {"": Period(contest.start, contest.end)}
    first_tour = 0
    for name, period in sorted(periods.items(), key=lambda item: item[1].start):
        minutes = range(to_minute(period.start), to_minute(period.end) + 1)
        bands, modes = frozenset(period.bands or contest.bands), modes_scored(period.modes or contest.modes)
        tour_minutes = period.tour_minutes or contest.tour_minutes or len(minutes)
        window = Window(name, minutes, bands, modes, first_tour, tour_minutes)
        first_tour = window.tours.stop
        yield window


def _joined(by_start: list[range]) -> list[range]:
    joined = by_start[:1]
    for minutes in by_start[1:]:
        if minutes.start <= joined[-1].stop:
            joined[-1] = range(joined[-1].start, max(joined[-1].stop, minutes.stop))
        else:
            joined.append(minutes)
    return joined
