"""What two logs are to each other: versions of one, or parts that hold different QSOs."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from robot.formats.model import Log, Qso
from robot.formats.words.fields import FREQUENCIES
from robot.radio.calls import home_call

_NAME_PARTS = re.compile(r"[_ .()-]")
_CALLS_ALIKE = 0.6


def _marks(qso: Qso) -> tuple[tuple[object, ...], ...]:
    """A QSO is still known by one of these once its time, its call or its numbers are corrected."""
    return (qso.worked, qso.sent, qso.received), (qso.minute, qso.worked), (qso.minute, qso.sent, qso.received)


def qsos_not_in(log: Log, others: Sequence[Log]) -> list[Qso]:
    known = {mark for other in others for qso in other.qsos for mark in _marks(qso)}
    return [qso for qso in log.qsos if known.isdisjoint(_marks(qso))]


def are_versions(one: Log, other: Log) -> bool:
    shorter, longer = sorted((one, other), key=lambda log: len(log.qsos))
    return 2 * len(qsos_not_in(shorter, [longer])) <= len(shorter.qsos)


def share_a_band_by_mistake(one: Log, other: Log) -> bool:
    """Two files of one station and day that name one band, and hold different QSOs."""
    if not one.band or one.band != other.band or one.locator != other.locator or one.file == other.file:
        return False
    return not are_versions(one, other) and _gap(one, other) < 24 * 60


def follow_each_other(one: Log, other: Log) -> bool:
    """One ends before the other begins, as the parts of a log do."""
    return not are_versions(one, other) and _gap(one, other) >= 0


def _gap(one: Log, other: Log) -> int:
    """The minutes between them; below zero where they overlap."""
    ours, theirs = ([qso.minute for qso in log.qsos] for log in (one, other))
    return max(min(ours) - max(theirs), min(theirs) - max(ours))


def have_own_bands(ours: Sequence[Log], theirs: Sequence[Log]) -> bool:
    """Every file stands for one band, and the two sides have none in common."""
    bands, others = {log.band for log in ours}, {log.band for log in theirs}
    return "" not in bands | others and bands.isdisjoint(others)


def can_be_joined(ours: Sequence[Log], theirs: Sequence[Log]) -> bool:
    return have_own_bands(ours, theirs) or all(
        not (one.band or other.band) and follow_each_other(one, other) for one in ours for other in theirs
    )


def seem_one_station(ours: Sequence[Log], theirs: Sequence[Log]) -> bool:
    """Files for different bands, from one person in one place, under calls that a slip of the hand would confuse."""
    one, other = ours[0], theirs[0]
    if not have_own_bands(ours, theirs) or (one.name, one.locator) != (other.name, other.locator):
        return False
    return SequenceMatcher(None, home_call(one.call), home_call(other.call)).ratio() >= _CALLS_ALIKE


def band_in_file_name(log: Log) -> str:
    """Short numbers in a name count the files: 10.edi is not the 10 m band."""
    named = {found.band for part in _NAME_PARTS.split(log.file) if len(part) > 2 and (found := FREQUENCIES[part])}
    return named.pop() if len(named) == 1 else ""


def name_among(log: Log, logs: Sequence[Log]) -> str:
    """What a repair knows a file by: its band, unless it has none or shares it."""
    return log.band if log.band and sum(other.band == log.band for other in logs) == 1 else log.file
