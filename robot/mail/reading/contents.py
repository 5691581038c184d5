"""Sorts a message's parts into body text and attachments."""

import re
from itertools import count, islice

from msgspec import Struct

from robot.mail.addresses import parse_mailbox
from robot.mail.file_types import extension_for, type_for
from robot.mail.limits import (
    MAX_DEPTH,
    MAX_FORWARD_DEPTH,
    MAX_GUESSES,
    MAX_NAME_LENGTH,
    MAX_PARTS,
    MAX_TEXT_BYTES,
    MAX_TEXT_LINES,
)
from robot.mail.message import Attachment
from robot.mail.reading.charsets import one_line, to_text
from robot.mail.reading.cloud_links import find_cloud_links
from robot.mail.reading.headers import bare_message, read_headers
from robot.mail.reading.html_text import html_to_text
from robot.mail.reading.mime import Part, Splitter
from robot.mail.reading.pictures import is_logo
from robot.mail.reading.quoting import unflow
from robot.mail.reading.transfer import extract_uuencoded

_DROPPED_TYPES = {
    *("application/pkcs7-signature", "application/x-pkcs7-signature"),
    *("application/pgp-signature", "application/pgp-keys"),
    *("text/vcard", "text/x-vcard", "text/directory"),
    *("message/delivery-status", "message/disposition-notification", "text/rfc822-headers"),
    "application/applefile",  # the Finder's notes on the file beside it
}
_DROPPED_NAMES = (".p7s", ".vcf", "signature.asc")
_MESSAGE_TYPES = ("message/rfc822", "message/global")
_MESSAGE_FIELDS = ("from", "received", "subject", "content-type", "message-id")
_CID = re.compile(rb"cid:([^\s\"'<>)]{1,300})")


class Contents(Struct, frozen=True):
    text: str
    forwarded_text: str
    attachments: list[Attachment]
    cloud_links: list[str]
    forwarded_from: list[str] = []


def read_contents(root: Part, splitter: Splitter) -> Contents:
    return _Reader(splitter).read(root)


