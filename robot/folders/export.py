"""The organiser's archive: the judged logs, the rules and the decisions, which judge to the same results again."""

import hashlib
import re
import zlib
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from robot.errors import RefusedError
from robot.formats.failures import describe, own_failure
from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.formats.rereading import freeze, likeliest_log, same_log, thaw
from robot.intake.entry import Entry, make_entry
from robot.judging.model import Ruling
from robot.judging.repairs.model import as_sent
from robot.radio.calls import file_stem
from robot.radio.country_files import is_dat, read_table
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest

MANIFEST, RULES = "decisions.json", "contests.toml"
_FORMAT = 1


class Archive(Struct, frozen=True):
    """What an export holds beside the logs."""

    rules: dict[str, Any]
    rulings: list[Ruling] = []
    history: list[dict[str, Any]] = []  # every decision, the undone ones too; for people to read
    edition: int = 1  # more for final results that were reopened


class _File(Struct, omit_defaults=True):
    path: str
    name: str
    part: int
    reading: str = ""  # the path of the log as it was judged, which a later reader cannot change
    sha256: str = ""  # of the file; once somebody has edited that, the reading is out of date


class _Entry(Struct):
    call: str
    checklog: bool
    arrived: datetime | None
    files: list[_File]


class _Header(Struct):
    format: int


class _Manifest(_Header, omit_defaults=True):
    contest: str
    final: bool
    entries: list[_Entry]
    rulings: list[Ruling]
    history: list[dict[str, Any]]
    edition: int = 1


class Reloaded(Struct):
    contest: Contest
    entries: list[Entry]
    archive: Archive
    final: bool


def export_files(
    contest: Contest, entries: Sequence[Entry], archive: Archive, final: bool
) -> Iterator[tuple[str, bytes]]:
    for name, content in export_contents(contest, entries, archive, final):
        yield name, freeze(content) if isinstance(content, Log) else content


def export_contents(
    contest: Contest, entries: Sequence[Entry], archive: Archive, final: bool
) -> Iterator[tuple[str, bytes | Log]]:
    """A reading comes as its log, yet to be frozen."""
    import tomli_w

    listed = []
    for entry in map(as_sent, entries):
        files = []
        for number, log in enumerate(entry.logs, 1):
            suffix = {"cabrillo": "cbr", "edi": "edi", "adif": "adi", "table": "txt"}[log.format]
            path = f"logs/{file_stem(entry.call)}{f'.{number}' if len(entry.logs) > 1 else ''}.{suffix}"
            reading = f"readings/{path.removeprefix('logs/')}.z"
            files.append(_File(path, log.file, log.part, reading, hashlib.sha256(log.source).hexdigest()))
            yield path, log.source
            yield reading, msgspec.structs.replace(log, source=b"")
        listed.append(_Entry(entry.call, entry.checklog, entry.arrived, files))
    rules = {key: value for key, value in archive.rules.items() if key != "examples"}
    if contest.country_file:
        table = Path(contest.country_file)
        rules["country_file"] = "cty.dat" if is_dat(read_table(table)) else "cty.csv"
        yield rules["country_file"], table.read_bytes()
    yield RULES, tomli_w.dumps({contest.id: rules}).encode()
    manifest = _Manifest(_FORMAT, contest.id, final, listed, archive.rulings, archive.history, archive.edition)
    yield MANIFEST, msgspec.json.format(msgspec.json.encode(manifest))


def is_export(folder: Path) -> bool:
    return (folder / MANIFEST).is_file() and (folder / RULES).is_file()


def reload(folder: Path, contest_id: str) -> Reloaded:
    """An export, under the rules that it carries."""
    data = (folder / MANIFEST).read_bytes().removeprefix(b"\xef\xbb\xbf")
    try:
        if (version := msgspec.json.decode(data, type=_Header).format) > _FORMAT:
            raise RefusedError(f"{folder / MANIFEST} has format {version}, newer than this program's. Upgrade it.")
        manifest = msgspec.json.decode(data, type=_Manifest)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise RefusedError(f"{folder / MANIFEST} is damaged: {error}") from None
    if manifest.contest != contest_id:
        raise RefusedError(f"{folder} is an export of {manifest.contest}, not of {contest_id}.")
    rulebook = Rulebook(shipped_file=folder / RULES)
    contest = rulebook.get(contest_id)
    entries = [_entry(folder, listed, contest) for listed in manifest.entries]
    archive = Archive(rulebook.table(contest_id), manifest.rulings, manifest.history, manifest.edition)
    return Reloaded(contest, entries, archive, manifest.final)


def _entry(folder: Path, listed: _Entry, contest: Contest) -> Entry:
    logs: list[Log] = []
    for file in listed.files:
        log = _log(folder, file, listed.call, logs)
        if log is None:
            raise RefusedError(
                f"The export in {folder} is incomplete: {file.path} is missing or damaged, "
                f"or holds no log of {listed.call}."
            )
        logs.append(log)
    if not logs:
        raise RefusedError(f"{folder / MANIFEST} is damaged: {listed.call} has no files.")
    entry = make_entry(logs, contest)
    entry.checklog, entry.arrived = listed.checklog, listed.arrived
    return entry


def _log(folder: Path, file: _File, call: str, taken: list[Log]) -> Log | None:
    for path in filter(None, (file.path, file.reading)):
        if not (re.fullmatch(r"(logs|readings)/\w[\w.-]*", path) and (folder / path).is_file()):
            return None
    source = (folder / file.path).read_bytes()
    reading = read_file(file.name, source)
    found = [log for log in reading.logs if log not in taken]
    if not file.reading or file.sha256 != hashlib.sha256(source).hexdigest():
        if failure := own_failure(reading.findings):
            raise RefusedError(f"Nothing was judged: {describe(failure)}. That is no fault of {folder / file.path}.")
        return likeliest_log(found, call, file.part)
    try:
        return same_log(thaw((folder / file.reading).read_bytes(), source), found)
    except (zlib.error, msgspec.DecodeError):
        return None
