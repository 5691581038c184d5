"""What the robot knows of a mail."""

from datetime import datetime

from msgspec import Struct

from robot.mail.limits import Problem


class Attachment(Struct, frozen=True):
    name: str
    data: bytes
    content_type: str
    inline_image: bool = False  # a logo or signature picture


class Bounce(Struct, frozen=True):
    recipients: tuple[str, ...]
    message_ids: tuple[str, ...]
    reason: str
    permanent: bool


class Message(Struct, frozen=True, kw_only=True):
    sender: str = ""
    sender_name: str = ""
    reply_to: str = ""  # not a person's Reply-To header, by which anyone could aim the robot at a stranger
    subject: str = ""
    message_id: str = ""  # like every Message-ID here, with its angle brackets
    in_reply_to: str = ""
    references: tuple[str, ...] = ()
    date: datetime | None = None
    text: str = ""
    own_text: str = ""
    attachments: list[Attachment] = []
    cloud_links: list[str] = []
    automatic: bool = False
    bounce: Bounce | None = None
    authentication_results: str = ""
    problem: Problem = ""
    via_list: str = ""  # the group or list that passed it on
    named_by: str = ""  # the list that stands in From, on whose word alone `sender` wrote it
    forwarded_from: tuple[str, ...] = ()  # the authors of the mail that it passes on, the outermost first
    auto_reply: bool = False  # it says that a machine answers; other automatic mail may be a person's
    from_robot: bool = False  # this program wrote it, here or for another contest
    passed_on_by: str = ""  # the judge who forwarded it, where `sender` has been set to its author

    @property
    def files(self) -> list[Attachment]:
        """What the sender attached on purpose."""
        return [attachment for attachment in self.attachments if not attachment.inline_image]
