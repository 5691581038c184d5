"""Finds a stored log again in its file, with a reader that may have changed since the log was accepted.

A place in the file is no proof: a better reader may find more logs in it, or fewer, or part them elsewhere.
"""

import zlib
from collections.abc import Collection, Sequence

import msgspec
from msgspec.structs import replace

from robot.formats.model import Log
from robot.radio.calls import station_of


def freeze(log: Log) -> bytes:
    """The log as it was read, without its source. This is a stored format: a new field of a Log needs a default."""
    return zlib.compress(msgspec.json.encode(replace(log, source=b"")), 1)


def thaw(frozen: bytes, source: bytes) -> Log:
    return replace(msgspec.json.decode(zlib.decompress(frozen), type=Log), source=source)


def same_log(accepted: Log, found: Sequence[Log]) -> Log:
    """Today's reading if it is beyond doubt the same log, and else the reading that was accepted.

    The same log says the same of its station, loses no QSO line, and gains only lines that were named as unread.
    """
    lines = {qso.line for qso in accepted.qsos}
    named = {finding.line for finding in accepted.findings}.union(bad.line for bad in accepted.unreadable)
    for log in found:
        if _identity(log) != _identity(accepted) or len(log.qsos) < len(accepted.qsos):
            continue
        lines_today = {qso.line for qso in log.qsos}
        if lines <= lines_today and lines_today - lines <= named:
            return log
    return accepted


def _identity(log: Log) -> tuple[str, ...]:
    return log.call, log.band, log.category, log.locator


def likeliest_log(
    found: Sequence[Log], call: str, part: int, bands: Collection[str] = (), qsos: int | None = None
) -> Log | None:
    """For data that kept no reading: the station's log that best fits what is known of it."""
    own = [log for log in found if station_of(log.call) == station_of(call)]
    if not own and len(found) == 1 and part == 0 and len(found[0].qsos) == qsos:
        own = [replace(found[0], call=call)]  # the same lines, in which the reader now sees another call

    def misfit(log: Log) -> tuple[bool, int, int]:
        other_band = bool(bands) and log.band not in bands
        return other_band, 0 if qsos is None else abs(len(log.qsos) - qsos), abs(log.part - part)

    return min(own, key=misfit, default=None)
