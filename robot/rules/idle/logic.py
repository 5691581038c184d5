"""Whether any QSO can meet a condition."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from robot.rules.idle.domains import continents_by_country, every_value
from robot.rules.language.conditions import AllOf, AnyOf, Condition, Has, Not, Same
from robot.rules.language.values import Value, Values
from robot.rules.language.vocabulary import Ref
from robot.rules.schema import Contest

Claim = tuple[Condition, bool]  # a condition, and whether it is to hold
_MOST_STEPS = 400  # after which a condition is given the benefit of the doubt
_OTHER_CODE = "~"
# What two stations share is taken to lie within what follows it.
_WITHIN = {
    "wae-country": ("country", "continent"),
    "country": ("continent",),
    "oblast": ("federal-district",),
    "locator": ("square", "locator-field"),
    "square": ("locator-field",),
}


class Logic:
    def __init__(self, contest: Contest) -> None:
        self._contest = contest
        self._steps = 0

    def is_possible(self, condition: Condition, failing: Sequence[Condition] = ()) -> bool:
        """False only if the condition cannot hold while all of `failing` fail."""
        self._steps = 0
        return self._search([(condition, True), *((it, False) for it in failing)], [])

    def _search(self, claims: list[Claim], facts: list[Claim]) -> bool:
        claims, facts = list(claims), list(facts)
        choices: list[tuple[AllOf | AnyOf, bool]] = []
        while claims:
            condition, holds = claims.pop()
            if isinstance(condition, Not):
                claims.append((condition.part, not holds))
            elif isinstance(condition, Has | Same):
                facts.append((condition, holds))
            elif isinstance(condition, AllOf) == holds or len(condition.parts) == 1:
                claims += [(part, holds) for part in condition.parts]
            else:
                choices.append((condition, holds))
        self._steps += 1
        if self._steps > _MOST_STEPS:
            return True
        if not self._agree(facts):
            return False
        if not choices:
            return True
        (choice, holds), *rest = sorted(choices, key=lambda it: len(it[0].parts))
        return any(self._search([(part, holds), *rest], facts) for part in choice.parts)

    def _agree(self, facts: list[Claim]) -> bool:
        asked: dict[Ref, list[tuple[Values, bool]]] = {}
        shared: set[frozenset[Ref]] = set()
        differing: set[frozenset[Ref]] = set()
        for fact, holds in facts:
            if isinstance(fact, Has):
                asked.setdefault(fact.ref, []).append((fact.values, holds))
            elif isinstance(fact, Same):
                pair = frozenset(ref._replace(unmarked=False) for ref in (fact.one, fact.other))
                (shared if holds else differing).add(pair)
                if holds and fact.one[1:3] == fact.other[1:3] and fact.one.kind in ("call", "place"):
                    wider = _WITHIN.get(fact.one.name, ())
                    shared.update(frozenset(ref._replace(name=name) for ref in pair) for name in wider)
        left = {ref: self._values_left(ref, tests) for ref, tests in asked.items()}
        return shared.isdisjoint(differing) and [] not in left.values() and self._lie_on_their_continents(left)

    @cached_property
    def _continents(self) -> dict[str, set[str]]:
        return continents_by_country(self._contest)

    def _lie_on_their_continents(self, left: dict[Ref, list[str] | None]) -> bool:
        for ref, names in left.items():
            continents = left.get(ref._replace(name="continent"))
            if (ref.kind, ref.name) == ("call", "country") and names and continents and "" not in names:
                lying_on = {continent for name in names for continent in self._continents.get(name, ())}
                if lying_on.isdisjoint(continents):
                    return False
        return True

    def _values_left(self, ref: Ref, tests: list[tuple[Values, bool]]) -> list[str] | None:
        """Samples of the values that pass all the tests; None where there may be others."""
        for values, holds in tests:
            if holds and any(not other_holds and _covers(other, values) for other, other_holds in tests):
                return []
        samples = self._samples(ref, tests)
        if samples is None:
            return None
        return [it for it in samples if all(values.fit(it) == holds for values, holds in tests)]

    def _samples(self, ref: Ref, tests: list[tuple[Values, bool]]) -> list[str] | None:
        """A value of every sort that the tests can tell apart."""
        if (known := every_value(ref, self._contest)) is not None:
            return [*known] if ref.kind == "qso" else [*known, ""]
        if any(values.several for values, _ in tests):
            return None
        for values, holds in tests:
            wanted = _opened(values.wanted)
            if holds and wanted and all(it.kind == "word" for it in wanted):
                return _words(wanted)
        named = _opened([it for values, _ in tests for it in (*values.wanted, *values.unwanted)])
        if any(it.kind in ("pattern", "list") for it in named):
            return None
        marks = {mark for it in named for mark in (it.low, it.high, *it.words) if isinstance(mark, float)}
        ends = sorted(filter(math.isfinite, marks)) or [0.0]
        numbers = [ends[0] - 1, *ends, *((low + high) / 2 for low, high in pairwise(ends)), ends[-1] + 1]
        return ["", _OTHER_CODE, *_words(named), *(f"{number:.6f}" for number in numbers)]


def _covers(wider: Values, narrower: Values) -> bool:
    if wider == narrower:
        return True
    return not wider.unwanted and bool(narrower.wanted) and all(_is_among(it, wider) for it in narrower.wanted)


def _is_among(value: Value, values: Values) -> bool:
    """UA9* is among UA*."""
    stems = [it.text[:-1] for it in values.wanted if it.kind == "pattern" and it.text.endswith("*")]
    is_longer = value.kind == "pattern" and value.text.startswith(tuple(stems))
    return is_longer or value in values.wanted or (value.kind == "pattern" and Value("keyword", "any") in values.wanted)


def _opened(values: Sequence[Value]) -> list[Value]:
    """With each plain list replaced by its members."""
    opened: list[Value] = []
    for value in values:
        opened += value.members.wanted if value.members and not value.members.unwanted else [value]
    return opened


def _words(values: Sequence[Value]) -> list[str]:
    """A number comes with and without zeros before it, which a pattern tells apart."""
    words = []
    for word in (word for value in values for word in value.words):
        words += [word] if isinstance(word, str) else [f"{word:.12g}".zfill(size) for size in range(1, 7)]
    return words
