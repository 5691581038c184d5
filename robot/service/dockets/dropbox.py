"""A folder of logs that a judge has dropped on the desk: `logs/`, `results/`, and `desk.json` with the decisions."""

import hashlib
import os
import re
import secrets
from collections.abc import Iterable
from datetime import date, datetime
from itertools import count
from pathlib import Path

import msgspec
from filelock import BaseFileLock
from msgspec import Struct
from msgspec.structs import replace

from robot.decisions.orders import OrderError
from robot.errors import ConfigError
from robot.formats.limits import MAX_MEMBERS, MAX_UNPACKED_BYTES, MEGABYTE
from robot.service.dockets.sifting import folders_of, worth_judging
from robot.store.database import lock
from robot.store.rows import Decision

FOLDERS = "var/folders"
_KEY = re.compile(r"folder\.[0-9a-f]{12}")  # no contest's ID has a full stop
_FORMAT = 1
_LONGEST_NAME = 200  # bytes
_WINDOWS_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_LITTER = ("thumbs.db", "desktop.ini", ".ds_store")


class _Header(Struct):
    format: int


class Journal(_Header):
    """This is a stored format."""

    contest: str
    owner: str  # a judge's address; none for the operator
    created: datetime
    day: date | None = None  # of the contest, if that is not the one in its rules
    decisions: list[Decision] = []
    is_put_away: bool = False
    left_out: dict[str, str] = {}  # versions of logs that the judges took out, by `version_key`, with their names
    origins: dict[str, str] = {}  # the subfolder that a file was dropped from, by its name here


class Dropbox:
    def __init__(self, home: Path, key: str) -> None:
        self.home, self.key, self.folder = home, key, home / FOLDERS / key
        self.logs, self.journal_path = self.folder / "logs", self.folder / "desk.json"

    @classmethod
    def find(cls, home: Path, key: str) -> "Dropbox | None":
        return cls(home, key) if _KEY.fullmatch(key) and cls(home, key).journal_path.is_file() else None

    @classmethod
    def create(cls, home: Path, contest_id: str, day: date | None, owner: str, now: datetime) -> "Dropbox":
        box = cls(home, f"folder.{secrets.token_hex(6)}")
        box.logs.mkdir(parents=True)
        box.save(Journal(_FORMAT, contest_id, owner, now, day))
        return box

    def lock(self) -> BaseFileLock:
        return lock(self.home / "var", self.key)

    def journal(self) -> Journal:
        data = self.journal_path.read_bytes()
        try:
            if (version := msgspec.json.decode(data, type=_Header).format) > _FORMAT:
                raise ConfigError(f"{self.journal_path} has format {version}, newer than this program's. Upgrade it.")
            return msgspec.json.decode(data, type=Journal)
        except msgspec.DecodeError as error:
            raise ConfigError(f"{self.journal_path} is damaged: {error}") from None

    def save(self, journal: Journal) -> None:
        write_whole(self.journal_path, msgspec.json.format(msgspec.json.encode(journal)))

    def files(self) -> dict[str, Path]:
        return {path.name: path for path in sorted(self.logs.iterdir()) if path.is_file() and path.name[0] != "."}

    def add(self, files: Iterable[tuple[str, bytes]]) -> int:
        """Says how many were new. Nothing is written over: a namesake gets a number, and judging chooses."""
        present = {name.lower(): path for name, path in self.files().items()}
        new: dict[str, tuple[str, bytes]] = {}
        origins: dict[str, str] = {}
        for sent_as, data in worth_judging(list(files)):
            if (name := _plain_name(sent_as)) and (free := _free_name(name, data, present, new)):
                new[free.lower()] = (free, data)
                origins[free] = "/".join(folders_of(sent_as)[1:])[-_LONGEST_NAME:]
        size = sum(path.stat().st_size for path in present.values()) + sum(len(data) for _, data in new.values())
        if len(present) + len(new) > MAX_MEMBERS or size > MAX_UNPACKED_BYTES:
            raise OrderError("desk.folder-full", files=MAX_MEMBERS, megabytes=MAX_UNPACKED_BYTES // MEGABYTE)
        for name, data in new.values():
            write_whole(self.logs / name, data, with_sync=False)
        journal = self.journal()
        self.save(replace(journal, origins={name: it for name, it in (journal.origins | origins).items() if it}))
        return len(new)

    def leave_out(self, name: str, source: bytes) -> None:
        """One version of a log, also one inside an archive. The file stays."""
        journal = self.journal()
        self.save(replace(journal, left_out=journal.left_out | {version_key(source): name}))

    def take_back(self, key: str) -> None:
        journal = self.journal()
        self.save(replace(journal, left_out={it: name for it, name in journal.left_out.items() if it != key}))

    def set_day(self, day: date | None) -> None:
        self.save(replace(self.journal(), day=day))

    def put_away(self, is_put_away: bool) -> None:
        self.save(replace(self.journal(), is_put_away=is_put_away))

    def take_out(self, names: Iterable[str]) -> int:
        """They move to `removed/`, where the operator can still find them."""
        paths = [path for name, path in self.files().items() if name in set(names)]
        aside = self.folder / "removed" / secrets.token_hex(4)
        for path in paths:
            aside.mkdir(parents=True, exist_ok=True)
            path.replace(aside / path.name)
        return len(paths)


def version_key(source: bytes) -> str:
    return hashlib.sha256(source).hexdigest()


def dropboxes(home: Path) -> list[Dropbox]:
    return [box for path in sorted((home / FOLDERS).glob("*")) if (box := Dropbox.find(home, path.name))]


def write_whole(path: Path, data: bytes, with_sync: bool = True) -> None:
    draft = path.with_name(f".{secrets.token_hex(4)}.new")
    with draft.open("wb") as file:
        file.write(data)
        if with_sync:
            file.flush()
            os.fsync(file.fileno())
    draft.replace(path)


def _plain_name(sent_as: str) -> str:
    """The last part of the path, as any system can store it. Empty for what a system itself leaves in folders."""
    name = re.split(r"[/\\]", sent_as)[-1]
    if name.lower() in _LITTER or name.startswith(("._", "~$")):
        return ""
    name = re.sub(r'[\x00-\x1f\x7f<>:"|?*]', "_", name).strip(" .") or "file"
    name = name.encode("utf-8", "replace")[-_LONGEST_NAME:].decode("utf-8", "ignore").lstrip(" .")
    return f"_{name}" if _WINDOWS_DEVICES.fullmatch(name) else name


def _free_name(name: str, data: bytes, present: dict[str, Path], new: dict[str, tuple[str, bytes]]) -> str:
    """Empty if the same file is there already."""
    for number in count(1):
        free = name if number == 1 else f"{Path(name).stem} ({number}){Path(name).suffix}"
        if free.lower() in new:
            held = new[free.lower()][1]
        elif free.lower() in present:
            held = present[free.lower()].read_bytes()
        else:
            return free
        if held == data:
            break
    return ""
