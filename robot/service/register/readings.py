"""The stored readings that today's reader is known to repeat, so that judging again need not read each file again."""

import hashlib
from contextlib import suppress

from robot.fingerprints import CODE, fingerprint
from robot.store.database import Store


class RepeatedReadings:
    """Kept beside the database, as no more than a shortcut: without the file, every log is read and compared."""

    def __init__(self, store: Store, contest_id: str) -> None:
        self._path = store.folder / "cache" / f"{contest_id}.readings"
        self._earlier: set[str] = set()
        self._current: set[str] = set()
        with suppress(OSError):
            self._earlier.update(self._path.read_text(encoding="ascii", errors="replace").split())

    @staticmethod
    def key(name: str, source: bytes, reading: bytes) -> str:
        return fingerprint(CODE, name, hashlib.sha256(source).digest(), hashlib.sha256(reading).digest())

    def __contains__(self, key: str) -> bool:
        return key in self._earlier

    def add(self, key: str) -> None:
        self._current.add(key)

    def save(self) -> None:
        """Only those added since it was opened."""
        if self._current == self._earlier:
            return
        with suppress(OSError):
            self._path.parent.mkdir(exist_ok=True)
            # A key that a kill or another writer cuts short matches nothing.
            self._path.write_text("\n".join(sorted(self._current)), encoding="ascii")
