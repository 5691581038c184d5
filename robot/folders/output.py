"""A results folder that is brought up to date while it is being read, with no more work than what has changed."""

import io
import os
import shutil
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct

from robot.folders.logs import MANIFEST
from robot.folders.parallel import in_parallel

_RECORDS = ".fingerprints"
_UNFINISHED = ".unfinished"
_BLOCK = 4096


class _Record(Struct, array_like=True):
    fingerprint: str = ""  # of what the file was made from; empty if it is made every time
    checksum: int = 0  # of its content, so that neither damage nor a kill can leave the fingerprint on other bytes


class OutputFolder:
    """A reader sees each file whole, old or new. Names are relative, and `finish` removes those not given again."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.scratch = path / _UNFINISHED / os.urandom(8).hex()
        self.scratch.mkdir(parents=True)
        self._stop_earlier_runs()  # before the lists are read, or a file that one adds meanwhile would stay
        self._earlier = _read_records(path / _RECORDS)
        self._current: dict[str, _Record] = {}
        self._listed: set[str] = set()
        with suppress(FileNotFoundError):
            self._listed.update((path / MANIFEST).read_text(encoding="utf-8", errors="replace").splitlines())

    def kept(self, name: str, fingerprint: str) -> bytes | None:
        """The file's content, if it was made from the same and is still as it was written. The file then stays."""
        record = self._earlier.get(name)
        if not record or not fingerprint or record.fingerprint != fingerprint:
            return None
        data = self._content(name)
        if data is None or zlib.crc32(data) != record.checksum:
            return None
        self._current[name] = record
        return data

    def write(self, name: str, data: bytes, fingerprint: str = "") -> None:
        if self._content(name) != data:
            self._replace(self._drafted(data), name)
        self._current[name] = _Record(fingerprint, zlib.crc32(data) if fingerprint else 0)

    def amend(self, name: str, data: bytes) -> None:
        """Replaces a file that `kept` has given with other content from the same sources."""
        self._replace(self._drafted(data), name)
        self._current[name] = _Record(self._current[name].fingerprint, zlib.crc32(data))

    def patch(self, name: str, earlier: bytes, data: bytes) -> None:
        """As `amend`, but in place, for a large file that is sound with any mix of the old bytes and the new."""
        is_latest_run = self.scratch.exists()
        if is_latest_run and len(data) == len(earlier) and _overwrite(self._path / name, earlier, data):
            self._current[name] = _Record(self._current[name].fingerprint, zlib.crc32(data))
        else:
            self.amend(name, data)

    def take(self, name: str, draft: Path) -> None:
        """Publishes a file that was written under `scratch`."""
        if self._content(name) != draft.read_bytes():
            self._replace(draft, name)
        self._current[name] = _Record()

    def announce(self, names: Iterable[str]) -> None:
        """Lists files before they appear, or one that a killed run has added would stay for ever."""
        if new := [name for name in names if name not in self._listed]:
            with (self._path / MANIFEST).open("a", encoding="utf-8") as manifest:
                manifest.write("".join(f"\n{name}\n" for name in new))

    def note(self, names: Iterable[str]) -> None:
        """These were written in place."""
        self._current |= dict.fromkeys(names, _Record())

    def on_two_cores(self, ours: Callable[[], None], theirs: Callable[[], None], worth_it: bool) -> None:
        """Both write to this folder; whatever else `theirs` does may be lost."""
        report = self.scratch / f"records-{os.urandom(8).hex()}"  # either side may share its work again

        def theirs_with_report() -> None:
            before = dict(self._current)
            theirs()
            news = {name: record for name, record in self._current.items() if record != before.get(name)}
            report.write_bytes(msgspec.json.encode(news))

        in_parallel(ours, theirs_with_report, worth_it)
        self._current |= msgspec.json.decode(report.read_bytes(), type=dict[str, _Record])

    def finish(self, in_scope: Callable[[str], bool]) -> None:
        """Removes the files in scope that only an earlier run wrote, and none of the user's own."""
        for name in self._listed.union(self._earlier).difference(self._current, [""]):
            if in_scope(name):
                self._remove(name)
            else:
                self._current[name] = self._earlier.get(name, _Record())
        records = dict(sorted(self._current.items()))
        self._drafted("\n".join(records).encode()).replace(self._path / MANIFEST)
        if any(record.fingerprint for record in records.values()):
            self._drafted(msgspec.json.encode(records)).replace(self._path / _RECORDS)
        else:
            (self._path / _RECORDS).unlink(missing_ok=True)
        shutil.rmtree(self.scratch.parent, ignore_errors=True)

    def _stop_earlier_runs(self) -> None:
        """The child of a killed run can write nothing without its drafts' folder, which a renaming takes at once."""
        for other in list(self.scratch.parent.iterdir()):
            if other != self.scratch:
                with suppress(OSError):
                    shutil.rmtree(other.rename(self.scratch / other.name))

    def _content(self, name: str) -> bytes | None:
        try:
            with io.FileIO(f"{self._path}/{name}") as file:  # half the time of Path.read_bytes, for thousands of files
                return file.readall()
        except OSError:
            return None

    def _drafted(self, data: bytes) -> Path:
        draft = self.scratch / str(os.getpid())
        draft.write_bytes(data)
        return draft

    def _replace(self, draft: Path, name: str) -> None:
        target = self._path / name
        self.announce([name])
        try:
            draft.replace(target)
        except OSError:
            target.parent.mkdir(parents=True, exist_ok=True)
            _move(draft, target)

    def _remove(self, name: str) -> None:
        path = self._path / name
        if "\0" in name or not path.resolve().is_relative_to(self._path.resolve()):
            return
        if path.is_file():
            path.unlink()
        with suppress(OSError):  # from the first folder that holds more
            for folder in Path(name).parents[:-1]:
                (self._path / folder).rmdir()


def _overwrite(path: Path, earlier: bytes, data: bytes) -> bool:
    """Only the blocks that differ. False if it cannot be written, or has another name that must keep its content."""
    try:
        if path.is_symlink() or path.stat().st_nlink > 1:
            return False
        with path.open("r+b") as file:
            for start in range(0, len(data), _BLOCK):
                block = data[start : start + _BLOCK]
                if not earlier.startswith(block, start):
                    file.seek(start)
                    file.write(block)
    except OSError:
        return False
    return True


def _move(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except OSError:
        # The folder is a link to another disk, or Windows has a reader on the file.
        shutil.copyfile(draft, target)


def _read_records(path: Path) -> dict[str, _Record]:
    try:
        return msgspec.json.decode(path.read_bytes(), type=dict[str, _Record])
    except (OSError, ValueError, msgspec.DecodeError):
        return {}
