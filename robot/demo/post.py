"""Mail as entrants and judges send it, and the robot's mail as they read it."""

import html
import re
from collections.abc import Sequence
from datetime import datetime
from email import message_from_bytes, policy
from urllib.parse import parse_qs, urlsplit

from msgspec import Struct

from robot.demo.servers import Delivered
from robot.mail.composing import compose, new_message_id


def mail_from(
    sender: str,
    recipient: str,
    sent: datetime,
    files: Sequence[tuple[str, bytes]] = (),
    text: str = "73!",
    subject: str = "Log",
    in_reply_to: str = "",
) -> bytes:
    return compose(
        sender=sender,
        sender_name="",
        recipient=recipient,
        subject=subject,
        text=text,
        attachments=files,
        in_reply_to=in_reply_to,
        message_id=new_message_id(sender),
        date=sent,
        auto="no",
    )


class Link(Struct, frozen=True):
    subject: str
    body: str


class Received(Struct, frozen=True):
    """Read by the standard library, not by the robot's own parser."""

    recipient: str
    headers: dict[str, str]
    text: str
    html: str
    files: dict[str, bytes]

    @classmethod
    def of(cls, delivered: Delivered) -> "Received":
        message = message_from_bytes(delivered.raw, policy=policy.default)
        plain, rich = (message.get_body((kind,)) for kind in ("plain", "html"))
        files = {part.get_filename() or "": part.get_payload(decode=True) for part in message.iter_attachments()}
        return cls(
            delivered.recipient,
            {name: str(value) for name, value in message.items()},
            plain.get_content().replace("\r\n", "\n") if plain else "",
            rich.get_content() if rich else "",
            {name: data for name, data in files.items() if isinstance(data, bytes)},
        )

    @property
    def kind(self) -> str:
        return self.headers["X-Contest-Robot"]

    def links(self, kind: str) -> list[Link]:
        """The mails that this one's links for a kind of decision would open."""
        queries = (
            parse_qs(urlsplit(html.unescape(url)).query) for url in re.findall(r'href="(mailto:[^"]+)"', self.html)
        )
        links = (Link(query["subject"][0], query["body"][0]) for query in queries)
        return [link for link in links if link.body.split()[2] == kind]
