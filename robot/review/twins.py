"""Two entries that are one station."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from robot.intake.siblings import seem_one_station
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


def split_entries(results: Results) -> Found:
    """A mistyped call in one band's file, where too few partners have sent logs to show the right one."""
    places: dict[tuple[str, str], list[Sheet]] = defaultdict(list)
    for sheet in results.sheets.values():
        if sheet.lines and (log := sheet.entry.logs[0]).band and log.locator:
            places[log.name, log.locator].append(sheet)
    for sheets in places.values():
        by_credit = sorted(sheets[:_LARGEST_GROUP], key=lambda it: (_confirmed(it), len(it.lines), it.call))
        for spare, kept in combinations(by_credit, 2):
            if (
                spare.status == "scored"
                and not _confirmed(spare)
                and seem_one_station(spare.entry.logs, kept.entry.logs)
            ):
                repair = Ruling("set", spare.call, kept.call, item="call")
                yield spare, Clue("split-entry", {"copied": kept.call, "joins": "bands"}, (repair,))


def _confirmed(sheet: Sheet) -> int:
    return sum(line.cross == "ok" for line in sheet.lines)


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
