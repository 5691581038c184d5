"""The tests that need only the entrant's own log, applied in the order that the rules give."""

from robot.judging.model import Line, Sheet
from robot.judging.traits import Traits
from robot.memo import Memo
from robot.radio.calls import additions
from robot.rules.schema import Contest, Limit
from robot.rules.terms import credits, in_segments, modes_scored, period, tour_length


class Referee:
    def __init__(self, contest: Contest, calls: dict[str, str], traits: Traits | None = None) -> None:
        """`calls` gives each entrant's call in full, by station."""
        self._contest = contest
        self._period, self._tour_length = period(contest), tour_length(contest)
        self._bands, self._modes = frozenset(contest.bands), modes_scored(contest.modes)
        suffixes = frozenset(contest.cross_check.barred_suffixes)
        # A station is barred by its own log's call too, however others logged it.
        self._barred = Memo[str, bool](
            lambda call: not suffixes.isdisjoint(additions(call) + additions(calls.get(call, "")))
        )
        self._may_work = (traits or Traits(contest, {})).test(contest.may_work) if contest.may_work else None
        self._credits = credits(contest)
        self._in_segment = Memo[tuple[float, str], bool](lambda where: in_segments(contest, *where))

    def decide(self, sheet: Sheet) -> None:
        """Turns each line's cross-check into its verdict and credit."""
        self.rule_out_foul_lines(sheet)
        over_limit = {line for limit in self._contest.limits for line in self._past_limit(sheet.lines, limit)}
        for line in over_limit:
            if line.credit:
                line.verdict, line.credit = "over-limit", 0.0
        self.overrule(sheet)
        self._rule_out_repeats(sheet)

    def rule_out_foul_lines(self, sheet: Sheet) -> None:
        """Period, band and station come before the cross-check, and the category after it."""
        contest, bands, modes, barred = self._contest, self._bands, self._modes, self._barred
        first, stop, tour_minutes = self._period.start, self._period.stop, self._tour_length
        category = contest.categories.get(sheet.category) if sheet.status != "checklog" else None
        own_bands = frozenset(category.bands) - sheet.entry.check_bands if category else bands
        own_modes = modes_scored(category.modes) if category else modes
        enforced, any_barred = contest.enforce_segments, contest.cross_check.barred_suffixes
        in_segment, may_work = self._in_segment, None if sheet.listener else self._may_work
        for line in sheet.lines:
            line.tour = (line.minute - first) // tour_minutes
            if not first <= line.minute < stop:
                line.verdict, line.credit = "out-of-period", 0.0
            elif (
                line.band not in bands
                or line.mode not in modes
                or (enforced and not in_segment[line.qso.khz, line.mode])
            ):
                line.verdict, line.credit = "out-of-band", 0.0
            elif (any_barred and (barred[line.qso.worked] or (line.partner and barred[line.partner.station]))) or (
                may_work and not may_work(line)
            ):
                line.verdict, line.credit = "barred-station", 0.0
            elif line.credit and (line.band not in own_bands or line.mode not in own_modes):
                line.verdict, line.credit = "out-of-category", 0.0
            else:
                line.verdict = line.cross

    def overrule(self, sheet: Sheet) -> None:
        for line, ruling in sheet.overruled.items():
            line.verdict, line.credit = ruling.value, self._credits[ruling.value]

    def _past_limit(self, lines: list[Line], limit: Limit) -> list[Line]:
        length = {"contest": len(self._period), "tour": self._tour_length, "hour": 60}[limit.per]
        origin = 0 if limit.per == "hour" else self._period.start
        by_band = limit.changes == "band"
        past: list[Line] = []
        changes, last_span, last_value = 0, None, ""
        for line in lines:
            if line.minute not in self._period:
                continue
            span, value = (line.minute - origin) // length, line.band if by_band else line.mode
            changes = changes + (value != last_value) if span == last_span else 0
            last_span, last_value = span, value
            if changes > limit.at_most:
                past.append(line)
        return past

    def _rule_out_repeats(self, sheet: Sheet) -> None:
        rules, overruled = self._contest.repeats, sheet.overruled
        by_tour, by_band, by_mode = (scope in rules.per for scope in ("tour", "band", "mode"))
        again_after, least_gap = rules.after_minutes, rules.min_gap_minutes
        holders: dict[tuple[object, ...], Line] = {}
        latest: dict[str, Line] = {}
        for line in sheet.lines:
            if not line.credit:
                continue
            slot = (line.worked, by_tour and line.tour, by_band and line.band, by_mode and line.mode)
            holder = holders.get(slot)
            last = latest.get(line.worked) if least_gap else None
            if holder and not (again_after and line.minute - holder.minute >= again_after) and line not in overruled:
                line.verdict, line.credit, line.repeats = "dupe", 0.0, holder
            elif last and line.minute - last.minute < least_gap and line not in overruled:
                line.verdict, line.credit, line.repeats = "too-soon", 0.0, last
            else:
                holders[slot] = line
                if least_gap:
                    latest[line.worked] = line
