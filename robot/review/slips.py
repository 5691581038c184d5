"""Slips that run through a log, each shown by its partners. A check gives clues, and the lines that they explain."""

from collections import Counter
from collections.abc import Callable, Iterator
from statistics import median_low
from typing import Literal

from msgspec import Struct

from robot.judging.model import Ruling, Sheet
from robot.radio.minutes import from_minute
from robot.review.model import Clue, Values
from robot.review.stretches import Slip, Span, Wish, find_slips, line_by_line
from robot.review.witnesses import Sighting, has_numbers_swapped
from robot.rules.schema import Contest
from robot.rules.shapes import is_gap
from robot.rules.terms import modes_scored, period

_ROUND_WITHIN = 2  # minutes from a whole number of hours
_LONGEST_ZONE = 14 * 60
_RUN_AGAINST_MOST = 8  # lines in a row, to doubt a value that most partners confirm


class Suspect(Struct, frozen=True):
    contest: Contest
    sheet: Sheet
    sightings: list[Sighting]


Found = Iterator[tuple[Clue, list[Sighting]]]
Check = Callable[[Suspect], Found]


def clock(suspect: Suspect) -> Found:
    tolerance, minutes = suspect.contest.cross_check.tolerance_minutes, period(suspect.contest)

    def wish_of(it: Sighting) -> int | None:
        return it.ahead if abs(it.ahead) > tolerance else None

    def fits(it: Sighting, ahead: int) -> bool:
        return abs(it.ahead - ahead) <= tolerance

    # A partner whose own time is outside the contest cannot tell the right one.
    timely = [it for it in suspect.sightings if it.other.minute in minutes]
    for slip in find_slips(suspect.sheet, timely, wish_of, fits):
        ahead = median_low(it.ahead for it in slip.covered if fits(it, slip.wish))
        example = slip.mended[0]
        code, ahead, values = clock_values(ahead, tolerance, example.other.minute, example.ahead)
        yield _found(code, suspect, slip, values, "shift", "", f"{-ahead:+}")


