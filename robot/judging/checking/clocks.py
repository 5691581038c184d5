"""Clocks that are off throughout a log."""

from collections.abc import Iterable

from robot.judging.model import Sheet

_SAMPLE = 40
_FEWEST_PARTNERS = 3


def steady_offsets(sheets: Iterable[Sheet]) -> dict[str, int]:
    """By how many minutes each station is ahead of nearly all its partners; only those that are two or more off."""
    offsets = {}
    for sheet in sheets:
        sample = sheet.lines[:: len(sheet.lines) // _SAMPLE or 1]
        gaps = [line.minute - line.partner.minute for line in sample if line.partner]
        median = sorted(gaps)[len(gaps) // 2] if gaps else 0
        if abs(median) <= 1:
            continue
        partners = [line.partner.station for line in sample if line.partner]
        agreeing = [partner for gap, partner in zip(gaps, partners, strict=True) if abs(gap - median) <= 1]
        # Against one or two partners, nobody can say whose clock it is.
        if len(agreeing) >= 0.7 * len(gaps) and len(set(agreeing)) >= _FEWEST_PARTNERS:
            offsets[sheet.entry.station] = median
    return offsets
