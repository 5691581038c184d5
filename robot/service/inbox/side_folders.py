"""Folders other than INBOX, which also hold copies and the mailbox's own mail, and may be unreadable for good."""

from robot.mail.parsing import parse_message
from robot.mail.reading.headers import read_headers
from robot.mail.servers.errors import MailError
from robot.mail.servers.imap import Inbox, Listed
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.desk.reviewing import LONGEST_DELAY
from robot.service.outbox.purposes import Purpose
from robot.store.rows import MailboxState


def worth_downloading(robot: Robot, mailbox: Mailbox, inbox: Inbox, listed: list[Listed]) -> list[Listed]:
    """Gmail shows one message in All Mail and under each of its labels, and sent mail and drafts there too."""
    return [
        message
        for message, header in inbox.headers(listed)
        if not _is_outgoing(mailbox, header) and not _is_stored(robot, mailbox, message, header)
    ]


def _is_outgoing(mailbox: Mailbox, header: bytes) -> bool:
    """Whether the robot or a person wrote it from this mailbox to someone else."""
    if parse_message(header).sender != mailbox.address:
        return False
    fields, _ = read_headers(header, 0, len(header))
    recipients = f"{fields.text('to')} {fields.text('cc')}".lower()
    return not any(own in recipients for own in (mailbox.address, *mailbox.groups))


def _is_stored(robot: Robot, mailbox: Mailbox, message: Listed, header: bytes) -> bool:
    if not read_headers(header, 0, len(header))[0].raw("message-id"):
        return False
    for stored in robot.store.messages.find(mailbox=mailbox.address, received=message.received):
        raw = robot.store.content(stored.blob)
        if raw.startswith(header) and (stored.truncated or len(raw) == message.size):
            return True
    return False


def record_unread_folders(robot: Robot, mailbox: Mailbox, state: MailboxState, unread: dict[str, MailError]) -> bool:
    """Says whether the mailbox counts as read: all of it was, or the judges know and the wait for the rest is over."""
    if not unread:
        robot.store.mailboxes.update(state, failing_folders="", folders_failing_since=None, folders_error="")
        return True
    are_known = set(unread) <= set(state.failing_folders.split("\n"))
    since = state.folders_failing_since if are_known and state.folders_failing_since else robot.now()
    causes = " ".join(f"The folder {name} cannot be read: {str(error).rstrip('.')}." for name, error in unread.items())
    advice = "In the provider's web mail, move its mail to the inbox and delete the folder."
    robot.store.mailboxes.update(
        state, failing_folders="\n".join(unread), folders_failing_since=since, folders_error=f"{causes} {advice}"
    )
    if robot.now() - since < LONGEST_DELAY:
        return False
    occasion = f"{mailbox.address} {since}"
    were_told = robot.store.outbox.count(purpose=Purpose.CANNOT_READ_FOLDER, occasion=occasion, state="sent")
    return bool(were_told) or not any(map(robot.config.judges_of, mailbox.contests))
