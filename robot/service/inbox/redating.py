"""What follows when a contest's dates are corrected after the robot has acted on the wrong ones."""

import logging
from datetime import timedelta

from robot.errors import ConfigError
from robot.formats.reading import read_file
from robot.intake.routing import current_contest, lies_in
from robot.rules.schema import Contest
from robot.service.context import LONG_AGO, Robot
from robot.service.outbox.queueing import withdraw
from robot.service.register.versions import versions_of
from robot.store.rows import ContestState, StoredMessage

log = logging.getLogger(__name__)
_ANOTHER_EDITION = timedelta(days=1)


def follow_dates(robot: Robot) -> None:
    with robot.store.lock("work"):
        for contest in map(robot.contest, robot.config.contest_ids):
            state = robot.state(contest.id)
            if not state.looked_back:
                with robot.store.transaction():
                    _take_up_earlier_mail(robot, contest)
                    robot.store.contests.update(state, looked_back=True)
            moved = abs(contest.start - state.start)
            if not moved and not (state.closed_at and robot.now() <= contest.deadline):
                continue
            was_told = bool(robot.store.results.count(contest=contest.id, mailed__not=""))
            if was_told and moved > _ANOTHER_EDITION:
                raise ConfigError(
                    f"{contest.id} began on {state.start:%Y-%m-%d} and its results are out, so its start cannot move. "
                    "Put the date back. A new edition needs an ID of its own, which `contest-robot init --start` adds."
                )
            with robot.store.transaction():
                if not was_told:
                    _reopen(robot, contest, state)
                if moved:
                    _start_anew(robot, contest, state)


def _take_up_earlier_mail(robot: Robot, contest: Contest) -> None:
    """Until a contest was configured, its mail went to the one before it, which refused the logs."""
    for mailbox in robot.config.mailboxes_of(contest.id):
        contests = [robot.contest(contest_id) for contest_id in mailbox.contests]
        since = contest.start - timedelta(microseconds=1)
        handled = {"mailbox": mailbox.address, "state": "done", "kind": ["log", "letter", "protest"]}
        for message in robot.store.messages.find(
            contest__not=contest.id, received__after=since, order="id", limit=-1, **handled
        ):
            is_current = current_contest(contests, message.received).id == contest.id
            if _was_meant_for(robot, contest, message, is_current and message.received <= contest.deadline):
                robot.store.messages.update(message, state="new", attempts=0)


def _was_meant_for(robot: Robot, contest: Contest, message: StoredMessage, came_in_its_time: bool) -> bool:
    store = robot.store
    sent = store.submissions.find(message=message.id)
    if any(it.contest == contest.id for it in sent):
        return False
    refused = [it.id for it in sent if it.timely_decision == "rejected"]
    for file in store.files.find(submission=refused, is_log=True):
        if lies_in(read_file(file.name, store.content(file.blob)).logs, contest):
            return True
    # A scan or a letter has no dates to go by, so it moves only from a contest that was over.
    former = store.contests.first(contest=message.contest)
    was_over = bool(former and former.final_at and former.final_at < message.received)
    return came_in_its_time and was_over and not any(it.lines_hash for it in sent)


def _reopen(robot: Robot, contest: Contest, state: ContestState) -> None:
    """No entrant has had a result, so nothing is lost by closing again when it is due."""
    if state.closed_at:
        log.warning("%s is open again, since its dates have changed", contest.id)
        robot.store.contests.update(state, closed_at=None, released_at=None, final_at=None, published_inputs="")


def _start_anew(robot: Robot, contest: Contest, state: ContestState) -> None:
    is_current = robot.now() - contest.deadline <= LONG_AGO
    if not state.may_send:
        withdraw(robot, contest)
    robot.store.contests.update(state, start=contest.start, may_send=state.may_send or is_current)
    for message in refused_messages(robot, contest):
        if message.received >= contest.start:
            robot.store.messages.update(message, state="new")


def refused_messages(robot: Robot, contest: Contest) -> list[StoredMessage]:
    """Messages that the robot alone has turned away, and that may fare better under corrected rules."""
    versions = versions_of(robot.store, contest)
    settled = {it.submission.message for it in versions if it.decision != "rejected" or it.by_judge}
    refused = robot.store.messages.find(contest=contest.id, state="done", kind="log")
    early = robot.store.messages.find(state="done", kind="early")
    return [message for message in (*refused, *early) if message.id not in settled]
