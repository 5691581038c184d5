"""The protest period, and which protests are open."""

from datetime import datetime, timedelta

from robot.decisions.kinds.answer import Answer
from robot.decisions.kinds.close import Close
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.undelivered import missed_ubns, senders_of
from robot.service.register.decisions import in_force
from robot.store.rows import Protest


def protests_end(robot: Robot, contest: Contest) -> datetime | None:
    """The period runs from the last of the first UBNs, which a daily cap or a late admission may put off.

    For an entrant whom no UBN has reached, it runs from when the judges were told of that.
    """
    released, outbox = robot.state(contest.id).released_at, robot.store.outbox
    if released is None:
        return None
    starts = [released]
    last = outbox.first(contest=contest.id, purpose=Purpose.FIRST_UBN, state="sent", order="sent_at DESC")
    if last and last.sent_at:
        starts.append(last.sent_at)
    if outbox.count(contest=contest.id, purpose=Purpose.FIRST_UBN, state="queued", mailbox=senders_of(robot, contest)):
        starts.append(robot.now())
    if not robot.state(contest.id).final_at:
        starts += [missed.told_at or robot.now() for missed in missed_ubns(robot, contest) if missed.had_none]
    began = max(starts)
    return max(began, contest.deadline) + timedelta(days=contest.publishing.protest_days)


def takes_protests(robot: Robot, contest: Contest, received: datetime) -> bool:
    """From closing on, also while the UBNs wait, and again while a corrected edition is being made."""
    state, end = robot.state(contest.id), protests_end(robot, contest)
    if state.final_at:
        return False
    if end is None:
        return state.closed_at is not None and received > contest.deadline
    return received <= end or state.edition > 1


def awaits_signature(robot: Robot, contest: Contest) -> bool:
    state = robot.state(contest.id)
    return contest.publishing.sign_off and bool(state.released_at) and not state.final_at


def open_letters(robot: Robot, contest: Contest) -> list[Protest]:
    """Those that no judge has answered or closed, protests among them."""
    closed = {it.what.protest for it in in_force(robot.store, contest.id, Answer)}
    closed |= {it.what.letter for it in in_force(robot.store, contest.id, Close)}
    return [letter for letter in robot.store.protests.find(contest=contest.id) if letter.id not in closed]


def open_protests(robot: Robot, contest: Contest) -> list[Protest]:
    return [letter for letter in open_letters(robot, contest) if letter.holds_results]
