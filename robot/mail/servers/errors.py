"""The one error that the IMAP and SMTP classes raise."""

from datetime import timedelta
from typing import Literal

from robot.errors import RobotError

Kind = Literal[
    "connection",  # dropped, hanging, refused or out of order: try again later
    "login",
    "tls",
    "rate-limit",
    "spam-block",
    "sender-refused",
    "recipient-refused",  # for good, this mail only
    "message-refused",  # for good, this mail only
    "deferred",  # for now, this mail only
]


class MailError(RobotError):
    def __init__(self, kind: Kind, message: str, advice: str = "", pause: timedelta | None = None) -> None:
        super().__init__(message)
        self.kind = kind
        self.advice = advice
        self.pause = pause  # how long the whole account must send nothing
        self.maybe_sent = False  # the connection failed when the server may already have taken the mail
        self.cut_short = False  # the connection failed in the middle of the mail, which the server cannot have taken
        self.unclear = False  # the reply does not tell whether it is about this mail or about the whole account
        self.blames_mail = False  # the reply names this mail's address or size, which a blocked account's may do too

    @property
    def explanation(self) -> str:
        """The cause, and how to mend it."""
        return f"{str(self).rstrip('.')}. {self.advice}".strip()


class UndeliveredError(MailError):
    """The server holds a message but does not hand it over. The connection is still good for other messages."""

    def __init__(self, folder: str, uid: int) -> None:
        super().__init__(
            "connection",
            f"the IMAP server lists message {uid} in {folder} but does not deliver it",
            "This usually passes. If it lasts, save that message from the provider's web mail as an .eml file, "
            "give the file to the robot, and move the message to the trash.",
        )
        self.uid = uid