class _Reader:
    def __init__(self, splitter: Splitter) -> None:
        self._splitter = splitter
        self._files: list[tuple[str, bytes, str, bytes]] = []  # name, data, type, Content-ID
        self._bodies: list[bytes] = []  # of every alternative: links and pictures may show in the HTML only
        self._forwarded: list[str] = []
        self._forwarded_from: list[str] = []
        self._forward_depth = 0
        self._name_guesses, self._text_guesses = count(), count()
        self._text_bytes_left = MAX_TEXT_BYTES
        self._text_lines_left = MAX_TEXT_LINES

    def read(self, root: Part) -> Contents:
        text = self._text(self._visit(root))
        shown = {match[1] for body in self._bodies for match in islice(_CID.finditer(body), MAX_PARTS)}
        attachments = [
            Attachment(name, data, content_type, is_logo(data, content_type, embedded=content_id in shown))
            for name, data, content_type, content_id in self._files
        ]
        forwarded = "\n\n".join(filter(None, self._forwarded))
        return Contents(text, forwarded, attachments, find_cloud_links(self._bodies), self._forwarded_from)

    def _visit(self, part: Part) -> list[tuple[Part, bytes]]:
        """Collect the files under a part, and give the body parts that make up its text."""
        if not part.children:
            return self._visit_leaf(part)
        # Every alternative is visited, since Apple Mail puts attachments into the HTML one.
        branches = [bodies for child in part.children if (bodies := self._visit(child))]
        if part.content_type == "multipart/alternative" and branches:
            return next((bodies for bodies in branches if bodies[0][0].content_type == "text/plain"), branches[-1])
        return [body for bodies in branches for body in bodies]

    def _visit_leaf(self, part: Part) -> list[tuple[Part, bytes]]:
        name, content_type = part.file_name(guess=next(self._name_guesses) < MAX_GUESSES), part.content_type
        if content_type in _DROPPED_TYPES or name.lower().endswith(_DROPPED_NAMES):
            return []
        data = part.content()
        if (content_type in _MESSAGE_TYPES or name.lower().endswith(".eml")) and self._open_forwarded(part, data):
            return []
        attached = name or part.headers.token("content-disposition") == "attachment"
        if attached or content_type not in ("text/plain", "text/html"):
            if name or data:
                self._add_file(name, data, content_type, part.headers.raw("content-id").strip(b"<>"))
            return []
        if content_type == "text/plain":
            data = self._take_uuencoded(data)
        self._bodies.append(data)
        return [(part, data)] if data.strip() else []

    def _open_forwarded(self, part: Part, data: bytes) -> bool:
        """Read a message inside the message. If that cannot be done, the caller keeps it as a file."""
        if self._forward_depth >= MAX_FORWARD_DEPTH or part.depth >= MAX_DEPTH:
            self._splitter.note("too-deep")
            return False
        data = bare_message(data)
        headers, _ = read_headers(data, 0, len(data))
        if not any(field in headers for field in _MESSAGE_FIELDS):
            return False
        if author := parse_mailbox(headers.text("from"))[1]:
            self._forwarded_from.append(author.lower())
        slot = len(self._forwarded)
        self._forwarded.append("")
        self._forward_depth += 1
        self._forwarded[slot] = self._text(self._visit(self._splitter.split(data, part.depth + 1)))
        self._forward_depth -= 1
        return True

    def _take_uuencoded(self, body: bytes) -> bytes:
        candidates = body.count(b"\nbegin ") + body.startswith(b"begin ")
        if not candidates:
            return body
        allowed = max(0, self._splitter.parts_left)
        self._splitter.parts_left -= candidates
        if candidates > allowed:
            self._splitter.note("too-many-parts")
        body, files = extract_uuencoded(body, allowed)
        for raw_name, data in files:
            name = to_text(raw_name, guess=next(self._name_guesses) < MAX_GUESSES).strip()
            self._add_file(name, data, type_for(name), b"")
        return body

    def _add_file(self, name: str, data: bytes, content_type: str, content_id: bytes) -> None:
        name = _base_name(name)
        if not name:
            is_tnef = content_type.endswith("ms-tnef")
            name = "winmail.dat" if is_tnef else f"attachment-{len(self._files) + 1}{extension_for(content_type)}"
        self._files.append((name, data, content_type, content_id))

    def _text(self, bodies: list[tuple[Part, bytes]]) -> str:
        return "\n\n".join(filter(None, (self._body_text(part, data) for part, data in bodies)))

    def _body_text(self, part: Part, data: bytes) -> str:
        if len(data) > self._text_bytes_left:
            self._splitter.note("huge-text")
            # Cut at a line end where there is one: half a character would spoil the charset of the whole.
            data = data[: data.rfind(b"\n", 0, self._text_bytes_left) + 1 or self._text_bytes_left]
            self._text_bytes_left = 0
        else:
            self._text_bytes_left -= len(data)
        text = to_text(data, part.parameters.word("charset"), guess=next(self._text_guesses) < MAX_GUESSES)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if part.content_type == "text/html":
            text = html_to_text(text)
        text = self._within_line_limit(text.replace("\0", ""))
        if part.content_type == "text/plain" and part.parameters.word("format") == "flowed":
            text = unflow(text, delete_space=part.parameters.word("delsp") == "yes")
        return text.lstrip("\n").rstrip()

    def _within_line_limit(self, text: str) -> str:
        allowed = max(0, self._text_lines_left)
        self._text_lines_left -= text.count("\n")
        if self._text_lines_left >= 0:
            return text
        self._splitter.note("huge-text")
        return "\n".join(text.split("\n", allowed)[:allowed])


def _base_name(name: str) -> str:
    name = one_line(name.replace("\\", "/").rpartition("/")[2])
    if len(name) > MAX_NAME_LENGTH:  # the end stays, for its extension
        name = name[: MAX_NAME_LENGTH - 20] + name[-20:]
    return name if name.strip(".") else ""
