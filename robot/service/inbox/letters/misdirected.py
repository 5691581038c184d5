"""A judge simply replies to the mail with a letter. The words may be meant for a colleague, so they do not go out."""

from robot.decisions.kinds.answer import Answer
from robot.reports.letters import write_letter
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.inbox.letters.signatures import without_signature
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Incoming
from robot.service.outbox.purposes import TO_JUDGES, Purpose
from robot.service.outbox.queueing import reply

_LONGEST_IN_A_LINK = 1200  # characters; mail programs cut a longer link short


def return_to_judge(robot: Robot, incoming: Incoming, writing: Writing) -> bool:
    """Says whether the mail is such a reply."""
    message, contest, answered = incoming.message, writing.origin.contest, writing.origin.answered
    if message.sender not in robot.config.judges_of(contest.id) or incoming.forged or message.automatic:
        return False
    if not answered or answered.priority != TO_JUDGES or answered.purpose not in (Purpose.PROTEST, Purpose.LETTERS):
        return False
    number = int(answered.occasion or 0)
    letter = robot.store.protests.first(id=number, contest=contest.id)
    written = without_signature(message.own_text or writing.text)
    is_kept = len(written) <= _LONGEST_IN_A_LINK
    link = Cases(robot, contest).about(Answer.name, *([number] if letter else []), written=written if is_kept else "")
    values = {"letter": letter, "written": written, "is_kept": is_kept, "link": link, "has_files": bool(message.files)}
    notice = write_letter(robot.words(contest), "not-answered", contest=contest, **values)
    reply(robot, contest, incoming.stored.mailbox, message, "notice", notice, purpose=Purpose.DECIDED)
    return True
