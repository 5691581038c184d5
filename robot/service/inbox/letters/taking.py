"""What follows from a person's words, once any logs beside them have been answered."""

from robot.service.context import Robot
from robot.service.desk.letters import tell_of_protest
from robot.service.desk.protests import awaits_signature, takes_protests
from robot.service.inbox.letters.acknowledging import acknowledge, acknowledge_protest, answer_forward
from robot.service.inbox.letters.copies import asks_for_copy, asks_only_for_copy, send_copies
from robot.service.inbox.letters.courtesy import DISPUTE
from robot.service.inbox.letters.filing import file_letter, keep_for_transcript, note_letter
from robot.service.inbox.letters.mentions import names_contest
from robot.service.inbox.letters.signs.grievances import is_grievance
from robot.service.inbox.letters.withdrawing import withdraw_if_asked
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Contents, Incoming


def take_writing(robot: Robot, incoming: Incoming, writing: Writing, contents: Contents, has_receipt: bool) -> bool:
    """Says whether it is a protest. No cap on replies bears on what the judges get."""
    contest, message = writing.origin.contest, incoming.message
    if _was_filed(robot, incoming, writing):
        return False
    is_in_time = _is_in_time(robot, incoming, writing)
    # A mended log in reply to a UBN disputes it without a word.
    disputes_by_log = is_in_time and has_receipt and writing.origin.answers_result
    if not (writing.says_something or writing.files or disputes_by_log):
        if not has_receipt:
            robot.note(contest.id, "letter", message.sender, writing.text, writing.call)
            if not (message.passed_on_by or (writing.from_entrant and robot.state(contest.id).released_at)):
                acknowledge(robot, incoming, writing, None)
        return False

    # Nobody signs over a letter unseen, late though it is.
    holds = is_in_time or (writing.from_entrant and not writing.is_festive and awaits_signature(robot, contest))
    letter = file_letter(robot, incoming, writing, holds_results=holds)
    if contents.scans and not has_receipt:
        keep_for_transcript(robot, incoming, letter, contents)
    may_act = not message.automatic and not message.passed_on_by
    withdrawal = withdraw_if_asked(robot, incoming, writing) if may_act else None
    served = [] if has_receipt or withdrawal or not may_act else send_copies(robot, incoming, writing)
    robot.store.protests.update(letter, withdrawal=withdrawal.id if withdrawal else 0, copies=", ".join(set(served)))
    is_dispute = bool(DISPUTE.search(writing.text))
    is_answered = bool(withdrawal) or (message.reply_to.lower() in served and not is_dispute)

    if is_answered and not withdrawal and asks_only_for_copy(writing):
        robot.store.protests.update(letter, holds_results=False)
        note_letter(robot, letter, "letter")
        return False
    if holds:
        if not is_answered:
            acknowledge_protest(robot, incoming, writing, letter if is_in_time else None)
        if not tell_of_protest(robot, contest, letter, is_late=not is_in_time):
            note_letter(robot, letter, "letter")
    elif message.passed_on_by and not has_receipt:
        note_letter(robot, letter, "letter")
        answer_forward(robot, incoming, contest, letter)
    elif writing.from_entrant and robot.state(contest.id).released_at and (is_dispute or writing.origin.answers_result):
        note_letter(robot, letter, "late-protest")
        if not is_answered:
            acknowledge_protest(robot, incoming, writing, None)
    else:
        note_letter(robot, letter, "comment" if has_receipt else "letter")
        if not is_answered and not has_receipt:
            acknowledge(robot, incoming, writing, letter)
    return holds


def _is_in_time(robot: Robot, incoming: Incoming, writing: Writing) -> bool:
    """Whether it counts as a protest that came in time."""
    contest = writing.origin.contest
    state = robot.state(contest.id)
    if not writing.from_entrant or writing.is_festive or state.final_at:
        return False
    if takes_protests(robot, contest, incoming.stored.received):
        # While the UBNs wait, one who only asks for his papers is answered by the robot.
        return bool(state.released_at) or is_grievance(writing.text) or not asks_for_copy(writing)
    if state.released_at:
        # It may have lain in the judge's mailbox for days.
        return bool(incoming.message.passed_on_by) or writing.is_retold
    is_somebodys = bool(writing.call or writing.origin.own) or writing.is_retold
    return is_somebodys and bool(DISPUTE.search(writing.text)) and not _is_anothers(robot, incoming, writing)


def _is_anothers(robot: Robot, incoming: Incoming, writing: Writing) -> bool:
    """Whether it names only another contest, which takes it as a protest."""
    named = [contest for contest in incoming.contests if names_contest(writing.text, contest)]
    if any(contest.id == writing.origin.contest.id for contest in named):
        return False
    return any(takes_protests(robot, contest, incoming.stored.received) for contest in named)


def _was_filed(robot: Robot, incoming: Incoming, writing: Writing) -> bool:
    """A mail is handled again when the rules have changed."""
    return bool(robot.store.protests.count(message=incoming.stored.id, contest=writing.origin.contest.id))
