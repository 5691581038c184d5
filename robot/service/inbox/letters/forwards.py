"""Whose log or letter it is when a judge passes it on."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from robot.formats.model import Log
from robot.mail.addresses import parse_mailbox
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.inbox.message import Incoming
from robot.store.rows import Submission

_FORWARD = re.compile(r"\s*(?:fwd?|пересл\w*|пер)\s*:", re.IGNORECASE)
_REPLY = re.compile(r"\s*(?:re|ответ|отв|відп)(?:\[\d+\])?\s*:", re.IGNORECASE)
_ADDRESS_TAGS = ("EMAIL", "E-MAIL", "RHBBS")


def as_its_authors(robot: Robot, incoming: Incoming) -> Incoming:
    """A mail that a judge forwards, as if its author had sent it. Any other mail is returned as it is."""
    message = incoming.message
    judges = [judge for contest in incoming.contests for judge in robot.config.judges_of(contest.id)]
    if message.sender not in judges or incoming.forged or _REPLY.match(message.subject):
        return incoming
    author = _author(robot, incoming, judges)
    if not author:
        return incoming
    unquoted = re.sub(r"^> ?", "", message.text, flags=re.MULTILINE)
    sender = {"sender": author, "reply_to": author, "sender_name": "", "passed_on_by": message.sender}
    thread = {"message_id": "", "in_reply_to": "", "references": ()}
    return replace(incoming, message=replace(message, text=unquoted, own_text="", **sender, **thread))


def is_marked_as_forward(subject: str) -> bool:
    return bool(_FORWARD.match(subject))


def _author(robot: Robot, incoming: Incoming, judges: Sequence[str]) -> str:
    ours = {*judges, *(address for box in robot.config.mailboxes for address in (box.address, *box.groups))}
    return next((address for address in incoming.message.forwarded_from if address not in ours), "")


def entrants_address(
    robot: Robot, incoming: Incoming, contest: Contest, logs: Sequence[Log], owner: Submission | None
) -> str:
    """The address that a log is registered to; empty if it is not the sender's and no other is known."""
    message, judges = incoming.message, robot.config.judges_of(contest.id)
    sender, registered = message.reply_to.lower(), owner.sender if owner else ""
    if incoming.stored.handed_over:
        return sender or registered
    if message.sender not in judges or incoming.forged:
        return sender
    if author := _author(robot, incoming, judges):
        return author
    if registered:
        return registered
    written = [header.value for log in logs for tag in _ADDRESS_TAGS if (header := log.header(tag))]
    declared = next(filter(None, (parse_mailbox(value)[1].lower() for value in written)), "")
    # A judge may compete too, so a log with no sign of another author is the judge's own.
    return declared or ("" if _FORWARD.match(message.subject) else sender)
