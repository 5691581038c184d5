"""The name of a zip's member, the same on every Python.

WinRAR writes a name twice: in the DOS code page, and as UTF-8 in an extra field. `zipfile` ignores that field up to
Python 3.11; later it puts it into `filename`, and refuses the whole archive if the field is malformed.
"""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from zipfile import ZipInfo

_UTF8_FLAG = 0x800
_UNICODE_PATH = 0x7075
_UNKNOWN_FIELD = b"\xff\xff"
_FIELD_HEAD = struct.Struct("<HH")  # kind, size
_ENTRY_HEAD = struct.Struct("<28xHHH12x")  # the sizes of the name, the extra fields and the comment


def member_name(info: ZipInfo) -> str:
    raw = info.orig_filename.encode("utf-8" if info.flag_bits & _UTF8_FLAG else "cp437")
    # Version 1, and the checksum of the other name: a program that renames a member may leave the field stale.
    fresh = struct.pack("<BL", 1, zlib.crc32(raw))
    for _, body in _unicode_paths(info.extra):
        if body.startswith(fresh) and body != fresh:
            with suppress(UnicodeDecodeError):
                return body.removeprefix(fresh).decode("utf-8")
    return dos_name(raw.partition(b"\0")[0])


def dos_name(raw: bytes) -> str:
    """Russian Windows writes names in the DOS code page; macOS writes UTF-8 without saying so."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp866")


def without_malformed_names(data: bytes, directory_end: int) -> bytes:
    """The archive, with each malformed Unicode name in its directory turned into a field that nobody reads."""
    mended = bytearray(data)
    entry = directory_end - int.from_bytes(data[directory_end + 12 : directory_end + 16], "little")
    while 0 <= entry <= directory_end - _ENTRY_HEAD.size:
        name_size, extra_size, comment_size = _ENTRY_HEAD.unpack_from(data, entry)
        extra = entry + _ENTRY_HEAD.size + name_size
        for offset, body in _unicode_paths(data[extra : extra + extra_size]):
            if _is_malformed(body):
                mended[extra + offset : extra + offset + 2] = _UNKNOWN_FIELD
        entry = extra + extra_size + comment_size
    return bytes(mended)


def _is_malformed(body: bytes) -> bool:
    try:
        return not body[5:].decode("utf-8")
    except UnicodeDecodeError:
        return True


def _unicode_paths(extra: bytes) -> Iterator[tuple[int, bytes]]:
    """The offset and the body of each such field."""
    offset = 0
    while offset + _FIELD_HEAD.size <= len(extra):
        kind, size = _FIELD_HEAD.unpack_from(extra, offset)
        body = offset + _FIELD_HEAD.size
        if kind == _UNICODE_PATH:
            yield offset, extra[body : body + size]
        offset = body + size
