"""What the desk needs of any contest."""

from abc import ABC, abstractmethod
from datetime import datetime
from functools import cached_property
from pathlib import Path

from msgspec.structs import replace

from robot.decisions.kind import Kind
from robot.decisions.kinds.editions.accept import Accept
from robot.decisions.kinds.editions.leave import Leave
from robot.decisions.orders import Order
from robot.decisions.table import from_columns
from robot.formats.model import Finding
from robot.review import Item
from robot.rules.schema import Contest
from robot.service.dockets.snapshot import EntryRow, Snapshot, Summary
from robot.store.rows import Decision
from robot.wording import Wording

Orders = list[tuple[str, Order]]  # of one kind, each with the name by which a refusal tells it from the others


class Docket(ABC):
    """It stands for one state of the records, and so may keep what it works out. Nothing in it ever judges."""

    has_mail: bool
    inputs: str  # a hash of all that judging depends on
    is_final: bool
    results_folder: Path
    kinds: dict[str, type[Kind]]

    def __init__(self, key: str, contest: Contest, decisions: list[Decision], snapshot: Snapshot) -> None:
        self.key, self.contest, self.decisions, self.snapshot = key, contest, decisions, snapshot

    @abstractmethod
    def decide(self, orders: Orders, now: datetime, seen: int | None = None) -> list[Decision]:
        """All of them or none. Raises OrderError, or CrossedError for a matter decided since decision `seen`."""

    @abstractmethod
    def stage(self) -> str:
        """`desk.stage-NAME` words it."""

    @abstractmethod
    def signing_stamp(self) -> str:
        """Stands for the results that a signature would make final; empty if there are none to sign."""

    def summary(self) -> Summary:
        """Of the last judging, which may be behind."""
        return self.snapshot.summary() or Summary("")

    def is_current(self) -> bool:
        return self.summary().inputs == self.inputs

    def entry_rows(self) -> list[EntryRow]:
        return self.summary().entries

    def open_items(self) -> list[Item]:
        """An accepted repair leaves the list at once, before the next judging has confirmed that."""
        answered = self._answered[Leave] | (set() if self.is_current() else self._answered[Accept])
        return [] if self.is_final else [item for item in self.summary().items or () if item.key not in answered]

    def in_language(self, item: Item, words: Wording) -> Item:
        """What an item quotes of a dropped file was worded in the contest's language."""
        file = item.values.get("subject")
        about = [it for it in self.summary().findings if it.file == file and it.severity != "info"]
        if len(about) != 1 or "cause" not in item.values:
            return item
        return replace(item, values=item.values | {"cause": words.finding(about[0], self.contest)})

    def spare_versions(self) -> list[Finding]:
        """Dropped files that another of the same station has displaced."""
        return [it for it in self.summary().findings if it.code in ("folder-twice", "folder-left-out")]

    def without_proposal(self, orders: Orders) -> Orders:
        """Those that would accept an item of the review which proposes nothing."""
        keys = {item.key for item in self.open_items() if not item.repairs}
        return [(name, it) for name, it in orders if it.kind == Accept.name and it.given("item") in keys]

    def waiting_count(self) -> int:
        return len(self.open_items())

    @cached_property
    def _answered(self) -> dict[type[Kind], set[str]]:
        keys: dict[type[Kind], set[str]] = {Accept: set(), Leave: set()}
        for row in self.decisions:
            if not row.undone and isinstance(decision := from_columns(row), Accept | Leave):
                keys[type(decision)].add(decision.key)
        return keys
