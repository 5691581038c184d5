"""Which QSOs with a station that was worked before are dupes, or come too soon."""

from collections import Counter
from operator import attrgetter
from typing import NamedTuple

from robot.judging.model import Line, Sheet
from robot.judging.traits import Traits
from robot.rules.schema import Repeats

_OUTSIDE = ("out-of-period", "out-of-band")


class _Terms(NamedTuple):
    """The rules for the QSOs of one case."""

    by_period: bool
    by_tour: bool
    by_band: bool
    by_mode: bool
    again_after: int | None
    least_gap: int


class RepeatRules:
    def __init__(self, rules: Repeats, traits: Traits) -> None:
        self._usual = _terms(rules)
        self._cases = [(traits.test(case.when), _terms(rules.in_case(case))) for case in rules.cases]
        self._all_terms = [self._usual, *(terms for _, terms in self._cases)]
        self._gap_slot_of = attrgetter("worked", *rules.gap_per)
        refs = [traits.vocabulary.trait(name, side) for name in rules.anew_with for side in ("my", "their")]
        self._changing = [traits.reader(ref) for ref in refs]
        self._lifted_by = rules.gap_lifted_by_qsos
        self._has_gap = bool(self._lifted_by or any(terms.least_gap for terms in self._all_terms))
        self._is_by_slot_alone = not (self._cases or self._changing or self._has_gap or self._usual.again_after)

    def rule_out(self, sheet: Sheet) -> None:
        """Only a QSO that counts makes a later one a repeat."""
        if self._is_by_slot_alone and not sheet.overruled:
            self._rule_out_by_slot(sheet)
        else:
            self._rule_out_by_all_rules(sheet)

    def _rule_out_by_slot(self, sheet: Sheet) -> None:
        """Where neither time nor a judge frees a slot, its first line holds it for good."""
        by_period, by_tour, by_band, by_mode, _, _ = self._usual
        holders: dict[tuple[object, ...], Line] = {}
        for line in sheet.lines:
            if line.credit:
                when = line.tour if by_tour else by_period and line.period
                holder = holders.setdefault((line.worked, when, by_band and line.band, by_mode and line.mode), line)
                if holder is not line:
                    line.verdict, line.credit, line.repeats = "dupe", 0.0, holder

    def _rule_out_by_all_rules(self, sheet: Sheet) -> None:
        overruled, cases, has_gap = sheet.overruled, self._cases, self._has_gap
        gap_slot_of, lifted_by, changing = self._gap_slot_of, self._lifted_by, self._changing
        by_period, by_tour, by_band, by_mode, again_after, least_gap = self._usual
        others_before = _others_before(sheet.lines) if lifted_by else {}
        holders: dict[tuple[object, ...], Line] = {}
        latest: dict[object, Line] = {}
        state: tuple[str, ...] = ()
        for line in sheet.lines:
            if not line.credit:
                continue
            if cases:
                terms = next((terms for fits, terms in cases if fits(line)), self._usual)
                again_after, least_gap = terms.again_after, terms.least_gap
                slot = _slot(line, terms)
            else:  # likewise, but without a call, as this runs for every line of most contests
                when = line.tour if by_tour else by_period and line.period
                slot = (line.worked, when, by_band and line.band, by_mode and line.mode)
            if changing:
                state = tuple(read(line) for read in changing)
                slot += state
            holder = holders.get(slot)
            if holder and not (again_after and line.minute - holder.minute >= again_after) and line not in overruled:
                line.verdict, line.credit, line.repeats = "dupe", 0.0, holder
                continue
            if has_gap:
                gap_slot = gap_slot_of(line)
                last = latest.get(gap_slot)
                is_soon = last and (not least_gap or line.minute - last.minute < least_gap)
                if last and is_soon and line not in overruled and self._is_short(last, line, least_gap, others_before):
                    line.verdict, line.credit, line.repeats = "too-soon", 0.0, last
                    continue
                latest[gap_slot] = line
            holders[slot] = line
            if cases:
                # The next QSO with this station may fall under another case.
                holders.update((_slot(line, terms) + state, line) for terms in self._all_terms)

    def _is_short(self, last: Line, line: Line, least_gap: int, others_before: dict[Line, int]) -> bool:
        """Of two QSOs that time alone does not part: whether those in between fail to as well."""
        if self._lifted_by:
            return others_before[line] - others_before[last] < self._lifted_by
        return least_gap > 0


def _terms(rules: Repeats) -> _Terms:
    per = rules.per
    return _Terms(
        "period" in per, "tour" in per, "band" in per, "mode" in per, rules.after_minutes, rules.min_gap_minutes
    )


def _slot(line: Line, terms: _Terms) -> tuple[object, ...]:
    when = line.tour if terms.by_tour else terms.by_period and line.period
    return terms, line.worked, when, terms.by_band and line.band, terms.by_mode and line.mode


def _others_before(lines: list[Line]) -> dict[Line, int]:
    """How many QSOs with other stations came before each line. They need not be confirmed: that is known only later."""
    counts = {}
    in_all, by_station = 0, Counter[str]()
    for line in lines:
        counts[line] = in_all - by_station[line.worked]
        if line.verdict not in _OUTSIDE:
            in_all += 1
            by_station[line.worked] += 1
    return counts
