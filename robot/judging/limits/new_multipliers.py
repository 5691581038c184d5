"""Whether a QSO was a new multiplier when it was made."""

from collections import defaultdict

from msgspec.structs import replace

from robot.judging.counting import Counting
from robot.judging.model import Line
from robot.judging.traits import Traits
from robot.rules.schema import Contest


def countings_of(contest: Contest, traits: Traits) -> list[Counting]:
    return [Counting(replace(rule, with_own=False), traits) for rule in contest.multipliers]


class MultiplierBook:
    """The multipliers that one log has so far."""

    def __init__(self, countings: list[Counting]) -> None:
        self._countings = countings
        # For each rule, band or the like: the lines that brought something first, and how much they brought.
        self._firsts: dict[tuple[object, ...], list[Line]] = defaultdict(list)
        self._counts: dict[tuple[object, ...], int] = defaultdict(int)

    def is_new(self, line: Line) -> bool:
        """By what the entrant logged, who could not know of a miscopy."""
        return bool(self._countings and self._raised_by(replace(line, verdict="ok")))

    def enter(self, line: Line) -> None:
        """A lost QSO brings nothing, so its multiplier is still new."""
        if line.credit:
            for page, count in self._raised_by(line).items():
                self._firsts[page].append(line)
                self._counts[page] = count

    def _raised_by(self, line: Line) -> dict[tuple[object, ...], int]:
        raised = {}
        for counting in self._countings:
            page = (counting, *(getattr(line, scope) for scope in counting.rule.per))
            count = len(counting.best_credits([*self._firsts[page], line]))
            if count > self._counts[page]:
                raised[page] = count
        return raised
