"""Takes saved mail, and logs that were handed over by other means, as if they had come to a mailbox."""

import hashlib
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from robot.errors import RefusedError
from robot.formats.limits import MAX_MESSAGE_BYTES, MEGABYTE
from robot.mail.composing import compose
from robot.mail.saved import is_saved_mail, read_saved_mail
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.inbox.polling import store_message
from robot.store.rows import StoredMessage

_ENOUGH_TO_TELL = 1 << 18


def ingest(
    robot: Robot, mailbox: Mailbox, paths: Sequence[Path], sender: str, received: datetime | None, contest_id: str
) -> tuple[list[StoredMessage], int]:
    """Returns the new messages, and how many were stored already. Files that are not mail make one message."""
    stored: list[StoredMessage | None] = []
    handed: list[tuple[str, bytes]] = []
    with robot.store.transaction():
        for path in paths:
            with path.open("rb") as file:
                is_mail = is_saved_mail(file.read(_ENOUGH_TO_TELL))
            if is_mail:
                stored += [
                    store_message(robot.store, mailbox.address, raw, received or stamped or robot.now())
                    for raw, stamped in read_saved_mail(path)
                ]
            elif path.stat().st_size > MAX_MESSAGE_BYTES:
                raise RefusedError(f"{path} is larger than the limit of {MAX_MESSAGE_BYTES // MEGABYTE} MB.")
            else:
                handed.append((path.name, path.read_bytes()))
        if handed:
            raw = _as_mail(mailbox, handed, sender, received or robot.now())
            stored.append(message := store_message(robot.store, mailbox.address, raw, received or robot.now()))
            if message:
                robot.store.messages.update(message, handed_over=True, contest=contest_id)
    return [message for message in stored if message], stored.count(None)


def _as_mail(mailbox: Mailbox, files: list[tuple[str, bytes]], sender: str, received: datetime) -> bytes:
    identity = hashlib.sha256(repr((files, sender, received)).encode()).hexdigest()[:32]
    return compose(
        # With no address to answer to, the mailbox itself stands in, and gets no reply.
        sender=sender or mailbox.address,
        sender_name="",
        recipient=mailbox.address,
        subject=", ".join(name for name, _ in files),
        text="",
        attachments=files,
        message_id=f"<{identity}@handed-over.invalid>",
        date=received,
        auto="no",
    )
