"""Lets each mail that is read again meet the contest as it was when the mail first came.

When the lost robot stopped is unknown. So only what stamps prove counts as done: other mail is sent, perhaps for
the second time, and results do not become final on the strength of a protest period that may never have been.
"""

import logging
import sqlite3
from collections import defaultdict
from collections.abc import Generator
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

from robot.errors import ConfigError, cause_of
from robot.mail.parsing import parse_message
from robot.service.context import Robot
from robot.service.desk.alerts import warn_of_missed_ubns
from robot.service.desk.reviewing import LONGEST_DELAY
from robot.service.inbox.restoring.past import PastPost, PastRobot
from robot.service.inbox.restoring.reporting import finish_replay, has_lost_something
from robot.service.outbox.provenance.marks import MARK, Mark, read_mark
from robot.service.outbox.provenance.numbers import SERIES, Numbers
from robot.service.outbox.provenance.restores import Restore, being_replayed, save
from robot.service.outbox.provenance.stamps import Stage, Stamp, stamps_in
from robot.service.results.closing import advance
from robot.store.rows import StoredMessage

log = logging.getLogger(__name__)
_WAIT_FOR_A_MAILBOX = timedelta(hours=1)
_IN_FLIGHT = timedelta(minutes=10)  # mail of the robot's last known minutes may not have left
_SECOND = timedelta(seconds=1)
_SEARCHED_BYTES = 1 << 18
_MOST_MARKS = 50


def in_their_time(robot: Robot, messages: list[StoredMessage]) -> Generator[tuple[Robot, StoredMessage], None, None]:
    """Each message with the robot that is to handle it: after a restore, the robot of the moment when it came."""
    restore = being_replayed(robot.store)
    if restore is None:
        yield from ((robot, stored) for stored in messages)
        return
    states = [robot.mailbox_state(mailbox) for mailbox in robot.config.mailboxes]
    read = [it for it in states if it.read_by_wall_clock and it.read_by_wall_clock >= restore.made_by_wall_clock]
    has_tried = bool(read) or any(state.read_failing_since for state in states)
    # Mail gets its old numbers only if that of all mailboxes is handled together.
    if len(read) < len(states) and not (has_tried and _has_waited_enough(robot, restore)):
        yield from ((robot, stored) for stored in messages if stored.handed_over)
        return
    with ExitStack() as locks:
        for mailbox in robot.config.mailboxes:
            locks.enter_context(robot.store.lock(f"send {mailbox.address}"))
        replay = _Replay(robot, restore, messages)
        for stored in messages:
            yield replay.wind_to(stored), stored
        if read:
            finish_replay(robot)


def _has_waited_enough(robot: Robot, restore: Restore) -> bool:
    if restore.waiting_since is None:
        restore.waiting_since = datetime.now(UTC)
        save(robot.store, restore)
        log.warning("after the restore, mail waits up to an hour for every mailbox to be read")
    return datetime.now(UTC) - restore.waiting_since >= _WAIT_FOR_A_MAILBOX


