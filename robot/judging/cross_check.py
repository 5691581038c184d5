"""What the other logs say of each line."""

from collections import Counter

from robot.judging.evidence import modes_differ, wrong_fields
from robot.judging.model import Line, Sheet
from robot.judging.pairing import bands_sent
from robot.rules.exchange import is_code, reader_for
from robot.rules.schema import Contest
from robot.rules.terms import countries, credits, period, tour_length


class CrossChecker:
    def __init__(self, contest: Contest, sheets: dict[str, Sheet], absent: Counter[str]) -> None:
        self._contest, self._sheets, self._absent = contest, sheets, absent
        self._rules = contest.cross_check
        self._fields = reader_for(contest).fields
        self._credits = credits(contest)
        self._start, self._tour_length = period(contest).start, tour_length(contest)
        self._bands_sent = bands_sent(sheets)

    def check(self, sheet: Sheet) -> None:
        tolerance = self._rules.tolerance_minutes
        plain = not (self._rules.same_tour or self._rules.same_suffix)
        full = self._credits["ok"]
        for line in sheet.lines:
            other = line.partner
            if other is None:
                self._check_unpaired(line)
            # Most lines agree in everything, which is quicker to see than to list what they disagree in.
            elif (
                (plain or (line.minute == other.minute and not self._rules.same_suffix))
                and -tolerance <= line.minute - other.minute <= tolerance
                and line.received == other.sent
                and line.sent == other.received
                and line.worked == other.station
                and line.station == other.worked
                and line.band == other.band
                and line.mode == other.mode
            ):
                line.cross, line.credit = "ok", full
            else:
                # Where faults overlap, the costliest names the verdict.
                line.cross = min(self.faults(line, other) or ["ok"], key=self._credits.__getitem__)
                line.credit = self._credits[line.cross]

    def faults(self, line: Line, other: Line) -> list[str]:
        """Everything in which a line and its partner disagree, the line's own faults first."""
        rules = self._rules
        too_far = abs(line.minute - other.minute) > rules.tolerance_minutes
        found = {
            "busted-call": self._miscopied_call(line, other),
            "busted-exchange": wrong_fields(other.sent, line.received),
            "partner-busted-call": self._miscopied_call(other, line),
            "partner-busted-exchange": wrong_fields(line.sent, other.received),
            "time-mismatch": too_far,
            "tour-mismatch": rules.same_tour and not too_far and self._tour(line) != self._tour(other),
            "band-mismatch": line.band != other.band,
            "mode-mismatch": rules.same_mode and modes_differ(line, other),
        }
        return [verdict for verdict, holds in found.items() if holds]

    def _tour(self, line: Line) -> int:
        return (line.minute - self._start) // self._tour_length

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

    def _is_credible(self, line: Line) -> bool:
        if self._absent[line.worked] < self._rules.no_log_min_logs:
            return False
        if not self._rules.no_log_valid_codes:
            return True
        country = countries(self._contest).name_of(line.qso.worked)
        return all(
            value in field.values_by_country.get(country, ()) if field.values_by_country else is_code(field, value)
            for field, value in zip(self._fields, line.received, strict=True)
            if field.kind == "code" and not field.ignored
        )
