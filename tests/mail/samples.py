"""Builds mails byte by byte, so that they can be as odd as real ones."""

import base64
from datetime import UTC, datetime

from msgspec.structs import replace

from robot.mail.servers.account import parse_endpoint

NOON = datetime(2019, 12, 21, 12, 0, tzinfo=UTC)
LOG = (
    b"START-OF-LOG: 3.0\r\nCALLSIGN: R6ZZA\r\nEMAIL: r6zza@example.org\r\n"
    b"QSO:  3520 CW 2019-12-20 1605 R6ZZA 599 001 UA6ZZB 599 004\r\nEND-OF-LOG:\r\n"
)


def as_bytes(value):
    return value.encode() if isinstance(value, str) else value


def part(*fields, body=b""):
    return b"".join(as_bytes(field) + b"\r\n" for field in fields) + b"\r\n" + as_bytes(body)


def multipart(subtype, *parts, boundary="b"):
    body = b"".join(f"--{boundary}\r\n".encode() + each + b"\r\n" for each in parts) + f"--{boundary}--\r\n".encode()
    return part(f'Content-Type: multipart/{subtype}; boundary="{boundary}"', body=body)


def file_part(name="R6ZZA.cbr", data=LOG, content_type="application/octet-stream", *fields):
    disposition = f'Content-Disposition: attachment; filename="{name}"'
    return base64_part(f"Content-Type: {content_type}", disposition, *fields, data=data)


def base64_part(*fields, data=LOG):
    return part(*fields, "Content-Transfer-Encoding: base64", body=base64.encodebytes(data).replace(b"\n", b"\r\n"))


def text_part(text, subtype="plain"):
    return part(f"Content-Type: text/{subtype}; charset=utf-8", body=text)


def mail(content=b"\r\n73\r\n", *fields):
    """A mail around a part; `fields` go on top, and so take the place of the usual ones."""
    usual = ("From: Ivan <ivan@example.org>", "Subject: R6ZZA", "Date: Sat, 21 Dec 2019 15:00:00 +0300")
    return b"".join(as_bytes(field) + b"\r\n" for field in (*fields, *usual)) + content


def numbered(number):
    return mail(text_part(f"log number {number}\r\n"), f"Message-ID: <{number}@example.org>")


def word(text, charset="utf-8", label=None):
    return f"=?{label or charset}?B?{base64.b64encode(text.encode(charset)).decode()}?="


def aimed_at(account, url, **changes):
    """The account with another IMAP or SMTP server."""
    protocol = url[:4]
    return replace(account, **{protocol: parse_endpoint(url, protocol)}, **changes)
