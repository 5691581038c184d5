"""Which lines of a log break the contest's `limits`."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import compress, count, islice
from operator import attrgetter, ne

from robot.judging.limits.new_multipliers import MultiplierBook, countings_of
from robot.judging.model import Line, Sheet
from robot.judging.traits import Traits, entrant_of
from robot.rules.schema import Contest, Limit
from robot.rules.timetable import Timetable

_band_and_mode = attrgetter("band", "mode")
_CHANNELS: dict[str | None, Callable[[Line], object]] = {
    "band": attrgetter("band"),
    "mode": attrgetter("mode"),
    "band-or-mode": _band_and_mode,
    "band-and-mode": _band_and_mode,
}
_SPANS: dict[str, Callable[[Line], object]] = {
    "contest": lambda _: None,
    "period": attrgetter("period"),
    "tour": attrgetter("tour"),
    "hour": lambda line: line.minute // 60,
}


class Limits:
    def __init__(self, contest: Contest, timetable: Timetable, traits: Traits) -> None:
        self._limits = [(limit, traits.stations.test(limit.when) if limit.when else None) for limit in contest.limits]
        self._minutes = timetable.minutes
        self._windows = {window.name: window for window in timetable.windows}
        has_exception = any(limit.except_new_multiplier for limit in contest.limits)
        self._countings = countings_of(contest, traits) if has_exception else []

    def rule_out(self, sheet: Sheet) -> None:
        """A line that is lost already keeps its verdict, and still shows where and when the station worked."""
        if not self._limits:
            return
        entrant = entrant_of(sheet) if any(is_for for _, is_for in self._limits) else None
        lines = [line for line in sheet.lines if line.verdict != "out-of-period"]
        for limit, is_for in self._limits:
            if is_for and entrant and not is_for(entrant):
                continue
            for line in self._breaking(lines, limit):
                if line.credit:
                    line.verdict, line.credit, line.limit = "over-limit", 0.0, limit

    def _breaking(self, lines: list[Line], limit: Limit) -> Iterator[Line]:
        if limit.changes:
            return self._past_last_change(lines, limit)
        of_contest = [line for line in lines if line.verdict != "out-of-band"]
        return self._left_early(of_contest, limit) if limit.stay_on else self._past_time(of_contest, limit)

    def _past_last_change(self, lines: list[Line], limit: Limit) -> Iterator[Line]:
        channels, spans = list(map(_CHANNELS[limit.changes], lines)), _SPANS[limit.per]
        changes: dict[object, list[int]] = defaultdict(list)
        for at in compress(count(1), map(ne, channels, channels[1:])):
            changes[spans(lines[at])].append(at)
        allowed = limit.at_most or 0
        for span, places in changes.items():
            if len(places) <= allowed:
                continue
            counted = (at for at in places if lines[at].minute < self._fresh_start(lines[at - 1], limit))
            for first_past in islice(counted, allowed, allowed + 1):
                yield from (line for line in lines[first_past:] if spans(line) == span)

    def _fresh_start(self, line: Line, limit: Limit) -> int:
        """The minute from which the next QSO may be anywhere, because this one's period, tour or hour is over."""
        window = self._windows[line.period]
        if limit.per == "tour":
            return window.minutes.start + (line.tour - window.first_tour + 1) * window.tour_minutes
        if limit.per == "hour" and not limit.counts_across_hours:
            return min(window.minutes.stop, line.minute - line.minute % 60 + 60)
        return window.minutes.stop

    def _left_early(self, lines: list[Line], limit: Limit) -> Iterator[Line]:
        """Neither a QSO that comes too early nor an excepted multiplier takes the station off its band."""
        channel_of, least = _CHANNELS[limit.stay_on], limit.min_minutes or 0
        if limit.stay_on != "band":
            lines = [line for line in lines if line.mode]  # one that states none is given the benefit of the doubt
        book = MultiplierBook(self._countings if limit.except_new_multiplier else [])
        channel: object = None
        free_from = period_over = 0
        visited: dict[object, int] = {}  # since when multipliers alone were worked there: it may prove to be a move
        for line in lines:
            here = channel_of(line)
            if channel is None or line.minute >= period_over:
                channel, free_from, visited = here, line.minute + least, {}
            elif here == channel:
                visited = {}
            elif book.is_new(line):
                if line.minute >= free_from:
                    visited.setdefault(here, line.minute)
            elif line.minute >= free_from:
                channel, free_from, visited = here, visited.get(here, line.minute) + least, {}
            else:
                yield line
                continue
            period_over = self._fresh_start(line, limit)
            book.enter(line)

    def _past_time(self, lines: list[Line], limit: Limit) -> Iterator[Line]:
        """Every minute from the first QSO's on is counted, but for breaks: the station's and the contest's."""
        allowed, least_break = limit.operating_minutes or 0, limit.min_break_minutes or 0
        operated, last = 0, None
        for line in lines:
            if last is None or line.minute - last > least_break:
                operated += 1
            else:
                operated += sum(minute in self._minutes for minute in range(last + 1, line.minute + 1))
            last = line.minute
            if operated > allowed:
                yield line
