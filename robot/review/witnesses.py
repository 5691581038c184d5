"""Finds what the partners logged for each line of a suspect log, also where pairing found nothing."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from operator import attrgetter

from msgspec import Struct

from robot.intake.siblings import can_be_joined
from robot.judging.model import Line, Results, Sheet
from robot.judging.sheets import in_order_of_files
from robot.radio.calls import station_of

in_file_order = attrgetter("file", "qso.line")

# These verdicts say nothing against the way in which a log was kept.
_HARMLESS = frozenset({"ok", "dupe", "too-soon", "over-limit", "barred-station"})
_SUSPECT_SHARE = 0.25
_RUN_OF_ONE_FAULT, _RUN_OF_ANY_FAULTS = 3, 5
_MOST_CANDIDATES = 50  # lines of one partner that are tried for one line
_ALIAS_SAMPLE = 60
_ENOUGH_LIKENESS = 4


class Sighting(Struct, frozen=True, eq=False):
    """A line, and the partner's line of the same QSO."""

    line: Line
    other: Line
    ahead: int  # minutes by which the line, as logged, is later than the partner's
    swapped: bool  # it has what the partner sent in its own column


class Witnesses:
    def __init__(self, results: Results) -> None:
        contest = results.contest
        self._sheets = results.sheets
        self._tolerance = contest.cross_check.tolerance_minutes
        fields = [contest.fields[name] for name in contest.exchange]
        telling = [index for index, it in enumerate(fields) if it.kind != "report" and not it.ignored]
        self._serials = [index for index in telling if fields[index].kind in ("serial", "serial-or-code")]
        self._compared, self._telling = telling, self._serials or telling
        self._unconfirmed = {
            sheet: [line for line in sheet.lines if line.verdict != "ok"]
            for sheet in results.sheets.values()
            if not sheet.listener
        }

    def suspects(self) -> list[Sheet]:
        """The logs that are worth a closer look, the most disputed first."""
        ranked = []
        for sheet, unconfirmed in self._unconfirmed.items():
            disputed = sum(map(self._is_disputed, unconfirmed))
            if disputed < 2:
                continue
            share = disputed / (len(sheet.lines) - len(unconfirmed) + disputed)
            if share >= _SUSPECT_SHARE or (disputed >= _RUN_OF_ONE_FAULT and self._has_disputed_run(sheet)):
                ranked.append((-round(share, 1), -disputed, sheet.entry.station))
        return [self._sheets[station] for *_, station in sorted(ranked)]

    def sightings(self, sheet: Sheet) -> list[Sighting]:
        """In file order. Lines on which a judge has ruled are left out."""
        lines = [line for line in sheet.lines if line not in sheet.overruled]
        others = {line: line.partner for line in lines if line.partner and line.cross == "ok"}
        open_lines = [line for line in lines if line not in others]
        names = [sheet.entry.station]
        if 2 * len(others) < len(lines):
            names += self._other_name(sheet, open_lines)
        others |= self._match(open_lines, names)
        found = []
        for line in sorted(others, key=in_file_order):
            other, excuse = others[line], sheet.excuses.get(line)
            ahead = line.minute - other.minute + (excuse.minutes if excuse else 0)
            found.append(Sighting(line, other, ahead, _is_swapped(line, other, self._compared)))
        # A run that the rules forgive needs no judge, unless it is most of the log.
        if 2 * len(sheet.excuses) <= len(found):
            return [it for it in found if it.line not in sheet.excuses]
        return found

    def _is_disputed(self, line: Line) -> bool:
        if line.verdict == "no-log":
            return line.worked in self._sheets  # the partner has no file for this band
        return line.verdict not in _HARMLESS

    def _has_disputed_run(self, sheet: Sheet) -> bool:
        run: list[str] = []
        for line in in_order_of_files(sheet):
            if line.verdict == "ok":
                if run:
                    run = []
            elif self._is_disputed(line):
                run.append(line.cross)
                if len(run) >= _RUN_OF_ANY_FAULTS or run.count(line.cross) >= _RUN_OF_ONE_FAULT:
                    return True
        return False

    @cached_property
    def _open_lines(self) -> dict[str, dict[str, list[Line]]]:
        """Lines that the cross-check did not confirm, by their author and the station that they name."""
        index: dict[str, dict[str, list[Line]]] = {}
        for sheet, lines in self._unconfirmed.items():
            by_name = index[sheet.entry.station] = defaultdict(list)
            for line in lines:
                if line.cross != "ok":
                    by_name[partner_of(line)].append(line)
        return index

    def _candidates(self, line: Line, names: Iterable[str]) -> list[Line]:
        partner = partner_of(line)
        by_name = self._open_lines.get(partner, {}) if partner != line.station else {}
        found = [other for name in names for other in by_name.get(name, ())[:_MOST_CANDIDATES]]
        return [*found, line.partner] if line.partner and line.partner not in found else found

    def _other_name(self, sheet: Sheet, lines: list[Line]) -> list[str]:
        """A call with no log, or only the rest of this one, under which the partners seem to have these QSOs."""
        voters: dict[str, set[str]] = defaultdict(set)
        checkable = [line for line in lines if partner_of(line) in self._open_lines]
        sample = checkable[:: len(checkable) // _ALIAS_SAMPLE or 1]
        for line in sample:
            names = [name for name in self._open_lines[partner_of(line)] if name != line.station]
            for other in self._candidates(line, names):
                on_time = abs(line.minute - other.minute) <= self._tolerance
                if self._numbers_agreeing(line, other) + on_time >= 2:
                    voters[other.worked].add(other.station)
        name = max(sorted(voters), key=lambda name: len(voters[name]), default="")
        partners = {partner_of(line) for line in sample}
        if not name or name == sheet.entry.station or 2 * len(voters[name]) <= len(partners):
            return []
        bearer = self._sheets.get(name)
        return [name] if bearer is None or can_be_joined(sheet.entry.logs, bearer.entry.logs) else []

    def _match(self, lines: list[Line], names: list[str]) -> dict[Line, Line]:
        pairs = [(line, other) for line in lines for other in self._candidates(line, names)]
        usual_gap = self._usual_gap(pairs)
        weighed = [(self._likeness(line, other, usual_gap), line, other) for line, other in pairs]
        weighed.sort(key=lambda it: (-it[0], abs(it[1].minute - it[2].minute - usual_gap)))
        matched: dict[Line, Line] = {}
        taken: set[Line] = set()
        for likeness, line, other in weighed:
            is_likely = likeness >= _ENOUGH_LIKENESS or line.partner is other
            if is_likely and line not in matched and other not in taken:
                matched[line] = other
                taken.add(other)
        return matched

    def _usual_gap(self, pairs: list[tuple[Line, Line]]) -> int:
        """The difference in time on which most partners agree, which ties lines together when nothing else does."""
        # By lines, since the same partners in the next tour agree roughly too, but on fewer QSOs.
        by_lines = _votes((line.minute - other.minute, line) for line, other in pairs)
        by_partners = _votes((line.minute - other.minute, other.station) for line, other in pairs)
        shared = [gap for gap, votes in by_partners.items() if votes > 2]
        return max(shared, key=lambda gap: (by_lines[gap] + by_partners[gap], -abs(gap), gap), default=0)

    def _likeness(self, line: Line, other: Line, usual_gap: int) -> int:
        gap = line.minute - other.minute
        on_time = min(abs(gap), abs(gap - usual_gap)) <= self._tolerance
        # Only a serial tells one QSO with a station from the next.
        by_numbers = (4 if self._serials else 1) * self._numbers_agreeing(line, other)
        return by_numbers + 4 * on_time + (line.band == other.band and line.mode == other.mode)

    def _numbers_agreeing(self, line: Line, other: Line) -> int:
        if _is_swapped(line, other, self._telling):
            return 2
        ends = ((line.sent, other.received), (line.received, other.sent))
        return sum(any(ours[it] and ours[it] == theirs[it] for it in self._telling) for ours, theirs in ends)


def _votes(gaps: Iterable[tuple[int, Hashable]]) -> Counter[int]:
    """Each voter gives two votes to a gap that it shows, and one to those a minute off."""
    votes: Counter[int] = Counter()
    for gap, _ in set(gaps):
        votes.update((gap - 1, gap, gap, gap + 1))
    return votes


def _is_swapped(line: Line, other: Line, fields: list[int]) -> bool:
    return line.worked == line.station or has_numbers_swapped(line, other, fields)


def has_numbers_swapped(line: Line, other: Line, fields: Iterable[int]) -> bool:
    return any(other.sent[it] == line.sent[it] != line.received[it] == other.received[it] for it in fields)


def partner_of(line: Line) -> str:
    """A log with its calls swapped has the partner in its own column."""
    return station_of(line.qso.own) if line.worked == line.station else line.worked
