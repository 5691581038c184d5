"""How many members and bytes a container may still give."""

from typing import Protocol

from robot.formats import limits
from robot.formats.faults import RefusedError


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class OverBudgetError(RefusedError):
    """Ends the unpacking of the outermost container."""


class Budget:
    def __init__(self) -> None:
        self.bytes_left = limits.MAX_UNPACKED_BYTES
        self._members_left = limits.MAX_MEMBERS

    def spend_members(self, count: int) -> None:
        self._members_left -= count
        if self._members_left < 0:
            raise OverBudgetError("archive-too-many-files", limit=limits.MAX_MEMBERS)

    def spend_bytes(self, count: int) -> None:
        self.bytes_left -= count
        if self.bytes_left < 0:
            raise OverBudgetError("archive-too-large", megabytes=limits.MAX_UNPACKED_BYTES // limits.MEGABYTE)

    def read(self, stream: Readable) -> bytes:
        """All of a stream whose size is not known beforehand."""
        chunks = []
        while chunk := stream.read(limits.MEGABYTE):
            self.spend_bytes(len(chunk))
            chunks.append(chunk)
        return b"".join(chunks)
