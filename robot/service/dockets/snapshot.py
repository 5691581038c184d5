"""The last judging of a contest, laid out so that a page reads only the part that it shows.

The file is only a cache: one that is missing, damaged or of another version is made again.
"""

import sqlite3
import time
from collections.abc import Iterable
from contextlib import closing
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec import Struct

from robot.formats.model import Finding
from robot.review import Item

Worded = dict[str, str]  # by language
Part = TypeVar("Part")
SUMMARY = "summary"
_REPLACE_TRIES = 50


class Quoted(Struct, array_like=True, gc=False):
    """A line of some log, as it was written."""

    call: str
    station: str
    number: int
    text: str
    minute: int
    copied_wrongly: tuple[str, ...] = ()  # words to mark; the two logs disagree in them
    sent_otherwise: tuple[str, ...] = ()
    band: str = ""  # if its station has a file for each


class QsoRow(Struct, array_like=True, gc=False):
    own: Quoted
    file: str  # its band or name, if the entry has several
    worked: str
    verdict: str
    credit: float
    points: float
    others: tuple[Quoted, ...] = ()  # the partner's line, or the one that this repeats
    reason: Worded | None = None  # as the UBN gives it
    is_nearby: bool = False  # the partner's log lacks the QSO, and `others` are what it has about that time
    is_overruled: bool = False
    is_removed: bool = False  # by the judges, with no cause named

    @property
    def place(self) -> str:
        """As the decision `verdict` takes it."""
        return f"{self.file}:{self.own.number}" if self.file else str(self.own.number)


class SheetDetail(Struct):
    arithmetic: str
    rows: list[QsoRow]
    claims: list[Quoted]  # others' lines with this station that its log lacks
    headers: list[tuple[str, str]]


class KeptLog(Struct):
    """Enough to read a dropped log again without the rest of its archive."""

    file: str
    source: bytes
    part: int
    call: str


class EntryRow(Struct, gc=False):
    station: str
    call: str
    category: str
    status: str
    qsos: int
    name: str = ""
    place: int | None = None
    confirmed: int | None = None
    score: float | None = None


class StandingRow(Struct, array_like=True):
    place: int | None
    station: str  # none for a team
    who: str
    score: float
    note: Worded  # its awards, or a team's members


class Standing(Struct):
    title: Worded
    rows: list[StandingRow]


class Summary(Struct, dict=True):
    inputs: str  # a hash of all that it was made from
    entries: list[EntryRow] = []
    standings: list[Standing] = []
    items: list[Item] | None = []  # None if the review failed
    doubts: list[list[Quoted]] = []
    unknown_oblasts: list[str] = []
    findings: list[Finding] = []  # about dropped files
    usual_day: date | None = None  # on which most logs begin, if that is outside the contest

    @cached_property
    def by_station(self) -> dict[str, EntryRow]:
        return {row.station: row for row in reversed(self.entries)}


def write_snapshot(path: Path, parts: Iterable[tuple[str, object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    with closing(sqlite3.connect(draft)) as connection:
        connection.execute("PRAGMA journal_mode = OFF")
        connection.execute("CREATE TABLE parts (name TEXT PRIMARY KEY, content BLOB)")
        encoded = ((name, msgspec.msgpack.encode(part)) for name, part in parts)
        connection.executemany("INSERT OR REPLACE INTO parts VALUES (?, ?)", encoded)
        connection.commit()
    for _ in range(_REPLACE_TRIES):
        try:
            draft.replace(path)
            return
        except PermissionError:  # on Windows, while a page reads it
            time.sleep(0.1)
    draft.replace(path)


class Snapshot:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._kept: tuple[object, Summary | None] = (None, None)

    def summary(self) -> Summary | None:
        try:
            status = self.path.stat()
        except FileNotFoundError:
            return None
        stamp, summary = self._kept
        if stamp != (status.st_mtime_ns, status.st_size):
            summary = self._part(SUMMARY, Summary)
            self._kept = ((status.st_mtime_ns, status.st_size), summary)
        return summary

    def sheet(self, station: str) -> SheetDetail | None:
        return self._part(f"sheet {station}", SheetDetail)

    def logs(self, station: str) -> list[KeptLog]:
        return self._part(f"logs {station}", list[KeptLog]) or []

    def table(self, name: str) -> bytes | None:
        return self._part(f"table {name}", bytes)

    def _part(self, name: str, kind: type[Part]) -> Part | None:
        try:
            with closing(
                sqlite3.connect(f"{self.path.absolute().as_uri()}?immutable=1&mode=ro", uri=True)
            ) as connection:
                row = connection.execute("SELECT content FROM parts WHERE name = ?", [name]).fetchone()
            return msgspec.msgpack.decode(row[0], type=kind) if row else None
        except (sqlite3.DatabaseError, msgspec.DecodeError):
            return None


def snapshot_of(home: Path, key: str) -> Snapshot:
    return Snapshot(home / "var" / "web" / "judged" / f"{key}.sqlite")
