"""The judges' decisions that are in force."""

from robot.decisions.kind import Kind, Recorded, SomeKind
from robot.decisions.kinds.editions.accept import Accept
from robot.decisions.table import from_columns
from robot.judging.model import Ruling
from robot.rules.schema import Contest
from robot.store.database import Store


def in_force(store: Store, contest_id: str, kind: type[SomeKind]) -> list[Recorded[SomeKind]]:
    """Those of one kind, or of a family of kinds, the oldest first. An accepted proposal is followed by its repairs."""
    recorded = []
    for row in store.decisions.find(contest=contest_id, undone=False):
        decision = from_columns(row)
        for part in (decision, *(decision.parts() if isinstance(decision, Accept) else ())):
            if isinstance(part, kind):
                recorded.append(Recorded(row.id, part, row.judge, row.at, row.reason))
    return recorded


def rulings_of(store: Store, contest: Contest) -> list[Ruling]:
    """The decisions that bear on judging itself."""
    return [ruling for decision in in_force(store, contest.id, Kind) if (ruling := decision.ruling())]
