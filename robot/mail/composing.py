"""Writes a mail: the fields are worded and folded here, and the standard package lays out the parts.

Files that are handed over are stored as a mail written here, and are known again by its fingerprint. So for plain
text with attachments, the bytes must stay as they are.
"""

import hashlib
import re
import uuid
from collections.abc import Mapping, Sequence
from datetime import datetime
from email import base64mime, message_from_bytes
from email.message import Message as MimePart
from email.policy import Compat32
from email.utils import format_datetime
from typing import Any, Literal
from urllib.parse import quote

from robot.mail.addresses import message_ids, safe_address
from robot.mail.file_types import UNKNOWN_TYPE, type_for
from robot.mail.limits import MAX_NAME_LENGTH
from robot.mail.reading.charsets import one_line, without_surrogates

MAX_HEADER_TEXT = 900  # characters; the rest of a subject or another header's value is cut off
MAX_DISPLAY_NAME = 100
MAX_SENT_REFERENCES = 20

_WORD_BYTES = 39  # makes an encoded word that fits on a line of 76 after "Subject: "
_FIELD_NAME = re.compile(r"[A-Za-z][A-Za-z0-9-]{0,60}")
_PLAIN_FILE_NAME = re.compile(r"[\w.,+() -]{1,60}", re.ASCII)
_PLAIN_DISPLAY_NAME = re.compile(r"[\w .,'()-]+", re.ASCII)
_FILE_NAME_PIECE = 10  # characters


class _FoldedAlready(Compat32):
    """The standard policies fold a field anew, which spoils a long Message-ID."""

    def fold_binary(self, name: str, value: str) -> bytes:
        return f"{name}: {value}{self.linesep}".encode("ascii")


_POLICY = _FoldedAlready(linesep="\r\n")


def new_message_id(address: str) -> str:
    return f"<{uuid.uuid4().hex}@{safe_address(address).rpartition('@')[2] or 'contest-robot.invalid'}>"


def compose(
    *,
    sender: str,
    sender_name: str,
    recipient: str,
    subject: str,
    text: str,
    html: str = "",
    attachments: Sequence[tuple[str, bytes]] = (),
    headers: Mapping[str, str] = {},
    in_reply_to: str = "",
    references: Sequence[str] = (),
    message_id: str,
    date: datetime,
    auto: Literal["auto-replied", "auto-generated", "no"],
) -> bytes:
    """A 7-bit mail, the same for the same arguments.

    Any text is safe anywhere, and an unusable Message-ID in the thread is left out. An unusable address, own
    Message-ID or header name raises ValueError.
    """
    if message_ids(message_id) != [message_id]:
        raise ValueError(f"not a Message-ID: {message_id!r}")
    fields = {
        "From": _mailbox(sender_name, sender),
        "To": _mailbox("", recipient),
        "Subject": _header_text(subject),
        "Date": format_datetime(date),
        "Message-ID": message_id,
        **_thread_fields(in_reply_to, references),
        "MIME-Version": "1.0",
    }
    if auto != "no":
        fields |= {"Auto-Submitted": auto, "X-Auto-Response-Suppress": "OOF, AutoReply"}
    for name, value in headers.items():
        taken = name.lower() in map(str.lower, fields) or name.lower().startswith("content-")
        if taken or not _FIELD_NAME.fullmatch(name):
            raise ValueError(f"cannot add a header named {name!r}")
        fields[name] = _header_text(value)

    mark = hashlib.sha256(message_id.encode()).hexdigest()[:20]
    body = _text_part("plain", text)
    if html:
        body = _multipart("alternative", mark, [body, _text_part("html", html)])
    if attachments:
        body = _multipart("mixed", mark, [body, *(_file_part(name, data) for name, data in attachments)])
    raw = _part(fields | dict(body.items()), body.get_payload()).as_bytes()
    return raw if body.is_multipart() else raw + b"\r\n"


def readdressed(raw: bytes, *, sender: str, sender_name: str, recipient: str, message_id: str, date: datetime) -> bytes:
    """A mail that `compose` wrote, as a new mail with the same content."""
    mail = message_from_bytes(raw, policy=_POLICY)
    mail.replace_header("From", _mailbox(sender_name, sender))
    mail.replace_header("To", _mailbox("", recipient))
    mail.replace_header("Message-ID", message_id)
    mail.replace_header("Date", format_datetime(date))
    return mail.as_bytes()


