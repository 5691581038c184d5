"""The members of each kind of archive, read into memory. Nothing is ever written to disk."""

import bz2
import gzip
import lzma
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from io import BytesIO

from robot.formats.containers.budget import Budget
from robot.formats.containers.zip_names import dos_name, member_name, without_malformed_names
from robot.formats.failures import UNPACK_FAILED
from robot.formats.faults import RefusedError
from robot.formats.kinds import Kind
from robot.formats.text.decoding import decode

Members = Iterator[tuple[str, bytes | RefusedError]]

_ZIP_ENCRYPTED = 0x1
_GZIP_NAME_ONLY = 0x08


def _member(read: Callable[[], bytes]) -> bytes | RefusedError:
    """One member's failure is its own: the others may be sound."""
    try:
        return read()
    except MemoryError:
        raise
    except NotImplementedError:
        return RefusedError("archive-unsupported")
    except Exception:  # the libraries raise almost anything on damaged input
        return RefusedError("file-damaged")


@contextmanager
def loading_library() -> Iterator[None]:
    """A library that cannot be loaded must not pass for a damaged file."""
    try:
        yield
    except Exception as error:
        raise RefusedError(UNPACK_FAILED, cause=f"a library cannot be loaded ({error!r})") from error


def open_zip(data: bytes) -> zipfile.ZipFile:
    end = data.rfind(b"PK\x05\x06", -70_000)
    disk_number = data[end + 4 : end + 6]
    if data.startswith(b"PK\x07\x08") if end < 0 else disk_number not in (b"\0\0", b"\xff\xff"):
        raise RefusedError("archive-multi-volume")
    try:
        return zipfile.ZipFile(BytesIO(data))
    except zipfile.BadZipFile:
        return zipfile.ZipFile(BytesIO(without_malformed_names(data, end)))


def read_zip_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    with archive.open(info) as stream:
        # Asking for the declared size keeps a member that lies about it from being inflated whole.
        content = stream.read(info.file_size)
        stream.read(1)  # reaching the end checks the checksum
        return content


def _zip(name: str, data: bytes, budget: Budget) -> Members:
    archive = open_zip(data)
    files = [info for info in archive.infolist() if not member_name(info).endswith(("/", "\\"))]
    budget.spend_members(len(files))
    for info in files:
        if not info.flag_bits & _ZIP_ENCRYPTED:
            budget.spend_bytes(info.file_size)
            yield member_name(info), _member(partial(read_zip_member, archive, info))
    if any(info.flag_bits & _ZIP_ENCRYPTED for info in files):
        raise RefusedError("archive-encrypted")


def _rar(name: str, data: bytes, budget: Budget) -> Members:
    with loading_library():
        import rars  # type: ignore[import-untyped, unused-ignore]

    try:
        archive = rars.RarFile.from_bytes(data)
    except rars.PasswordRequired:
        raise RefusedError("archive-encrypted") from None
    files = [info for info in archive.infolist() if not info.is_dir()]
    budget.spend_members(len(files))
    if any(info.is_split_before or info.is_split_after for info in files):
        raise RefusedError("archive-multi-volume")
    readable = [info for info in files if not info.is_encrypted]
    size = sum(info.file_size for info in readable)
    budget.spend_bytes(size)
    options = rars.ReadOptions(max_total_output_bytes=size + 1)
    # One pass if possible: in a solid archive each single read unpacks all the members before it.
    contents: list[bytes] = []
    with suppress(rars.Error, KeyError):
        contents = archive.read_many(readable, options=options)
    for place, info in enumerate(readable):
        content = contents[place] if contents else _member(partial(archive.read, info, options=options))
        yield dos_name(info.orig_filename_bytes) if "\ufffd" in info.filename else info.filename, content
    if len(readable) < len(files):
        raise RefusedError("archive-encrypted")


def _seven_zip(name: str, data: bytes, budget: Budget) -> Members:
    with loading_library():
        from robot.formats.containers.seven_zip import seven_zip_members

    return seven_zip_members(data, budget)


def _gzip(name: str, data: bytes, budget: Budget) -> Members:
    stored = data[10:300].partition(b"\0")[0] if data[3] == _GZIP_NAME_ONLY else b""
    yield decode(stored).text or _without_suffix(name), budget.read(gzip.GzipFile(fileobj=BytesIO(data)))


def _bzip2(name: str, data: bytes, budget: Budget) -> Members:
    yield _without_suffix(name), budget.read(bz2.BZ2File(BytesIO(data)))


def _xz(name: str, data: bytes, budget: Budget) -> Members:
    with lzma.LZMAFile(BytesIO(data)) as stream:
        yield _without_suffix(name), budget.read(stream)


def _without_suffix(name: str) -> str:
    stem, _, suffix = name.rpartition(".")
    return stem if stem and suffix.lower() in ("gz", "gzip", "bz2", "xz") else name


def _tar(name: str, data: bytes, budget: Budget) -> Members:
    with tarfile.open(fileobj=BytesIO(data), mode="r:", encoding="utf-8") as archive:
        for info in archive:
            budget.spend_members(1)
            if info.isfile() and (stream := archive.extractfile(info)):
                budget.spend_bytes(info.size)
                yield decode(info.name.encode("utf-8", "surrogateescape")).text, _member(stream.read)


def _tnef(name: str, data: bytes, budget: Budget) -> Members:
    with loading_library():
        from tnefparse import TNEF

    message = TNEF(data)
    budget.spend_members(len(message.attachments))
    # The library hands over what there is of an attachment that was cut short.
    damaged = {item.data for item in message.objects if item.level == TNEF.LVL_ATTACHMENT and not item.good_checksum}
    for attachment in message.attachments:
        try:
            title = attachment.long_filename()
        except UnicodeDecodeError:  # the library takes every short name for UTF-8
            title = attachment._name
        budget.spend_bytes(len(attachment.data))
        member = (decode(title.rstrip(b"\0")).text if isinstance(title, bytes) else title) or name
        yield member, RefusedError("file-damaged") if attachment.data in damaged else attachment.data


def _volume(name: str, data: bytes, budget: Budget) -> Members:
    raise RefusedError("archive-multi-volume")


READERS: dict[Kind, Callable[[str, bytes, Budget], Members]] = {
    "zip": _zip,
    "rar": _rar,
    "7z": _seven_zip,
    "gzip": _gzip,
    "bzip2": _bzip2,
    "xz": _xz,
    "tar": _tar,
    "tnef": _tnef,
    "volume": _volume,
}
