"""A mail that is being handled, and the files in it."""

from msgspec import Struct

from robot.formats import limits
from robot.formats.model import Finding, Reading
from robot.formats.reading import read_files, read_text
from robot.mail.authentication import is_forged
from robot.mail.message import Attachment, Message
from robot.rules.schema import Contest
from robot.service.config import Mailbox
from robot.store.rows import StoredMessage


class Incoming(Struct, frozen=True):
    stored: StoredMessage
    message: Message
    mailbox: Mailbox
    contests: list[Contest]  # those that it may be meant for
    current: Contest  # the one that it is meant for, unless its logs say otherwise

    @property
    def forged(self) -> bool:
        return is_forged(self.message, self.mailbox.account(with_password=False))


class Contents(Struct):
    reading: Reading
    scans: list[Attachment]
    pasted: bool = False

    def __bool__(self) -> bool:
        return bool(self.reading.logs or self.reading.scans or self.reading.findings)


def read_contents(incoming: Incoming, with_body: bool = True) -> Contents:
    message, found = incoming.message, Contents(Reading(), [])
    if incoming.stored.truncated:
        values: dict[str, str | int] = {"megabytes": limits.MAX_MESSAGE_BYTES // limits.MEGABYTE}
        found.reading.findings.append(Finding("message-too-large", "error", values=values))
    elif message.problem:
        found.reading.findings.append(Finding("message-too-complex", "error"))
    files = message.files
    for attachment, reading in zip(files, read_files((file.name, file.data) for file in files), strict=True):
        found.reading.logs += reading.logs
        found.reading.scans += reading.scans
        found.reading.findings += reading.findings
        found.scans += [attachment] if reading.scans else []
    if with_body and not found.reading.logs:
        pasted = read_text("mail.txt", message.text)
        found.reading.logs, found.pasted = pasted.logs, bool(pasted.logs)
        found.reading.findings += pasted.findings
    return found
