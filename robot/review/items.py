"""Runs the checks, and puts what they find in order."""

from collections.abc import Iterable, Sequence

from robot.intake.entry import Entry
from robot.judging.model import Results, Ruling
from robot.review.model import Item, Refused


def review(
    results: Results, entries: Iterable[Entry], rulings: Sequence[Ruling] = (), refused: Iterable[Refused] = ()
) -> list[Item]:
    """What judges should look at, the gravest first. `results` are those of these `entries` and `rulings`."""
    items = []
    for sheet in results.sheets.values():
        if abs(sheet.clock_offset) > results.contest.cross_check.tolerance_minutes:
            shift = Ruling("shift", sheet.call, f"{-sheet.clock_offset:+}")
            items.append(Item(sheet.call, "clock", {"minutes": sheet.clock_offset}, (shift,)))
    for station in refused:
        items.append(Item(station.call, "refused", {"subject": station.file, "cause": station.cause}))
    return items
