"""Whose log it is when a judge passes it on."""

import re
from collections.abc import Sequence

from robot.formats.model import Log
from robot.mail.addresses import parse_mailbox
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.inbox.message import Incoming
from robot.store.rows import Submission

_FORWARD = re.compile(r"\s*(?:fwd?|пересл\w*|пер)\s*:", re.IGNORECASE)
_ADDRESS_TAGS = ("EMAIL", "E-MAIL", "RHBBS")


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
    ours = {*judges, *(address for box in robot.config.mailboxes for address in (box.address, *box.groups))}
    authors = [address for address in message.forwarded_from if address not in ours]
    if authors:
        return authors[0]
    if registered:
        return registered
    written = [header.value for log in logs for tag in _ADDRESS_TAGS if (header := log.header(tag))]
    declared = next(filter(None, (parse_mailbox(value)[1].lower() for value in written)), "")
    # A judge may compete too, so a log with no sign of another author is the judge's own.
    return declared or ("" if _FORWARD.match(message.subject) else sender)
