"""How a log as a whole lays out what it sent, or what it received."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Literal

from robot.rules.exchange import ExchangeReader
from robot.rules.layouts import Choices, Fitted, Layout
from robot.rules.shapes import GARBLED, is_usual_report

Side = Literal["sent", "received"]

ENOUGH_TO_TELL = 5
_ODD_COLUMN = 30  # what each line pays for a column of serials that does not behave as one
_CANDIDATES = 6
_LINES_SAMPLED = 60


def is_counting(values: Sequence[str]) -> bool:
    steps = sum(a.isdecimal() and b.isdecimal() and int(b) == int(a) + 1 for a, b in pairwise(v[:9] for v in values))
    return steps + 1 >= 0.8 * len(values)


def is_steady(values: Sequence[str]) -> bool:
    commonest = Counter(filter(None, values)).most_common(1)
    return bool(commonest) and commonest[0][1] >= 0.8 * len(values)


def are_reports(words: Sequence[str]) -> bool:
    """Whether a column holds reports. Serials in the fifties look like them, but do not repeat."""
    reports = list(filter(is_usual_report, words))
    kinds = {report[:2].replace("N", "9") for report in reports}
    return len(reports) >= 0.8 * len(words) and 2 * len(kinds) <= len(reports)


def looks_sent(values: Sequence[str]) -> bool:
    """What a station sends either counts up by one or never changes."""
    return is_counting(values) or is_steady(values)


def fit_side(lines: Sequence[Choices], side: Side, reader: ExchangeReader, idle: Collection[str] = ()) -> list[Fitted]:
    """Each line in the layout that lines of its length mostly have, unless its own words plainly say otherwise.

    `idle` are words that the other side of the log has to spare all through.
    """
    by_length: dict[int, list[Choices]] = defaultdict(list)
    for line in lines:
        by_length[len(line.options)].append(line)
    usual = {length: _elect(fellows[:_LINES_SAMPLED], side, reader, idle) for length, fellows in by_length.items()}
    return [line.fitted(line.preferring(usual[len(line.options)])) for line in lines]


def _elect(lines: Sequence[Choices], side: Side, reader: ExchangeReader, idle: Collection[str]) -> Layout:
    candidates = dict.fromkeys(layout for line in lines for layout in list(line.costs)[:_CANDIDATES])

    least_costs = [(line.costs, line.costs[line.cheapest]) for line in lines]

    def cost(layout: Layout) -> int:
        # One wild line has no more than one vote.
        return sum([min(costs.get(layout, 10**6) - least, GARBLED) for costs, least in least_costs])

    def oddity(layout: Layout) -> int:
        fitted = [line.fitted(layout) for line in lines if layout in line.costs]
        return _odd_serials(fitted, side, reader) + _odd_codes(fitted, side, reader, idle)

    costs = {layout: cost(layout) for layout in candidates}
    totals: dict[Layout, int] = {}
    for layout in sorted(costs, key=costs.__getitem__)[:_CANDIDATES]:
        if totals and costs[layout] >= min(totals.values()):
            break  # oddity only adds, so neither this nor a dearer one can win
        totals[layout] = costs[layout] + len(lines) * oddity(layout)
    return min(totals, key=totals.__getitem__)


def _odd_serials(lines: Sequence[Fitted], side: Side, reader: ExchangeReader) -> int:
    """Shapes cannot tell a serial from a zone or a logger's counter; how the column runs down the log can."""
    index = reader.position("serial", "serial-or-code")
    if index is None:
        return 0
    values = [line.fits[index].value for line in lines]
    if len(values) < 3 or not all(value.isdigit() for value in values):
        return 0
    if is_steady(values) or (not is_counting(values) and are_reports([line.fits[index].written for line in lines])):
        return _ODD_COLUMN
    return _ODD_COLUMN // 2 if is_counting(values) == (side == "received") else 0


def _odd_codes(lines: Sequence[Fitted], side: Side, reader: ExchangeReader, idle: Collection[str]) -> int:
    """A word that every partner seems to send, such as the country, is no district if another word can be."""
    index = reader.position("code", "locator")
    if index is None or len(lines) < 3:
        return 0
    values = [line.fits[index].value for line in lines]
    return _ODD_COLUMN * (is_steady(values) and (side == "received" or values[0] in idle))
