"""Runs of lines that share one fault of their author's, which some rules half forgive."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from heapq import heapify, heappop, heappush
from itertools import groupby, pairwise

from robot.judging.checking.cross_check import CrossChecker
from robot.judging.checking.evidence import modes_differ
from robot.judging.model import Excuse, Line, Sheet
from robot.judging.sheets import in_order_of_files
from robot.rules.schema import Contest, Systematic

_Run = list[Line]


def forgive_systematic_errors(
    sheets: list[Sheet], contest: Contest, rule: Systematic, checker: CrossChecker, inexact: set[Line] | None = None
) -> None:
    """Each kind of run is sought by its own fault alone. What else is wrong in a line is then judged as ever.

    A line that is not `inexact` is known to say what its partner says, in all that the cross-check compares.
    """
    by_station = {sheet.entry.station: sheet for sheet in sheets}
    logs = [_paired_in_file_order(sheet) for sheet in sheets if _disagreements(sheet) >= rule.min_lines]
    if inexact is not None and (contest.cross_check.same_mode or not rule.mode):
        logs = [_with_agreement_shortened(lines, inexact) for lines in logs]
    wrong_fields: dict[Line, list[int]] = defaultdict(list)
    for index in map(contest.exchange.index, rule.fields):
        for lines in logs:
            for run in _field_runs(lines, index, rule):
                for line in run:
                    wrong_fields[line].append(index)
    direction = partial(_direction, contest.cross_check.tolerance_minutes)
    mistimed = _blamed_lines(logs, direction, rule) if rule.time else set()
    off_band = _blamed_lines(logs, _wrong_band, rule) if rule.band else set()
    off_mode = _blamed_lines(logs, _wrong_mode, rule) if rule.mode else set()

    excused = mistimed.union(wrong_fields, off_band, off_mode)
    for line in excused:
        minutes = _minutes_ahead(line) if line in mistimed else 0
        band, mode = _wrong_band(line) if line in off_band else "", _wrong_mode(line) if line in off_mode else ""
        by_station[line.station].excuses[line] = Excuse(minutes, tuple(wrong_fields.get(line, ())), band, mode)
        line.minute -= minutes
        if line.partner:
            line.band, line.mode = line.partner.band if band else line.band, line.partner.mode if mode else line.mode
    for line in excused:
        checker.check_pair(line)
    for station in {line.station for line in mistimed}:
        by_station[station].lines.sort(key=lambda line: (line.minute, line.file, line.qso.line))


def _disagreements(sheet: Sheet) -> int:
    return len([line for line in sheet.lines if line.cross != "ok" and line.partner])


def _paired_in_file_order(sheet: Sheet) -> list[Line]:
    return [line for line in in_order_of_files(sheet) if line.partner]


def _with_agreement_shortened(lines: list[Line], inexact: set[Line]) -> list[Line]:
    """Lines that agree only end a run, and the first of them does that."""
    return [line for above, line in pairwise([None, *lines]) if line and (line in inexact or above in inexact)]


def _stations_in(run: _Run) -> int:
    return len({line.partner.station for line in run if line.partner})


def _is_long_enough(run: _Run, rule: Systematic) -> bool:
    return len(run) >= rule.min_lines and _stations_in(run) >= rule.min_stations


def _field_runs(lines: list[Line], index: int, rule: Systematic) -> Iterator[_Run]:
    """Only a line that agrees ends a run. A partner who copied a third value has a fault of its own."""

    def copy_of(line: Line) -> str:
        return line.partner.received[index] if line.partner else ""

    for agrees, stretch in groupby(lines, key=lambda line: line.sent[index] == copy_of(line)):
        if agrees:
            continue
        by_copy: dict[str, _Run] = defaultdict(list)
        for line in stretch:
            if line.sent[index] and copy_of(line):
                by_copy[copy_of(line)].append(line)
        yield from (run for run in by_copy.values() if _is_long_enough(run, rule))


def _minutes_ahead(line: Line) -> int:
    return line.minute - line.partner.minute if line.partner else 0


def _direction(tolerance: int, line: Line) -> int:
    ahead = _minutes_ahead(line)
    return (ahead > tolerance) - (ahead < -tolerance)


def _wrong_band(line: Line) -> str:
    """The band as logged, where the partner has another."""
    return (line.band or "?") if line.partner and line.partner.band not in ("", line.band) else ""


def _wrong_mode(line: Line) -> str:
    return line.mode if line.partner and modes_differ(line, line.partner) else ""


def _blamed_lines(logs: list[list[Line]], fault_of: Callable[[Line], object], rule: Systematic) -> set[Line]:
    """A wrong time, band or mode shows in both logs. It is laid to the longer run, and then counts in no other."""
    blamed: set[Line] = set()

    def unexplained(lines: list[Line]) -> list[Line]:
        return [line for line in lines if line.partner not in blamed]

    def open_runs() -> Iterator[_Run]:
        for lines in logs:
            for off, stretch in groupby(unexplained(lines), key=fault_of):
                if off and _is_long_enough(run := list(stretch), rule) and not blamed.issuperset(run):
                    yield run

    def precedence(run: _Run) -> tuple[int, int, str, str, int]:
        return -len(run), -_stations_in(run), run[0].station, run[0].file, run[0].qso.line

    # With an explained line out of the way, the lines on either side of it may prove to be one run.
    while queue := [(precedence(run), run) for run in open_runs()]:
        heapify(queue)
        while queue:
            _, run = heappop(queue)
            left = unexplained(run)
            if len(left) == len(run):
                blamed.update(run)
            elif _is_long_enough(left, rule):
                heappush(queue, (precedence(left), left))
    return blamed
