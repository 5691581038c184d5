"""Finds the files of decisions, and carries out what they say."""

import re
import zlib
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from robot.decisions.kind import Kind
from robot.decisions.lists import single_orders
from robot.decisions.orders import Order, OrderError
from robot.decisions.repairing.proposals import gist
from robot.decisions.repairing.repair import Repair
from robot.errors import ConfigError
from robot.folders.decisions.records import FolderRecords, folder_kinds
from robot.folders.logs import is_decisions_file
from robot.judging.model import Ruling
from robot.judging.repairs.binding import fingerprint
from robot.radio.calls import station_of
from robot.rules.toml_file import read_text, read_toml
from robot.wording import Wording, wording

HEADING, STAMP = "decision", "stamp"
MOST_DECISIONS = 2000
_HEADING_LINE = re.compile(rf"\s*\[\[\s*{HEADING}\s*\]\]")
_FITS_NO_LINE = "-"  # as a fingerprint
_CALL_IS_SO_ALREADY = "repairs.cannot-same-call"


class Applied(Struct):
    path: Path
    decisions: list[Kind] = []
    lapsed: list[Kind] = []  # proposed for a log that has since been replaced
    repeated: int = 0  # in force already, by another file or by the export


class _Written(Struct, frozen=True):
    where: str
    order: Order
    stamp: str


def decision_files(given: Path | None, folders: Iterable[Path]) -> list[Path]:
    """Every one is applied, so that no edit goes unnoticed wherever the judge has made it."""
    found = [path for folder in folders if folder.is_dir() for path in sorted(folder.iterdir())]
    paths = [*([given] if given else []), *filter(is_decisions_file, found)]
    return list({path.resolve(): path for path in paths}.values())


def stamp_of(ruling: Ruling, records: FolderRecords) -> str:
    """It tells the log for which a repair was proposed, whatever lines or value the judge then gives the repair."""
    whole = replace(ruling, line=0, last_line=0, band="")
    marks = fingerprint(records.logs(station_of(ruling.call)), whole, records.contest)
    return f"{zlib.crc32(marks.encode()):08x}" if marks else ""


def apply_files(paths: Sequence[Path], records: FolderRecords, words: Wording | None = None) -> list[Applied]:
    """Raises ConfigError with the file, the entry and the cause of each mistake, in English and in these `words`."""
    applier = _Applier(records)
    files = [applier.apply(path) for path in paths]
    if not applier.mistakes:
        return files
    english = wording("en")
    languages = [english, words] if words and words.language != "en" else [english]
    rows = []
    for where, mistake in applier.mistakes[:20]:
        rows.append(f"{where}: " + "\n    ".join(mistake.worded(it) for it in languages))
    raise ConfigError("\n".join([*rows, " ".join(it.say("repairs.file-stopped") for it in languages)]))


class _Applier:
    def __init__(self, records: FolderRecords) -> None:
        self.mistakes: list[tuple[str, OrderError]] = []
        self._records = records
        self._exported = {gist(ruling) for ruling in records.rulings}
        self._orders: dict[tuple[str, ...], tuple[Path, str]] = {}
        self._shifts: dict[Ruling, tuple[Path, str]] = {}
        self._matters: dict[Ruling, tuple[Path, str, Ruling]] = {}

    def apply(self, path: Path) -> Applied:
        applied = Applied(path)
        try:
            tables = _tables(path)
        except _LineError as mistake:
            self.mistakes.append((f"{path}, line {mistake.line}" if mistake.line else str(path), mistake))
            return applied
        for where, table in tables:
            try:
                written = _written(where, table, path.name)
                for _, order in single_orders(written.order, folder_kinds()[written.order.kind].arguments):
                    self._take(replace(written, order=order), applied)
            except OrderError as mistake:
                self.mistakes.append((where, mistake))
        return applied

    def _take(self, written: _Written, applied: Applied) -> None:
        order, records = written.order, self._records
        # A judge may copy the file from one folder into the other, and a shift must not then count twice.
        words = (order.kind, *order.arguments.values())
        path, where = self._orders.setdefault(words, (applied.path, written.where))
        if path != applied.path:
            applied.repeated += 1
            return
        if where != written.where:
            raise OrderError("repairs.file-repeat", other=where)
        try:
            decision = records.check(order)
        except OrderError as error:
            if error.key != _CALL_IS_SO_ALREADY:
                raise
            applied.repeated += 1
            return
        ruling = decision.ruling()
        if ruling and self._is_in_force(ruling, applied.path, written.where):
            applied.repeated += 1
            return
        stamp_today = stamp_of(ruling, records) if ruling and written.stamp else ""
        if isinstance(decision, Repair) and stamp_today not in ("", written.stamp):
            decision = replace(decision, fingerprint=_FITS_NO_LINE)
            applied.lapsed.append(decision)
        else:
            applied.decisions.append(decision)
        records.record(decision, order.judge, order.reason)

    def _is_in_force(self, ruling: Ruling, path: Path, where: str) -> bool:
        other_path, other_place, other = self._matters.setdefault(replace(ruling, value=""), (path, where, ruling))
        if other_path != path and other != ruling:
            raise OrderError("repairs.file-otherwise", other=other_place)
        # Two shifts add up, so the same one in other words would count twice.
        same_path, same_place = (
            self._shifts.setdefault(ruling, (path, where)) if ruling.kind == "shift" else (path, where)
        )
        if same_path == path and same_place != where:
            raise OrderError("repairs.file-repeat", other=same_place)
        return other_path != path or ruling in self._exported


