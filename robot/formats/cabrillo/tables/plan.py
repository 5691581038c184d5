"""One order of columns for many rows: finding it, and reading a row by it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from robot.formats.cabrillo.columns import TRANSMITTERS
from robot.formats.cabrillo.qso_head import DITTO, Head
from robot.formats.cabrillo.tables.cells import (
    BAND_CELLS,
    DATE_CELLS,
    TIME_CELLS,
    band_taken_for_date,
    is_blank,
    is_prose,
    row_cells,
    separator_of,
)
from robot.formats.cabrillo.tables.headings import SIDES, Label, cell_labels, word_labels
from robot.formats.cabrillo.tables.roles import MINUTES_ALONE, Survey, is_call_cell, is_frequency_cell, is_row_number
from robot.formats.words.calls import SURE_CALLS
from robot.formats.words.fields import BLANK, MODES

ROWS_SURVEYED = 200
_WIDTHS_TRIED = 3
_CODE = re.compile(r"[A-ZА-Я]{2}(?:-?[0-9]{2}(?:[A-Za-z]{2})?)?")  # a district or a locator
_BEGINS_WITH_REPORT = re.compile(r"[3-5][3-9Nn]")
_HEAD = ("date", "time", "frequency", "mode")
_FITS: dict[str, Callable[[str], object]] = {
    "number": is_row_number,
    "date": DATE_CELLS.__getitem__,
    "time": TIME_CELLS.__getitem__,
    "frequency": lambda cell: is_frequency_cell(cell) or band_taken_for_date(cell),
    "band": lambda cell: BAND_CELLS[cell] or band_taken_for_date(cell),
    "mode": MODES.__getitem__,
    "worked": is_call_cell,
}


class Row(NamedTuple):
    head: Head  # its `rest` begins with the own call, or with BLANK where the table has no such column
    misfits: int  # cells that do not hold what their columns do
    whole: bool  # no cell can have slipped into another's column
    left_out: list[str]
    worked_at: int | None  # in `rest`, where the columns leave no doubt
    lacks_hour: bool = False  # it is that of the row above


@dataclass
class Plan:
    separator: str  # empty if spaces part the words
    width: int
    roles: dict[str, int]
    sent: list[int] = field(default_factory=list)  # or all that stands before the worked call
    received: list[int] = field(default_factory=list)  # or all that stands after it
    left_out: list[int] = field(default_factory=list)
    ends_in_remarks: bool = False
    hours_once: bool = False  # the hour is written only where it changes

    @property
    def found(self) -> int:
        return sum(role in self.roles for role in _HEAD)

    def read(self, text: str) -> Row:
        written = row_cells(text, self.separator)
        written, remarks = (written, []) if self.separator else _without_prose(written)
        cells = written if self.separator else self._aligned(written)
        whole = bool(self.separator and self.separator in text) or len(written) == self.width
        cells, surplus = [*cells[: self.width], *[""] * (self.width - len(cells))], cells[self.width :]
        values = {role: cells[place] for role, place in self.roles.items()}
        lacks_hour = False
        if "minute" in values:
            lacks_hour = is_blank(values["time"])
            values["time"] = ("00" if lacks_hour else values["time"]) + ":" + values["minute"].zfill(2)
        elif self.hours_once and (minutes := MINUTES_ALONE.fullmatch(values["time"])):
            values["time"], lacks_hour = minutes[1].zfill(4), True
        elif self.separator and values["time"].isdecimal():
            values["time"] = values["time"].zfill(4)  # as a number, 0005 has lost its zeros
        misfits = sum(
            not fits(values[role]) and (role in ("time", "worked") or not is_blank(values[role]))
            for role, fits in _FITS.items()
            if role in values
        )
        sent, received = _words(cells, self.sent), _words(cells, self.received)
        if self.ends_in_remarks:
            remarks = surplus + remarks
        else:
            received += " ".join(surplus).split()
        own = values.get("own", "")
        worked = values["worked"].replace(" ", "")
        rest = [BLANK if is_blank(own) else own, *sent, *filter(None, [worked]), *received]
        left_out = [cell for cell in (*(cells[place] for place in self.left_out), *remarks) if cell]
        worked_at = 1 + len(sent) if is_call_cell(worked) else None
        return Row(_head(values, rest), misfits, whole, left_out, worked_at, lacks_hour)

    def _aligned(self, words: list[str]) -> list[str]:
        """Words have no empty cells between them, so a short row's gaps are found by what the words are."""
        if len(words) == self.width and is_call_cell(words[self.roles["worked"]]):
            return words
        role_at = {place: role for role, place in self.roles.items()}
        cells: list[str] = []
        left = list(words)
        for place in range(self.width):
            role = role_at.get(place, "")
            if role == "worked" and place - 1 in self.sent and len(left) > 1 and SURE_CALLS[left[1]]:
                cells[-1] += "" if is_call_cell(left[0]) else " " + left.pop(0)
            cells.append(left.pop(0) if left and self._belongs(left, role, place) else "")
        return cells + left

    def _belongs(self, left: list[str], role: str, place: int) -> bool:
        word = left[0]
        if role in ("frequency", "band") and self.roles["time"] > place and TIME_CELLS[word]:
            return any(TIME_CELLS[later] and len(later) > 3 for later in left[1:4]) and bool(BAND_CELLS[word])
        if role == "transmitter":
            return word in TRANSMITTERS
        if role in ("date", "frequency", "band", "mode"):
            return word == DITTO or bool(_FITS[role](word))
        return bool(role) or place > self.roles["worked"] or not SURE_CALLS[word]


