"""Which of a station's logs counts, worked out afresh from the submissions and the judges' decisions."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from robot.decisions.kind import AboutLog, Kind
from robot.decisions.kinds.transcript import Transcript
from robot.formats.model import Finding
from robot.intake.decision import Decision, with_lateness
from robot.intake.subject import Arrival
from robot.judging.repairs.calls import TrueCalls
from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.register.decisions import in_force
from robot.store.database import Store
from robot.store.rows import Submission


class Version(Struct, frozen=True):
    submission: Submission
    decision: Decision  # as things stand now
    firm: bool  # it displaces what came before
    judged_at: datetime | None  # when a judge last decided on it
    transcript: int | None
    lines_arrived: datetime  # when these QSO lines first came
    other_names: frozenset[str] = frozenset()  # of a station whose call the judges have set
    is_shifted: bool = False  # the judges have moved its station's times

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


class History:
    """What one station, or all of them, has sent and what judges decided of it. The store is asked once."""

    def __init__(self, store: Store, contest: Contest, station: str | None = None) -> None:
        self._contest = contest
        decisions = in_force(store, contest.id, Kind)
        rulings = [ruling for it in decisions if (ruling := it.ruling())]
        self._calls = TrueCalls(rulings)
        self._ranked = {self._calls.station(ruling.call) for ruling in rulings if ruling.kind == "rank"}
        self._shifted = {self._calls.station(ruling.call) for ruling in rulings if ruling.kind == "shift"}
        self._decisions = [it for it in decisions if isinstance(it.what, AboutLog)]
        self._transcripts = {it.what.receipt: it for it in self._decisions if isinstance(it.what, Transcript)}
        if station is None:
            found = store.submissions.find(contest=contest.id)
        else:
            station = self._calls.station(station)
            found = store.submissions.find(contest=contest.id, station=sorted(self._calls.names(station)))
            if self._transcripts:
                found += [it for it in store.submissions.find(id=list(self._transcripts)) if it not in found]
        known = (self._under_true_call(self._as_transcribed(it)) for it in found)
        self._submissions = [it for it in known if station in (None, it.station)]
        self.versions = self._work_out()

    def add(self, submission: Submission) -> None:
        """Follows a row that has just been stored."""
        self._submissions.append(self._under_true_call(submission))
        self.versions = self._work_out()

    def _as_transcribed(self, submission: Submission) -> Submission:
        """A transcript in force says whose log a submission is, and what it holds."""
        recorded = self._transcripts.get(submission.id)
        if recorded is None or not isinstance(typed := recorded.what, Transcript):
            return submission
        whose = replace(submission, call=typed.call, station=station_of(typed.call))
        return replace(whose, category=typed.category, bands=typed.bands, qsos=typed.qsos)

    def _under_true_call(self, submission: Submission) -> Submission:
        call = self._calls.call(submission.call) if self._calls else submission.call
        return submission if call == submission.call else replace(submission, call=call, station=station_of(call))

    def _former_names(self, station: str) -> frozenset[str]:
        return frozenset(self._calls.names(station) - {station} if self._calls else ())

    def _work_out(self) -> list[Version]:
        """In the order of arrival at the mail server, whatever the order in which the robot found them."""
        stations = {submission.id: submission.station for submission in self._submissions}
        statuses = [(status, it.at) for it in self._decisions if (status := it.what.log_status())]
        first_seen: dict[tuple[str, str], datetime] = {}
        versions = []
        for submission in sorted(self._submissions, key=lambda it: (it.received, it.id)):
            arrival = Arrival(submission.received, submission.dated)
            decision, late = with_lateness(submission.timely_decision, self._contest, arrival)
            firm, judged_at = submission.faultless and not late, None
            for status, decided_at in statuses:
                is_earlier = stations.get(status.receipt) == submission.station and submission.id < status.receipt
                if status.receipt == submission.id or (status.with_earlier and is_earlier):
                    decision, firm, judged_at = status.becomes, status.becomes == "accepted", decided_at
            if decision == "checklog" and submission.station in self._ranked:
                decision = "accepted"
            arrived = first_seen.setdefault((submission.station, submission.lines_hash), submission.received)
            typed = self._transcripts.get(submission.id)
            transcript = typed.number if typed else None
            names = self._former_names(submission.station)
            is_shifted = submission.station in self._shifted
            versions.append(Version(submission, decision, firm, judged_at, transcript, arrived, names, is_shifted))
        return _with_displaced_senders_held(versions)


def versions_of(store: Store, contest: Contest, station: str | None = None) -> list[Version]:
    return History(store, contest, station).versions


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


class _Standing(dict[str, list[Version]]):
    """`get` also finds a station by a call that the judges have since corrected."""

    def get(self, station: str, default: Any = None, /) -> Any:
        if station in self:
            return self[station]
        return next((parts for parts in self.values() if parts and station in parts[0].other_names), default)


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
    return _Standing(sorted(parts.items()))


def _over(version: Version, earlier: list[Version]) -> list[Version]:
    if not earlier:
        return [version]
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