class _LineError(OrderError):
    """A mistake for which the whole file cannot be read."""

    def __init__(self, line: int, key: str, **values: object) -> None:
        super().__init__(key, **values)
        self.line = line


def _document(path: Path) -> dict[str, Any]:
    try:
        return read_toml(path)
    except ConfigError as error:
        found = re.search(r"not valid TOML: .*?at line (\d+)", str(error))
        if not found:
            raise
        number = int(found[1])
        row = read_text(path).split("\n")[number - 1].strip()
        setting = re.fullmatch(r"(\w+)\s*=\s*(.*)", row)
        if "overwrite" in str(error):
            raise _LineError(number, "repairs.file-key-twice", row=row) from None
        if setting:
            value = re.sub(r'["“”„«»]', "", setting[2]).replace("\\", "/")
            raise _LineError(number, "repairs.file-syntax", mended=f'{setting[1]} = "{value}"') from None
        raise _LineError(number, "repairs.file-prose", row=row[:60]) from None


def _tables(path: Path) -> list[tuple[str, dict[str, Any]]]:
    document = _document(path)
    tables = document.pop(HEADING, [])
    if document or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise _LineError(0, "repairs.file-outside", name=next(iter(document), HEADING))
    if len(tables) > MOST_DECISIONS:
        raise _LineError(0, "repairs.file-too-many", most=MOST_DECISIONS)
    rows = read_text(path).split("\n")
    starts = [number for number, row in enumerate(rows, 1) if _HEADING_LINE.match(row)]
    places = [f" (line {start})" for start in starts] if len(starts) == len(tables) else [""] * len(tables)
    for start in starts:
        _refuse_half_uncommented(rows, start)
    return [(f"{path}, decision {index + 1}{places[index]}", table) for index, table in enumerate(tables)]


def _refuse_half_uncommented(rows: list[str], start: int) -> None:
    """A forgotten mark before `lines` would shift the whole log."""
    for number in range(start + 1, len(rows) + 1):
        row = rows[number - 1].strip()
        if not row or row.startswith("##") or "[[" in row:
            return
        if re.match(r"#\s*(?:lines|category)\s*=", row):
            raise _LineError(number, "repairs.file-still-marked")


def _written(where: str, table: dict[str, Any], judge: str) -> _Written:
    values = {key.lower(): _text(key, value) for key, value in table.items()}
    kinds, name = folder_kinds(), values.pop("kind", "").lower()
    if name not in kinds:
        raise OrderError("repairs.file-kind", name=name, near=_nearest(name, kinds), choices=", ".join(kinds))
    arguments = {}
    for argument in kinds[name].arguments:
        key = "call" if argument.name == "log" and "log" not in values else argument.name
        arguments[argument.name] = values.pop(key, "")
    reason, stamp, judge = values.pop("reason", ""), values.pop(STAMP, ""), values.pop("judge", judge)
    for key in values:
        keys = [*arguments, "reason", "judge"]
        raise OrderError("repairs.file-key", name=name, given=key, near=_nearest(key, keys), choices=", ".join(keys))
    for argument in kinds[name].arguments:
        if not (arguments[argument.name] or argument.optional):
            raise OrderError("repairs.file-missing", name=argument.name)
    return _Written(where, Order(name, arguments, judge, reason), stamp)


def _text(key: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise OrderError("repairs.file-quotes", name=key, signed=False)
    if key.lower() in ("time", "value") and not isinstance(value, str):
        raise OrderError("repairs.file-quotes", name=key, signed=True)
    return str(value).strip()


def _nearest(word: str, known: Iterable[str]) -> str:
    return next(iter(get_close_matches(word, list(known), n=1)), "")
