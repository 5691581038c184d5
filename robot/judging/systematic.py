"""Runs of lines that share one fault of their author's, which some rules half forgive."""

from collections.abc import Callable
from itertools import groupby

from robot.judging.cross_check import CrossChecker
from robot.judging.evidence import wrong_fields
from robot.judging.model import Line, Sheet
from robot.rules.schema import Contest, Systematic
from robot.rules.terms import credits

_SPREAD = 2  # one amount, give or take a minute


def forgive_systematic_errors(sheets: list[Sheet], contest: Contest, rule: Systematic, checker: CrossChecker) -> None:
    own_fields = {contest.exchange.index(name) for name in rule.fields}

    def only_time(line: Line) -> bool:
        if not rule.time or line.cross != "time-mismatch" or line.partner is None:
            return False
        return checker.faults(line, line.partner) == ["time-mismatch"]

    def only_own_field(line: Line) -> bool:
        other = line.partner
        if other is None or line.sent == other.received or checker.faults(line, other) != ["partner-busted-exchange"]:
            return False
        return own_fields.issuperset(wrong_fields(line.sent, other.received))

    late: dict[Line, int] = {}
    mislabelled: list[Line] = []
    for sheet in sheets:
        paired = sorted((line for line in sheet.lines if line.partner), key=lambda line: (line.file, line.qso.line))
        for run in _runs(paired, only_time, rule.min_lines):
            steady = _steady_lines(run, rule.min_lines)
            late.update(dict.fromkeys(steady, len(steady)))
        mislabelled += [line for run in _runs(paired, only_own_field, rule.min_lines) for line in run]
    # Three QSOs in a row with one wrong clock look like a run in both logs: the longer run is the culprit's.
    culprits = {line: line.partner.minute for line in late if line.partner and late[line] >= late.get(line.partner, 0)}
    credit = credits(contest)
    for line in (*culprits, *mislabelled):
        if line.partner and line.partner not in culprits:
            line.partner.cross, line.partner.credit = "ok", credit["ok"]
        line.cross, line.credit = "systematic-error", credit["systematic-error"]
    moved = {line: minute for line, minute in culprits.items() if line.partner not in culprits}
    for line, minute in moved.items():
        line.minute = minute
    stations = {line.station for line in moved}
    for sheet in (sheet for sheet in sheets if sheet.entry.station in stations):
        sheet.lines.sort(key=lambda line: (line.minute, line.file, line.qso.line))


def _runs(lines: list[Line], has_fault: Callable[[Line], bool], shortest: int) -> list[list[Line]]:
    runs = (list(run) for faulty, run in groupby(lines, key=has_fault) if faulty)
    return [run for run in runs if len(run) >= shortest]


def _steady_lines(run: list[Line], shortest: int) -> list[Line]:
    gaps = [line.minute - line.partner.minute for line in run if line.partner]
    steady: dict[Line, None] = {}
    for first in range(len(run) - shortest + 1):
        window = gaps[first : first + shortest]
        if max(window) - min(window) <= _SPREAD:
            steady.update(dict.fromkeys(run[first : first + shortest]))
    return list(steady)
