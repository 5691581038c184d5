"""What the other logs say of each line."""

from collections import Counter
from collections.abc import Iterable

from robot.judging.checking.evidence import modes_differ, wrong_fields
from robot.judging.checking.omissions import Omissions
from robot.judging.checking.pairing import bands_sent
from robot.judging.model import Line, Sheet
from robot.memo import Memo
from robot.rules.exchange import is_code, reader_for
from robot.rules.schema import Contest
from robot.rules.shapes import is_gap
from robot.rules.terms import countries, credits
from robot.rules.timetable import Timetable


class CrossChecker:
    def __init__(
        self, contest: Contest, sheets: dict[str, Sheet], absent: Counter[str], incomplete: Iterable[Line] | None = None
    ) -> None:
        """`incomplete` are the lines whose sent exchange lacks a field, if they have been found already."""
        self._contest, self._sheets, self._absent = contest, sheets, absent
        self._rules = contest.cross_check
        self._fields = reader_for(contest).fields
        self._credits = credits(contest)
        timetable = Timetable(contest)
        self._tours = Memo[tuple[int, str, str], int](lambda qso: timetable.window_of(*qso).tour_at(qso[0]))
        self._is_near_turn = Memo(self._has_other_tour_nearby)
        self._bands_sent = bands_sent(sheets)
        self._omissions, self._forgives_unsent = Omissions(contest), contest.forgives_unsent
        if incomplete is None:
            incomplete = (line for sheet in sheets.values() for line in self._omissions.incomplete(sheet))
        self._with_gaps = {end for line in incomplete for end in (line, line.partner)}
        self._known = Memo[tuple[str, int], list[str]](lambda key: self._omissions.known_values(sheets[key[0]], key[1]))

    def check(self, sheet: Sheet, inexact: set[Line] | None = None) -> None:
        """A line that is not `inexact` is known to say what its partner says, within the tolerance."""
        if inexact is None or self._rules.same_suffix:
            self._compare(sheet.lines)
            return
        # Partners lie all over the memory, so not looking at them again saves most of the time.
        full = self._credits["ok"]
        for line in sheet.lines:
            line.cross, line.credit = "ok", full
        if self._rules.same_tour:
            is_near_turn = self._is_near_turn
            self._compare([it for it in sheet.lines if it in inexact or is_near_turn[it.minute, it.band, it.mode]])
        else:
            self._compare(filter(inexact.__contains__, sheet.lines))

    def _has_other_tour_nearby(self, qso: tuple[int, str, str]) -> bool:
        minute, band, mode = qso
        tolerance = self._rules.tolerance_minutes
        nearby = range(minute - tolerance, minute + tolerance + 1)
        return any(self._tours[other, band, mode] != self._tours[qso] for other in nearby)

    def _compare(self, lines: Iterable[Line]) -> None:
        tolerance = self._rules.tolerance_minutes
        any_tour, any_suffix = not self._rules.same_tour, not self._rules.same_suffix
        full, with_gaps = self._credits["ok"], self._with_gaps
        for line in lines:
            other = line.partner
            if other is None:
                self._check_unpaired(line)
            # Most lines agree in everything, which is quicker to see than to list what they disagree in.
            elif (
                any_suffix
                and (any_tour or line.minute == other.minute or self._in_one_tour(line, other))
                and -tolerance <= line.minute - other.minute <= tolerance
                and line.received == other.sent
                and line.sent == other.received
                and line.worked == other.station
                and line.station == other.worked
                and line.band == other.band
                and line.mode == other.mode
                and not (with_gaps and line in with_gaps)
            ):
                line.cross, line.credit = "ok", full
            else:
                self._weigh(line, other)

    def check_pair(self, line: Line) -> None:
        """Checks both ends of a QSO anew, once some of its faults are excused."""
        if line.partner:
            self._weigh(line, line.partner)
            self._weigh(line.partner, line)

    def _weigh(self, line: Line, other: Line) -> None:
        faults = self.faults(line, other)
        if line in self._sheets[line.station].excuses:
            faults.append("systematic-error")
        # Where faults overlap, the costliest names the verdict.
        line.cross = min(faults or ["ok"], key=self._credits.__getitem__)
        line.credit = self._credits[line.cross]

    def faults(self, line: Line, other: Line) -> list[str]:
        """Everything in which a line and its partner disagree, the line's own faults first."""
        rules = self._rules
        too_far = abs(line.minute - other.minute) > rules.tolerance_minutes
        found = {
            "busted-call": self._miscopied_call(line, other),
            "busted-exchange": self._miscopied_exchange(line, other) or self._sent_too_little(line),
            "partner-busted-call": self._miscopied_call(other, line),
            "partner-busted-exchange": self._miscopied_exchange(other, line) or self._sent_too_little(other),
            "time-mismatch": too_far,
            "tour-mismatch": rules.same_tour and not too_far and not self._in_one_tour(line, other),
            "band-mismatch": line.band != other.band,
            "mode-mismatch": rules.same_mode and modes_differ(line, other),
        }
        return [verdict for verdict, holds in found.items() if holds]

    def _miscopied_exchange(self, copier: Line, sender: Line) -> bool:
        wrong = wrong_fields(sender.sent, copier.received)
        if wrong and (excuse := self._sheets[sender.station].excuses.get(sender)):
            wrong = [index for index in wrong if index not in excuse.fields]
        return bool(wrong or self._omissions.left_out(copier.received))

    def _sent_too_little(self, line: Line) -> bool:
        return not self._forgives_unsent and bool(self._omissions.left_out(line.sent))

    def _in_one_tour(self, line: Line, other: Line) -> bool:
        """By their times alone: another band or mode is a fault of its own."""
        return self._tours[line.minute, line.band, line.mode] == self._tours[other.minute, line.band, line.mode]

    def _miscopied_call(self, copier: Line, sender: Line) -> bool:
        if self._rules.same_suffix:
            return copier.qso.worked not in (self._sheets[sender.station].call, sender.qso.own)
        return copier.worked != sender.station

    def _check_unpaired(self, line: Line) -> None:
        worked = self._sheets.get(line.worked)
        if worked and line.band in self._bands_sent.get(line.worked, (line.band,)):
            line.cross, line.credit = "not-in-log", self._credits["not-in-log"]
            if line.worked != line.station:
                worked.unconfirmed_claims.append(line)
            return
        line.cross, line.credit = "no-log", self._credits["no-log"]
        if line.credit and not worked and not self._is_credible(line):
            line.credit = 0.0
        left_out = line.credit and self._omissions.left_out(line.received)
        if left_out or (worked and self._contradicts_other_bands(line)):
            line.cross, line.credit = "busted-exchange", min(line.credit, self._credits["busted-exchange"])

    def _contradicts_other_bands(self, line: Line) -> bool:
        """A station that sent no file for this band has still told its locator."""
        if not self._rules.check_missing_bands:
            return False
        known = ((line.received[index], self._known[line.worked, index]) for index in self._omissions.steady)
        return any(values and copy not in values for copy, values in known)

    def _is_credible(self, line: Line) -> bool:
        if self._absent[line.worked] < self._rules.no_log_min_logs:
            return False
        if not self._rules.no_log_valid_codes:
            return True
        country = countries(self._contest).name_of(line.qso.worked)
        return all(
            part in field.values_by_country.get(country, ()) if field.values_by_country else is_code(field, part)
            for field, value in zip(self._fields, line.received, strict=True)
            if field.kind == "code" and not field.ignored and (value or is_gap(value))
            for part in (value.split(" ") if field.several else [value])
        )
