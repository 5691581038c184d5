"""Which QSOs with a station that was worked before are dupes, or come too soon."""

from collections import Counter
from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from robot.judging.model import Line, Sheet
from robot.judging.traits import Traits
from robot.rules.schema import Repeats

_OUTSIDE = ("out-of-period", "out-of-band")


class _Terms(NamedTuple):
    """The rules for the QSOs of one case."""

    slot_of: Callable[[Line], object]
    again_after: int | None
    least_gap: int


class RepeatRules:
    def __init__(self, rules: Repeats, traits: Traits) -> None:
        self._usual = _terms(rules, 0)
        self._cases = [
            (traits.test(case.when), _terms(rules.in_case(case), number)) for number, case in enumerate(rules.cases, 1)
        ]
        self._all_terms = [self._usual, *(terms for _, terms in self._cases)]
        self._gap_slot_of = attrgetter("worked", *rules.gap_per)
        self._lifted_by = rules.gap_lifted_by_qsos
        self._has_gap = bool(self._lifted_by or any(terms.least_gap for terms in self._all_terms))

    def rule_out(self, sheet: Sheet) -> None:
        """Only a QSO that counts makes a later one a repeat."""
        overruled, cases, has_gap = sheet.overruled, self._cases, self._has_gap
        slot_of, again_after, least_gap = self._usual
        others_before = _others_before(sheet.lines) if self._lifted_by else {}
        holders: dict[object, Line] = {}
        latest: dict[object, Line] = {}
        for line in sheet.lines:
            if not line.credit:
                continue
            if cases:
                slot_of, again_after, least_gap = next((terms for fits, terms in cases if fits(line)), self._usual)
            slot = slot_of(line)
            holder = holders.get(slot)
            last = latest.get(self._gap_slot_of(line)) if has_gap else None
            if holder and not (again_after and line.minute - holder.minute >= again_after) and line not in overruled:
                line.verdict, line.credit, line.repeats = "dupe", 0.0, holder
            elif last and not self._are_apart(last, line, least_gap, others_before) and line not in overruled:
                line.verdict, line.credit, line.repeats = "too-soon", 0.0, last
            else:
                holders[slot] = line
                if cases:
                    # The next QSO with this station may fall under another case.
                    holders.update((terms.slot_of(line), line) for terms in self._all_terms)
                if has_gap:
                    latest[self._gap_slot_of(line)] = line

    def _are_apart(self, last: Line, line: Line, least_gap: int, others_before: dict[Line, int]) -> bool:
        by_time = line.minute - last.minute >= least_gap
        if not self._lifted_by:
            return by_time
        return others_before[line] - others_before[last] >= self._lifted_by or (by_time and least_gap > 0)


def _terms(rules: Repeats, case_number: int) -> _Terms:
    slot_of = attrgetter("worked", *rules.per)
    if case_number:
        return _Terms(lambda line: (case_number, slot_of(line)), rules.after_minutes, rules.min_gap_minutes)
    return _Terms(slot_of, rules.after_minutes, rules.min_gap_minutes)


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
