"""Two logs' records of one QSO, laid field against field, with the characters that differ marked."""

from itertools import groupby
from typing import NamedTuple

from msgspec import Struct
from rapidfuzz.distance import Levenshtein

from robot.judging.checking.evidence import modes_differ
from robot.judging.model import Line
from robot.radio.calls import station_of
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.reports.masking import masked
from robot.rules.exchange import Exchange
from robot.rules.schema import Contest
from robot.rules.terms import period
from robot.wording import number

_MISSING = "—"


class Piece(NamedTuple):
    text: str
    marked: bool


Word = list[Piece]


class Record(Struct):
    """One log's line. The two stations stand in the same order in every record of a QSO."""

    station: str
    cells: list[list[Word]]  # time; frequency and mode; each station's call and exchange


class _Field(Struct):
    shown: str
    value: str  # what is compared: the start of `shown`, or empty if the log leaves the field out
    marks: set[int] = set()

    def mark_all(self) -> None:
        self.marks.update(range(len(self.shown)))

    def word(self) -> Word:
        if not self.marks:
            return [Piece(self.shown, False)] if self.shown else []
        runs = groupby(enumerate(self.shown), key=lambda it: it[0] in self.marks)
        return [Piece("".join(letter for _, letter in run), marked) for marked, run in runs]


class _End(Struct):
    """A station's call and what it sent, as one log has them."""

    call: _Field
    exchange: list[_Field]
    copied: bool  # written down by ear, not by the sender


class _Laid(Struct):
    line: Line
    day: _Field
    time: _Field
    frequency: _Field
    mode: _Field
    ends: list[_End]

    def record(self) -> Record:
        cells = [[self.day, self.time], [self.frequency, self.mode], *([it.call, *it.exchange] for it in self.ends)]
        return Record(self.line.station, [[field.word() for field in cell if field.shown] for cell in cells])


def differing(one: str, other: str) -> tuple[set[int], set[int]]:
    """The positions in each text that the other does not share."""
    if len(one) == len(other):
        wrong = {index for index, (a, b) in enumerate(zip(one, other, strict=True)) if a != b}
        return wrong, wrong
    edits = Levenshtein.editops(one, other)
    return {it.src_pos for it in edits if it.tag != "insert"}, {it.dest_pos for it in edits if it.tag != "delete"}


class Comparer:
    """Shows the fields that judging read, never the raw line, which in ADIF may hold anybody's address."""

    def __init__(self, contest: Contest, day_format: str) -> None:
        self._contest, self._day_format = contest, day_format
        self._fields = [contest.fields[name] for name in contest.exchange]
        self._period = period(contest)
        self._days = range(self._period[0] // MINUTES_A_DAY, self._period[-1] // MINUTES_A_DAY + 1)

    def claim(self, line: Line) -> Record:
        """Another station's line, turned round to match the entrant's own."""
        laid = self._lay(line, self._on_another_day([line]))
        laid.ends.reverse()
        return laid.record()

    def compare(self, line: Line, others: list[Line], listener: bool = False) -> list[Record]:
        """The entrant's record, then the others'. A repeat is shown beside the first QSO with nothing marked."""
        dated = self._on_another_day([line, *others])
        own = self._lay(line, dated, listener)
        rest = [self._lay(other, dated, listener and other is line.repeats) for other in others]
        for laid in rest:
            second_station = (
                station_of(laid.line.qso.own) != station_of(line.qso.own) and laid.line.worked != line.worked
            )
            if second_station if listener else laid.line is not line.repeats:
                laid.ends.reverse()
            if laid.line is line.repeats:
                continue
            self._mark_channel(own, laid)
            for ours, theirs in zip(own.ends, laid.ends, strict=True):
                self._mark_calls(ours.call, theirs.call)
                # A listener may hear one station only, and is checked against the sender's own log if there is one.
                heard = any(field.value for field in ours.exchange)
                if not listener or (heard and not (theirs.copied and len(rest) > 1)):
                    _mark_exchanges(ours, theirs)
        if line.verdict == "out-of-period" and line.minute not in self._period:
            (own.day if self._on_another_day([line]) else own.time).mark_all()
        return [laid.record() for laid in (own, *rest)]

    def _on_another_day(self, lines: list[Line]) -> bool:
        days = {line.minute // MINUTES_A_DAY for line in lines}
        return len(days) > 1 or days.pop() not in self._days

    def _lay(self, line: Line, dated: bool, listener: bool = False) -> _Laid:
        qso, moment = line.qso, from_minute(line.minute)
        return _Laid(
            line,
            self._plain(f"{moment:{self._day_format}}" if dated else ""),
            self._plain(f"{moment.hour:02}:{moment.minute:02}"),
            self._plain(number(qso.khz) if qso.khz else line.band or _MISSING),
            self._plain(line.mode),
            [
                self._end(qso.own if listener else qso.own or line.station, line.sent, qso.sent, listener),
                self._end(qso.worked, line.received, qso.received, True),
            ],
        )

    @staticmethod
    def _plain(text: str) -> _Field:
        return _Field(text, text)

    def _end(self, call: str, exchange: Exchange, written: str, copied: bool) -> _End:
        year, fields = self._contest.start.year, []
        for field, value in zip(self._fields, exchange, strict=True):
            if field.ignored:
                continue
            if value.isdigit() and len(value) <= 6:
                value = value.zfill(3 if field.kind.startswith("serial") else 0)
            elif not (value.isalnum() and len(value) <= 6):
                value = masked(value, year)
            # The tone of 599 is shown as written, though only R and S are compared.
            report = written.partition(" ")[0] if field.kind == "report" and len(value) == 2 else ""
            shown = report if len(report) == 3 and report.replace("N", "9").startswith(value) else value
            fields.append(_Field(shown or _MISSING, value))
        return _End(self._plain(call if len(call) <= 6 and call.isalnum() else masked(call, year)), fields, copied)

    def _mark_channel(self, own: _Laid, other: _Laid) -> None:
        rules, one, two = self._contest.cross_check, own.line, other.line
        if abs(one.minute - two.minute) > rules.tolerance_minutes or one.cross == "tour-mismatch":
            _mark(own.day, other.day)
            _mark(own.time, other.time)
        if one.band != two.band:
            own.frequency.mark_all()
            other.frequency.mark_all()
        if rules.same_mode and modes_differ(one, two):
            own.mode.mark_all()
            other.mode.mark_all()

    def _mark_calls(self, ours: _Field, theirs: _Field) -> None:
        if not self._contest.cross_check.same_suffix:
            for call in (ours, theirs):
                if call.value.startswith(station := station_of(call.value)):
                    call.value = station
        _mark(ours, theirs)


def _mark_exchanges(ours: _End, theirs: _End) -> None:
    """What the sender's log leaves out shows no miscopy."""
    sender, copier = (theirs, ours) if ours.copied else (ours, theirs)
    for sent, copy in zip(sender.exchange, copier.exchange, strict=True):
        if sent.value and not copy.value:
            sent.mark_all()
            copy.mark_all()
        elif sent.value:
            _mark(sent, copy)


def _mark(one: _Field, other: _Field) -> None:
    if one.value != other.value:
        ours, theirs = differing(one.value, other.value)
        one.marks |= ours
        other.marks |= theirs
