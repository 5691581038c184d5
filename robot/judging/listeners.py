"""Listeners' observations: their verdicts and points."""

from collections import Counter, defaultdict

from msgspec.structs import replace

from robot.judging.checking.observations import Index, Observer, Sighting, index_for
from robot.judging.model import Line, Sheet
from robot.judging.verdicts import Referee
from robot.radio.calls import station_of
from robot.rules.schema import Contest

__all__ = ["Index", "index_for", "judge_listener"]


def judge_listener(sheet: Sheet, contest: Contest, referee: Referee, index: Index | None) -> list[Line]:
    """Sets verdicts and points; with no index, every observation is taken as true.

    Returns a line for each station whose exchange was copied right, to count multipliers from.
    """
    rules, observer = contest.listeners, Observer(contest, index or {})
    observer.give_numbers_to_their_senders(sheet.lines)
    copied: dict[Line, list[Line]] = {}
    for line in sheet.lines:
        claimed = observer.claimed_ends(line)
        sighting = Sighting("ok" if claimed else "busted-exchange", claimed, [])
        if index is not None:
            sighting = observer.verify(line)
            sheet.heard[line] = sighting.logged
        line.cross, line.credit = sighting.verdict, float(sighting.verdict == "ok")
        copied[line] = claimed if line in sheet.overruled else sighting.right
        line.worth = rules.two_way if len(copied[line]) == 2 else rules.one_way
    referee.rule_out_foul_lines(sheet)
    referee.overrule(sheet)
    _rule_out_repeats(sheet, contest, observer, copied)
    return [
        replace(end, station=line.station, tour=line.tour, period=line.period, credit=line.credit)
        for line in sheet.lines
        if line.credit
        for end in copied[line]
    ]


def _rule_out_repeats(sheet: Sheet, contest: Contest, observer: Observer, copied: dict[Line, list[Line]]) -> None:
    rules = contest.listeners
    appearances: Counter[tuple[str, int]] = Counter()
    counted: dict[frozenset[str], list[Line]] = defaultdict(list)
    completed: set[Line] = set()

    def is_other_half(line: Line, holder: Line) -> bool:
        senders = [end.worked for end in (*copied[line], *copied[holder])]
        return rules.join_halves and holder not in completed and len(senders) == len(set(senders)) == 2

    for line in (line for line in sheet.lines if line.credit):
        calls = frozenset((station_of(line.qso.own), line.worked))
        holder = next((it for it in reversed(counted[calls]) if observer.is_one_qso(line, it, sheet.heard)), None)
        if holder and is_other_half(line, holder):
            # The two lines are one observation, so they share its points and count once towards the limit.
            line.worth = max(0, rules.two_way - rules.one_way)
            completed.add(holder)
            continue
        if line not in sheet.overruled:
            most = rules.max_per_call_in_tour
            if most and any(appearances[call, line.tour] >= most for call in calls):
                line.verdict, line.credit = "over-limit", 0.0
            elif holder:
                line.verdict, line.credit, line.repeats = "dupe", 0.0, holder
        if line.credit:
            appearances.update((call, line.tour) for call in calls)
            counted[calls].append(line)
