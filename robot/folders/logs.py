"""Reads a folder of logs, for judging without a mailbox."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from pathlib import Path

from msgspec import Struct

from robot.errors import RefusedError
from robot.folders.owners import Partners, under_call
from robot.folders.packing import packed
from robot.folders.sharing import map_on_two_cores
from robot.formats.failures import describe, own_failure
from robot.formats.limits import MAX_FILE_BYTES
from robot.formats.model import Finding, Log, Reading
from robot.formats.reading import read_file
from robot.intake.entry import Entry, entry_of_fitted
from robot.intake.fitting.logs import fit_to_exchange
from robot.intake.siblings import are_versions, follow_each_other, qsos_not_in, share_a_band_by_mistake
from robot.radio.calls import station_of
from robot.radio.minutes import ANOTHER_YEAR
from robot.rules.schema import Contest
from robot.rules.terms import period

# In a results folder, it lists what was written, so that the next run removes what is out of date and nothing else.
MANIFEST = ".written"
DECISIONS = "decisions.toml"
# Findings that bear on who is ranked, which the review repeats.
FOR_THE_REVIEW = ("folder-other-call", "folder-parts", "folder-left-out")
_FILES_WORTH_TWO_CORES = 10
_FEWEST_WORTH_TELLING = 3  # QSOs that only a spare file has


class _File(Struct, eq=False):
    """One of a station's logs."""

    log: Log
    fitted: Log  # to the contest's exchange
    label: str
    inside: int = 0  # its QSOs in the contest's period and on its bands
    bands: frozenset[str] = frozenset()
    shift: int = 0
    is_measured: bool = False


def read_path(path: Path) -> Reading:
    """A file past the size limit is refused without being read whole."""
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            data = file.read(MAX_FILE_BYTES + 1 if size > MAX_FILE_BYTES or not size else size)
    except OSError as error:
        return Reading(findings=[Finding("cannot-open", "error", path.name, values={"cause": error.strerror or ""})])
    return read_file(path.name, data)


def read_or_stop(path: Path) -> Reading:
    """A failure of the robot or its machine ends the command, since any answer would be a verdict on the file."""
    reading = read_path(path)
    if failure := own_failure(reading.findings):
        raise RefusedError(f"Nothing was decided: {describe(failure)}. Try again, or take {path} away and report it.")
    return reading


def is_decisions_file(path: Path) -> bool:
    """Notepad adds .txt to a name unasked."""
    return path.name.lower() in (DECISIONS, f"{DECISIONS}.txt") and path.is_file()


def files_in(folder: Path, skipped: Path) -> list[Path]:
    """Every file below the folder, but hidden ones, the judges' decisions and the results of an earlier judging."""
    if not folder.is_dir():
        raise RefusedError(f"{folder} is not a folder.")
    output = skipped.resolve()
    paths: list[Path] = []
    for path in sorted(path for path in folder.iterdir() if not path.name.startswith(".")):
        if path.is_file() and not is_decisions_file(path):
            paths.append(path)
        elif path.is_dir() and not path.is_symlink() and path.resolve() != output and not (path / MANIFEST).exists():
            paths += files_in(path, skipped)
    return paths


def read_entries(
    paths: Iterable[Path],
    contest: Contest,
    is_left_out: Callable[[Log], bool] = lambda _: False,
    meanwhile: Callable[[], None] = lambda: None,
) -> tuple[list[Entry], list[Finding]]:
    """One entry a station, and what the judges should know of the files that were left out or guessed at.

    `meanwhile` is done while a second process begins to read.
    """
    paths = list(paths)
    namesakes = Counter(path.name for path in paths)
    by_station: dict[str, list[_File]] = defaultdict(list)
    findings: list[Finding] = []

    def read(path: Path) -> tuple[Reading, list[_File]]:
        reading, has_namesake = read_or_stop(path), namesakes[path.name] > 1
        logs = [log for log in reading.logs if log.call]
        return reading, [_File(log, fit_to_exchange(log, contest), _label(log, path, has_namesake)) for log in logs]

    for reading, files in map_on_two_cores(read, paths, len(paths) >= _FILES_WORTH_TWO_CORES, {Log: packed}, meanwhile):
        for file in (file for file in files if not is_left_out(file.log)):
            by_station[station_of(file.log.call)].append(file)
        findings += [finding for finding in reading.findings if finding.severity != "info"]
        findings += _warnings(log for log in reading.logs if not log.call)
        findings += [Finding("folder-scan", "error", name) for name in reading.scans]
    partners = Partners(file.log for files in by_station.values() for file in files)
    findings += _give_to_owners(by_station, partners, contest)
    entries = []
    for _, files in sorted(by_station.items()):
        chosen = _choose(files, contest, partners) if len(files) > 1 else files
        parts = _further_parts(files, chosen)
        chosen = [*chosen, *parts]
        entries.append(entry := entry_of_fitted([file.fitted for file in chosen], contest))
        # As fitted, which may have rescued a line that the format's reader could not read.
        findings += _warnings(entry.logs)
        values: dict[str, str | int] = {"call": entry.call, "chosen": chosen[0].label, "category": entry.category}
        for spare in (file for file in files if file not in chosen):
            rivals = [file for file in chosen if file.bands & spare.bands] or chosen
            instead = ", ".join(file.label for file in rivals)
            about = values | {"chosen": instead, "spare": spare.label, "qsos": _lost_with(spare, chosen, contest)}
            code = "folder-left-out" if about["qsos"] else "folder-twice"
            findings.append(Finding(code, "error", spare.label, values=about))
        for part in (part for part in parts if not part.log.band):
            findings.append(Finding("folder-parts", "warning", part.label, values=values | {"spare": part.label}))
        if not entry.declared.name:
            findings.append(Finding("folder-category", "warning", chosen[0].log.file, values=values))
        if entry.read_as_utc:
            findings.append(Finding("read-as-utc", "warning", chosen[0].log.file))
    return entries, findings


