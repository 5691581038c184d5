"""A decision from a page that does not show another, made meanwhile, on the same matter."""

from collections.abc import Hashable, Sequence

from robot.decisions.kind import AboutLog
from robot.decisions.kinds.disqualify import Disqualify
from robot.decisions.kinds.verdict import Verdict
from robot.decisions.table import from_columns
from robot.errors import RobotError
from robot.radio.calls import station_of
from robot.store.rows import Decision

_REPAIRS, _ANSWERS = ("accept", "shift", "set"), ("answer", "send", "close")
_GUARDED_BY_THEMSELVES = ("undo", "leave", "sign", "reopen")


class CrossedError(RobotError):
    def __init__(self, earlier: list[Decision]) -> None:
        super().__init__("the matter has been decided meanwhile")
        self.earlier = earlier


def refuse_if_crossed(made: Sequence[Decision], every: Sequence[Decision], seen: int | None) -> None:
    """`seen` is the number of the last decision that the judge's page knew of."""
    if seen is None:
        return
    first, matters = min(row.id for row in made), {_matter_of(row) for row in made} - {None}
    earlier = [row for row in every if seen < row.id < first and not row.undone and _matter_of(row) in matters]
    if earlier:
        raise CrossedError(earlier)


def _matter_of(row: Decision) -> Hashable:
    if row.kind in _GUARDED_BY_THEMSELVES:
        return None
    decision, station = from_columns(row), station_of(row.call)
    if isinstance(decision, AboutLog | Disqualify):
        return "log", station or row.target
    if row.kind in _ANSWERS:
        return "letter", row.target
    if isinstance(decision, Verdict):
        return "line", station, decision.band, decision.line
    return "repair" if row.kind in _REPAIRS else row.kind, station
