"""A contest whose logs come by mail."""

from collections import defaultdict
from datetime import datetime
from functools import cached_property

from msgspec.structs import replace

from robot import __version__
from robot.decisions.kinds.checklog import Checklog
from robot.decisions.kinds.transcript import Transcript
from robot.decisions.orders import OrderError
from robot.decisions.table import KINDS
from robot.folders import export
from robot.judging.contest import judge
from robot.radio.calls import station_of
from robot.service.context import Robot
from robot.service.desk.deciding import carry_out_each
from robot.service.desk.protests import open_letters
from robot.service.desk.reviewing import Judging, draft_stamp, hash_of
from robot.service.dockets.crossing import refuse_if_crossed
from robot.service.dockets.docket import Docket, Orders
from robot.service.dockets.laying_out import Layout
from robot.service.dockets.snapshot import EntryRow, Snapshot, Summary, write_snapshot
from robot.service.register.versions import Version, versions_of, waiting
from robot.service.results.signing import is_signed
from robot.store.rows import Decision, Protest


def state_stamp(robot: Robot, contest_id: str) -> tuple[object, ...]:
    """It is cheap, and changes whenever a docket would. Rows are changed only along with a new one, or new rules."""
    store, state = robot.store, robot.state(contest_id)
    newest = [table.last_id() for table in (store.submissions, store.decisions, store.protests)]
    return robot.rulebook, *newest, state.start, state.closed_at, state.final_at


class ServedDocket(Docket):
    has_mail = True

    def __init__(self, robot: Robot, contest_id: str, snapshot: Snapshot) -> None:
        contest = robot.contest(contest_id)
        super().__init__(contest_id, contest, robot.store.decisions.find(contest=contest_id), snapshot)
        self.robot, self.versions = robot, versions_of(robot.store, contest)
        self._judging = Judging(robot, contest, self.versions)
        self.entries = self._judging.entries
        final_at = robot.state(contest_id).final_at
        self.is_final = final_at is not None
        refused = [it.submission.id for it in self.versions if it.decision == "rejected"]
        self.inputs = hash_of(
            __version__, final_at or (contest, self._judging.identities, self._judging.rulings, refused)
        )
        self.results_folder = robot.results_folder(contest_id)
        self.kinds = {name: kind for name, kind in KINDS.items() if kind.suits(contest)}
        self._listed: tuple[Summary | None, list[EntryRow]] = (None, [])

    def decide(self, orders: Orders, now: datetime, seen: int | None = None) -> list[Decision]:
        """Without the lock that judging holds: `closing` announces nothing that a decision has overtaken."""
        robot = self.robot
        robot.begin_serving()
        with robot.store.transaction():
            made = carry_out_each(robot, robot.contest(self.key), orders, self.summary().items or [])
            refuse_if_crossed(made, robot.store.decisions.find(contest=self.key), seen)
            for row in made:
                self._refuse_if_misleading(row)
        return made

    def has_rival(self, version: Version) -> bool:
        """Another log of its station counts, and a check log would not displace that."""
        counting = self.entries.get(version.submission.station)
        return counting[0] is not version and counting[0].firm if counting else False

    def _refuse_if_misleading(self, row: Decision) -> None:
        """These would do something other than their buttons say."""
        version = self.by_receipt.get(row.target)
        if version is None:
            return
        sent = version.submission
        if row.kind == Checklog.name and version.decision == "held" and self.has_rival(version):
            raise OrderError("desk.has-rival", call=sent.call)
        if row.kind == Transcript.name and self.counts(version) and station_of(row.call) != sent.station:
            raise OrderError("desk.transcript-renames", call=sent.call, typed=row.call)

    def stage(self) -> str:
        state, now = self.robot.state(self.key), self.robot.now()
        stages = {
            "final": state.final_at,
            "reopened": state.edition > 1,
            "preliminary": state.released_at,
            "judged": state.closed_at,
            "closing": now > self.contest.deadline,
            "open": now >= self.contest.start,
        }
        return next((name for name, is_reached in stages.items() if is_reached), "ahead")

    def signing_stamp(self) -> str:
        state = self.robot.state(self.key)
        wants_signature = self.contest.publishing.sign_off or state.edition > 1
        may_sign = wants_signature and state.released_at and not state.final_at
        return draft_stamp(self.robot, self.contest) if may_sign else ""

    def is_signed(self) -> bool:
        return is_signed(self.robot, self.contest, self._judging.draft(), is_judged=True)

    def waiting_count(self) -> int:
        return len(self.open_items()) + len(self.held) + len(self.letters)

    @cached_property
    def held(self) -> list[Version]:
        return [] if self.is_final else waiting(self.versions)

    @cached_property
    def letters(self) -> list[Protest]:
        """The open ones, protests first."""
        return sorted(open_letters(self.robot, self.contest), key=lambda letter: not letter.holds_results)

    @cached_property
    def by_receipt(self) -> dict[int, Version]:
        return {version.submission.id: version for version in self.versions}

    @cached_property
    def by_station(self) -> dict[str, list[Version]]:
        """Also under the calls that the judges have corrected. Files that gave no call are under the empty one."""
        sent = defaultdict(list)
        for version in self.versions:
            for station in (version.submission.station, *version.other_names):
                sent[station].append(version)
        return dict(sent)

    def counts(self, version: Version) -> bool:
        parts = self.entries.get(version.submission.station, ())
        return version.decision != "held" and any(part is version for part in parts)

    def entry_rows(self) -> list[EntryRow]:
        """Every station that has sent anything, with its figures if the last judging had it."""
        summary, (listed_for, rows) = self.snapshot.summary(), self._listed
        if listed_for is not summary or not rows:
            rows = self._list_entries(summary or Summary(""))
            self._listed = (summary, rows)
        return rows

    def _list_entries(self, summary: Summary) -> list[EntryRow]:
        latest = {version.submission.station: version for version in self.versions}
        latest |= {station: parts[0] for station, parts in self.entries.items()}
        judged = [row for row in summary.entries if row.station in self.entries]
        rows = [replace(row, status="held") if latest[row.station].decision == "held" else row for row in judged]
        for station in latest.keys() - {row.station for row in rows}:
            sent = latest[station].submission
            rows.append(EntryRow(station, sent.call, sent.category, latest[station].decision, sent.qsos))
        return sorted(rows, key=lambda row: row.station)

    def take_snapshot(self, made: Judging | None = None) -> None:
        """For the clerk alone. `made` saves judging again, if publishing has just done so."""
        judging, frozen = self._judging, self.results_folder / "export"
        if made and made.draft().inputs == judging.draft().inputs:
            judging = made
        if self.is_final and judging is not made and export.is_export(frozen):
            # Final results are frozen, whatever has since happened to the rules.
            source = export.reload(frozen, self.key)
            results = judge(source.contest, source.entries, source.archive.rulings)
        else:
            results = judging.results
        begun = Summary(self.inputs, items=[] if self.is_final else judging.items)
        write_snapshot(self.snapshot.path, Layout(results, self.robot.home).parts(begun))
