"""Two entries that are one station."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from robot.judging.model import Line, Results, Ruling, Sheet
from robot.radio.calls import home_call
from robot.review.eligibility import Found
from robot.review.model import Clue, Values

_LINES_AT_EACH_END = 4
_FEWEST_SHARED, _SHARE = 3, 0.7
_LARGEST_GROUP = 20


def same_station(results: Results) -> Found:
    sheets = [sheet for sheet in results.sheets.values() if sheet.lines and not sheet.listener]
    for pair in _candidates(sheets):
        if any(sheet.status != "scored" or any(it.kind == "rank" for it in sheet.rulings) for sheet in pair):
            continue
        spare, kept = sorted(pair, key=lambda sheet: (sheet.score.confirmed, sheet.call))
        shared = len(set(map(_mark, spare.lines)) & set(map(_mark, kept.lines)))
        values: Values = {"subject": kept.call, "qsos": shared}
        if shared >= max(_FEWEST_SHARED, _SHARE * min(len(spare.lines), len(kept.lines))):
            yield spare, Clue("same-log", values, (Ruling("checklog", spare.call),))
        elif home_call(spare.call) == home_call(kept.call):
            yield spare, Clue("same-station", values)


def _mark(line: Line) -> tuple[object, ...]:
    return line.minute, line.worked, line.band, line.sent, line.received


def _candidates(sheets: list[Sheet]) -> Iterator[tuple[Sheet, Sheet]]:
    """Pairs that share a home call, or a line near either end of their logs."""
    groups: dict[object, dict[Sheet, None]] = defaultdict(dict)
    for sheet in sheets:
        groups[home_call(sheet.call)][sheet] = None
        for line in (*sheet.lines[:_LINES_AT_EACH_END], *sheet.lines[-_LINES_AT_EACH_END:]):
            groups[_mark(line)][sheet] = None
    pairs = (pair for group in groups.values() for pair in combinations(list(group)[:_LARGEST_GROUP], 2))
    yield from dict.fromkeys(pairs)
