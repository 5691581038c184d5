"""What a listener's line says, in whichever form it is written, and what the stations' logs say of it."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import chain
from typing import NamedTuple

from msgspec.structs import replace

from robot.judging.checking.evidence import NEAR_CALL, call_distance, modes_differ
from robot.judging.model import Line, Sheet
from robot.judging.sheets import by_time
from robot.radio.calls import station_of
from robot.rules.exchange import Exchange, is_valid, reader_for
from robot.rules.schema import Contest
from robot.rules.shapes import is_gap

Index = dict[tuple[str, str], list[Line]]
_ANYONE = ""
_REPORT = re.compile(r"[3-5][3-9N][1-9N]?")


class Sighting(NamedTuple):
    verdict: str
    right: list[Line]  # an end for each station whose number was copied right
    logged: list[Line]  # the stations' lines of that QSO


def index_for(listeners: list[Sheet], stations: dict[str, Sheet]) -> Index:
    """The stations' lines in time order, under each of their two calls that some listener heard."""
    heard = {call for sheet in listeners for line in sheet.lines for call in (station_of(line.qso.own), line.worked)}
    index: Index = defaultdict(list)
    for station, sheet in stations.items() if heard else ():
        for line in chain(sheet.lines, sheet.unscored):
            if station in heard:
                index[station, _ANYONE].append(line)
            if line.worked in heard:
                index[_ANYONE, line.worked].append(line)
    for lines in index.values():
        lines.sort(key=by_time)
    return index


def ends_of(line: Line) -> tuple[Line, Line]:
    """The observation as two lines, each with one station as `worked` and its number as `received`."""
    first_call = line.qso.own
    first = replace(line, qso=replace(line.qso, worked=first_call), worked=station_of(first_call), received=line.sent)
    return first, replace(line)


class Observer:
    def __init__(self, contest: Contest, index: Index) -> None:
        self._rules, self._index, self._reader = contest.cross_check, index, reader_for(contest)
        fields = enumerate(self._reader.fields)
        # A listener's report is how it heard the station, not what that station sent.
        self._compared = [index for index, field in fields if not field.ignored and field.kind != "report"]
        self._compared = self._compared or list(range(len(self._reader.fields)))

    def give_numbers_to_their_senders(self, lines: list[Line]) -> None:
        """Some listeners write both calls first, and then both numbers or only that of the first station."""
        for line in lines:
            if bool(line.qso.sent) != bool(line.qso.received) and (both := self._two_numbers(line)):
                line.sent, line.received = both
        lone = [line for line in lines if self._has_number(line.received) and not self._has_number(line.sent)]
        turned = [replace(line, sent=line.received, received=line.sent) for line in lone]
        if self._confirmed(turned) > self._confirmed(lone):
            for line in lone:
                line.sent, line.received = line.received, line.sent

    def claimed_ends(self, line: Line) -> list[Line]:
        return [end for end in ends_of(line) if self._has_number(end.received)]

    def verify(self, line: Line) -> Sighting:
        first, second = ends = ends_of(line)
        around = self._lines_around(line, first.worked, second.worked)
        if fits := self._fits(ends, around, 0):
            best = max(fits, key=lambda fit: (len(fit.right), -abs(fit.logged[0].minute - line.minute)))
            return best if best.right else best._replace(verdict="busted-exchange")
        # As between stations, a miscopied call is shown by a near call and an agreeing number.
        if near := [fit for fit in self._fits(ends, around, NEAR_CALL) if fit.right]:
            return Sighting("busted-call", [], max(near, key=lambda fit: len(fit.right)).logged)
        return Sighting("not-in-log", [], [])

    def is_one_qso(self, one: Line, other: Line, heard: dict[Line, list[Line]]) -> bool:
        """Of two observations with the same calls: by the stations' logs, or without those by what they say."""
        ours, theirs = heard.get(one), heard.get(other)
        if ours and theirs and any(line in theirs or line.partner in theirs for line in ours):
            return True
        if ours and theirs and {line.station for line in ours} & {line.station for line in theirs}:
            return False
        if abs(one.minute - other.minute) > self._rules.tolerance_minutes or not self._same_channel(one, other):
            return False
        numbers = {end.worked: self._number(end.received) for end in self.claimed_ends(other)}
        return all(numbers.get(end.worked) in (None, self._number(end.received)) for end in self.claimed_ends(one))

    def _number(self, exchange: Exchange) -> list[str]:
        return [exchange[index] for index in self._compared]

    def _has_number(self, exchange: Exchange) -> bool:
        return any(self._number(exchange))

    def _two_numbers(self, line: Line) -> tuple[Exchange, Exchange] | None:
        words, known = (line.qso.sent or line.qso.received).split(), self._reader.in_mode(line.mode)
        for cut in sorted(range(1, len(words)), key=lambda cut: abs(2 * cut - len(words))):
            before, after = " ".join(words[:cut]), " ".join(words[cut:])
            if _REPORT.fullmatch(before) or _REPORT.fullmatch(after):
                continue
            halves = known[before], known[after]
            if all(is_valid(self._reader.fields[index], half[index]) for half in halves for index in self._compared):
                return halves
        return None

    def _confirmed(self, lines: list[Line]) -> int:
        return sum(self.verify(line).verdict == "ok" for line in lines)

    def _same_channel(self, one: Line, other: Line) -> bool:
        return one.band == other.band and not (self._rules.same_mode and modes_differ(one, other))

    def _lines_around(self, line: Line, *calls: str) -> list[Line]:
        """What was logged by or with these stations at that time, on that band and in that mode."""
        tolerance, found = self._rules.tolerance_minutes, list[Line]()
        for key in (*((call, _ANYONE) for call in calls), *((_ANYONE, call) for call in calls)):
            lines = self._index.get(key, [])
            first = bisect_left(lines, line.minute - tolerance, key=by_time)
            found += lines[first : bisect_right(lines, line.minute + tolerance, key=by_time)]
        return [it for it in dict.fromkeys(found) if self._same_channel(it, line)]

    def _fits(self, ends: tuple[Line, Line], around: list[Line], letters_off: int) -> list[Sighting]:
        def is_near(logged: str, heard: str) -> bool:
            return logged == heard or (letters_off > 0 and call_distance(logged, heard) <= letters_off)

        fits = []
        for logged in around:
            for author, other in (ends, ends[::-1]):
                if not (is_near(logged.station, author.worked) and is_near(logged.worked, other.worked)):
                    continue
                answer = logged.partner if logged.partner and is_near(logged.partner.station, other.worked) else None
                sides = [(author, logged, answer), (other, answer, logged)]
                if author is not ends[0]:
                    sides.reverse()
                right = [end for end, senders, partners in sides if self._is_right(end.received, senders, partners)]
                fits.append(Sighting("ok", right, [senders for _, senders, _ in sides if senders]))
        return fits

    def _is_right(self, copy: Exchange, senders: Line | None, partners: Line | None) -> bool:
        for index in self._compared:
            truth = senders.sent[index] if senders else ""
            if is_gap(truth) and partners:
                truth = partners.received[index]
            if is_gap(truth) or truth != copy[index]:
                return False
        return any(copy)
