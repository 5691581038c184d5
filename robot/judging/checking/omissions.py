"""Fields that a log leaves out of what it sent, and what stands in for them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain
from operator import itemgetter

from robot.judging.model import Line, Sheet
from robot.radio.calls import fold, plain_code
from robot.rules.exchange import Exchange, is_code, is_valid
from robot.rules.schema import Contest
from robot.rules.shapes import is_free, is_gap

_FEWEST_WITNESSES = 2


class Omissions:
    def __init__(self, contest: Contest) -> None:
        self._fields = [contest.fields[name] for name in contest.exchange]
        self._compared = [index for index, field in enumerate(self._fields) if not (field.ignored or field.optional)]
        # The fields that a station sends alike in every QSO.
        changing = [field.kind in ("report", "serial") or field.repeats_received for field in self._fields]
        self.steady = [index for index in self._compared if not changing[index]]

    def left_out(self, exchange: Exchange) -> list[int]:
        if all(exchange):
            return []
        return [index for index in self._compared if not exchange[index] and is_gap(exchange[index])]

    def incomplete(self, sheet: Sheet) -> list[Line]:
        """The lines whose sent exchange lacks a field."""
        lines = [*sheet.lines, *sheet.unscored]
        sent = [line.sent for line in lines]
        if all(all(map(itemgetter(index), sent)) for index in self._compared):
            return []
        return [line for line in lines if self.left_out(line.sent)]

    def fill_from_own_log(self, sheet: Sheet) -> list[Line]:
        """Returns the lines that are still incomplete."""
        lines = self.incomplete(sheet)
        sheet.had_gaps |= bool(lines)
        for index in self.steady:
            for file in {line.file for line in lines if is_gap(line.sent[index])}:
                value = self._given_elsewhere(sheet, index, file)
                _fill([line for line in lines if line.file == file], index, value)
        return [line for line in lines if self.left_out(line.sent)]

    def fill_from_partners(self, sheet: Sheet, incomplete: list[Line]) -> list[Line]:
        """Once the lines are paired. Returns those that are still incomplete."""
        for index in self.steady:
            if any(is_gap(line.sent[index]) for line in incomplete):
                _fill(incomplete, index, self._copied_by_most(sheet, index))
        return [line for line in incomplete if self.left_out(line.sent)]

    def known_values(self, sheet: Sheet, index: int) -> list[str]:
        """All that a station's files give for a steady field."""
        values = {line.sent[index] for line in sheet.lines} | set(self._in_headers(sheet, index))
        return sorted(value for value in values if self._is_steady(index, value))

    def _is_steady(self, index: int, value: str) -> bool:
        field = self._fields[index]
        return bool(value) and (is_code if field.kind == "serial-or-code" else is_valid)(field, value)

    def _given_elsewhere(self, sheet: Sheet, index: int, file: str) -> str:
        field = self._fields[index]
        given = [line for line in chain(sheet.lines, sheet.unscored) if line.sent[index]]
        in_this_file = [line.sent[index] for line in given if line.file == file]
        in_any_file = [line.sent[index] for line in given]
        for values in (in_this_file, in_any_file):
            steady = [value for value in values if self._is_steady(index, value)]
            # One stray code among serials does not make its author a station that sends a code.
            if 2 * len(steady) > len(values):
                usual = _commonest(steady)
                # A code with no form, such as the last station's suffix, may be new in each QSO.
                is_changing = is_free(field) and field.kind == "code" and 2 * steady.count(usual) <= len(steady)
                return "" if is_changing else usual
        return "" if given else _commonest(self._in_headers(sheet, index))

    def _in_headers(self, sheet: Sheet, index: int) -> list[str]:
        field = self._fields[index]
        if field.kind == "locator":
            values = [fold(log.locator) for log in sheet.entry.logs]
        elif field.values or field.values_by_country:
            # With no list of codes, a LOCATION such as DX would pass for one.
            values = [plain_code(log.value("LOCATION")) for log in sheet.entry.logs]
        else:
            values = []
        return [value for value in values if self._is_steady(index, value)]

    def _copied_by_most(self, sheet: Sheet, index: int) -> str:
        witnesses: dict[str, set[str]] = defaultdict(set)
        for line in chain(sheet.lines, sheet.unscored):
            if line.partner and line.partner.received[index]:
                witnesses[line.partner.received[index]].add(line.partner.station)
        location = plain_code(sheet.entry.value("LOCATION"))
        if location in witnesses:
            witnesses[location].add(sheet.entry.station)
        everyone = set().union(*witnesses.values())
        needed = max(_FEWEST_WITNESSES, len(everyone) // 2 + 1)
        agreed = [value for value, stations in witnesses.items() if len(stations) >= needed]
        most = max((len(witnesses[value]) for value in agreed), default=0)
        agreed = [value for value in agreed if len(witnesses[value]) == most]
        return agreed[0] if len(agreed) == 1 and self._is_steady(index, agreed[0]) else ""


def _commonest(values: Iterable[str]) -> str:
    counts = Counter(sorted(values))
    return counts.most_common(1)[0][0] if counts else ""


def _fill(lines: list[Line], index: int, value: str) -> None:
    for line in lines:
        if is_gap(line.sent[index]):
            line.sent = (*line.sent[:index], value, *line.sent[index + 1 :])