def reworded(raw: bytes, old: str, new: str) -> bytes:
    """A mail that `compose` wrote, with a phrase replaced in its text. Its attachments stay as they are."""
    phrase = re.compile(r"\s+".join(map(re.escape, old.split())))  # it may be wrapped
    mail = message_from_bytes(raw, policy=_POLICY)
    for part in mail.walk():
        data = part.get_payload(decode=True)
        if isinstance(data, bytes) and "Content-Disposition" not in part:
            text = phrase.sub(lambda _: new, data.decode())
            part.set_payload(base64mime.body_encode(text.encode()).removesuffix("\n"))
    return mail.as_bytes()


def _mailbox(name: str, address: str) -> str:
    safe = safe_address(address)
    if not safe:
        raise ValueError(f"not a mail address: {address!r}")
    name = one_line(name[:MAX_DISPLAY_NAME])
    if not name:
        return safe
    return f'"{name}" <{safe}>' if _PLAIN_DISPLAY_NAME.fullmatch(name) else f"{_encoded_words(name)}\r\n <{safe}>"


def _thread_fields(in_reply_to: str, references: Sequence[str]) -> dict[str, str]:
    parent = message_ids(in_reply_to)[:1]
    earlier = [found for each in references for found in message_ids(each) if found not in parent]
    thread = list(dict.fromkeys([*earlier, *parent]))
    if len(thread) > MAX_SENT_REFERENCES:  # mail programs thread by the first and the latest
        thread = [thread[0], *thread[1 - MAX_SENT_REFERENCES :]]
    fields = {"In-Reply-To": "".join(parent), "References": "\r\n ".join(thread)}
    return {name: value for name, value in fields.items() if value}


def _header_text(text: str) -> str:
    text = one_line(text[:MAX_HEADER_TEXT])
    return text if text.isascii() and "=?" not in text else _encoded_words(text)


def _encoded_words(text: str) -> str:
    data, words = text.encode(), []
    while data:
        piece = data[:_WORD_BYTES].decode("utf-8", "ignore").encode()  # whole characters only
        if len(piece) < len(data) and b" " in piece:  # some readers put a space between two words of a name
            piece = piece[: piece.rindex(b" ") + 1]
        words.append(base64mime.header_encode(piece, "utf-8"))
        data = data[len(piece) :]
    return "\r\n ".join(words)


def _text_part(subtype: str, text: str) -> MimePart:
    text = without_surrogates(text).replace("\r\n", "\n").replace("\r", "\n").replace("\n", "\r\n")
    return _leaf({"Content-Type": f"text/{subtype}; charset=utf-8"}, text.encode())


def _file_part(name: str, data: bytes) -> MimePart:
    name = one_line(re.sub(r"[/\\]", "_", name[-MAX_NAME_LENGTH:])) or "attachment"
    content_type = type_for(name)
    if content_type.startswith("text/"):
        content_type = f"{content_type}; charset=utf-8" if _is_utf8(data) else UNKNOWN_TYPE
    if _PLAIN_FILE_NAME.fullmatch(name):
        old_style, new_style = name, f'filename="{name}"'
    else:  # RFC 2231, and encoded words for the programs that know only those
        pieces = [quote(name[at : at + _FILE_NAME_PIECE], safe="") for at in range(0, len(name), _FILE_NAME_PIECE)]
        pieces[0] = f"utf-8''{pieces[0]}"
        old_style = _encoded_words(name)
        new_style = ";\r\n ".join(f"filename*{index}*={piece}" for index, piece in enumerate(pieces))
    fields = {
        "Content-Type": f'{content_type};\r\n name="{old_style}"',
        "Content-Disposition": f"attachment;\r\n {new_style}",
    }
    return _leaf(fields, data)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _leaf(fields: dict[str, str], data: bytes) -> MimePart:
    lines = base64mime.body_encode(data).removesuffix("\n")  # a delimiter brings its own line end
    return _part(fields | {"Content-Transfer-Encoding": "base64"}, lines)


def _multipart(subtype: str, mark: str, parts: list[MimePart]) -> MimePart:
    boundary = f"=_{subtype}_{mark}"  # cannot occur in base64
    return _part({"Content-Type": f'multipart/{subtype};\r\n boundary="{boundary}"'}, parts)


def _part(fields: dict[str, str], payload: Any) -> MimePart:
    part = MimePart(_POLICY)
    for name, value in fields.items():
        part[name] = value
    part.set_payload(payload)
    return part