def _words(cells: list[str], places: list[int]) -> list[str]:
    return [word for place in places for word in cells[place].split()]


def _head(values: dict[str, str], rest: list[str]) -> Head:
    frequency = values.get("frequency") or values.get("band", "")
    date, time = values.get("date", ""), values["time"]
    return Head(
        BAND_CELLS[frequency] or band_taken_for_date(frequency) or frequency.replace(" ", ""),
        values.get("mode", ""),
        DATE_CELLS[date] or ("" if is_blank(date) else date),
        TIME_CELLS[time] or time,
        rest,
    )


def _without_prose(words: list[str]) -> tuple[list[str], list[str]]:
    """A row's words, and the remark that ends it."""
    call = next((place for place, word in enumerate(words) if SURE_CALLS[word]), len(words))
    for place in range(call + 2, len(words)):
        if is_prose(words[place]):
            # A name between the call and the numbers is a column, not the start of a remark.
            return (words[:place], words[place:]) if any(map(str.isdigit, words[place - 1])) else (words, [])
    return words, []


def find_plans(texts: Sequence[str], heading: Sequence[str], log_call: str) -> list[Plan]:
    """The plans to try on each row, the better first: one by cells, one by words."""
    texts = texts[:ROWS_SURVEYED]
    plans = [_plan_by_cells(texts, heading, log_call), _plan_by_words(texts, heading, log_call)]
    return sorted(filter(None, plans), key=lambda plan: -plan.found)


def _plan_by_cells(texts: Sequence[str], heading: Sequence[str], log_call: str) -> Plan | None:
    separator = separator_of(texts)
    if not separator:
        return None
    rows = [row_cells(text, separator) for text in texts]
    storeys = [storey for storey in heading if separator in storey]
    labels = cell_labels(storeys, separator) if storeys else []
    survey = Survey(rows, labels, log_call)
    if labels and "worked" in survey.roles and survey.labels[survey.roles["worked"]] not in ("call", ""):
        # Tabs typed to line the headings up do not stand over their columns.
        survey, labels = Survey(rows, [], log_call), []
    if not {"time", "worked"} <= survey.roles.keys():
        return None
    if not labels:
        _label_in_order(survey, heading)
    return _plan(separator, survey, "remark" in labels)


def _plan_by_words(texts: Sequence[str], heading: Sequence[str], log_call: str) -> Plan | None:
    rows = [_without_prose(row_cells(text, ""))[0] for text in texts]
    counts = Counter(sorted(map(len, rows)))
    # The first row may be the only one with a date or a band.
    widths = dict.fromkeys([*(width for width, _ in counts.most_common(_WIDTHS_TRIED)), *map(len, rows[:1])])
    has_remarks = any("remark" in word_labels(storey) for storey in heading)
    best: Plan | None = None
    for width in widths:
        survey = Survey([row for row in rows if len(row) == width], [], log_call)
        if {"time", "worked"} <= survey.roles.keys():
            _label_in_order(survey, heading)
            plan = _plan("", survey, has_remarks)
            if best is None or plan.found > best.found:
                best = plan
    return best


