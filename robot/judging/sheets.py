"""Entries laid out for judging."""

from collections.abc import Sequence
from operator import attrgetter

from robot.formats.model import Log, Qso
from robot.intake.entry import Entry, is_declared_checklog
from robot.judging.model import Line, Ruling, Sheet, Status
from robot.judging.repairs.model import RepairedEntry, RepairedQso, as_written
from robot.radio.calls import station_of
from robot.radio.oblasts import district_of
from robot.rules.exchange import ExchangeReader, reader_for
from robot.rules.schema import Contest
from robot.rules.terms import is_for_listeners, matches

by_time = attrgetter("minute")
_sent, _received = attrgetter("sent"), attrgetter("received")


def make_sheet(entry: Entry, contest: Contest, rulings: Sequence[Ruling] = ()) -> Sheet:
    reader = reader_for(contest)
    lines: list[Line] = []
    unscored: list[Line] = []
    for log, shift in sorted(zip(entry.logs, entry.shifts, strict=True), key=lambda it: (it[0].file, it[0].band)):
        lines += _lines(log.qsos, log, shift, entry.station, reader)
        unscored += _lines(log.unscored, log, shift, entry.station, reader)
    if isinstance(entry, RepairedEntry):
        for line in (*lines, *unscored):
            if isinstance(line.qso, RepairedQso):
                line.sent, line.received = line.qso.sent_values, line.qso.received_values
    lines.sort(key=by_time)
    name = entry.category
    status: Status = "checklog" if entry.checklog else "scored"
    for ruling in rulings:
        if ruling.kind in ("category", "rank") and ruling.value in contest.categories:
            if is_declared_checklog(ruling.value, contest):
                status = "checklog"
            elif is_declared_checklog(name, contest):
                status = "scored"
            name = ruling.value
    kinds = {ruling.kind for ruling in rulings}
    status = "disqualified" if "disqualify" in kinds else "checklog" if "checklog" in kinds else status
    listener = is_for_listeners(contest, name)
    sheet = Sheet(entry, lines, unscored, name, status, listener, rulings=list(rulings))
    for ruling in (ruling for ruling in rulings if ruling.kind == "verdict"):
        same = [line for line in lines if line.qso.text.split() == ruling.text.split()]
        same = [line for line in same if ruling.band in ("", line.band, as_written(line.qso).band)]
        if same:
            sheet.overruled[next((line for line in same if line.qso.line == ruling.line), same[0])] = ruling
    return sheet


def _lines(qsos: list[Qso], log: Log, shift: int, station: str, reader: ExchangeReader) -> list[Line]:
    file = log.file
    known = {mode: reader.in_mode(mode) for mode in {qso.mode for qso in qsos}}
    sent = reader.read_at_once(map(_sent, qsos)) or [known[qso.mode][qso.sent] for qso in qsos]
    received = reader.read_at_once(map(_received, qsos)) or [known[qso.mode][qso.received] for qso in qsos]
    return [
        Line(
            qso,
            file,
            station,
            station_of(qso.worked) if "/" in qso.worked else qso.worked,
            qso.minute + shift if shift else qso.minute,
            qso.band,
            qso.mode,
            ours,
            theirs,
        )
        for qso, ours, theirs in zip(qsos, sent, received, strict=True)
    ]


def in_order_of_files(sheet: Sheet) -> list[Line]:
    """The lines as the entrant wrote them, not by time."""
    lines = sorted(sheet.lines, key=attrgetter("qso.line"))
    if len(sheet.entry.logs) > 1:
        lines.sort(key=attrgetter("file"))
    return lines


def group_of(category: str, call: str, oblast: str, contest: Contest) -> str:
    """The category in which an entry is ranked."""
    guests = contest.guests
    if guests is None or district_of(call, oblast) in guests.home_districts:
        return category
    return next((name for name, patterns in guests.groups.items() if matches(category, patterns)), category)
