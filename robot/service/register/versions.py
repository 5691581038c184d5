"""Which of a station's logs counts, worked out afresh from the submissions and the judges' decisions."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from robot.formats.model import Finding, Log
from robot.formats.reading import read_file
from robot.intake.decision import Decision, with_lateness
from robot.intake.entry import Entry, is_declared_checklog, make_entry, with_kept_bands
from robot.intake.subject import Arrival
from robot.judging.model import Ruling
from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.store import rows
from robot.store.database import Store
from robot.store.rows import StoredFile, Submission

EVERY_VERSION = "every-version"
_JUDGED_AS: dict[str, Decision] = {
    "admit": "accepted",
    "transcript": "accepted",
    "checklog": "checklog",
    "reject": "rejected",
}


class Version(Struct, frozen=True):
    submission: Submission
    decision: Decision  # as things stand now
    firm: bool  # it displaces what came before
    judged_at: datetime | None  # when a judge last decided on it
    transcript: int | None
    lines_arrived: datetime  # when these QSO lines first came

    @property
    def by_judge(self) -> bool:
        return self.judged_at is not None

    @property
    def bands(self) -> frozenset[str]:
        return frozenset(self.submission.bands.split())

    @property
    def has_log(self) -> bool:
        return bool(self.submission.lines_hash or self.transcript)

    @property
    def findings(self) -> list[Finding]:
        return msgspec.json.decode(self.submission.findings, type=list[Finding])


def versions_of(store: Store, contest: Contest, station: str | None = None) -> list[Version]:
    """In the order of arrival at the mail server, whatever the order in which the robot found them."""
    decisions = store.decisions.find(contest=contest.id, undone=False, kind=list(_JUDGED_AS))
    transcripts = {decision.target: decision for decision in decisions if decision.kind == "transcript"}
    submissions = _submissions(store, contest, station, transcripts)
    stations = {submission.id: submission.station for submission in submissions}
    first_seen: dict[tuple[str, str], datetime] = {}
    versions = []
    for submission in submissions:
        arrival = Arrival(submission.received, submission.dated)
        decision, late = with_lateness(submission.timely_decision, contest, arrival)
        firm, judged_at = submission.faultless and not late, None
        for ruled in decisions:
            covered = ruled.value == EVERY_VERSION and stations.get(ruled.target) == submission.station
            if ruled.target == submission.id or (covered and submission.id < ruled.target):
                decision, judged_at = _JUDGED_AS[ruled.kind], ruled.at
                firm = decision == "accepted"
        arrived = first_seen.setdefault((submission.station, submission.lines_hash), submission.received)
        transcript = transcripts[submission.id].id if submission.id in transcripts else None
        versions.append(Version(submission, decision, firm, judged_at, transcript, arrived))
    return _with_displaced_senders_held(versions)


def _submissions(
    store: Store, contest: Contest, station: str | None, transcripts: dict[int, rows.Decision]
) -> list[Submission]:
    """A transcript in force says whose log a submission is, and what it holds."""

    def as_transcribed(submission: Submission) -> Submission:
        if (typed := transcripts.get(submission.id)) is None:
            return submission
        whose = replace(submission, call=typed.call, station=station_of(typed.call))
        return replace(whose, category=typed.text, bands=typed.bands, qsos=int(typed.value))

    if station is None:
        found = store.submissions.find(contest=contest.id)
    else:
        found = store.submissions.find(contest=contest.id, station=station)
        found += store.submissions.find(id=list(transcripts), station__not=station) if transcripts else []
    wanted = (it for it in map(as_transcribed, found) if station in (None, it.station))
    return sorted(wanted, key=lambda it: (it.received, it.id))


def _with_displaced_senders_held(versions: list[Version]) -> list[Version]:
    """Once judges give a call to another address, what the first had sent meanwhile cannot win it back."""
    admitted: dict[str, Version] = {}
    for index, version in enumerate(versions):
        submission, winner = version.submission, admitted.get(version.submission.station)
        if version.judged_at:
            if version.firm and submission.timely_decision == "held":
                admitted[submission.station] = version
        elif winner and winner.judged_at and version.decision in ("accepted", "checklog"):
            is_rival = submission.sender != winner.submission.sender and submission.received <= winner.judged_at
            versions[index] = replace(version, decision="held", firm=False) if is_rival else version
    return versions


def standing(versions: Sequence[Version], held_by: datetime | None = None) -> dict[str, list[Version]]:
    """For each station the version that counts, followed by earlier ones whose bands it keeps.

    An undecided log that came by `held_by` stands in, as a check log, where the station has no other.
    """
    parts: dict[str, list[Version]] = defaultdict(list)
    readable = [version for version in versions if version.has_log and version.submission.station]
    for version in (version for version in readable if version.decision in ("accepted", "checklog")):
        earlier = parts[version.submission.station]
        if version.firm or not earlier or not earlier[0].firm:
            parts[version.submission.station] = _over(version, earlier)
    for version in (it for it in waiting(readable) if held_by and it.submission.received <= held_by):
        earlier = parts[version.submission.station]
        if not earlier or (earlier[0].decision, earlier[0].submission.sender) == ("held", version.submission.sender):
            parts[version.submission.station] = _over(version, earlier)
    return dict(sorted(parts.items()))


def _over(version: Version, earlier: list[Version]) -> list[Version]:
    parts, bands = [version], version.bands
    for old in earlier if bands else ():
        if not bands >= old.bands:
            parts.append(old)
            bands |= old.bands
    return parts


def waiting(versions: Sequence[Version]) -> list[Version]:
    """Held logs, but for those that their sender has since replaced. Nothing replaces a scan: it may be anyone's."""
    held = [version for version in versions if version.decision == "held"]

    def is_replaced(version: Version) -> bool:
        own = version.submission
        later = [
            it
            for it in versions
            if it.firm
            and (it.submission.station, it.submission.sender) == (own.station, own.sender)
            and it.submission.received > own.received
        ]
        return version.has_log and bool(later) and version.bands <= {band for it in later for band in it.bands}

    return [version for version in held if not is_replaced(version)]


def owner_of(versions: Sequence[Version]) -> Submission | None:
    """The submission that entered one station: the one that counts, or else the first that is only held or late."""
    could_count = (
        it for it in versions if it.has_log and it.submission.timely_decision != "rejected" and not it.by_judge
    )
    entered = next(iter(standing(versions).values()), None) or list(could_count)
    return entered[0].submission if entered else None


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
        Ruling(it.kind, it.call, it.value, it.target, it.text, it.judge, it.reason, it.at, it.bands)
        for it in store.decisions.find(contest=contest.id, undone=False)
        if it.kind in ("category", "disqualify", "penalty", "verdict", "oblast", "checklog")
        and not (it.kind == "checklog" and it.target)
    ]


def shown_categories(store: Store, contest: Contest, entries: dict[str, list[Version]]) -> dict[str, tuple[str, bool]]:
    """Each station's category as things stand, and whether it is a check log, without reading any log."""
    shown = {
        station: (parts[0].submission.category, parts[0].decision == "checklog") for station, parts in entries.items()
    }
    for ruling in (ruling for ruling in rulings_of(store, contest) if station_of(ruling.call) in shown):
        category, checklog = shown[station_of(ruling.call)]
        shown[station_of(ruling.call)] = (
            ruling.value if ruling.kind == "category" else category,
            checklog or ruling.kind == "checklog",
        )
    return shown
