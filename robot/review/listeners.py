"""A listener's wrong clock, as the logs of the stations heard show it."""

from collections import Counter
from collections.abc import Iterator
from statistics import median_low

from robot.judging.model import Line, Results, Ruling, Sheet
from robot.radio.calls import station_of
from robot.review.eligibility import Found
from robot.review.model import Clue, Values
from robot.review.slips import clock_values
from robot.review.stretches import FEWEST_PARTNERS

_SAMPLE = 100


def clock(results: Results) -> Found:
    tolerance = results.contest.cross_check.tolerance_minutes
    for sheet in results.sheets.values():
        if not sheet.listener or 2 * sum(line.cross == "ok" for line in sheet.lines) >= len(sheet.lines):
            continue
        pairs = list(_heard_and_logged(sheet, results))
        gaps = Counter(line.minute - other.minute for line, other in pairs)
        usual = max(sorted(gaps), key=lambda gap: gaps[gap - 1] + 2 * gaps[gap] + gaps[gap + 1], default=0)
        fitting = [(line, other) for line, other in pairs if abs(line.minute - other.minute - usual) <= tolerance]
        mended, checked = {line for line, _ in fitting}, {line for line, _ in pairs}
        witnesses = {other.station for _, other in fitting}
        if abs(usual) <= tolerance or len(witnesses) < FEWEST_PARTNERS or 2 * len(mended) <= len(checked):
            continue
        line, other = fitting[0]
        ahead = median_low(line.minute - other.minute for line, other in fitting)
        code, ahead, values = clock_values(ahead, tolerance, other.minute, line.minute - other.minute)
        evidence: Values = {"qsos": len(mended), "checked": len(checked), "partners": len(witnesses)}
        evidence |= {"line": line.qso.line, "witness": other.station}
        yield sheet, Clue(code, values | evidence, (Ruling("shift", sheet.call, f"{-ahead:+}"),))


def _heard_and_logged(sheet: Sheet, results: Results) -> Iterator[tuple[Line, Line]]:
    """Observations, each with the lines of the same two stations in which one sent what the listener copied."""
    for line in sheet.lines[:: len(sheet.lines) // _SAMPLE or 1]:
        first, second = station_of(line.qso.own), line.worked
        for station, partner in ((first, second), (second, first)):
            for other in results.sheets[station].lines if station in results.sheets else ():
                if other.worked == partner and other.sent in (line.sent, line.received):
                    yield line, other
