"""Reads a folder of logs, for judging without a mailbox."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from robot.errors import RefusedError
from robot.formats.limits import MAX_FILE_BYTES
from robot.formats.model import Finding, Log, Reading
from robot.formats.reading import read_file
from robot.intake.entry import Entry, make_entry, split_by_entry
from robot.radio.calls import station_of
from robot.rules.schema import Contest

# In a results folder, it lists what was written, so that the next run removes what is out of date and nothing else.
MANIFEST = ".written"


def read_path(path: Path) -> Reading:
    """A file past the size limit is refused without being read whole."""
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            data = file.read(MAX_FILE_BYTES + 1 if size > MAX_FILE_BYTES or not size else size)
    except OSError as error:
        return Reading(findings=[Finding("cannot-open", "error", path.name, values={"cause": error.strerror or ""})])
    return read_file(path.name, data)


def files_in(folder: Path, skipped: Path) -> list[Path]:
    """Every file below the folder, but hidden ones and the results of an earlier judging."""
    if not folder.is_dir():
        raise RefusedError(f"{folder} is not a folder.")
    output = skipped.resolve()
    paths: list[Path] = []
    for path in sorted(path for path in folder.iterdir() if not path.name.startswith(".")):
        if path.is_file():
            paths.append(path)
        elif path.is_dir() and not path.is_symlink() and path.resolve() != output and not (path / MANIFEST).exists():
            paths += files_in(path, skipped)
    return paths


def read_entries(paths: Iterable[Path], contest: Contest) -> tuple[list[Entry], list[Finding]]:
    """One entry a station, and what the judges should know of the files that were left out or guessed at."""
    logs: list[Log] = []
    findings: list[Finding] = []
    for path in paths:
        reading = read_path(path)
        logs += [log for log in reading.logs if log.call]
        findings += [finding for finding in reading.findings if finding.severity != "info"]
        findings += [it for log in reading.logs for it in log.findings if it.severity != "info"]
        findings += [Finding("folder-scan", "error", name) for name in reading.scans]
    rivals: dict[str, list[list[Log]]] = defaultdict(list)
    for files in split_by_entry(sorted(logs, key=lambda log: log.source)):
        rivals[station_of(files[0].call)].append(files)
    entries = []
    for versions in rivals.values():
        chosen = max(versions, key=lambda files: _preference(files, contest))
        entries.append(entry := make_entry(chosen, contest))
        values: dict[str, str | int] = {"call": entry.call, "chosen": chosen[0].file, "category": entry.category}
        findings += [Finding("folder-twice", "error", it[0].file, values=values) for it in versions if it is not chosen]
        if not entry.declared.name:
            findings.append(Finding("folder-category", "warning", chosen[0].file, values=values))
        if entry.read_as_utc:
            findings.append(Finding("read-as-utc", "warning", chosen[0].file))
    return entries, findings


def _preference(files: Sequence[Log], contest: Contest) -> tuple[bool, int]:
    return files[0].format in contest.log.formats, sum(len(log.qsos) for log in files)
