"""What one QSO is worth."""

from collections.abc import Callable
from functools import cache

from robot.judging.model import Line
from robot.judging.traits import Traits
from robot.memo import Memo
from robot.radio.locators import distance_km, is_locator
from robot.rules.exchange import reader_for
from robot.rules.schema import Contest, Distance, PointsCase
from robot.rules.terms import has_shape

Condition = Callable[[Line], object]


def kilometres(one: str, other: str, rule: Distance) -> int:
    if not (is_locator(one) and is_locator(other)):
        return 0
    exact = distance_km(one, other, rule.km_per_degree)
    return int(exact + 0.5) if rule.rounding == "nearest" else int(exact) + 1


@cache
def _distances(rule: Distance) -> Memo[tuple[str, str], int]:
    return Memo(lambda ends: kilometres(*ends, rule))


def _covers(case: PointsCase, band: str, mode: str) -> bool:
    return band in (case.bands or (band,)) and mode in (case.modes or (mode,))


class Pricer:
    def __init__(self, contest: Contest, traits: Traits) -> None:
        self._contest, self._traits = contest, traits
        cases = [(case, self._conditions(case)) for case in contest.points]
        self._cases = Memo[tuple[str, str], list[tuple[PointsCase, list[Condition]]]](
            lambda where: [(case, rest) for case, rest in cases if _covers(case, *where)]
        )
        first = contest.points[0] if contest.points else PointsCase()
        self._flat = first.points if first == PointsCase(points=first.points) else None
        self._locator = reader_for(contest).position("locator") or 0
        self._kilometres = _distances(contest.distance)

    def price(self, lines: list[Line]) -> None:
        if (worth := self._flat) is not None:
            for line in lines:
                line.worth = worth
        else:
            for line in lines:
                line.worth = self._worth(line)

    def _worth(self, line: Line) -> float:
        for case, conditions in self._cases[line.band, line.mode]:
            for holds in conditions:
                if not holds(line):
                    break
            else:
                if not case.per_km:
                    return case.points
                one, other = line.sent[self._locator], line.received[self._locator]
                distance = self._kilometres[(one, other) if one < other else (other, one)]
                return case.points + case.per_km * distance
        return 0.0

    def _conditions(self, case: PointsCase) -> list[Condition]:
        """Those beside band and mode."""
        conditions = [self._received(name, shape) for name, shape in case.received.items()]
        conditions += [
            self._worked_in(trait, names)
            for trait, names in (("country", case.countries), ("continent", case.continents))
            if names
        ]
        if case.same:
            conditions.append(self._shared(case.same))
        return conditions

    def _received(self, name: str, shape: str) -> Condition:
        index = self._contest.exchange.index(name)
        fits = cache(lambda value: has_shape(value, shape) or (value.isdigit() and value == shape.lstrip("0")))
        return lambda line: fits(line.received[index])

    def _worked_in(self, trait: str, names: tuple[str, ...]) -> Condition:
        of_call = self._traits.of_call(trait)
        return lambda line: of_call(line.qso.worked) in names

    def _shared(self, trait: str) -> Condition:
        if trait in self._contest.exchange:
            index = self._contest.exchange.index(trait)
            return lambda line: line.sent[index] and line.sent[index] == line.received[index]
        of_call = self._traits.of_call(trait)
        return lambda line: of_call(line.station) and of_call(line.station) == of_call(line.qso.worked)
