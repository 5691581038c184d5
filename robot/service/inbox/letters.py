"""What people write that is no log, protest or command."""

from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.inbox.message import Contents, Incoming
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import reply
from robot.wording import printable

_EXCERPT = 600
_GREETING = 120  # characters; a longer text beside a log is shown to the judges


def take_letter(robot: Robot, incoming: Incoming) -> None:
    message, contest = incoming.message, incoming.current
    excerpt = f"{printable(message.subject)}\n{message.own_text.strip()[:_EXCERPT]}"
    robot.note(contest.id, "letter", message.sender, excerpt)
    if message.via_list and message.via_list not in incoming.mailbox.groups:
        return  # the mailbox may just be a member of some list, whose talk is not meant for the robot
    known = robot.store.submissions.first(contest=contest.id, sender=message.reply_to.lower(), order="id DESC")
    words = robot.words(contest, known.call if known else "")
    letter = write_letter(
        words,
        "help",
        contest=contest,
        cloud=bool(message.cloud_links),
        from_judge=message.sender in robot.config.judges_of(contest.id),
        is_reply=bool(known and robot.store.outbox.count(message_id=message.in_reply_to)),
        is_open=incoming.stored.received <= contest.deadline,
    )
    reply(robot, contest, incoming.stored.mailbox, message, "notice", letter, purpose=Purpose.HELP)


def take_comment(robot: Robot, incoming: Incoming, contest: Contest, contents: Contents) -> None:
    message = incoming.message
    said = "" if contents.pasted or message.automatic else message.own_text.strip()
    if len(said) > (_GREETING if contents.reading.logs else 0):
        robot.note(contest.id, "comment", message.sender, said[:_EXCERPT])
