"""Every way to deal the words of one exchange out to its fields, with what each way costs."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from robot.memo import Memo
from robot.rules.schema import Field
from robot.rules.shapes import MISSING, SPARE, Fit, Option, Role, Shapes, Source

Layout = tuple[Role, ...]  # a role for each word
_Signature = tuple[tuple[tuple[Role, int], ...], ...]

_OUT_OF_ORDER = 10
_HABIT = 40  # what an exchange pays for departing from the usual layout
_MOST_SPARE_WORDS = 5
_KEPT = 40  # of the cheapest beginnings, so that the work grows with the words and no faster
_NOTHING = Fit("", "", 0)


class Fitted(NamedTuple):
    fits: list[Fit]  # one for each field
    spare: list[str]


class Choices(NamedTuple):
    """An exchange as written, and the ways to read it."""

    options: list[dict[Role, Option]]  # for each word
    costs: dict[Layout, int]  # cheapest first
    beyond: list[str]  # words past the most that are weighed
    size: int  # the number of fields

    @property
    def cheapest(self) -> Layout:
        return next(iter(self.costs))

    @property
    def cost(self) -> int:
        return self.costs[self.cheapest] + SPARE * len(self.beyond)

    def preferring(self, usual: Layout) -> Layout:
        """The usual layout, unless the words plainly say otherwise."""
        is_near = usual in self.costs and self.costs[usual] <= self.costs[self.cheapest] + _HABIT
        return usual if is_near else self.cheapest

    def fitted(self, layout: Layout) -> Fitted:
        fits, spare = [_NOTHING] * self.size, []
        for role, options in zip(layout, self.options, strict=True):
            option = options[role]
            for index, fit in zip(role, option.fits, strict=True):
                fits[index] = fit
            if option.spare:
                spare.append(option.spare)
        return Fitted(fits, spare + self.beyond)


def missing_cost(field: Field) -> int:
    """What it costs that no word is found for a field. Whatever lets a field be absent belongs here."""
    return 0 if field.ignored or field.may_be_absent else MISSING


class Dealer:
    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        # Words of like shapes are dealt alike, and a log has only a few shapes of line.
        self._costs = Memo(self._deal)

    def choices(self, words: Sequence[tuple[str, Source]], voice: bool) -> Choices:
        size = len(self._shapes.fields)
        most = size + _MOST_SPARE_WORDS
        options = [self._shapes.options(word, source, voice) for word, source in words[:most]]
        signature = tuple(tuple((role, option.cost) for role, option in it.items()) for it in options)
        return Choices(options, self._costs[signature], [word for word, _ in words[most:]], size)

    def _deal(self, signature: _Signature) -> dict[Layout, int]:
        beginnings: list[tuple[Layout, int]] = [((), 0)]
        for roles in signature:
            longer = []
            for layout, cost in beginnings:
                taken = {index for role in layout for index in role}
                longer += [((*layout, role), cost + more) for role, more in roles if taken.isdisjoint(role)]
            beginnings = sorted(longer, key=lambda it: it[1] + self._cost_of_form(it[0]))[:_KEPT]
        return {layout: cost + self._cost_of_form(layout) for layout, cost in beginnings}

    def _cost_of_form(self, layout: Layout) -> int:
        order = [index for role in layout for index in role]
        cost = sum(missing_cost(field) for index, field in enumerate(self._shapes.fields) if index not in order)
        cost += _OUT_OF_ORDER * sum(first > second for first, second in combinations(order, 2))
        # Of two words that fit alike, the first counts.
        return cost + sum(not first and bool(second) for first, second in combinations(layout, 2))
