"""The geometry of the bar charts, in the units of their SVG view boxes."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import count

from msgspec import Struct

from robot.judging.model import Sheet
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.rules.schema import Contest
from robot.rules.terms import stretches

# As wide as a phone, so that text keeps its size there.
WIDTH = 360
_RIGHT, _TOP, _BASE = 340, 12, 172
_DIGIT_WIDTH = 9
_MOST_COLUMNS, _MOST_TIMES = 24, 5
_STEPS = (1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720, MINUTES_A_DAY)


class Tick(Struct):
    at: float
    label: str


class Column(Struct):
    x: float
    time: str
    counted: int
    lost: int
    counted_top: float
    lost_top: float


class Timeline(Struct):
    minutes: int  # in one column
    left: float
    column_width: float
    columns: list[Column]
    times: list[Tick]
    levels: list[Tick]
    right: float = _RIGHT
    base: float = _BASE


class Bar(Struct):
    verdict: str
    count: int
    length: float


def round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20... that is no less."""
    return next(step for power in count() for digit in (1, 2, 5) if (step := digit * int(10**power)) >= least)


def timeline(sheets: Iterable[Sheet], contest: Contest) -> Timeline | None:
    """Counted and lost QSOs through the contest; None if there were none."""
    parts = stretches(contest)
    step = _step(sum(map(len, parts)) / _MOST_COLUMNS)
    starts = _column_starts(parts, step)
    slot_of = {start: slot for slot, start in enumerate(starts)}
    slot_at = {minute: slot_of[minute - (minute - part.start) % step] for part in parts for minute in part}
    tally = Counter(
        (slot_at[line.minute], line.credit > 0) for sheet in sheets for line in sheet.lines if line.minute in slot_at
    )
    if not tally:
        return None
    slots = range(len(starts))
    highest = max(tally[slot, True] + tally[slot, False] for slot in slots)
    level = round_step(highest / 4)
    ceiling = math.ceil(highest / level) * level
    left = 14 + _DIGIT_WIDTH * len(str(ceiling))
    width = (_RIGHT - left) / len(slots)

    def x(slot: float) -> float:
        return round(left + width * slot, 1)

    def y(qsos: int) -> float:
        return round(_BASE - (_BASE - _TOP) * qsos / ceiling, 1)

    if len(parts) == 1:
        between_times = _step(len(parts[0]) / (_MOST_TIMES - 1))
        by_days = between_times >= MINUTES_A_DAY
        marks = {parts[0].start + passed: passed / step for passed in range(0, len(parts[0]) + 1, between_times)}
    else:
        by_days = len({part.start // MINUTES_A_DAY for part in parts}) == len(parts)
        marks = {part.start: slot_of[part.start] for part in parts}
    pattern = "%d.%m" if by_days else "%H:%M"
    spans_days = len(parts) > 1 and parts[0].start // MINUTES_A_DAY != parts[-1][-1] // MINUTES_A_DAY
    in_column = "%d.%m %H:%M" if spans_days else pattern
    columns = [
        Column(x(slot) + 1, f"{from_minute(start):{in_column}}", kept, lost, y(kept), y(kept + lost))
        for slot, start in enumerate(starts)
        for kept, lost in [(tally[slot, True], tally[slot, False])]
        if start is not None and (kept or lost)
    ]
    times: list[Tick] = []
    for minute, slot in marks.items():
        if len(parts) == 1 or not times or x(slot) - times[-1].at >= 6 * _DIGIT_WIDTH:
            times.append(Tick(x(slot), f"{from_minute(minute):{pattern}}"))
    levels = [Tick(y(qsos), str(qsos)) for qsos in range(0, ceiling + 1, level)]
    return Timeline(step, left, round(width - 2, 1), columns, times, levels)


def _column_starts(parts: list[range], step: int) -> list[int | None]:
    """The first minute of each column. A break, however long, is one empty column: None."""
    starts: list[int | None] = []
    for part in parts:
        if starts and len(parts) <= _MOST_COLUMNS:
            starts.append(None)
        starts += part[::step]
    return starts


def _step(least_minutes: float) -> int:
    whole_days = math.ceil(least_minutes / MINUTES_A_DAY) * MINUTES_A_DAY
    return next((step for step in _STEPS if step >= least_minutes), whole_days)


def losses(sheets: Iterable[Sheet]) -> list[Bar]:
    """Lines that lost all or part of their points, by cause, the commonest first."""
    tally: Counter[str] = Counter()
    for sheet in sheets:
        removed = {line for line, ruling in sheet.overruled.items() if ruling.removed}
        lost = (line for line in sheet.lines if line.credit < 1 and line.verdict != "ok")
        tally.update("removed" if line in removed else line.verdict for line in lost)
        tally["unreadable"] += sum(len(log.unreadable) for log in sheet.entry.logs)
    causes = (+tally).most_common()
    if not causes:
        return []
    most = causes[0][1]
    longest = WIDTH - 12 - (_DIGIT_WIDTH + 1) * len(str(most))
    return [Bar(verdict, lines, round(max(2, longest * lines / most), 1)) for verdict, lines in causes]