def _label_in_order(survey: Survey, heading: Sequence[str]) -> None:
    """Where headings do not stand over their columns, their order still tells sent from received."""
    labels = max(map(word_labels, heading), key=lambda labels: sum(label in SIDES for label in labels), default=[])
    sides = [label for label in labels if label in SIDES]
    if set(sides) != set(SIDES):
        return
    worked = survey.roles["worked"]
    free = [place for place in survey.free() if place > _head_end(survey) and survey.share(place, is_prose) < 0.5]
    before = [place for place in free if place < worked]
    last_side = max(place for place, label in enumerate(labels) if label in SIDES)
    closing = labels[last_side:] if len(heading) == 1 else [it for storey in heading for it in word_labels(storey)]
    count = len(free) - closing.count("points")
    if "remark" in closing:
        count = min(count, 2 * len(before)) if 0 < len(before) < len(free) else count - count % len(sides)
    if 0 < len(before) < count:
        chosen = [sides[0] if place < worked else sides[-1] for place in free[:count]]
    elif count > 0 and count % len(sides) == 0:
        chosen = [side for side in sides for _ in range(count // len(sides))]
    else:
        return
    for index, place in enumerate(free):
        survey.labels[place] = chosen[index] if index < count else "points"


def _head_end(survey: Survey) -> int:
    """The last column of the date, time, frequency and mode that stand before the calls."""
    first_call = min(survey.roles["worked"], survey.roles.get("own", survey.roles["worked"]))
    return max((place for place in survey.roles.values() if place < first_call), default=-1)


def _plan(separator: str, survey: Survey, has_remarks: bool) -> Plan:
    plan = Plan(separator, len(survey.filled), survey.roles, ends_in_remarks=has_remarks)
    labels, worked, own = survey.labels, survey.roles["worked"], survey.roles.get("own", -1)
    sided = set(SIDES) <= set(labels)
    exchange = []
    for place in survey.free():
        label = labels[place]
        is_code = survey.share(place, _CODE.fullmatch) == 1 and len(survey.filled[place]) >= len(survey.filled[worked])
        is_apart = (sided and not is_code) or place < _head_end(survey)
        unnamed = not label and (is_apart or survey.share(place, is_prose) >= 0.5)
        if unnamed or label in ("remark", "points", "call", *_HEAD):
            plan.left_out.append(place)
        else:
            exchange.append(place)
    for place in exchange:
        if sided:
            is_sent = _side(labels, place, exchange) == "sent"
        elif worked + 1 < own < max(exchange):
            is_sent = place > own  # each call is followed by its own exchange
        else:
            is_sent = place < worked
        (plan.sent if is_sent else plan.received).append(place)
    if sided:
        _share_report(plan, survey)
    plan.hours_once = "minute" not in survey.roles and survey.has_hours_once(survey.roles["time"])
    has_spare = len(plan.received) == len(plan.sent) + 1 > 1 and not sided
    if has_spare and "0" in (last := survey.filled[plan.received[-1]]) and set(last) <= set(TRANSMITTERS):
        plan.roles["transmitter"] = plan.received.pop()
    return plan


def _share_report(plan: Plan, survey: Survey) -> None:
    """A table's only column of reports serves both sides."""
    reports = [place for place in (*plan.sent, *plan.received) if survey.share(place, _BEGINS_WITH_REPORT.match) > 0.8]
    if len(reports) == 1 and survey.labels[reports[0]] == "report":
        for side in (plan.sent, plan.received):
            if reports[0] not in side:
                side.insert(0, reports[0])


def _side(labels: list[Label], place: int, exchange: list[int]) -> Label:
    """A bare `RST` belongs to the number after it, and anything else to the column before it."""
    earlier = [labels[other] for other in reversed(exchange) if other <= place and labels[other] in SIDES]
    later = [labels[other] for other in exchange if other >= place and labels[other] in SIDES]
    nearest = [*later, *earlier] if labels[place] == "report" else [*earlier, *later]
    return nearest[0] if nearest else "received"
