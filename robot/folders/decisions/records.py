"""A folder's entries and the decisions made so far, as the table of kinds sees them."""

from collections.abc import Sequence
from typing import cast

from msgspec.structs import replace

from robot.decisions.kind import Kind, Recorded
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import NamedLog, Records
from robot.decisions.repairing.targets import KeepsParts
from robot.formats.model import Log
from robot.intake.entry import Entry, is_declared_checklog
from robot.judging.model import Ruling
from robot.judging.repairs.calls import TrueCalls
from robot.radio.calls import fold
from robot.rules.schema import Contest


def folder_kinds() -> dict[str, type[Kind]]:
    """Those that bear on judging. The others are about mail, protests and deadlines."""
    from robot.decisions.table import KINDS  # most runs have no decision to apply

    return {name: it for name, it in KINDS.items() if it.ruling is not Kind.ruling or name in ("admit", "reject")}


class FolderRecords(KeepsParts):
    """Only the part of `Records` that those kinds ask. An entry's place in the list stands for its receipt."""

    is_closed, is_released = True, False

    def __init__(self, contest: Contest, entries: Sequence[Entry], earlier: Sequence[Ruling] = ()) -> None:
        """`earlier` are the rulings that an export carries."""
        self.contest, self.rulings = contest, list(earlier)
        self._entries = dict(enumerate(entries, 1))
        self._decisions: list[Recorded[Kind]] = []
        self._calls = TrueCalls(earlier)

    @property
    def entries(self) -> list[Entry]:
        return list(self._entries.values())

    def check(self, order: Order) -> Kind:
        return folder_kinds()[order.kind].check(order, cast(Records, self))

    def record(self, decision: Kind, judge: str, reason: str) -> None:
        recorded = Recorded(len(self._decisions) + 1, decision, judge, None, reason)
        self._decisions.append(recorded)
        if ruling := recorded.ruling():
            self.rulings.append(ruling)
            self._calls = TrueCalls(self.rulings)
        if (status := decision.log_status()) and status.becomes == "rejected":
            del self._entries[status.receipt]
        elif status:
            entry = self._entries[status.receipt]
            self._entries[status.receipt] = replace(entry, checklog=is_declared_checklog(entry.category, self.contest))

    def named_log(self, text: str, prefer_held: bool = False) -> NamedLog:
        number = self._number_of(fold(text))
        if not number:
            raise OrderError("no-such-entry", call=text)
        return NamedLog(number, self._calls.call(self._entries[number].call), True, True, number, number)

    def entry_call(self, station: str, held_too: bool = True) -> str | None:
        number = self._number_of(station)
        return self._calls.call(self._entries[number].call) if number else None

    def logs(self, station: str) -> list[Log]:
        station = self._calls.station(station)
        return [log for it in self._entries.values() if self._calls.station(it.call) == station for log in it.logs]

    def in_force(self) -> list[Recorded[Kind]]:
        return self._decisions

    def _number_of(self, call: str) -> int:
        station = self._calls.station(call)
        return next((number for number, it in self._entries.items() if self._calls.station(it.call) == station), 0)
