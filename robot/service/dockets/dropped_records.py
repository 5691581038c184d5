"""Dropped logs as decisions see them: from the last judging, so that no decision waits for the next."""

from collections.abc import Sequence

from msgspec.structs import replace

from robot.decisions.editions import Draft
from robot.decisions.kind import AboutLog, Kind, Recorded
from robot.decisions.kinds.editions.accept import Accept
from robot.decisions.kinds.editions.reopen import Reopen
from robot.decisions.kinds.editions.sign import Sign
from robot.decisions.orders import OrderError
from robot.decisions.records import NamedLog
from robot.decisions.repairing.targets import KeepsParts
from robot.decisions.table import from_columns
from robot.folders.owners import under_call
from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.formats.rereading import likeliest_log
from robot.judging.repairs.calls import TrueCalls
from robot.radio.calls import fold, station_of
from robot.review import Item
from robot.rules.schema import Contest
from robot.service.dockets.snapshot import Snapshot, Summary
from robot.store.rows import Decision


def in_force(decisions: Sequence[Decision]) -> list[Recorded[Kind]]:
    """An accepted proposal is followed by its repairs."""
    recorded: list[Recorded[Kind]] = []
    for row in (row for row in decisions if not row.undone):
        decision = from_columns(row)
        parts = (decision, *(decision.parts() if isinstance(decision, Accept) else ()))
        recorded += [Recorded(row.id, part, row.judge, row.at, row.reason) for part in parts]
    return recorded


def is_final(decisions: Sequence[Decision]) -> bool:
    return [row.kind for row in decisions if row.kind in (Sign.name, Reopen.name)][-1:] == [Sign.name]


def edition_of(decisions: Sequence[Decision]) -> int:
    return 1 + sum(row.kind == Reopen.name for row in decisions)


class DroppedRecords(KeepsParts):
    """Only the part of `Records` and `Editions` that the kinds without mail ask. There are no receipts."""

    is_closed, is_released = True, True

    def __init__(self, contest: Contest, decisions: list[Decision], snapshot: Snapshot, inputs: str) -> None:
        # Nothing but a signature can end such a contest.
        self.contest = replace(contest, publishing=replace(contest.publishing, sign_off=True))
        self._decisions, self._snapshot, self._inputs = decisions, snapshot, inputs
        self._summary = snapshot.summary() or Summary("")
        self._in_force = in_force(decisions)
        self._calls = TrueCalls(ruling for it in self._in_force if (ruling := it.ruling()))
        rejected = {
            self._calls.station(it.what.call)
            for it in self._in_force
            if isinstance(it.what, AboutLog) and it.what.becomes == "rejected"
        }
        self._rows = [row for row in self._summary.entries if self._calls.station(row.call) not in rejected]

    def named_log(self, text: str, prefer_held: bool = False) -> NamedLog:
        call = self.entry_call(station_of(fold(text)))
        if call is None:
            raise OrderError("no-such-entry", call=text)
        return NamedLog(1, call, True, True, 1, 1)

    def entry_call(self, station: str, held_too: bool = True) -> str | None:
        station = self._calls.station(station)
        return next((self._calls.call(it.call) for it in self._rows if self._calls.station(it.call) == station), None)

    def logs(self, station: str) -> list[Log]:
        logs = []
        for kept in (log for name in sorted(self._calls.names(station)) for log in self._snapshot.logs(name)):
            found = read_file(kept.file, kept.source).logs
            log = next((it for it in found if it.part == kept.part), None) or likeliest_log(found, kept.call, kept.part)
            if log:
                logs.append(log if log.call == kept.call else under_call(log, kept.call))
        return logs

    def in_force(self) -> list[Recorded[Kind]]:
        return self._in_force

    def undo(self, decision: int) -> None:
        row = next(row for row in self._decisions if row.id == decision)
        if row.kind in (Reopen.name, Sign.name):
            raise OrderError("editions.undo-reopen")
        row.undone = True

    def review(self) -> list[Item]:
        return self._summary.items or []

    def draft(self) -> Draft:
        return Draft(edition_of(self._decisions), is_final(self._decisions), self._inputs[:8], self._inputs)

    def reopen(self) -> None:
        """The decision itself is all that is kept."""
