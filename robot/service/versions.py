"""Which of a station's logs counts, worked out afresh from the submissions and the judges' decisions."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

import msgspec
from msgspec import Struct

from robot.formats.model import Finding, Log
from robot.formats.reading import read_file
from robot.intake.decision import Decision, with_lateness
from robot.intake.entry import Entry, is_declared_checklog, make_entry, with_kept_bands
from robot.intake.subject import Arrival
from robot.judging.model import Ruling
from robot.rules.schema import Contest
from robot.store.database import Store
from robot.store.rows import DecisionKind, StoredFile, Submission

EVERY_VERSION = "every-version"
_JUDGED_AS: dict[DecisionKind, Decision] = {
    "admit": "accepted",
    "transcript": "accepted",
    "checklog": "checklog",
    "reject": "rejected",
}


class Version(Struct, frozen=True):
    submission: Submission
    decision: Decision  # as things stand now
    firm: bool  # it displaces what came before
    by_judge: bool
    transcript: int | None
    lines_arrived: datetime  # when these QSO lines first came

    @property
    def has_log(self) -> bool:
        return bool(self.submission.lines_hash or self.transcript)

    @property
    def findings(self) -> list[Finding]:
        return msgspec.json.decode(self.submission.findings, type=list[Finding])


def versions_of(store: Store, contest: Contest, station: str | None = None) -> list[Version]:
    """In the order of arrival at the mail server, whatever the order in which the robot found them."""
    only = {} if station is None else {"station": station}
    submissions = store.submissions.find(order="received, id", limit=-1, contest=contest.id, **only)
    decisions = store.decisions.find(contest=contest.id, undone=False, kind=list(_JUDGED_AS)) if submissions else []
    stations = {submission.id: submission.station for submission in submissions}
    first_seen: dict[tuple[str, str], datetime] = {}
    versions = []
    for submission in submissions:
        arrival = Arrival(submission.received, submission.dated)
        decision, late = with_lateness(submission.timely_decision, contest, arrival)
        firm, by_judge, transcript = submission.faultless and not late, False, None
        for ruled in decisions:
            covered = ruled.value == EVERY_VERSION and stations.get(ruled.target) == submission.station
            if ruled.target == submission.id or (covered and submission.id < ruled.target):
                decision, by_judge = _JUDGED_AS[ruled.kind], True
                firm = decision == "accepted"
                transcript = ruled.id if ruled.kind == "transcript" else transcript
        arrived = first_seen.setdefault((submission.station, submission.lines_hash), submission.received)
        versions.append(Version(submission, decision, firm, by_judge, transcript, arrived))
    return versions


def standing(versions: Sequence[Version], with_held: bool = False) -> dict[str, list[Version]]:
    """For each station the version that counts, followed by earlier ones whose bands it keeps.

    `with_held` lets an undecided log stand in as a check log where the station has no other.
    """
    parts: dict[str, list[Version]] = defaultdict(list)
    readable = [version for version in versions if version.has_log and version.submission.station]
    for version in (version for version in readable if version.decision in ("accepted", "checklog")):
        earlier = parts[version.submission.station]
        if version.firm or not earlier or not earlier[0].firm:
            bands = set(version.submission.bands.split())
            parts[version.submission.station] = [version]
            for old in earlier if bands else ():
                if not bands.issuperset(old.submission.bands.split()):
                    parts[version.submission.station].append(old)
                    bands.update(old.submission.bands.split())
    for version in waiting(readable) if with_held else ():
        earlier = parts[version.submission.station]
        if not earlier or (earlier[0].decision == "held" and earlier[0].submission.sender == version.submission.sender):
            parts[version.submission.station] = [version]
    return dict(sorted(parts.items()))


def waiting(versions: Sequence[Version]) -> list[Version]:
    """Held logs, but for those that their sender has since replaced by a good one."""
    replaced = {(it.submission.station, it.submission.sender): it.submission.received for it in versions if it.firm}
    return [
        version
        for version in versions
        if version.decision == "held"
        and replaced.get((version.submission.station, version.submission.sender), version.submission.received)
        <= version.submission.received
    ]


def files_of(store: Store, version: Version) -> list[StoredFile]:
    return store.files.find(submission=version.submission.id, transcript=version.transcript)


def logs_of(store: Store, parts: Sequence[Version]) -> list[Log]:
    logs: list[Log] = []
    for version in reversed(parts):
        files = [file for file in files_of(store, version) if file.is_log]
        logs = with_kept_bands([read_file(it.name, store.content(it.blob)).logs[it.part] for it in files], logs)
    return logs


def keep_logs(store: Store, submission: int, logs: Sequence[Log], transcript: int | None = None) -> None:
    blobs = {source: store.keep(source) for source in dict.fromkeys(log.source for log in logs)}
    for log in logs:
        store.files.add(StoredFile(submission, transcript, log.file, True, log.part, blobs[log.source]))


def entry_of(store: Store, contest: Contest, parts: Sequence[Version]) -> Entry:
    entry, current = make_entry(logs_of(store, parts), contest), parts[0]
    entry.arrived = current.lines_arrived
    if current.decision == "accepted" and current.by_judge:
        entry.checklog = is_declared_checklog(entry.category, contest)
    elif not current.firm:
        entry.checklog = True
    return entry


def rulings_of(store: Store, contest: Contest) -> list[Ruling]:
    """The decisions that bear on judging itself. One about a receipt number is not among them."""
    return [
        Ruling(it.kind, it.call, it.value, it.target, it.text, it.judge, it.reason, it.at)
        for it in store.decisions.find(contest=contest.id, undone=False)
        if it.kind in ("category", "disqualify", "penalty", "verdict", "oblast", "checklog")
        and not (it.kind == "checklog" and it.target)
    ]
