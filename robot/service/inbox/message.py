"""A mail that is being handled, and the files in it."""

from msgspec import Struct

from robot.errors import RobotError
from robot.formats import limits
from robot.formats.failures import UNPACK_FAILED, describe, own_failure
from robot.formats.model import Finding, Reading
from robot.formats.reading import read_files, read_text
from robot.mail.authentication import is_forged
from robot.mail.message import Attachment, Message
from robot.rules.schema import Contest
from robot.service.config import Mailbox
from robot.store.rows import StoredMessage
from robot.wording import printable


class ReadingFailedError(RobotError):
    """The robot failed on a mail, so nothing may be decided of it: the part that was not read may be the log."""


class UnpackingFailedError(ReadingFailedError):
    """As a rule the machine's doing, and worth another try."""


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
    others: list[Attachment] = []  # files that hold anything but logs

    def __bool__(self) -> bool:
        return bool(self.reading.logs or self.reading.scans or self.reading.findings)


def read_contents(incoming: Incoming, with_body: bool = True) -> Contents:
    message, found = incoming.message, Contents(Reading(), [])
    if message.problem == "unreadable" and not incoming.stored.truncated:
        raise ReadingFailedError("the robot failed while taking the mail apart")
    if incoming.stored.truncated:
        values: dict[str, str | int] = {"megabytes": limits.MAX_MESSAGE_BYTES // limits.MEGABYTE}
        found.reading.findings.append(Finding("message-too-large", "error", values=values))
    elif message.problem:
        found.reading.findings.append(Finding("message-too-complex", "error"))
    files = message.files
    for attachment, reading in zip(files, read_files((file.name, file.data) for file in files), strict=True):
        _stop_at_own_failure(reading)
        found.reading.logs += reading.logs
        found.reading.scans += reading.scans
        found.reading.findings += reading.findings
        found.scans += [attachment] if reading.scans else []
        has_more = reading.scans or any(finding.code == "member-skipped" for finding in reading.findings)
        found.others += [attachment] if attachment.data and (has_more or not reading.logs) else []
    if with_body and not found.reading.logs:
        pasted = read_text("mail.txt", message.text)
        _stop_at_own_failure(pasted)
        found.reading.logs, found.pasted = pasted.logs, bool(pasted.logs)
        found.reading.findings += pasted.findings
    return found


def _stop_at_own_failure(reading: Reading) -> None:
    if failure := own_failure(reading.findings):
        raise error_for(failure)


def error_for(failure: Finding) -> ReadingFailedError:
    error = UnpackingFailedError if failure.code == UNPACK_FAILED else ReadingFailedError
    return error(printable(describe(failure)))
