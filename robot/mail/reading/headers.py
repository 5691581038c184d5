"""A header block as fields and parameters. docs/architecture.md says where the standard parser fails."""

import re
from email.utils import decode_rfc2231, unquote
from itertools import islice
from urllib.parse import unquote_to_bytes

from robot.mail.limits import MAX_FIELD_BYTES, MAX_HEADER_FIELDS
from robot.mail.reading.charsets import decode_words, to_text

_MAX_PARAMETERS = 100
_MAX_PARAMETER_BYTES = 4000
_BLANK_LINE = re.compile(rb"\n\r?\n")
_FIELD_END = re.compile(rb"\n(?![ \t])")
_FIELD_NAME = re.compile(rb"([!-9;-~]{1,100})[ \t]{0,10}:")
_ESSENTIAL_FIELD = re.compile(
    rb"\n(from|subject|date|message-id|auto-submitted|content-(?:type|disposition|transfer-encoding)):", re.I
)
_TOKEN = re.compile(rb'\s*"?([\w.+/-]*)')
_PARAMETER = re.compile(rb'[;\s]([\w-]{1,30})(?:\*(\d{1,3}))?(\*?) ?=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*))')


class Headers:
    def __init__(self) -> None:
        self.fields: dict[str, list[bytes]] = {}  # by lower-cased name, still folded
        self.oversized = False

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def add(self, name: bytes, value: bytes) -> None:
        self.oversized |= len(value) > MAX_FIELD_BYTES
        self.fields.setdefault(name.decode("ascii").lower(), []).append(value[:MAX_FIELD_BYTES])

    def raw(self, name: str) -> bytes:
        """The topmost field of that name, unfolded."""
        values = self.fields.get(name)
        return values[0].translate(None, b"\r\n").strip() if values else b""

    def text(self, name: str) -> str:
        value = self.raw(name)
        return value.decode("ascii") if value.isascii() else to_text(value)

    def token(self, name: str) -> str:
        """A field's first word in lower case, such as `text/plain`."""
        match = _TOKEN.match(self.raw(name)) if name in self.fields else None
        return match[1].decode("ascii").lower() if match else ""

    def parameters(self, name: str) -> "Parameters":
        return Parameters(self.raw(name))


class Parameters:
    """The `name=value` pairs of a field, with the continuations and charsets of RFC 2231."""

    def __init__(self, field: bytes) -> None:
        self._plain: dict[str, bytes] = {}
        self._pieces: dict[str, dict[int, tuple[bytes, bool]]] = {}
        for match in islice(_PARAMETER.finditer(field), _MAX_PARAMETERS):
            name, index, star, quoted, bare = match.groups()
            value = bare.strip() if quoted is None else unquote(f'"{quoted.decode("latin-1")}"').encode("latin-1")
            if index or star:
                self._pieces.setdefault(name.decode().lower(), {})[int(index or 0)] = value, bool(star)
            else:
                self._plain.setdefault(name.decode().lower(), value)

    def raw(self, name: str) -> bytes:
        return self._joined(name)[0]

    def word(self, name: str) -> str:
        return self.raw(name).decode("latin-1").lower()

    def text(self, name: str, *, guess: bool) -> str:
        value, charset = self._joined(name)
        text = to_text(value, charset, guess=guess) if value else ""
        # RFC 2047 is not allowed here, but is what most programs send.
        return text if charset else decode_words(text, guess=guess)

    def _joined(self, name: str) -> tuple[bytes, str]:
        charset, joined = None, b""
        for position, (_, (value, escaped)) in enumerate(sorted(self._pieces.get(name, {}).items())):
            if escaped and position == 0:
                charset, _, rest = decode_rfc2231(value.decode("latin-1"))
                value = rest.encode("latin-1")
            joined += unquote_to_bytes(value[:_MAX_PARAMETER_BYTES]) if escaped else value
            if len(joined) > _MAX_PARAMETER_BYTES:
                break
        if joined:
            return joined[:_MAX_PARAMETER_BYTES], charset or ""
        return self._plain.get(name, b"")[:_MAX_PARAMETER_BYTES], ""


def read_headers(raw: bytes, start: int, end: int) -> tuple[Headers, int]:
    """The header block at the start of `raw[start:end]`, and where its body begins."""
    headers = Headers()
    if raw.startswith((b"\n", b"\r\n"), start, end):
        return headers, raw.index(b"\n", start) + 1
    if not _FIELD_NAME.match(raw, start, end):
        return headers, start
    blank = _BLANK_LINE.search(raw, start, end)
    stop, body = blank.span() if blank else (end, end)
    fields = _FIELD_END.split(raw[start:stop], maxsplit=MAX_HEADER_FIELDS)
    position = next_essential = start
    for field in fields[:MAX_HEADER_FIELDS]:
        if name := _FIELD_NAME.match(field):
            headers.add(name[1], field[name.end() :])
        elif position > next_essential:
            # A badly folded line is skipped if the header plainly goes on; otherwise the body has begun.
            essential = _ESSENTIAL_FIELD.search(raw, position, stop)
            if essential is None:
                return headers, position
            next_essential = essential.start()
        position += len(field) + 1
    if len(fields) > MAX_HEADER_FIELDS:
        headers.oversized = True
        for name in islice(_ESSENTIAL_FIELD.finditer(raw, position - 1, stop), MAX_HEADER_FIELDS):
            headers.add(name[1], _FIELD_END.split(raw[name.end() : min(stop, name.end() + MAX_FIELD_BYTES)], 1)[0])
    return headers, body


def bare_message(raw: bytes) -> bytes:
    """A message without what saving it to a file may have put in front, and with line feeds in its line ends."""
    if b"\n" not in raw.rstrip():
        raw = raw.replace(b"\r", b"\n")
    raw = raw.removeprefix(b"\xef\xbb\xbf").lstrip(b"\r\n")
    return raw.partition(b"\n")[2] if raw.startswith(b"From ") and not _FIELD_NAME.match(raw) else raw
