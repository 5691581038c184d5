"""A contest whose logs were dropped on the desk. It is judged as `judge --logs` would judge their folder."""

import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from itertools import chain
from pathlib import Path
from typing import cast

import msgspec

from robot import __version__
from robot.decisions.kind import AboutLog, Kind
from robot.decisions.orders import ItemError, OrderError
from robot.decisions.records import Records
from robot.decisions.table import KINDS, as_columns
from robot.folders.decisions.reading import apply_files, decision_files
from robot.folders.decisions.records import FolderRecords, folder_kinds
from robot.folders.export import Archive
from robot.folders.logs import files_in, read_entries
from robot.folders.results import Edition, write_results
from robot.folders.reviewing import review_folder
from robot.formats.condensing import condense
from robot.formats.model import Log
from robot.intake.entry import Entry
from robot.judging.contest import judge
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.rules.terms import period
from robot.service.desk.reviewing import hash_of
from robot.service.dockets.crossing import refuse_if_crossed
from robot.service.dockets.docket import Docket, Orders
from robot.service.dockets.dropbox import Dropbox, version_key, write_whole
from robot.service.dockets.dropped_records import DroppedRecords, edition_of, in_force, is_final
from robot.service.dockets.laying_out import Layout
from robot.service.dockets.snapshot import KeptLog, Snapshot, Summary, write_snapshot
from robot.store.rows import Decision
from robot.wording import wording

_OF_THE_DESK = ("accept", "leave", "undo", "sign", "reopen")


def folder_stamp(box: Dropbox) -> tuple[object, ...]:
    """It is cheap, and changes whenever a docket would."""
    found = [path.stat() for path in (box.journal_path, box.logs, box.home / "contests.toml") if path.exists()]
    return tuple((it.st_mtime_ns, it.st_size, it.st_ino) for it in found)


def rules_on(rulebook: Rulebook, contest_id: str, day: date | None) -> Contest:
    contest = rulebook.get(contest_id)
    return contest if day is None or day == contest.start.date() else rulebook.edition(contest_id, day)


def open_folder(
    home: Path, contest_id: str, day: date | None, files: list[tuple[str, bytes]], owner: str, now: datetime
) -> Dropbox:
    """Raises OrderError, and then leaves nothing behind."""
    rules_on(Rulebook.of_home(home), contest_id, day)
    box = Dropbox.create(home, contest_id, day, owner, now)
    try:
        box.add(files)
    except OrderError:
        shutil.rmtree(box.folder)
        raise
    return box


@contextmanager
def change_folder(box: Dropbox, even_if_final: bool = False) -> Iterator[Dropbox]:
    with box.lock():
        if is_final(box.journal().decisions) and not even_if_final:
            raise OrderError("desk.final")
        yield box


