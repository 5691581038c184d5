"""The members of a 7z archive. Its library is slow to import, so it has a module to itself."""

import zlib
from collections.abc import Iterator
from io import BytesIO

import py7zr
from py7zr.exceptions import PasswordRequired, UnsupportedCompressionMethodError
from py7zr.io import Py7zBytesIO, WriterFactory

from robot.formats.containers.budget import Budget
from robot.formats.faults import RefusedError


class _Collector(WriterFactory):
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._files: list[Py7zBytesIO] = []

    def create(self, filename: str) -> Py7zBytesIO:
        self._files.append(Py7zBytesIO(filename, self._limit))
        return self._files[-1]

    def by_checksum(self) -> dict[tuple[int, int], bytes]:
        """The library renames members and stops half-way through a damaged one, so go by size and CRC."""
        contents = []
        for file in self._files:
            file.seek(0)
            contents.append(file.read())
        return {(len(content), zlib.crc32(content)): content for content in contents}


def seven_zip_members(data: bytes, budget: Budget) -> Iterator[tuple[str, bytes | RefusedError]]:
    try:
        with py7zr.SevenZipFile(BytesIO(data)) as archive:
            if archive.needs_password():
                raise PasswordRequired
            files = [info for info in archive.list() if not info.is_directory and info.uncompressed]
    except PasswordRequired:
        raise RefusedError("archive-encrypted") from None
    budget.spend_members(len(files))
    size = sum(info.uncompressed for info in files)
    budget.spend_bytes(size)
    contents = _extract(data, size, None)
    for info in files:
        key = (info.uncompressed, info.crc32 or 0)
        content = contents.get(key) or _extract(data, size, [info.filename]).get(key)
        yield info.filename, content or RefusedError("file-damaged")


def _extract(data: bytes, size: int, targets: list[str] | None) -> dict[tuple[int, int], bytes]:
    collector = _Collector(size + 1)
    try:
        with py7zr.SevenZipFile(BytesIO(data), max_extract_size=size + 1) as archive:
            archive.extract(targets=targets, factory=collector)
    except UnsupportedCompressionMethodError:
        raise RefusedError("archive-unsupported") from None
    except MemoryError:
        raise
    except Exception:  # whatever came out sound before the damage is kept
        pass
    return collector.by_checksum()
