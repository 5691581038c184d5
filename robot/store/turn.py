"""The right to write to the database, which one thread of one process has at a time."""

import os
import sqlite3
import sys
import threading
import time
from pathlib import Path

_POLL_SECONDS = 0.01

# Not `filelock`, whose 0.2 ms for each commit would slow a rush of mail by a tenth.
if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

    def _unlock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)

else:

    def _lock(descriptor: int) -> None:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _unlock(descriptor: int) -> None:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_UN)


class WritingTurn:
    """Threads hand it over at once; processes poll a file lock, which dies with its holder."""

    def __init__(self, lock_file: Path, seconds: float) -> None:
        self._lock_file, self._seconds = lock_file, seconds
        self._among_threads = threading.Lock()
        self._descriptor = -1

    def take(self) -> None:
        deadline = time.monotonic() + self._seconds
        if not self._among_threads.acquire(timeout=self._seconds):
            raise sqlite3.OperationalError("database is locked")
        try:
            while not self._try_file():
                if time.monotonic() > deadline:
                    raise sqlite3.OperationalError("database is locked")
                time.sleep(_POLL_SECONDS)
        except BaseException:
            self._among_threads.release()
            raise

    def give_up(self) -> None:
        try:
            _unlock(self._descriptor)
        finally:
            os.close(self._descriptor)
            self._among_threads.release()

    def _try_file(self) -> bool:
        descriptor = os.open(self._lock_file, os.O_RDWR | os.O_CREAT, 0o600)
        try:
            _lock(descriptor)
        except BaseException as error:
            os.close(descriptor)
            if isinstance(error, BlockingIOError | PermissionError):
                return False
            raise
        self._descriptor = descriptor
        return True