class DroppedDocket(Docket):
    has_mail = False

    def __init__(self, box: Dropbox, snapshot: Snapshot) -> None:
        self.box, self.journal, self._rulebook = box, box.journal(), Rulebook.of_home(box.home)
        contest = rules_on(self._rulebook, self.journal.contest, self.journal.day)
        super().__init__(box.key, contest, self.journal.decisions, snapshot)
        self.is_final = is_final(self.decisions)
        self.files = {name: path.stat() for name, path in box.files().items()}
        files = [(name, it.st_size, it.st_mtime_ns) for name, it in self.files.items()]
        logs = (files, sorted(self.journal.left_out))
        bearing = [it.number for it in in_force(self.decisions) if it.ruling() or it.what.log_status()]
        # Signed results are frozen, whatever then happens to the rules.
        made_from = ("signed", edition_of(self.decisions)) if self.is_final else (__version__, contest, logs, bearing)
        self.inputs = hash_of(made_from)
        self.results_folder = box.folder / "results"
        of_judging = {name: kind for name, kind in folder_kinds().items() if name != "admit"}
        self.kinds = {name: it for name, it in of_judging.items() if it.suits(contest)}
        self.kinds |= {name: KINDS[name] for name in _OF_THE_DESK}

    def stage(self) -> str:
        return "final" if self.is_final else "dropped"

    def signing_stamp(self) -> str:
        return self.inputs[:8] if self.is_current() and self.summary().entries and not self.is_final else ""

    def is_published(self) -> bool:
        marker = self.box.folder / "published"
        return marker.is_file() and marker.read_bytes() == self.inputs.encode()

    def decide(self, orders: Orders, now: datetime, seen: int | None = None) -> list[Decision]:
        made = []
        with self.box.lock():
            journal = self.box.journal()
            for item, order in orders:
                if is_final(journal.decisions) and order.kind != "reopen":
                    raise OrderError("desk.final")
                records = cast(Records, DroppedRecords(self.contest, journal.decisions, self.snapshot, self.inputs))
                try:
                    decided = self.kinds[order.kind].check(order, records)
                    number = len(journal.decisions) + 1
                    decided.enact(order, records, number)
                except OrderError as error:
                    raise ItemError(item, error) if len(orders) > 1 else error from None
                about = {"judge": order.judge, "at": now, "reason": order.reason, **as_columns(decided)}
                made.append(Decision(self.contest.id, id=number, **about))
                journal.decisions.append(made[-1])
            refuse_if_crossed(made, journal.decisions, seen)
            self.box.save(journal)
        return made

    def judge_and_publish(self) -> None:
        """For the clerk alone."""
        box, contest = self.box, self.contest
        words = wording(contest.language, box.home)
        entries, findings = read_entries(files_in(box.logs, self.results_folder), contest, self._is_left_out)
        records = FolderRecords(contest, entries)
        apply_files(decision_files(None, [box.logs]), records, words)
        self._replay(records)
        results = judge(contest, records.entries, records.rulings)
        items = review_folder(results, records, findings, entries, words)
        begun = Summary(self.inputs, items=items, findings=condense(findings), usual_day=_usual_day(entries, contest))
        write_snapshot(self.snapshot.path, chain(Layout(results, box.home).parts(begun), _kept_logs(entries)))
        if results.sheets and not self.is_published():
            history = msgspec.to_builtins(self.decisions)
            archive = Archive(self._rulebook.table(contest.id), records.rulings, history, edition_of(self.decisions))
            edition = Edition(results, box.home, self.is_final, review=self.open_items())
            self.results_folder.mkdir(exist_ok=True)
            write_results(edition, self.results_folder, archive, with_pdfs=self.is_final)
        write_whole(box.folder / "published", self.inputs.encode())

    def _is_left_out(self, log: Log) -> bool:
        return bool(self.journal.left_out) and version_key(log.source) in self.journal.left_out

    def _replay(self, records: FolderRecords) -> None:
        """A decision about a log that has been taken out waits for it to come back."""
        for recorded in in_force(self.decisions):
            decision: Kind = recorded.what
            if isinstance(decision, AboutLog) and decision.log_status():
                if records.entry_call(decision.call) is None:
                    continue
                decision = msgspec.structs.replace(decision, receipt=records.named_log(decision.call).receipt)
            records.record(decision, recorded.judge, recorded.reason)


def _kept_logs(entries: Sequence[Entry]) -> Iterator[tuple[str, object]]:
    for entry in entries:
        yield f"logs {entry.station}", [KeptLog(log.file, log.source, log.part, log.call) for log in entry.logs]


def _usual_day(entries: Sequence[Entry], contest: Contest) -> date | None:
    """The day on which most logs begin, if that is none of the contest's: they are from another year's running."""
    minutes = period(contest)
    firsts = [entry.logs[0].qsos[0].minute + entry.shifts[0] for entry in entries if entry.logs[0].qsos]
    days = Counter(minute // MINUTES_A_DAY for minute in firsts)
    for day, _ in days.most_common(1):
        if not minutes.start // MINUTES_A_DAY <= day <= minutes.stop // MINUTES_A_DAY:
            return from_minute(day * MINUTES_A_DAY).date()
    return None
