"""The protest period, and which protests are open."""

from datetime import datetime, timedelta

from robot.decisions.kinds.answer import Answer
from robot.decisions.kinds.close import Close
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.undelivered import missed_ubns, senders_of
from robot.service.register.decisions import in_force
from robot.store.rows import Note, Protest

_TIME_TO_ACT = timedelta(hours=6)  # on a letter that the robot did not take for a protest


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
    """Once the period is over, also those of its other letters that the judges have not had the time to read."""
    letters = open_letters(robot, contest)
    unread = _unread_letters(robot, contest) if letters else set()
    return [letter for letter in letters if letter.holds_results or letter.id in unread]


def _unread_letters(robot: Robot, contest: Contest) -> set[int]:
    state, end = robot.state(contest.id), protests_end(robot, contest)
    if state.final_at or state.edition > 1 or end is None or robot.now() <= end:
        return set()
    in_time = {letter.id for letter in robot.store.protests.find(contest=contest.id, received__upto=end)}
    notes = robot.store.notes.find(contest=contest.id, letter__after=0)
    return {note.letter for note in notes if note.letter in in_time and _is_news_to_judges(robot, note)}


def _is_news_to_judges(robot: Robot, note: Note) -> bool:
    if not note.digested:
        return True
    # It went with the first digest or gathered mail that was written after it.
    carrier = robot.store.outbox.first(
        contest=note.contest,
        purpose=[Purpose.LETTERS, Purpose.DIGEST],
        state=["sent", "queued"],
        queued_at__after=note.at - timedelta(seconds=1),
        order="queued_at, sent_at DESC",
    )
    if carrier is None:
        return False  # there is no judge whom mail reaches
    return carrier.sent_at is None or robot.now() < carrier.sent_at + _TIME_TO_ACT
