"""How many of a bonus or a multiplier some lines bring."""

from collections.abc import Callable
from itertools import compress
from operator import attrgetter

from robot.judging.model import Line
from robot.judging.traits import Traits
from robot.rules.language.conditions import compile_condition, read_condition, split
from robot.rules.schema import Multiplier

_credit = attrgetter("credit")


def _each_apart(best: dict[tuple[object, ...], float]) -> dict[tuple[object, ...], float]:
    apart: dict[tuple[object, ...], float] = {}
    for (values, *scope), credit in best.items():
        for value in str(values).split():
            apart[value, *scope] = max(credit, apart.get((value, *scope), 0.0))
    return apart


class Counting:
    def __init__(self, rule: Multiplier, traits: Traits) -> None:
        self.rule = rule
        is_of_qsos = rule.each == "qso" and rule.each not in traits.vocabulary.contest.exchange
        self._brought: Callable[[Line], object] = id if is_of_qsos else traits.of_line(rule.each)
        self._has_several = not is_of_qsos and traits.vocabulary.holds_several(
            traits.vocabulary.trait(rule.each, "their")
        )
        self._own = traits.own_of_line(rule.each) if rule.with_own else None
        self._holds = traits.test(rule.when) if rule.when else None
        on_entrant, _ = split(read_condition(rule.when, traits.vocabulary, "qso"), lambda ref: ref.side == "my")
        self._is_open = compile_condition(on_entrant, traits.reader) if on_entrant.parts else None

    def is_open_to(self, lines: list[Line]) -> bool:
        """False where the rule is for other entrants than the one whose lines these are."""
        return self._is_open is None or not lines or any(map(self._is_open, lines))

    def best_credits(self, lowest_first: list[Line]) -> list[float]:
        """The credit of each thing's best line."""
        lines = list(filter(self._holds, lowest_first)) if self._holds else lowest_first
        if lines and lines[0].credit == lines[-1].credit and not (self._own or self._has_several):
            return [lines[0].credit] * self._count(lines)  # all have one credit, so any line is the best
        best = dict(zip(self._things(self._brought, lines), map(_credit, lines), strict=True))
        if self._own:
            best |= dict.fromkeys(self._things(self._own, lines), 1.0)
        if self._has_several:
            best = _each_apart(best)
        return [credit for thing, credit in best.items() if thing[0]]

    def _count(self, lines: list[Line]) -> int:
        brought = list(map(self._brought, lines))
        scopes = [map(attrgetter(scope), lines) for scope in self.rule.per]
        return len(set(compress(zip(brought, *scopes, strict=True) if scopes else brought, brought)))

    def _things(self, brought: Callable[[Line], object], lines: list[Line]) -> "zip[tuple[object, ...]]":
        return zip(map(brought, lines), *(map(attrgetter(scope), lines) for scope in self.rule.per), strict=True)
