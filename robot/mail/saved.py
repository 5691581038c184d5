"""Reads mail that was saved to a file: one message (.eml) or many (mbox)."""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from itertools import chain, pairwise
from pathlib import Path

from robot.errors import RefusedError
from robot.mail.dates import parse_date
from robot.mail.reading.headers import Headers, bare_message, read_headers

_SNIFFED_BYTES = 256 * 1024
_BOM = b"\xef\xbb\xbf"
_ZONE = rb"[+-]\d{4}"
_FROM_TIME = rb"[A-Z][a-z]{2} +\d\d? +\d\d?:\d\d(?::\d\d)? +(?:(?:%s|[A-Z]{3,4}) +)?\d{4}(?: +%s)?" % (_ZONE, _ZONE)
_FROM_LINE = re.compile(rb"From (?:\S* +)?(?:[A-Z][a-z]{2},? +(?P<time>%s).*|-?)\s*" % _FROM_TIME)
_FIELD = re.compile(rb"[!-9;-~]+:")
_ESCAPED_FROM = re.compile(rb">+From ")
_MACHINE_FIELDS = ("received", "return-path", "message-id", "mime-version", "content-type")


def is_saved_mail(data: bytes) -> bool:
    """Other files have `TAG: value` lines too, so this asks for fields that only a mail program writes."""
    headers = _headers(data[:_SNIFFED_BYTES])
    evidence = sum(name in headers for name in _MACHINE_FIELDS) + bool(parse_date(headers.text("date")))
    has_author = b"@" in headers.raw("from")
    return "start-of-log" not in headers and evidence + has_author + _is_mbox(data) >= 2


def read_saved_mail(path: Path) -> Iterator[tuple[bytes, datetime | None]]:
    """Each message, with the time at which the receiving server took it if that is known."""
    try:
        with path.open("rb") as file:
            first = file.readline().removeprefix(_BOM)
            if _is_mbox(first):
                for from_line, raw in _split_mbox(chain([first], file)):
                    yield raw, _received(raw) or _from_line_time(from_line)
            else:
                raw = first + file.read()
                yield raw, _received(raw)
    except OSError as error:
        raise RefusedError(f"cannot read {path}: {error.strerror or error}") from None


def _is_mbox(start: bytes) -> bool:
    return start.startswith(b"From ") and not start.startswith(b"From :")


def _split_mbox(lines: Iterable[bytes]) -> Iterator[tuple[bytes, bytes]]:
    from_line, message = b"", list[bytes]()
    for line, following in pairwise(chain(lines, [b""])):
        # Not every program escapes "From " in a body, so a separator must look like one, and precede a header.
        if not from_line or (line.startswith(b"From ") and _FROM_LINE.fullmatch(line) and _FIELD.match(following)):
            if message:
                yield from_line, _joined(message)
            from_line, message = line, []
        else:
            message.append(line[1:] if _ESCAPED_FROM.match(line) else line)
    if message:
        yield from_line, _joined(message)


def _joined(lines: list[bytes]) -> bytes:
    """A message without the blank line that parts it from the next."""
    return b"".join(lines if lines[-1].strip() else lines[:-1])


def _headers(raw: bytes) -> Headers:
    raw = bare_message(raw)
    return read_headers(raw, 0, len(raw))[0]


def _received(raw: bytes) -> datetime | None:
    moment = parse_date(_headers(raw).text("received").rpartition(";")[2])
    return moment.astimezone(UTC) if moment else None


def _from_line_time(line: bytes) -> datetime | None:
    match = _FROM_LINE.fullmatch(line)
    moment = parse_date(match["time"].decode()) if match and match["time"] else None
    return moment.astimezone(UTC) if moment else None
