"""Transfer encodings, read as tolerantly as mail programs read them."""

import binascii
import re
from itertools import islice

_BASE64_ALPHABET = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_NOT_BASE64 = bytes(set(range(256)) - set(_BASE64_ALPHABET))
_PADDING = re.compile(rb"==?")
_UU_BEGIN = re.compile(rb"\nbegin [0-7]{3,4} ([^\r\n]{1,255})\r?(?=\n)")
_UU_LINE = re.compile(rb"\n([ -`]{0,90})\r?(?=\n)")
_UU_END = re.compile(rb"\nend[ \t]*\r?(?=\n)")
_UU_SHORT_LINE = 30
_MAX_UU_SHORT_LINES = 3  # only a file's last lines are short


def decode_transfer(data: bytes, encoding: str) -> bytes:
    if encoding == "base64":
        return decode_base64(data)
    if encoding == "quoted-printable":
        return binascii.a2b_qp(data)
    if "uue" in encoding and (files := extract_uuencoded(data, 1)[1]):
        return files[0][1]
    return data


def decode_base64(data: bytes) -> bytes:
    """Survives missing padding, stray characters, a footer, and programs that pad every line."""
    first, _, rest = data.partition(b"=")
    rest = rest.lstrip(b"=\r\n")
    if not rest or rest.translate(None, _BASE64_ALPHABET + b"=\r\n"):
        return _decode_unpadded(first)
    # Real pieces are whole lines; the cap keeps a flood of padding cheap.
    return b"".join(map(_decode_unpadded, _PADDING.split(data, maxsplit=len(data) // 40 + 4)))


def _decode_unpadded(data: bytes) -> bytes:
    data = data.translate(None, _NOT_BASE64)
    return binascii.a2b_base64((data[:-1] if len(data) % 4 == 1 else data) + b"==")


def extract_uuencoded(body: bytes, max_files: int) -> tuple[bytes, list[tuple[bytes, bytes]]]:
    """The body without its uuencoded files, and each file's name and content."""
    if b"begin " not in body:
        return body, []
    text = b"\n" + body + b"\n"
    kept, files, position = [], [], 0
    for begin in islice(_UU_BEGIN.finditer(text), max_files):
        if block := _decode_uu_block(text, begin.end()):
            kept.append(text[position : begin.start()])
            data, position = block
            files.append((begin[1], data))
    return b"".join([*kept, text[position:]])[1:-1], files


def _decode_uu_block(text: bytes, position: int) -> tuple[bytes, int] | None:
    chunks, short_lines = [], 0
    while short_lines <= _MAX_UU_SHORT_LINES and (match := _UU_LINE.match(text, position)):
        position, line = match.end(), match[1]
        short_lines += len(line) < _UU_SHORT_LINE
        if line:
            size = (line[0] - 32) & 63
            # Some encoders add a check character, and trailing blanks get lost on the way.
            width = 1 + (size + 2) // 3 * 4
            chunks.append(binascii.a2b_uu(line[: 1 + (size * 4 + 2) // 3].ljust(width)))
    end = _UU_END.match(text, position)
    return (b"".join(chunks), end.end()) if end else None
