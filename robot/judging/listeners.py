"""Listeners' observations, checked against the logs of the two stations heard."""

from collections import Counter, defaultdict
from itertools import chain

from msgspec.structs import replace

from robot.judging.evidence import modes_differ, wrong_fields
from robot.judging.model import Line, Sheet
from robot.judging.verdicts import Referee
from robot.radio.calls import station_of
from robot.rules.exchange import Exchange
from robot.rules.schema import Contest

Index = dict[tuple[str, str], list[Line]]


def index_for(listeners: list[Sheet], stations: dict[str, Sheet]) -> Index:
    """The stations' lines by both calls, for the pairs that some listener heard."""
    heard = {(station_of(line.qso.own), line.worked) for sheet in listeners for line in sheet.lines}
    heard |= {(second, first) for first, second in heard}
    index: Index = defaultdict(list)
    for station in {first for first, _ in heard}.intersection(stations):
        for line in chain(stations[station].lines, stations[station].unscored):
            if (station, line.worked) in heard:
                index[station, line.worked].append(line)
    return index


def judge_listener(sheet: Sheet, contest: Contest, referee: Referee, index: Index | None) -> list[Line]:
    """Sets verdicts and points; with no index, every observation is taken as true.

    Returns a line for each station whose exchange was copied right, to count multipliers from.
    """
    rules = contest.listeners
    copied: dict[Line, list[Line]] = {}
    for line in sheet.lines:
        first = replace(line, qso=replace(line.qso, worked=line.qso.own), worked=station_of(line.qso.own))
        ends = [replace(first, received=line.sent), replace(line)]
        claimed = [end for end in ends if any(end.received)]
        if index is None:
            copied[line] = claimed
        else:
            copied[line], sheet.heard[line] = _verify(ends, index, contest)
        line.cross = "ok" if copied[line] else "busted-exchange" if sheet.heard.get(line, True) else "not-in-log"
        line.credit = float(line.cross == "ok")
        if line in sheet.overruled:
            copied[line] = claimed
        line.worth = rules.two_way if len(copied[line]) == 2 else rules.one_way
    referee.rule_out_foul_lines(sheet)
    referee.overrule(sheet)
    _rule_out_repeats(sheet, rules.max_per_call_in_tour)
    return [
        replace(end, tour=line.tour, credit=line.credit) for line in sheet.lines if line.credit for end in copied[line]
    ]


def _verify(ends: list[Line], index: Index, contest: Contest) -> tuple[list[Line], list[Line]]:
    """The ends whose exchange is right, and the stations' lines of the QSO that fits best."""
    first, second = ends
    tolerance, same_mode = contest.cross_check.tolerance_minutes, contest.cross_check.same_mode

    def logged(sender: Line, other: Line) -> list[Line]:
        return [
            line
            for line in index.get((sender.worked, other.worked), ())
            if line.band == first.band
            and abs(line.minute - first.minute) <= tolerance
            and not (same_mode and modes_differ(line, first))
        ]

    def is_right(copy: Exchange, senders: Line | None, partners: Line | None) -> bool:
        truth = senders.sent if senders else partners.received if partners else ()
        return any(copy) and any(truth) and not wrong_fields(truth, copy)

    firsts, seconds = logged(first, second), logged(second, first)
    qsos: list[tuple[Line | None, Line | None]] = [(it, it.partner if it.partner in seconds else None) for it in firsts]
    qsos += [(None, line) for line in seconds if line.partner not in firsts]
    fits = [
        (
            [end for end, own, other in ((first, a, b), (second, b, a)) if is_right(end.received, own, other)],
            [line for line in (a, b) if line],
        )
        for a, b in qsos
    ]
    return max(fits, key=lambda fit: (len(fit[0]), -abs(fit[1][0].minute - first.minute)), default=([], []))


def _rule_out_repeats(sheet: Sheet, most_in_tour: int | None) -> None:
    appearances: Counter[tuple[str, int]] = Counter()
    holders: dict[object, Line] = {}
    for line in (line for line in sheet.lines if line.credit):
        calls = {station_of(line.qso.own), line.worked}
        as_written = (frozenset(calls), line.band, line.mode, line.minute)
        qso: list[object] = [end for heard in sheet.heard.get(line, ()) for end in (heard, heard.partner) if end]
        holder = next((holders[key] for key in qso or [as_written] if key in holders), None)
        if line not in sheet.overruled:
            if most_in_tour and any(appearances[call, line.tour] >= most_in_tour for call in calls):
                line.verdict, line.credit = "over-limit", 0.0
            elif holder:
                line.verdict, line.credit, line.repeats = "dupe", 0.0, holder
        if line.credit:
            appearances.update((call, line.tour) for call in calls)
            holders.update(dict.fromkeys(qso or [as_written], line))
