"""The robot's one database, with the raw messages in it, and the locks that keep jobs apart."""

import hashlib
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import BaseFileLock, FileLock

from robot.store import rows
from robot.store.connection import TurnTakingConnection
from robot.store.migrating import checked_version, migrate
from robot.store.table import Table
from robot.store.turn import WritingTurn

DATABASE = "robot.sqlite"
_BUSY_SECONDS = 120


def make_private(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    if folder.stat().st_mode & 0o077:
        folder.chmod(0o700)


def lock(folder: Path, name: str, timeout: float = -1) -> BaseFileLock:
    """Shuts out other threads and processes, and dies with its holder."""
    stem = name if name.isalpha() else hashlib.sha256(name.encode()).hexdigest()[:16]
    return FileLock(folder / "locks" / f"{stem}.lock", timeout=timeout, mode=0o600)


def copy_database(source: Path, target: Path) -> None:
    """A consistent copy, even while another process writes."""
    target.touch(mode=0o600)
    with (
        closing(sqlite3.connect(source, timeout=_BUSY_SECONDS)) as original,
        closing(sqlite3.connect(target, timeout=_BUSY_SECONDS)) as copy,
    ):
        original.backup(copy)


class Store:
    """Safe to share between threads: each has a connection of its own."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder, folder / DATABASE
        self._threads = threading.local()
        make_private(folder)
        make_private(folder / "locks")
        self._turn = WritingTurn(folder / "locks" / "writing.lock", _BUSY_SECONDS)
        with self.lock("opening"):
            if not self.path.exists():
                self.path.touch(mode=0o600)
            checked_version(self._connection(), self.path)
            self._connection().execute("PRAGMA journal_mode = WAL")
            migrate(self._connection(), self.path)
        self.blobs = Table(self._connection, "blobs", rows.Blob)
        self.mailboxes = Table(self._connection, "mailboxes", rows.MailboxState)
        self.cursors = Table(self._connection, "cursors", rows.Cursor)
        self.contests = Table(self._connection, "contests", rows.ContestState)
        self.messages = Table(self._connection, "messages", rows.StoredMessage)
        self.submissions = Table(self._connection, "submissions", rows.Submission)
        self.files = Table(self._connection, "files", rows.StoredFile)
        self.decisions = Table(self._connection, "decisions", rows.Decision)
        self.tokens = Table(self._connection, "tokens", rows.Token)
        self.protests = Table(self._connection, "protests", rows.Protest)
        self.notes = Table(self._connection, "notes", rows.Note)
        self.results = Table(self._connection, "results", rows.StoredResult)
        self.reviews = Table(self._connection, "reviews", rows.StoredReview)
        self.outbox = Table(self._connection, "outbox", rows.OutgoingMail)

    def _connection(self) -> sqlite3.Connection:
        connection: sqlite3.Connection | None = getattr(self._threads, "connection", None)
        if connection is None:
            connection = TurnTakingConnection(self.path, self._turn, _BUSY_SECONDS)
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA foreign_keys = ON")
            self._threads.connection = connection
        return connection

    def close(self) -> None:
        """Closes this thread's connection; the next use opens another."""
        self._connection().close()
        del self._threads.connection

    @contextmanager
    def unhurried_transaction(self) -> Iterator[None]:
        """Does not wait for the disk: after a power cut it may be missing whole, unless an ordinary write followed."""
        self._connection().execute("PRAGMA synchronous = NORMAL")
        try:
            with self.transaction():
                yield
        finally:
            self._connection().execute("PRAGMA synchronous = FULL")

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. Inside another transaction, it undoes only its own part."""
        connection = self._connection()
        nested = connection.in_transaction
        connection.execute("SAVEPOINT part" if nested else "BEGIN IMMEDIATE")
        try:
            yield
            connection.execute("RELEASE part" if nested else "COMMIT")
        except BaseException:
            # On a full disk SQLite has rolled back already.
            if connection.in_transaction:
                for statement in ("ROLLBACK TO part", "RELEASE part") if nested else ("ROLLBACK",):
                    connection.execute(statement)
            raise

    def lock(self, name: str, timeout: float = -1) -> BaseFileLock:
        return lock(self.folder, name, timeout)

    def keep(self, data: bytes) -> int:
        return self.blobs.add(rows.Blob(data)).id

    def content(self, blob: int) -> bytes:
        return self.blobs.get(blob).data

    def damage(self) -> str:
        """What SQLite's own check finds; empty if nothing."""
        found = [text for (text,) in self._connection().execute("PRAGMA quick_check(5)")]
        return "" if found == ["ok"] else "; ".join(found)
