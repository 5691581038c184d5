"""Finds the files of decisions, and carries out what they say."""

import re
import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from robot.decisions.kind import Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.repairing.proposals import gist
from robot.decisions.repairing.repair import Repair
from robot.errors import ConfigError
from robot.folders.decisions.records import FolderRecords, folder_kinds
from robot.folders.logs import is_decisions_file
from robot.judging.model import Ruling
from robot.judging.repairs.binding import fingerprint
from robot.radio.calls import station_of
from robot.rules.toml_file import read_text, read_toml, suggestion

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


def apply_files(paths: Sequence[Path], records: FolderRecords) -> list[Applied]:
    """Raises ConfigError with the file, the entry and the cause of each mistake."""
    applier = _Applier(records)
    files = [applier.apply(path) for path in paths]
    if applier.mistakes:
        raise ConfigError("\n".join([*applier.mistakes[:20], "Nothing was judged."]))
    return files


class _Applier:
    def __init__(self, records: FolderRecords) -> None:
        self.mistakes: list[str] = []
        self._records = records
        self._exported = {gist(ruling) for ruling in records.rulings}
        self._orders: dict[tuple[str, ...], tuple[Path, str]] = {}
        self._matters: dict[Ruling, tuple[Path, str, Ruling]] = {}

    def apply(self, path: Path) -> Applied:
        applied = Applied(path)
        for where, table in _tables(path):
            try:
                self._take(_written(where, table, path.name), applied)
            except (OrderError, _MistakeError) as mistake:
                self.mistakes.append(f"{where}: {mistake}")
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
            raise _MistakeError(f"it repeats {where}. Keep one of them.")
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
            raise _MistakeError(f"{other_place} decides the same thing otherwise. Keep one of them.")
        return other_path != path or ruling in self._exported


class _MistakeError(Exception):
    pass


def _tables(path: Path) -> list[tuple[str, dict[str, Any]]]:
    document = read_toml(path)
    tables = document.pop(HEADING, [])
    if document or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise ConfigError(
            f"{path}: `{next(iter(document), HEADING)}` stands outside any decision. "
            f"Each decision begins with the line [[{HEADING}]], with no # before it."
        )
    if len(tables) > MOST_DECISIONS:
        raise ConfigError(f"{path}: holds more than the limit of {MOST_DECISIONS} decisions.")
    rows = read_text(path).split("\n")
    starts = [number for number, row in enumerate(rows, 1) if _HEADING_LINE.match(row)]
    places = [f" (line {start})" for start in starts] if len(starts) == len(tables) else [""] * len(tables)
    for start in starts:
        _refuse_half_uncommented(path, rows, start)
    return [(f"{path}, decision {index + 1}{places[index]}", table) for index, table in enumerate(tables)]


def _refuse_half_uncommented(path: Path, rows: list[str], start: int) -> None:
    """A forgotten mark before `lines` would shift the whole log."""
    for number in range(start + 1, len(rows) + 1):
        row = rows[number - 1].strip()
        if not row or row.startswith("##") or "[[" in row:
            return
        if re.match(r"#\s*(?:lines|category)\s*=", row):
            raise ConfigError(f"{path}, line {number}: still begins with #. Take the mark away, or delete the line.")


def _written(where: str, table: dict[str, Any], judge: str) -> _Written:
    values = {key.lower(): _text(key, value) for key, value in table.items()}
    kinds, name = folder_kinds(), values.pop("kind", "").lower()
    if name not in kinds:
        cause = f"`{name}` is no kind of decision for a folder of logs." if name else "the line `kind = ` is missing."
        raise _MistakeError(f"{cause} {suggestion(name, kinds)}")
    arguments = {}
    for argument in kinds[name].arguments:
        key = "call" if argument.name == "log" and "log" not in values else argument.name
        arguments[argument.name] = values.pop(key, "")
    reason, stamp, judge = values.pop("reason", ""), values.pop(STAMP, ""), values.pop("judge", judge)
    for key in values:
        raise _MistakeError(f"`{name}` takes no `{key}`. {suggestion(key, [*arguments, 'reason', 'judge'])}")
    for argument in kinds[name].arguments:
        if not (arguments[argument.name] or argument.optional):
            raise _MistakeError(f"the line `{argument.name} = ` is missing: {argument.help}.")
    return _Written(where, Order(name, arguments, judge, reason), stamp)


def _text(key: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise _MistakeError(f'put the value of `{key}` in quotes: "like this".')
    if key.lower() in ("time", "value") and not isinstance(value, str):
        raise _MistakeError(f'put the value of `{key}` in quotes, which keep its sign: "like this".')
    return str(value).strip()
