"""What follows when a contest's dates are corrected after the robot has acted on the wrong ones."""

import logging
from datetime import timedelta

from robot.errors import ConfigError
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
