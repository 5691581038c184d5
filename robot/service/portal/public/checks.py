"""The receipt that a mail with these files would get. Nothing is stored, and no one else's log is looked at."""

import logging
import threading
import traceback
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime
from typing import NamedTuple

from robot.errors import RobotError
from robot.formats.containers.parent_process import parts_of
from robot.formats.failures import own_failure
from robot.formats.kinds import kind_of
from robot.formats.limits import MEGABYTE
from robot.formats.model import Log, Reading
from robot.formats.reading import read_files
from robot.intake.checking import outcomes_of
from robot.intake.decision import Outcome
from robot.intake.entry import split_by_entry
from robot.intake.mending.drafts import File
from robot.intake.routing import current_contest, route
from robot.intake.subject import Arrival
from robot.rules.schema import Contest
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.queueing import working_mailbox
from robot.service.portal.portal import Portal

log = logging.getLogger(__name__)
LARGEST = 4 * MEGABYTE  # all the files together, and again when unpacked
MOST_FILES = 20  # and as many logs in them
_AT_ONCE, _WAITING = 2, 2  # half of the server's threads stay free for the other pages
_WAIT_SECONDS = 15
_PAST_A_LIMIT = ("archive-too-large", "unpack-too-slow", "unpack-out-of-memory")


class StoppedError(RobotError):
    """No verdict on the log. `cause` names a message of wording/*/public.toml, after `stopped-`."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


class Verdict(NamedTuple):
    contest: Contest
    outcome: Outcome


class Check(NamedTuple):
    files: list[File]
    reading: Reading
    verdicts: list[Verdict]
    mailbox: Mailbox | None  # to which they should be sent
    at: datetime
    others: list[File]  # those that gave no log, such as a scan or a note

    @property
    def contest(self) -> Contest:
        return self.verdicts[0].contest

    @property
    def is_rejected(self) -> bool:
        return any(verdict.outcome.decision == "rejected" for verdict in self.verdicts)

    @property
    def others_in_archives(self) -> list[str]:
        """Mending unpacks only the logs, and leaves these behind."""
        skipped = [finding.file for finding in self.reading.findings if finding.file]
        loose = {name for name, _ in self.files} | {log.file for log in self.reading.logs}
        return [name for name in dict.fromkeys([*self.reading.scans, *skipped]) if name not in loose]

    @property
    def calls_sent_twice(self) -> list[str]:
        """Of each, only one log would count."""
        counts = Counter((contest.id, outcome.call) for contest, outcome in self.verdicts if outcome.call)
        return [call for (_, call), count in counts.items() if count > 1]


class Checker:
    def __init__(self, portal: Portal) -> None:
        self._portal = portal
        self._places = threading.Semaphore(_AT_ONCE + _WAITING)
        self._turns = threading.Semaphore(_AT_ONCE)

    @contextmanager
    def turn(self) -> Iterator[None]:
        """All work on a visitor's files is done within one."""
        if not self._places.acquire(blocking=False):
            raise StoppedError("busy")
        has_turn = self._turns.acquire(timeout=_WAIT_SECONDS)
        try:
            if not has_turn:
                raise StoppedError("busy")
            yield
        except RobotError:
            raise
        except Exception as error:
            # Without the error's own words, which may quote the log.
            where = "".join(traceback.format_tb(error.__traceback__))
            log.error("checking a log failed with %s:\n%s", type(error).__name__, where)
            raise StoppedError("failed") from None
        finally:
            self._places.release()
            if has_turn:
                self._turns.release()

    def check(self, files: Sequence[File], chosen: Contest | None, at: datetime) -> Check:
        """With a mailbox, `chosen` only says which one: there each log finds its contest as a mailed one does."""
        (reading, others), robot = _read(files), self._portal.robot
        if robot is None:
            if chosen is None:
                raise StoppedError("no-contest")
            verdicts = [Verdict(chosen, outcome) for outcome in outcomes_of(reading, chosen)]
            return Check(list(files), reading, verdicts, None, at, others)
        served = [robot.contest(contest_id) for contest_id in robot.config.contest_ids]
        mailbox = working_mailbox(robot, chosen or _contest_for(robot, reading.logs, served, at))
        contests = [contest for contest in served if contest.id in mailbox.contests]
        return Check(list(files), reading, list(_verdicts(robot, reading, contests, at)), mailbox, at, others)


def _verdicts(robot: Robot, reading: Reading, contests: list[Contest], at: datetime) -> Iterator[Verdict]:
    routed = [_contest_for(robot, logs, contests, at) for logs in split_by_entry(reading.logs) or [[]]]
    for contest in {it.id: it for it in routed}.values():

        def is_meant(logs: list[Log], contest_id: str = contest.id) -> bool:
            return _contest_for(robot, logs, contests, at).id == contest_id

        arrival = Arrival(at, at, results_final=robot.state(contest.id).final_at is not None)
        yield from (Verdict(contest, outcome) for outcome in outcomes_of(reading, contest, arrival, is_meant))


def _contest_for(robot: Robot, logs: list[Log], contests: list[Contest], at: datetime) -> Contest:
    """As in the inbox, the open contest answers for one that is over."""
    current = current_contest(contests, at)
    routed = route(logs, contests) or current
    state = robot.state(routed.id)
    return current if at <= current.deadline and (state.final_at or not state.may_send) else routed


def _read(files: Sequence[File]) -> tuple[Reading, list[File]]:
    if not files:
        raise StoppedError("no-file")
    if len(files) > MOST_FILES:
        raise StoppedError("too-many")
    _check_size(files)
    whole, others = Reading(), []
    for file, reading in zip(files, read_files(files), strict=True):
        others += [] if reading.logs else [file]
        whole.logs += reading.logs
        whole.scans += reading.scans
        whole.findings += reading.findings
    if failure := own_failure(whole.findings):
        log.error("checking a log failed: %s", failure.code)
        raise StoppedError("failed")
    if len(whole.logs) > MOST_FILES:
        raise StoppedError("too-many")
    return whole, others


def _check_size(files: Sequence[File]) -> None:
    """Archives are measured first. A mail's may hold a whole contest, and reading that would stall the pages."""
    room = LARGEST
    for name, data in files:
        if kind_of(name, data) in ("text", "binary", "scan"):
            room -= len(data)
            continue
        with closing(parts_of(name, data)) as parts:
            for part in parts:
                room -= len(part.text)
                if room < 0 or (part.finding and part.finding.code in _PAST_A_LIMIT):
                    raise StoppedError("too-large")
    if room < 0 or sum(len(data) for _, data in files) > LARGEST:
        raise StoppedError("too-large")
