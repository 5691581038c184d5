"""What a file is, by its content, and a safe name to call it by."""

import re
import unicodedata
from typing import Literal

from robot.formats import limits
from robot.formats.text.decoding import wide_encoding

Kind = Literal["text", "binary", "scan", "zip", "rar", "7z", "gzip", "bzip2", "xz", "tar", "rtf", "tnef", "volume"]

_SIGNATURES: dict[bytes, Kind] = {
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    b"PK00PK": "zip",
    b"PK\x07\x08": "zip",
    b"Rar!\x1a\x07": "rar",
    b"7z\xbc\xaf\x27\x1c": "7z",
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\0": "xz",
    b"{\\rtf": "rtf",
    b"\xef\xbb\xbf{\\rtf": "rtf",
    b"\x78\x9f\x3e\x22": "tnef",
    b"%PDF-": "scan",
    b"\xff\xd8\xff": "scan",
    b"\x89PNG": "scan",
    b"GIF87a": "scan",
    b"GIF89a": "scan",
    b"II*\0": "scan",
    b"MM\0*": "scan",
    b"AT&TFORM": "scan",  # DjVu
    b"\xd0\xcf\x11\xe0": "scan",  # Word and Excel before 2007
}
_PICTURE = re.compile(rb"BM....\0\0\0\0|RIFF....WEBP|....ftyp(?:hei[cx]|mif1|avif)", re.DOTALL)
_BZIP2 = re.compile(rb"BZh[1-9]1AY&SY")
_CONTROL_BYTES = bytes([*range(1, 9), *range(14, 26), *range(27, 32)])
_VOLUME_NAME = re.compile(r"\.(?:[rz]\d\d|(?:zip|7z|rar)\.\d{3})$", re.IGNORECASE)


def kind_of(name: str, data: bytes) -> Kind:
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            return kind
    if _PICTURE.match(data):
        return "scan"
    if _BZIP2.match(data):
        return "bzip2"
    if data[257:263] in (b"ustar\0", b"ustar "):
        return "tar"
    head = data[:4096]
    if len(head.translate(None, _CONTROL_BYTES)) >= 0.95 * len(head) or wide_encoding(head):
        return "text"
    if is_volume_name(name):
        return "volume"
    # The last volume of a zip, or a self-extracting one, shows what it is only at its end.
    if data[-22:-18] == b"PK\x05\x06":
        return "zip"
    return "text" if b"\nQSO:" in data or b"[QSORecords" in data else "binary"


def is_volume_name(name: str) -> bool:
    """The later parts of a split archive have nothing but their names to tell them by."""
    return _VOLUME_NAME.search(name) is not None


def base_name(path: str) -> str:
    """The last part of a path, without the characters that could break or disguise a line of a report."""
    name = path.replace("\\", "/").rstrip("/").rpartition("/")[2]
    if not name.isprintable():
        name = "".join(character for character in name.replace("\xa0", " ") if character.isprintable())
    name = unicodedata.normalize("NFC", name).strip()
    if len(name) > limits.MAX_NAME_CHARS:
        name = name[: limits.MAX_NAME_CHARS - 11] + "…" + name[-10:]
    return name if name.strip(".") else "log"
