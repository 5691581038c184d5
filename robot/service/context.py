"""What every job works with: the configuration, the rules, the store and the clock."""

import threading
from datetime import UTC, datetime, timedelta
from pathlib import Path

from msgspec.structs import replace

from robot.decisions.kinds.extend import Extend
from robot.decisions.table import from_columns
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.rules.terms import language_for
from robot.service.config import Mailbox, load_config
from robot.store.database import Store
from robot.store.rows import ContestState, MailboxState, Note, NoteKind
from robot.wording import Wording, wording

# A contest that closed longer ago is history: serving it sends nothing unasked, and its letters are not answered.
LONG_AGO = timedelta(days=30)


class Robot:
    def __init__(self, home: Path, now: datetime | None = None, var: Path | None = None) -> None:
        """`now` stops the clock at that moment; `var` keeps the data elsewhere, for a dry run."""
        self.home = home
        self._rules_stamp = self._stamp()
        self.rulebook = Rulebook.of_home(home)
        self.config = load_config(home, self.rulebook)
        self.store = Store(var or home / "var")
        self.stopping = threading.Event()
        self._now = now

    def now(self) -> datetime:
        return self._now or datetime.now(UTC)

    def _stamp(self) -> int:
        path = self.home / "contests.toml"
        return path.stat().st_mtime_ns if path.exists() else 0

    def refresh_rules(self) -> None:
        """Follows an edit of contests.toml, or a daemon and cron would judge by different rules in turn."""
        if (stamp := self._stamp()) != self._rules_stamp:
            rulebook = Rulebook.of_home(self.home)
            for contest_id in self.config.contest_ids:
                rulebook.get(contest_id)
            self.rulebook, self._rules_stamp = rulebook, stamp

    def rest(self, seconds: float) -> None:
        """Waits, unless the robot is told to stop."""
        self.stopping.wait(seconds)

    def begin_serving(self) -> None:
        """Notes when each contest and mailbox was first served."""
        with self.store.transaction():
            for state in map(self.state, self.config.contest_ids):
                if not state.id:
                    self.store.contests.add(state)
            for box in map(self.mailbox_state, self.config.mailboxes):
                if not box.id:
                    self.store.mailboxes.add(box)

    def contest(self, contest_id: str) -> Contest:
        """The rules, with the deadline as the judges have extended it."""
        contest = self.rulebook.get(contest_id)
        row = self.store.decisions.first(contest=contest_id, undone=False, kind=Extend.name, order="id DESC")
        latest = row and from_columns(row)
        extended = latest.deadline if isinstance(latest, Extend) else contest.deadline
        return replace(contest, deadline=extended) if extended > contest.deadline else contest

    def state(self, contest_id: str) -> ContestState:
        """As stored; for a contest never served, as it would be stored now."""
        if state := self.store.contests.first(contest=contest_id):
            return state
        contest = self.rulebook.get(contest_id)
        return ContestState(contest_id, self.now(), self.now() - contest.deadline <= LONG_AGO, contest.start)

    def mailbox_state(self, mailbox: Mailbox) -> MailboxState:
        return self.store.mailboxes.first(address=mailbox.address) or MailboxState(mailbox.address, self.now())

    def is_history(self, contest_id: str) -> bool:
        final_at = self.state(contest_id).final_at
        return final_at is not None and self.now() - final_at > LONG_AGO

    def words(self, contest: Contest, call: str = "") -> Wording:
        """For an entrant with that call, or without one for the judges and the public."""
        return wording(language_for(contest, call), self.home)

    def results_folder(self, contest_id: str) -> Path:
        return self.store.folder / "results" / contest_id

    def note(self, contest_id: str, kind: NoteKind, address: str = "", detail: str = "", call: str = "") -> None:
        self.store.notes.add(Note(contest_id, kind, self.now(), address, call, detail))
