"""A submission's files: keeping them, and getting the same logs back."""

from collections.abc import Sequence

from robot.formats.model import Finding, Log
from robot.formats.reading import read_file
from robot.formats.rereading import freeze, likeliest_log, same_log, thaw
from robot.intake.entry import with_kept_bands
from robot.rules.schema import Contest
from robot.service.register.readings import RepeatedReadings
from robot.service.register.versions import Version, versions_of
from robot.store.database import Store
from robot.store.rows import StoredFile


def keep_logs(store: Store, submission: int, logs: Sequence[Log], transcript: int | None = None) -> None:
    blobs = {source: store.keep(source) for source in dict.fromkeys(log.source for log in logs)}
    for log in logs:
        reading = store.keep(freeze(log))
        store.files.add(StoredFile(submission, transcript, log.file, True, log.part, blobs[log.source], reading))


def files_of(store: Store, version: Version) -> list[StoredFile]:
    return store.files.find(submission=version.submission.id, transcript=version.transcript)


def logs_of(store: Store, parts: Sequence[Version], repeated: RepeatedReadings | None = None) -> list[Log]:
    logs: list[Log] = []
    for version in reversed(parts):
        found = [log or _stand_in(store, version, file) for file, log in _find_logs(store, version, repeated)]
        logs = with_kept_bands(found, logs)
    return logs


def keep_missing_readings(store: Store, contest: Contest) -> list[Version]:
    """Gives logs from a database of format 1 their readings. Returns those that today's reader cannot find again."""
    if store.contests.count(contest=contest.id, final_at__not=None):
        return []
    unread = {(file.submission, file.transcript) for file in store.files.find(is_log=True, reading=None)}
    lost = []
    for version in versions_of(store, contest) if unread else ():
        if version.decision == "rejected" or (version.submission.id, version.transcript) not in unread:
            continue
        found = _find_logs(store, version)
        with store.transaction():
            for file, log in found:
                if log and file.reading is None:
                    store.files.update(file, reading=store.keep(freeze(log)))
        if not all(log for _, log in found):
            lost.append(version)
    return lost


def _find_logs(
    store: Store, version: Version, repeated: RepeatedReadings | None = None
) -> list[tuple[StoredFile, Log | None]]:
    files = [file for file in files_of(store, version) if file.is_log]
    sources = {file.blob: store.content(file.blob) for file in files}
    frozen = [(file, store.content(file.reading)) for file in files if file.reading]
    accepted = {file.id: thaw(reading, sources[file.blob]) for file, reading in frozen}
    if repeated is None or len(accepted) < len(files):
        return _read_again(version, files, sources, accepted)
    keys = [repeated.key(file.name, sources[file.blob], reading) for file, reading in frozen]
    found: list[tuple[StoredFile, Log | None]] = [(file, accepted[file.id]) for file in files]
    if not all(key in repeated for key in keys):
        found = _read_again(version, files, sources, accepted)
        # The stored reading itself comes back if reading has failed, which may not happen the next time.
        if any(log is accepted[file.id] or log != accepted[file.id] for file, log in found):
            return found
    for key in keys:
        repeated.add(key)
    return found


def _read_again(
    version: Version, files: list[StoredFile], sources: dict[int, bytes], accepted: dict[int, Log]
) -> list[tuple[StoredFile, Log | None]]:
    submission = version.submission
    # The name matters too: an EDI file with no band in its header takes the one in its name.
    distinct = {(file.name, file.blob) for file in files}
    unclaimed = {(name, blob): read_file(name, sources[blob]).logs for name, blob in distinct}
    bands = set(version.bands)
    found: list[tuple[StoredFile, Log | None]] = []
    for file in files:
        candidates = unclaimed[file.name, file.blob]
        log: Log | None
        if file.reading:
            log = same_log(accepted[file.id], candidates)
        else:
            qsos = submission.qsos if len(files) == 1 else None
            log = likeliest_log(candidates, submission.call, file.part, bands, qsos)
        if log:
            candidates[:] = [other for other in candidates if other is not log]
            bands.discard(log.band)
        found.append((file, log))
    if not all(file.reading for file in files) and not _fits_receipt([log for _, log in found], version):
        return [(file, None) for file in files]
    return found


def _fits_receipt(logs: list[Log | None], version: Version) -> bool:
    """No fewer QSOs than the receipt gave, and no more than the lines that it named can explain."""
    gained = sum(len(log.qsos) for log in logs if log) - version.submission.qsos
    named = sum(1 + len(finding.more_lines) for finding in version.findings if finding.line)
    return all(logs) and 0 <= gained <= named


def _stand_in(store: Store, version: Version, file: StoredFile) -> Log:
    """An empty log of the right station, until the judges, who are told, enter a transcript."""
    lost = Finding("stored-log-lost", "error", file.name, for_judges=True)
    call, category = version.submission.call, version.submission.category
    return Log(file.name, "cabrillo", call, store.content(file.blob), findings=[lost], category=category)
