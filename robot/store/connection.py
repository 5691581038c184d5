"""A connection that writes only in its turn.

SQLite before 3.51.3 can lose commits if one connection checkpoints the WAL while another commits (the "WAL-reset bug"
of sqlite.org/wal.html). Its own write lock does not prevent that: a commit gives the lock up, and then checkpoints.
A turn lasts until the commit has returned, so it covers both. The only other checkpoint, when the last connection
closes, has the database to itself. Turns are taken on every version, since two processes may have different ones.
"""

import sqlite3
import threading
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, Timeout

# These never wait for a writer. Of the robot's pragmas, those that write run in a transaction or on a file not in WAL.
_READS = ("SELECT", "PRAGMA")
_POLL_SECONDS = 0.01


class WritingTurn:
    """Shared by a process's threads, which hand it over at once. Other processes poll the file lock."""

    def __init__(self, among_processes: BaseFileLock, seconds: float) -> None:
        self._among_threads, self._among_processes, self._seconds = threading.Lock(), among_processes, seconds

    def take(self) -> None:
        if not self._among_threads.acquire(timeout=self._seconds):
            raise sqlite3.OperationalError("database is locked")
        try:
            self._among_processes.acquire(timeout=self._seconds, poll_interval=_POLL_SECONDS)
        except BaseException as error:
            self._among_threads.release()
            if isinstance(error, Timeout):
                raise sqlite3.OperationalError("database is locked") from None
            raise

    def give_up(self) -> None:
        try:
            self._among_processes.release()
        finally:
            self._among_threads.release()


class TurnTakingConnection(sqlite3.Connection):
    """Every statement must go through `execute`, COMMIT and ROLLBACK too."""

    def __init__(self, path: Path, turn: WritingTurn, busy_seconds: float) -> None:
        super().__init__(path, timeout=busy_seconds, isolation_level=None)
        self._turn, self._has_turn = turn, False

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        if not self._has_turn and not sql.startswith(_READS):
            self._turn.take()
            self._has_turn = True
        try:
            return super().execute(sql, parameters)
        finally:
            if self._has_turn and not self.in_transaction:
                self._end_turn()

    def close(self) -> None:
        super().close()
        if self._has_turn:
            self._end_turn()

    def _end_turn(self) -> None:
        self._has_turn = False
        self._turn.give_up()