def _warnings(logs: Iterable[Log]) -> list[Finding]:
    return [finding for log in logs for finding in log.findings if finding.severity != "info"]


def _label(log: Log, path: Path, has_namesake: bool) -> str:
    """A name by which a judge can tell the file from the others, in an archive or a subfolder too."""
    name = f"{path.parent.name}/{path.name}" if has_namesake else path.name
    return name if log.file == path.name else f"{name}/{log.file}"


def _give_to_owners(by_station: dict[str, list[_File]], partners: Partners, contest: Contest) -> list[Finding]:
    """A log written over a friend's keeps the friend's call, and one of the two stations would be dropped."""
    findings = []
    for station, files in sorted(by_station.items()):
        for file in files if len(files) > 1 else ():
            _measure(file, contest)
        in_doubt = [file for pair in _rivals(files) if not are_versions(pair[0].log, pair[1].log) for file in pair]
        owners = {file: partners.owner(file.log) for file in dict.fromkeys(in_doubt)}
        strangers = {file: call for file, call in owners.items() if station_of(call) != station}
        for file, call in strangers.items() if len(strangers) < len(files) else ():
            values: dict[str, str | int] = {"call": call, "stated": file.log.call, "spare": file.label}
            findings.append(Finding("folder-other-call", "warning", file.label, values=values))
            by_station[station].remove(file)
            log = under_call(file.log, call)
            by_station[station_of(call)].append(_File(log, fit_to_exchange(log, contest), file.label))
            if len(by_station[station]) == 1:
                break
    return findings


def _rivals(files: list[_File]) -> list[tuple[_File, _File]]:
    return [(one, other) for one, other in combinations(files, 2) if one.bands & other.bands]


def _further_parts(files: list[_File], chosen: list[_File]) -> list[_File]:
    """Spare files that repeat nothing: the rest of a log sent in parts, or a band under another's name."""
    parts: list[_File] = []
    for file in sorted((it for it in files if it.inside and it not in chosen), key=lambda it: (-it.inside, it.label)):
        rivals = [other.log for other in (*chosen, *parts) if other.bands & file.bands]
        if file.log.band:
            fits = all(share_a_band_by_mistake(file.log, log) for log in rivals)
        else:
            fits = all(log.file != file.log.file and follow_each_other(file.log, log) for log in rivals)
        if fits:
            parts.append(file)
    return parts


def _lost_with(spare: _File, chosen: list[_File], contest: Contest) -> int:
    """The contest's QSOs that only this file has. A line or two that a later version drops count for nothing."""
    minutes = period(contest)
    lost = sum(qso.minute + spare.shift in minutes for qso in qsos_not_in(spare.log, [it.log for it in chosen]))
    return lost if lost >= _FEWEST_WORTH_TELLING or 2 * lost > len(spare.log.qsos) else 0


def _measure(file: _File, contest: Contest) -> None:
    if file.is_measured:
        return
    file.is_measured = True
    log, minutes = file.log, period(contest)
    (shift,) = entry_of_fitted([file.fitted], contest).shifts
    inside = [qso.band for qso in log.qsos if qso.minute + shift in minutes and qso.band in contest.bands]
    file.inside, file.bands, file.shift = len(inside), frozenset([log.band] if log.band else inside), shift
    if log.qsos and all(abs(qso.minute + shift - minutes.start) >= ANOTHER_YEAR for qso in log.qsos):
        file.bands = frozenset()  # another year's file stands for no band of this one


def _choose(files: list[_File], contest: Contest, partners: Partners) -> list[_File]:
    """The files that hold the most QSOs inside the contest, with no band in two of them."""
    for file in files:
        _measure(file, contest)

    # A stranger's log under this call must not win by its length.
    has_rival = any(not are_versions(one.log, other.log) for one, other in _rivals(files))
    disowned = [file for file in files if has_rival and not partners.confirm(file.log)]

    def worth(chosen: Sequence[_File]) -> tuple[bool, int, bool, int]:
        in_right_format = all(file.log.format in contest.log.formats for file in chosen)
        is_confirmed = any(file not in disowned for file in chosen)
        inside = sum(file.inside for file in chosen)
        return is_confirmed, inside, in_right_format, sum(len(file.log.qsos) for file in chosen)

    by_name = sorted(files, key=lambda file: (file.log.file, file.log.band, file.log.source))
    if len({file.log.call for file in files}) > 1:
        # Of equals with and without /P, the one that the partners logged.
        by_name.sort(key=lambda file: -partners.calls_logged(file.log)[file.log.call])
    best_first = sorted(by_name, key=lambda file: worth([file]), reverse=True)
    # One file with all bands may beat each band's own file, and still hold less than they do together.
    plans = [_without_overlap(best_first), _without_overlap([file for file in best_first if len(file.bands) == 1])]
    chosen = max(filter(None, plans), key=worth, default=best_first[:1])
    # The first file decides the category, so one with no QSO in the contest goes last.
    return sorted(chosen, key=lambda file: (not file.inside, file.log.file, file.log.band))


def _without_overlap(best_first: list[_File]) -> list[_File]:
    chosen: list[_File] = []
    for file in best_first:
        if file.bands and not any(file.bands & other.bands for other in chosen):
            chosen.append(file)
    return chosen
