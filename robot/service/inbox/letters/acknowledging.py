"""What the sender of a letter is told."""

from datetime import timedelta

from msgspec.structs import replace

from robot.mail.message import Message
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.desk.protests import protests_end
from robot.service.inbox.letters.copies import asks_for_ubn
from robot.service.inbox.letters.origin import Origin
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Incoming
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import reply
from robot.service.register.versions import standing, versions_of
from robot.store.rows import Protest


def answer_forward(robot: Robot, incoming: Incoming, contest: Contest, letter: Protest) -> None:
    judge = Message(reply_to=incoming.message.passed_on_by)
    values = {"contest": contest, "letter": letter, "cases": Cases(robot, contest)}
    answer = write_letter(robot.words(contest), "forwarded-letter", **values)
    reply(robot, contest, incoming.stored.mailbox, judge, "notice", answer, purpose=Purpose.FORWARDED)


def acknowledge_protest(robot: Robot, incoming: Incoming, writing: Writing, protest: Protest | None) -> None:
    """Without a protest, it says that the time is over."""
    contest, call = writing.origin.contest, writing.call
    end = protests_end(robot, contest) or contest.deadline + timedelta(days=contest.publishing.protest_days)
    if protest and incoming.message.passed_on_by:
        protest = replace(protest, text="")  # a forward may hold a judge's remarks
    answer = write_letter(robot.words(contest, call), "protest-taken", contest=contest, protest=protest, end=end)
    purpose = Purpose.PROTEST if protest else Purpose.HELP
    reply(robot, contest, incoming.stored.mailbox, incoming.message, "notice", answer, purpose=purpose, call=call)


def _standing_calls(robot: Robot, incoming: Incoming, origin: Origin) -> list[str]:
    address, calls = incoming.message.reply_to.lower(), []
    for station, call in origin.own.items():
        parts = standing(versions_of(robot.store, origin.contest, station)).get(station)
        if parts and parts[0].submission.sender == address:
            calls.append(call)
    return calls


def acknowledge(robot: Robot, incoming: Incoming, writing: Writing, letter: Protest | None) -> None:
    message, origin, contest = incoming.message, writing.origin, writing.origin.contest
    if message.via_list and message.via_list not in incoming.mailbox.groups:
        return  # the mailbox may just be a member of some list, whose talk is not meant for the robot
    wants_ubn = writing.from_entrant and asks_for_ubn(writing)
    copy_went = bool(letter and letter.copies)
    standing_calls = _standing_calls(robot, incoming, origin)
    answer = write_letter(
        robot.words(contest, writing.call or next(iter(origin.own.values()), "")),
        "help",
        contest=contest,
        cloud=bool(message.cloud_links),
        from_judge=message.sender in robot.config.judges_of(contest.id),
        is_reply=bool(origin.own and origin.answered) or wants_ubn or copy_went or bool(standing_calls),
        standing_calls=standing_calls,
        is_open=incoming.stored.received <= contest.deadline,
        letter=letter,
        copy_went=copy_went,
        ubn_not_ready=wants_ubn and not robot.state(contest.id).released_at,
    )
    reply(robot, contest, incoming.stored.mailbox, message, "notice", answer, purpose=Purpose.HELP)
