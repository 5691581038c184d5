"""The tests that need only the entrant's own log, applied in the order that the rules give."""

from msgspec.structs import replace

from robot.judging.limits.breaches import Limits
from robot.judging.limits.repeats import RepeatRules
from robot.judging.model import Line, Sheet
from robot.judging.traits import Traits
from robot.memo import Memo
from robot.radio.calls import additions
from robot.rules.schema import Contest
from robot.rules.terms import credits, in_segments, modes_scored
from robot.rules.timetable import Timetable, Window


class Referee:
    def __init__(self, contest: Contest, calls: dict[str, str], traits: Traits | None = None) -> None:
        """`calls` gives each entrant's call in full, by station."""
        self._contest = contest
        traits = traits or Traits(contest, {})
        self._timetable = timetable = Timetable(contest)
        windows = Memo[tuple[int, str, str], Window](lambda qso: timetable.window_of(*qso))
        self._window_of = windows if contest.periods else None
        self._limits, self._repeats = Limits(contest, timetable, traits), RepeatRules(contest.repeats, traits)
        suffixes = frozenset(contest.cross_check.barred_suffixes)
        # A station is barred by its own log's call too, however others logged it.
        self._barred = Memo[str, bool](
            lambda call: not suffixes.isdisjoint(additions(call) + additions(calls.get(call, "")))
        )
        self._may_work = traits.test(contest.may_work) if contest.may_work else None
        self._credits = credits(contest)
        self._in_segment = Memo[tuple[float, str], bool](lambda where: in_segments(contest, *where))

    def decide(self, sheet: Sheet) -> None:
        """Turns each line's cross-check into its verdict and credit."""
        self.rule_out_foul_lines(sheet)
        self._limits.rule_out(sheet)
        self.overrule(sheet)
        self._repeats.rule_out(sheet)

    def decide_anew(self, sheet: Sheet, lines: list[Line]) -> None:
        """For all of a sheet's lines with some stations, where its other lines are known to stand."""
        part = replace(sheet, lines=lines)
        self.rule_out_foul_lines(part)
        self._limits.rule_out(sheet)
        self._repeats.rule_out(part)

    def rule_out_foul_lines(self, sheet: Sheet) -> None:
        """Period, band and station come before the cross-check, and the category after it."""
        contest, barred, window_of = self._contest, self._barred, self._window_of
        window = self._timetable.windows[0]
        first, stop, tour_minutes = window.minutes.start, window.minutes.stop, window.tour_minutes
        bands, modes = window.bands, window.modes
        category = contest.categories.get(sheet.category) if sheet.status != "checklog" else None
        own_bands = frozenset(category.bands) - sheet.entry.check_bands if category else frozenset(contest.bands)
        own_modes = modes_scored(category.modes if category else contest.modes)
        own_periods = category.periods if category else ()
        enforced, any_barred = contest.enforce_segments, contest.cross_check.barred_suffixes
        in_segment, may_work = self._in_segment, None if sheet.listener else self._may_work
        # Where the band was logged wrongly, the frequency says nothing.
        off_frequency = {line for line, excuse in sheet.excuses.items() if excuse.band}
        for line in sheet.lines:
            if window_of is None:
                line.tour = (line.minute - first) // tour_minutes
            else:
                window = window_of[line.minute, line.band, line.mode]
                first, stop, bands, modes = window.minutes.start, window.minutes.stop, window.bands, window.modes
                # A judge may let a QSO in a break count: it then belongs to the nearest tour.
                line.period, line.tour = window.name, window.tour_at(min(max(first, line.minute), stop - 1))
            if not first <= line.minute < stop:
                line.verdict, line.credit = "out-of-period", 0.0
            elif (
                line.band not in bands
                or line.mode not in modes
                or (enforced and not in_segment[line.qso.khz, line.mode] and line not in off_frequency)
            ):
                line.verdict, line.credit = "out-of-band", 0.0
            elif (any_barred and (barred[line.qso.worked] or (line.partner and barred[line.partner.station]))) or (
                may_work and not may_work(line)
            ):
                line.verdict, line.credit = "barred-station", 0.0
            elif line.credit and (
                line.band not in own_bands
                or line.mode not in own_modes
                or (own_periods and line.period not in own_periods)
            ):
                line.verdict, line.credit = "out-of-category", 0.0
            else:
                line.verdict = line.cross

    def overrule(self, sheet: Sheet) -> None:
        for line, ruling in sheet.overruled.items():
            line.verdict, line.credit = ruling.value, self._credits[ruling.value]
