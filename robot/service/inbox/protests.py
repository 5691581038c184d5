"""Replies to a UBN: numbered, acknowledged and put before the judges."""

import re

from robot.radio.calls import file_stem
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.desk.protests import protests_end
from robot.service.inbox.message import Incoming
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import reply, tell_judges
from robot.store.rows import OutgoingMail, Protest

_LONGEST_TEXT = 10_000
# Many write a new mail rather than a reply.
_PROTEST_SUBJECT = re.compile(r"протест|пратэст|апел|protest|appeal|\bUBN\b", re.IGNORECASE)
_NOTICES_OF_RULINGS = (Purpose.RULED, Purpose.UNDECIDED)


def _ubn_answered(robot: Robot, incoming: Incoming) -> OutgoingMail | None:
    message, outbox = incoming.message, robot.store.outbox
    served = robot.config.contest_ids
    thread = [message.in_reply_to, *message.references[-20:]]
    # To answer the notice of a penalty is as natural a protest as to answer the UBN.
    for mail in outbox.find(message_id=thread, contest=served, order="id DESC"):
        if mail.kind == "ubn" or (mail.purpose in _NOTICES_OF_RULINGS and robot.state(mail.contest).released_at):
            return mail
    if _PROTEST_SUBJECT.search(message.subject):
        return outbox.first(recipient=message.reply_to.lower(), kind="ubn", contest=served, order="id DESC")
    return None


def take_protest(robot: Robot, incoming: Incoming) -> Contest | None:
    """Returns the contest if the mail answers a UBN."""
    ubn, message, stored = _ubn_answered(robot, incoming), incoming.message, incoming.stored
    if ubn is None:
        return None
    contest = robot.contest(ubn.contest)
    words, end = robot.words(contest, ubn.call), protests_end(robot, contest)
    # Some write their objections between the quoted lines, or below them.
    text = (message.own_text.strip() or message.text.strip())[:_LONGEST_TEXT]
    if end is None or stored.received > end or robot.state(contest.id).final_at:
        robot.note(contest.id, "late-protest", message.sender, text, ubn.call)
        letter = write_letter(words, "protest-taken", contest=contest, protest=None, end=end)
        reply(robot, contest, stored.mailbox, message, "notice", letter, purpose=Purpose.HELP, call=ubn.call)
        return contest
    protest = robot.store.protests.add(
        Protest(contest.id, stored.id, ubn.call, message.reply_to, text, stored.received)
    )
    letter = write_letter(words, "protest-taken", contest=contest, protest=protest, end=end)
    if reply(robot, contest, stored.mailbox, message, "notice", letter, purpose=Purpose.PROTEST, call=ubn.call):
        letter = write_letter(
            robot.words(contest), "protest", contest=contest, protest=protest, cases=Cases(robot, contest)
        )
        evidence = [(file.name, file.data) for file in message.files]
        report = robot.results_folder(contest.id) / "ubn" / f"{file_stem(ubn.call)}.txt"
        evidence += [(report.name, report.read_bytes())] if report.is_file() else []
        tell_judges(robot, contest, "notice", letter, Purpose.PROTEST, evidence)
    return contest
