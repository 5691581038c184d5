"""What one QSO is worth."""

from collections.abc import Callable

from robot.judging.model import Line
from robot.judging.traits import Traits, distances, kilometres
from robot.memo import Memo
from robot.rules.exchange import reader_for
from robot.rules.language.arithmetic import Compiled, adjusted
from robot.rules.language.conditions import AllOf, compile_condition, split
from robot.rules.language.shorthand import condition_of
from robot.rules.language.vocabulary import Ref
from robot.rules.schema import Contest, PointsCase

__all__ = ["Condition", "Pricer", "kilometres"]

Condition = Callable[[Line], object]
_BAND_AND_MODE = (Ref("", "qso", "band"), Ref("", "qso", "mode"))
# The condition beside band and mode, fixed points, points for each kilometre, and a formula instead of both.
_Case = tuple[Condition | None, float, float, Compiled[Line] | None]


class Pricer:
    def __init__(self, contest: Contest, traits: Traits) -> None:
        self._contest, self._traits = contest, traits
        self._all_cases = [self._compile(case) for case in contest.points]
        self._cases = Memo(self._cases_on)
        first = contest.points[0] if contest.points else PointsCase()
        is_flat = first == PointsCase(points=first.points)
        self._flat = first.points if is_flat and not isinstance(first.points, str) else None
        self._locator = reader_for(contest).position("locator") or 0
        self._kilometres = distances(contest.distance)
        self._steps = [
            (traits.test(step.when), step.sign, traits.formula(step.amount)) for step in contest.adjust_points
        ]

    def price(self, lines: list[Line]) -> None:
        if (worth := self._flat) is not None:
            for line in lines:
                line.worth = worth
        else:
            for line in lines:
                line.worth = self._worth(line)
        if self._steps:
            for line in lines:
                line.worth = self._adjusted(line)

    def _worth(self, line: Line) -> float:
        for holds, points, per_km, formula in self._cases[line.band, line.mode]:
            if holds is None or holds(line):
                if per_km:
                    one, other = line.sent[self._locator], line.received[self._locator]
                    return points + per_km * self._kilometres[(one, other) if one < other else (other, one)]
                return (formula(line) or 0.0) if formula else points
        return 0.0

    def _adjusted(self, line: Line) -> float:
        worth = line.worth
        for holds, sign, amount in self._steps:
            if holds(line):
                worth = adjusted(worth, sign, amount(line))
        return round(max(0.0, worth), 6)

    def _cases_on(self, where: tuple[str, str]) -> list[_Case]:
        """Band and mode are tested once for all the lines that share them."""

        def reader(ref: Ref) -> Callable[[tuple[str, str]], str]:
            return lambda values: values[_BAND_AND_MODE.index(ref)]

        return [case for covers, case in self._all_cases if compile_condition(covers, reader)(where)]

    def _compile(self, case: PointsCase) -> tuple[AllOf, _Case]:
        covers, rest = split(condition_of(case, self._traits.vocabulary), _BAND_AND_MODE.__contains__)
        holds = self._traits.compiled(rest) if rest.parts else None
        if isinstance(case.points, str) or (case.per_km and "locator" in self._contest.traits):
            work, km = self._traits.formula(case.points), self._traits.formula("km" if case.per_km else 0)
            return covers, (holds, 0.0, 0.0, lambda it: max(0.0, (work(it) or 0.0) + case.per_km * (km(it) or 0.0)))
        return covers, (holds, case.points, case.per_km, None)
