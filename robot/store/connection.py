"""A connection that writes only in its turn.

SQLite before 3.51.3 can lose commits if one connection checkpoints the WAL while another commits (the "WAL-reset bug"
of sqlite.org/wal.html). Its own write lock does not prevent that: a commit gives the lock up, and then checkpoints.
A turn lasts until the commit has returned, so it covers both. The only other checkpoint, when the last connection
closes, has the database to itself. Turns are taken on every version, since two processes may have different ones.
"""

import sqlite3
from pathlib import Path
from typing import Any

from robot.store.turn import WritingTurn

# These never wait for a writer. Of the robot's pragmas, those that write run in a transaction or on a file not in WAL.
_READS = ("SELECT", "PRAGMA")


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