class _Replay:
    def __init__(self, robot: Robot, restore: Restore, messages: list[StoredMessage]) -> None:
        self._robot, self._post = robot, PastPost(robot)
        self._stamps: dict[str, set[Stamp]] = defaultdict(set)
        self._unchecked: dict[int, list[Mark]] = {}  # by message
        for stored in messages:
            raw = robot.store.content(stored.blob)
            text = raw[:_SEARCHED_BYTES].decode("latin-1")
            if marks := self._marks_in(raw, text):
                self._unchecked[stored.id] = marks
            for stamp in (*stamps_in(robot, text), *(mark.stamp for mark in marks)):
                self._stamps[stamp.contest].add(stamp)
        begun = {stamp.since for stamps in self._stamps.values() for stamp in stamps if stamp.stage != Stage.OPEN}
        self._stages_begun, self._reached = begun, restore.read_at or datetime.min.replace(tzinfo=UTC)

    def wind_to(self, stored: StoredMessage) -> Robot:
        moment = min(max(stored.received, self._reached), self._robot.now())
        while (turning_point := self._next_turning_point(moment)) < moment:
            self._do_what_was_due(turning_point)
        self._do_what_was_due(moment)
        self._compare_numbers(self._marks_due(stored))
        return PastRobot(self._robot, moment)

    def _next_turning_point(self, latest: datetime) -> datetime:
        """Asked anew each time, since a mail may have moved a deadline."""
        points = {latest, *self._stages_begun}
        for contest in map(self._robot.contest, self._robot.config.contest_ids):
            points |= {contest.deadline + _SECOND, contest.deadline + LONGEST_DELAY}
        return min((point for point in points if point > self._reached), default=latest)

    def _marks_in(self, raw: bytes, text: str) -> list[Mark]:
        config, lowered = self._robot.config, text.lower()
        if not any(judge in lowered for name in config.contest_ids for judge in config.judges_of(name)):
            return []
        texts = MARK.findall(parse_message(raw).text)[:_MOST_MARKS]
        return [mark for it in texts if (mark := read_mark(self._robot, it))]

    def _marks_due(self, stored: StoredMessage) -> list[Mark]:
        """The mail's own, and those in later mail that were made before it came."""
        due = self._unchecked.pop(stored.id, [])
        for stored_id, marks in self._unchecked.items():
            due += [mark for mark in marks if mark.stamp.at < stored.received]
            self._unchecked[stored_id] = [mark for mark in marks if mark.stamp.at >= stored.received]
        return due

    def _compare_numbers(self, marks: list[Mark]) -> None:
        store = self._robot.store
        if not marks or not (restore := being_replayed(store)):
            return
        numbers = Numbers(store)
        for mark in marks:
            changed = restore.changed.setdefault(mark.stamp.contest, [])
            for series in SERIES:
                if mark.still_holds(numbers, series):
                    restore.proven[series] = max(restore.proven.get(series, 0), mark.series[series][0])
                    if series == "decisions":
                        restore.same_until = max(restore.same_until or mark.stamp.at, mark.stamp.at)
                elif series not in changed:
                    changed.append(series)
        save(store, restore)

    def _do_what_was_due(self, moment: datetime) -> None:
        robot, self._reached = self._robot, moment
        for contest in map(robot.contest, robot.config.contest_ids):
            self._send(contest.id, moment)
            if moment <= contest.deadline or self._was_still_open(contest.id, moment):
                continue
            may_finalise = self._was_final(contest.id, moment) and not has_lost_something(robot, contest.id)
            then = PastRobot(robot, moment, moment if may_finalise else contest.deadline + _SECOND)
            try:
                advance(then, contest)
                warn_of_missed_ubns(then, contest)
            except (sqlite3.OperationalError, OSError, ConfigError):
                raise
            except Exception as error:  # it must not keep the mail from being read; the judges hear of it later
                log.error("judging %s failed: %s", contest.id, cause_of(error))
            self._send(contest.id, moment)

    def _send(self, contest_id: str, moment: datetime) -> None:
        proven = [stamp.at - _IN_FLIGHT for stamp in self._stamps[contest_id]]
        proven += [stamp.since - _SECOND for stamp in self._stamps[contest_id] if stamp.stage == Stage.FINAL]
        if proven:
            self._post.send(contest_id, min(moment, max(proven)))

    def _was_still_open(self, contest_id: str, moment: datetime) -> bool:
        stamps = self._stamps[contest_id]
        if self._robot.state(contest_id).closed_at:
            return False
        if any(stamp.stage == Stage.OPEN and moment < stamp.at for stamp in stamps):
            return True
        closings = [stamp.since for stamp in stamps if stamp.stage in (Stage.CLOSED, Stage.RELEASED)]
        return bool(closings) and moment < min(closings)

    def _was_final(self, contest_id: str, moment: datetime) -> bool:
        return any(stamp.stage == Stage.FINAL and stamp.since <= moment for stamp in self._stamps[contest_id])
