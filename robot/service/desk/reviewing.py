"""The review of a served contest, from the logs and decisions so far."""

import hashlib
import logging
from datetime import datetime, timedelta
from functools import cached_property

import msgspec

from robot.collecting import collector_paused
from robot.decisions.editions import Draft
from robot.decisions.kinds.editions.leave import Leave
from robot.errors import RobotError, cause_of
from robot.intake.entry import Entry
from robot.judging.contest import judge
from robot.judging.model import Results
from robot.reports.review import review_csv
from robot.review import Item, Refused, review
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.register.decisions import in_force, rulings_of
from robot.service.register.entries import entry_of
from robot.service.register.readings import RepeatedReadings
from robot.service.register.versions import Version, standing, versions_of
from robot.store.rows import StoredReview

log = logging.getLogger(__name__)
# Results wait this long at most for the judges, for a folder that cannot be read, or after a restore.
LONGEST_DELAY = timedelta(hours=48)


def hash_of(*inputs: object) -> str:
    return hashlib.sha256(msgspec.json.encode(inputs, order="deterministic")).hexdigest()


class Judging:
    """The contest as it stands. It is judged only if that is asked for, and then once."""

    def __init__(self, robot: Robot, contest: Contest, versions: list[Version]) -> None:
        self._robot, self._contest, self._versions = robot, contest, versions
        # A log held after closing counts for nothing until a judge has seen it: its sender may have read the UBNs.
        self.entries = standing(versions, robot.state(contest.id).closed_at or robot.now())
        self.rulings = rulings_of(robot.store, contest)
        self.identities = [
            (it.submission.id, it.decision, it.firm, it.by_judge, it.transcript, it.lines_arrived)
            for parts in self.entries.values()
            for it in parts
        ]

    @cached_property
    def results(self) -> Results:
        with collector_paused():
            return judge(self._contest, self._judged, self.rulings)

    @cached_property
    def items(self) -> list[Item] | None:
        """None if the review failed, which must stop neither a digest nor closing."""
        try:
            return self._kept_review()
        except Exception as error:
            log.error("the review of %s failed: %s", self._contest.id, cause_of(error))
            log.debug("its traceback", exc_info=True)
            return None

    def open_items(self) -> list[Item] | None:
        """Without those that the judges have left as they are."""
        left = {it.what.key for it in in_force(self._robot.store, self._contest.id, Leave)}
        return None if self.items is None else [item for item in self.items if item.key not in left]

    def draft(self) -> Draft:
        state = self._robot.state(self._contest.id)
        stamp = draft_stamp(self._robot, self._contest)
        return Draft(state.edition, bool(state.final_at), stamp, hash_of(self._contest, self.identities, self.rulings))

    @cached_property
    def _judged(self) -> list[Entry]:
        store = self._robot.store
        repeated = RepeatedReadings(store, self._contest.id)
        entries = [entry_of(store, self._contest, parts, repeated) for parts in self.entries.values()]
        repeated.save()
        return entries

    def _kept_review(self) -> list[Item]:
        """It is stored, so that neither a poll nor a judge's answer has to judge again."""
        store, contest, refused = self._robot.store, self._contest, self._refused()
        inputs = hash_of(contest, self.identities, self.rulings, refused)
        kept = store.reviews.first(contest=contest.id)
        if kept and kept.inputs == inputs:
            return msgspec.json.decode(kept.items, type=list[Item])
        items = review(self.results, self._judged, self.rulings, refused)
        review_csv(items, self._robot.words(contest), contest)  # what cannot be worded fails here, not in a mail
        encoded = msgspec.json.encode(items).decode()
        with store.transaction():
            if kept := store.reviews.first(contest=contest.id):
                store.reviews.update(kept, inputs=inputs, items=encoded)
            else:
                store.reviews.add(StoredReview(contest.id, inputs, encoded))
        return items

    def _refused(self) -> list[Refused]:
        """Stations whose last log the robot refused. The review drops those that have an entry all the same."""
        words, refused = self._robot.words(self._contest), []
        for version in {it.submission.station: it for it in self._versions if it.submission.station}.values():
            if version.decision == "rejected" and not version.by_judge:
                errors = [words.finding(it, self._contest) for it in version.findings if it.severity == "error"]
                refused.append(Refused(version.submission.call, " ".join(errors[:1])))
        return refused


def open_items(robot: Robot, contest: Contest) -> list[Item]:
    """What waits for the judges, the gravest first. `decide accept` and `decide leave` take an item's call and key."""
    items = Judging(robot, contest, versions_of(robot.store, contest)).open_items()
    if items is None:
        raise RobotError(f"The review of {contest.id} failed. The robot's log says why.")
    return items


def draft_stamp(robot: Robot, contest: Contest) -> str:
    """Stands for the results as they were last shown to the judges."""
    rows = robot.store.results.find(contest=contest.id, summary__not="", order="station")
    return hash_of(robot.state(contest.id).edition, [(row.call, row.summary) for row in rows])[:8]


def review_wait_ends(contest: Contest) -> datetime:
    return contest.deadline + LONGEST_DELAY
