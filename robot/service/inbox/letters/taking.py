"""What follows from a person's words, once any logs beside them have been answered."""

from robot.reports.letters import write_letter
from robot.service.context import Robot
from robot.service.desk.letters import tell_of_protest
from robot.service.desk.protests import protests_end, takes_protests
from robot.service.inbox.letters.copies import asks_for_ubn, send_copies
from robot.service.inbox.letters.courtesy import DISPUTE
from robot.service.inbox.letters.filing import file_letter, keep_for_transcript, note_letter
from robot.service.inbox.letters.withdrawing import withdraw_if_asked
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Contents, Incoming
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import reply
from robot.store.rows import Protest


def take_writing(robot: Robot, incoming: Incoming, writing: Writing, contents: Contents, has_receipt: bool) -> bool:
    """Says whether it is a protest. No cap on replies bears on what the judges get."""
    contest, message = writing.origin.contest, incoming.message
    if _was_filed(robot, incoming, writing):
        return False
    is_in_time = writing.from_entrant and takes_protests(robot, contest, incoming.stored.received)
    # A mended log in reply to a UBN disputes it without a word.
    disputes_by_log = is_in_time and has_receipt and writing.origin.answers_result
    if not (writing.says_something or writing.files or disputes_by_log):
        if not has_receipt:
            robot.note(contest.id, "letter", message.sender, writing.text, writing.call)
            if not (writing.from_entrant and robot.state(contest.id).released_at):
                _acknowledge(robot, incoming, writing, None)
        return False

    letter = file_letter(robot, incoming, writing, holds_results=is_in_time)
    if contents.scans and not has_receipt:
        keep_for_transcript(robot, incoming, letter, contents)
    withdrawal = withdraw_if_asked(robot, incoming, writing)
    served = [] if has_receipt or withdrawal else send_copies(robot, incoming, writing)
    robot.store.protests.update(letter, withdrawal=withdrawal.id if withdrawal else 0, copies=", ".join(set(served)))
    is_dispute = bool(DISPUTE.search(writing.text))
    is_answered = bool(withdrawal) or (message.reply_to.lower() in served and not is_dispute)

    if is_in_time:
        if not is_answered:
            _acknowledge_protest(robot, incoming, writing, letter)
        if not tell_of_protest(robot, contest, letter):
            note_letter(robot, letter, "letter")
    elif writing.from_entrant and robot.state(contest.id).released_at and (is_dispute or writing.origin.answers_result):
        note_letter(robot, letter, "late-protest")
        if not is_answered:
            _acknowledge_protest(robot, incoming, writing, None)
    else:
        note_letter(robot, letter, "comment" if has_receipt else "letter")
        if not is_answered and not has_receipt:
            _acknowledge(robot, incoming, writing, letter)
    return is_in_time


def _was_filed(robot: Robot, incoming: Incoming, writing: Writing) -> bool:
    """A mail is handled again when the rules have changed."""
    return bool(robot.store.protests.count(message=incoming.stored.id, contest=writing.origin.contest.id))


def _acknowledge_protest(robot: Robot, incoming: Incoming, writing: Writing, protest: Protest | None) -> None:
    """Without a protest, it says that the time is over."""
    contest, call = writing.origin.contest, writing.call
    end = protests_end(robot, contest)
    answer = write_letter(robot.words(contest, call), "protest-taken", contest=contest, protest=protest, end=end)
    purpose = Purpose.PROTEST if protest else Purpose.HELP
    reply(robot, contest, incoming.stored.mailbox, incoming.message, "notice", answer, purpose=purpose, call=call)


def _acknowledge(robot: Robot, incoming: Incoming, writing: Writing, letter: Protest | None) -> None:
    message, origin, contest = incoming.message, writing.origin, writing.origin.contest
    if message.via_list and message.via_list not in incoming.mailbox.groups:
        return  # the mailbox may just be a member of some list, whose talk is not meant for the robot
    wants_ubn = writing.from_entrant and asks_for_ubn(writing)
    copy_went = bool(letter and letter.copies)
    answer = write_letter(
        robot.words(contest, writing.call or next(iter(origin.own.values()), "")),
        "help",
        contest=contest,
        cloud=bool(message.cloud_links),
        from_judge=message.sender in robot.config.judges_of(contest.id),
        is_reply=bool(origin.own and origin.answered) or wants_ubn or copy_went,
        is_open=incoming.stored.received <= contest.deadline,
        letter=letter,
        copy_went=copy_went,
        ubn_not_ready=wants_ubn and not robot.state(contest.id).released_at,
    )
    reply(robot, contest, incoming.stored.mailbox, message, "notice", answer, purpose=Purpose.HELP)