def clock_values(ahead: int, tolerance: int, true_minute: int, example_ahead: int) -> tuple[str, int, Values]:
    """The slip's code, its minutes rounded to a near hour, and an example of it."""
    whole_hours = round(ahead / 60) * 60
    if whole_hours and abs(ahead - whole_hours) <= min(_ROUND_WITHIN, tolerance // 2):
        ahead = whole_hours
    code = "date" if abs(ahead) > _LONGEST_ZONE else "clock" if ahead % 60 else "time-zone"
    pattern = "%d.%m.%Y %H:%M" if code == "date" else "%H:%M"
    logged, copied = (f"{from_minute(true_minute + it):{pattern}}" for it in (example_ahead, 0))
    return code, ahead, {"ahead": ahead, "logged": logged, "copied": copied}


def own_call(suspect: Suspect) -> Found:
    sheet, in_full = suspect.sheet, suspect.contest.cross_check.same_suffix
    copies = [it.other.qso.worked if in_full else it.other.worked for it in suspect.sightings]
    own = sheet.call if in_full else sheet.entry.station
    voters = {(copy, it.other.station) for copy, it in zip(copies, suspect.sightings, strict=True)}
    votes = Counter(sorted(copy for copy, _ in voters))
    for call, count in votes.most_common(1):
        # A log has one call, so there are no stretches to look for.
        if call != own and count > 1 and 3 * count >= 2 * len(voters):
            mended = [it for copy, it in zip(copies, suspect.sightings, strict=True) if copy == call]
            slip = Slip(call, mended, suspect.sightings, [Span()])
            yield _found("own-call", suspect, slip, {"logged": sheet.call, "copied": call}, "set", "call", call)


def band(suspect: Suspect) -> Found:
    for slip, values in _other_value(suspect, lambda it: (it.line.qso.band, it.other.band), may_stick=True):
        if slip.wish in suspect.contest.bands:
            yield _found("band", suspect, slip, values, "set", "band", slip.wish)


def mode(suspect: Suspect) -> Found:
    for slip, values in _other_value(suspect, lambda it: (it.line.qso.mode, it.other.mode), may_stick=True):
        is_foul = any(it.line.verdict in ("out-of-band", "out-of-category") for it in slip.mended)
        if slip.wish in modes_scored(suspect.contest.modes) and (suspect.contest.cross_check.same_mode or is_foul):
            yield _found("mode", suspect, slip, values, "set", "mode", slip.wish)


def columns(suspect: Suspect) -> Found:
    def wish_of(it: Sighting) -> str | None:
        return "swapped" if it.swapped else None

    def fits(it: Sighting, _: str) -> bool:
        return it.swapped or it.line.sent == it.line.received or it.line.cross != "ok"

    for slip in find_slips(suspect.sheet, suspect.sightings, wish_of, fits):
        fields = range(len(suspect.contest.exchange))
        if 2 * sum(has_numbers_swapped(it.line, it.other, fields) for it in slip.mended) < len(slip.mended):
            yield _found("calls-swapped", suspect, slip, {}, "set", "columns", "calls")
        else:
            yield _found("columns-swapped", suspect, slip, {}, "set", "columns", "swapped")


def sent_fields(suspect: Suspect) -> Found:
    contest = suspect.contest
    in_order = Suspect(contest, suspect.sheet, [it for it in suspect.sightings if not it.swapped])
    for index, name in enumerate(contest.exchange):
        field = contest.fields[name]
        if field.ignored or field.repeats_received:
            continue
        copies = [it.other.received[index] for it in in_order.sightings]
        sends_numbers = 2 * sum(map(str.isdigit, copies)) > len(copies)
        if field.kind == "serial" or (field.kind == "serial-or-code" and sends_numbers):
            yield from _missing_serials(in_order, index)
            yield from _shifted_serials(in_order, index)
        else:
            yield from _steady_field(in_order, index)


def _steady_field(suspect: Suspect, index: int) -> Found:
    name = suspect.contest.exchange[index]
    kind = suspect.contest.fields[name].kind
    # A report that is left out is forgiven along with the serial.
    sightings = [it for it in suspect.sightings if it.line.sent[index] or kind != "report"]
    heard = Suspect(suspect.contest, suspect.sheet, sightings)
    for slip, values in _other_value(heard, lambda it: (it.line.sent[index], it.other.received[index])):
        if slip.spans != [Span()]:
            # A code that is hard to copy is miscopied alike now and then, and a report is often taken for granted.
            confirmed = sum(it.line.sent[index] == it.other.received[index] == values["logged"] for it in sightings)
            if kind == "report" or (confirmed > len(slip.mended) and slip.longest < _RUN_AGAINST_MOST):
                continue
        code = "own-locator" if kind == "locator" else "sent-field"
        yield _found(code, suspect, slip, values | {"field": name}, "set", name, slip.wish)


def _missing_serials(suspect: Suspect, index: int) -> Found:
    def wish_of(it: Sighting) -> str | None:
        sent = it.line.sent[index]
        return "forgive" if (is_gap(sent) or sent == "0") and it.line.cross != "ok" else None

    for slip in find_slips(suspect.sheet, suspect.sightings, wish_of, lambda *_: True):
        yield _found("serials-missing", suspect, slip, {}, "forgive", "", "")


def _shifted_serials(suspect: Suspect, index: int) -> Found:
    def difference(it: Sighting) -> int:
        return int(it.other.received[index]) - int(it.line.sent[index])

    def is_number(text: str) -> bool:
        return text.isascii() and text.isdigit() and len(text) < 10

    numbered = [
        it
        for it in suspect.sightings
        if is_number(it.line.sent[index]) and it.line.sent[index] != "0" and is_number(it.other.received[index])
    ]
    name = suspect.contest.exchange[index]
    for slip in find_slips(
        suspect.sheet, numbered, lambda it: difference(it) or None, lambda it, by: difference(it) == by
    ):
        example = slip.mended[0]
        values: Values = {"by": slip.wish, "logged": example.line.sent[index], "copied": example.other.received[index]}
        yield _found("serials-shifted", suspect, slip, values, "set", name, f"{slip.wish:+}")


def _other_value(
    suspect: Suspect, both: Callable[[Sighting], tuple[str, str]], may_stick: bool = False
) -> Iterator[tuple[Slip[str], Values]]:
    """Where partners agree on a value that the log has otherwise. `both` gives the log's and the partner's."""

    def wish_of(it: Sighting) -> str | None:
        logged, copied = both(it)
        return copied if copied != logged else None

    stated = [it for it in suspect.sightings if both(it)[1]]
    slips = list(find_slips(suspect.sheet, stated, wish_of, lambda it, value: both(it)[1] == value))
    for slip in line_by_line(suspect.sheet, stated, both, slips) if may_stick else slips:
        logged = Counter(both(it)[0] for it in slip.mended).most_common(1)[0][0]
        yield slip, {"logged": logged, "copied": slip.wish}


def _found(
    code: str,
    suspect: Suspect,
    slip: Slip[Wish],
    values: Values,
    kind: Literal["shift", "set", "forgive"],
    item: str,
    value: str,
) -> tuple[Clue, list[Sighting]]:
    sheet = suspect.sheet
    repairs = tuple(
        Ruling(kind, sheet.call, value, span.first, band=span.band, last_line=span.last, item=item)
        for span in slip.spans
    )
    evidence: Values = {
        "qsos": len(slip.mended),
        "checked": len(slip.covered),
        "partners": len({it.other.station for it in slip.mended}),
        "line": slip.mended[0].line.qso.line,
        "witness": slip.mended[0].other.station,
        "excused": sum(it.line in sheet.excuses for it in slip.mended),
    }
    return Clue(code, evidence | values, repairs), slip.mended
