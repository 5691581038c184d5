"""A score by the contest's own formula and adjustments, with its arithmetic written out."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from robot.judging.model import Line, Score, Tally
from robot.judging.traits import Traits
from robot.rules.language.arithmetic import Compiled, adjusted, as_text, best_parts, compile_formula, written_out
from robot.rules.language.formulas import BEST_OF, Best, Call, Formula, LookUp, Operation, read_score
from robot.rules.language.stations import Station
from robot.rules.language.vocabulary import Ref
from robot.rules.schema import Contest


class Share(NamedTuple):
    """An entry, or one tour, period or band of it."""

    entrant: Station
    lines: list[Line]
    bringing: list[Line]  # the lines that bring bonuses and multipliers
    sums: Score  # with no total yet
    add_up: Callable[[list[Line], list[Line]], Score]


class Totals:
    def __init__(self, contest: Contest, traits: Traits) -> None:
        self._traits = traits
        vocabulary = traits.vocabulary
        self._formula = read_score(contest.score, vocabulary) if contest.score else None
        self._steps = [
            (traits.stations.test(step.when), step.sign, read_score(step.amount, vocabulary))
            for step in contest.adjust_score
        ]
        self._compiled: dict[Formula, Compiled[Share]] = {}

    def total(self, share: Share, is_listener: bool) -> tuple[float, str]:
        """The score before the judges' penalties, and how it comes about."""
        formula = _usual(share.sums) if self._formula is None or is_listener else self._formula
        total = max(0.0, self._work(formula)(share) or 0.0)
        shown = self._with_numbers(formula, share) if total or not self._steps else 0.0
        for holds, sign, amount in self._steps:
            if holds(share.entrant) and (value := self._work(amount)(share)) is not None:
                total = adjusted(total, sign, value)
                is_taken = sign == "+" and value < 0
                shown = Operation("-", shown, -value) if is_taken else Operation(sign, shown, value)
        return max(0.0, total), _text(shown)

    def _work(self, formula: Formula) -> Compiled[Share]:
        if formula not in self._compiled:
            self._compiled[formula] = compile_formula(formula, self._reader, _parts)
        return self._compiled[formula]

    def _reader(self, ref: Ref) -> Callable[[Share], str]:
        if ref.kind == "count":
            return lambda share: as_text(self._value(_count(ref.name, share.sums), share))
        read = self._traits.stations.reader(ref)
        return lambda share: read(share.entrant)

    def _value(self, numbers: Formula, share: Share) -> float | None:
        return compile_formula(numbers, self._reader)(share)

    def _with_numbers(self, formula: Formula, share: Share) -> Formula:
        """The formula with each name replaced by its number."""
        if isinstance(formula, Operation):
            left, right = self._with_numbers(formula.left, share), self._with_numbers(formula.right, share)
            return Operation(formula.sign, left, right)
        if isinstance(formula, Call):
            return Call(formula.function, tuple(self._with_numbers(it, share) for it in formula.arguments))
        if isinstance(formula, Best):
            best = best_parts(formula, share, self._work(formula.part), _parts)
            return _sum([self._with_numbers(formula.part, part) for part in best])
        if isinstance(formula, Ref) and formula.kind == "count":
            return _count(formula.name, share.sums)
        return self._work(formula)(share) or 0.0


def _parts(share: Share, function: str) -> list[Share]:
    lines: dict[object, list[Line]] = defaultdict(list)
    bringing: dict[object, list[Line]] = defaultdict(list)
    for groups, whole in ((lines, share.lines), (bringing, share.bringing)):
        for line in whole:
            groups[getattr(line, BEST_OF[function])].append(line)
    return [
        Share(share.entrant, lines[key], bringing[key], share.add_up(lines[key], bringing[key]), share.add_up)
        for key in lines
        if bringing[key]
    ]


def _sum(terms: list[Formula]) -> Formula:
    total = terms[0] if terms else 0.0
    for term in terms[1:]:
        total = Operation("+", total, term)
    return total


def _worth(tally: Tally) -> Formula:
    count = float(tally.count)
    return count if tally.each_worth == 1 else Operation("*", count, float(tally.each_worth))


def _count(name: str, sums: Score) -> Formula:
    if name == "qsos":
        return float(sums.confirmed)
    if name == "points":
        points = float(sums.qso_points)
        return Operation("-", points, sums.qso_penalty) if sums.qso_penalty else points
    if name == "multipliers" and not any(tally.applies for tally in sums.multipliers):
        return 1.0
    named = [tally for tally in (*sums.bonuses, *sums.multipliers) if tally.rule.name == name]
    tallies = {"bonuses": sums.bonuses, "multipliers": sums.multipliers}.get(name, named)
    return _sum([_worth(tally) for tally in tallies if tally.applies])


def _usual(sums: Score) -> Formula:
    formula: Formula = Ref("", "count", "points")
    if any(tally.applies for tally in sums.bonuses):
        formula = Operation("+", formula, Ref("", "count", "bonuses"))
    if any(tally.applies for tally in sums.multipliers):
        formula = Operation("*", formula, Ref("", "count", "multipliers"))
    return formula


def _text(numbers: Formula) -> str:
    def call(leaf: Ref | Call | LookUp | Best) -> str:
        assert isinstance(leaf, Call)
        return f"{leaf.function}({'; '.join(map(_text, leaf.arguments))})"

    return written_out(numbers, call)
