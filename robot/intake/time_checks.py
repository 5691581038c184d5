"""Checks of the QSOs' dates and of the log's arrival."""

from collections import Counter
from collections.abc import Iterator

from msgspec.structs import replace

from robot.formats.model import Finding, Severity
from robot.intake.entry import came_too_late_for_prizes, meets_prize_rule, prize_deadline
from robot.intake.subject import Arrival, Subject, about_qso
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.rules.schema import Contest
from robot.rules.terms import period, zone_offset

_ANOTHER_YEAR = 300 * MINUTES_A_DAY


def _likely_shift(minutes: list[int], subject: Subject) -> int:
    """Whole hours or days that would bring the log into the period; 0 if it fits, or nothing helps."""
    wanted = period(subject.contest)
    counts = Counter(minutes)

    def inside(shift: int) -> int:
        return sum(count for minute, count in counts.items() if minute + shift in wanted)

    if inside(0) >= 0.8 * len(minutes):
        return 0
    days = round(((wanted.start + wanted.stop) / 2 - sorted(minutes)[len(minutes) // 2]) / MINUTES_A_DAY)
    local = zone_offset(subject.contest, subject.contest.time_zone)
    hours = sorted(range(-14 * 60, 14 * 60 + 1, 60), key=lambda shift: (shift != -local, abs(shift)))
    best = max([days * MINUTES_A_DAY, *hours], key=inside)
    return best if inside(best) >= 0.9 * len(minutes) and inside(best) - inside(0) >= min(3, len(minutes)) else 0


def _is_beyond_doubt(shift: int, minutes: list[int], subject: Subject) -> bool:
    """A short log fits the period at several hours, and a line with the wrong one would score nothing."""
    if not shift % MINUTES_A_DAY or shift == -zone_offset(subject.contest, subject.contest.time_zone):
        return True
    wanted = period(subject.contest)
    earlier, chosen, later = (sum(minute + shift + step in wanted for minute in minutes) for step in (-60, 0, 60))
    return chosen > max(earlier, later)


def qso_times(subject: Subject) -> Iterator[Finding]:
    contest, lines = subject.contest, list(subject.qsos())
    wanted = period(contest)
    outside = [(log, qso, minute) for log, qso, minute in lines if minute not in wanted]
    if subject.entry.read_as_utc:
        yield Finding("read-as-utc", "warning", subject.logs[0].file)
    if not outside:
        return
    log, qso, minute = outside[0]
    minutes = [minute for _, _, minute in lines]
    shift = _likely_shift(minutes, subject)
    all_outside = len(outside) == len(lines)
    # Where a steady time error keeps part of the points, such a log must stay in the contest.
    forgivable = contest.systematic and contest.systematic.time and 0 < abs(shift) <= MINUTES_A_DAY
    severity: Severity = "error" if all_outside and not forgivable else "warning"
    dates = {"logged": f"{from_minute(qso.minute):%d.%m.%Y}", "wanted": f"{contest.start:%d.%m.%Y}"}
    mended = replace(qso, minute=qso.minute + shift) if _is_beyond_doubt(shift, minutes, subject) else None
    if all_outside and abs(minute - wanted.start) >= _ANOTHER_YEAR:
        yield about_qso("wrong-year", "error", log, qso, None, **dates)
    elif shift and not shift % MINUTES_A_DAY:
        yield replace(about_qso("wrong-date", severity, log, qso, mended, **dates), for_judges=severity == "warning")
    elif shift:
        finding = about_qso("wrong-zone", severity, log, qso, mended, hours=-shift // 60, zone=contest.log.time_zone)
        yield replace(finding, for_judges=severity == "warning")
    elif all_outside:
        yield about_qso("other-contest", "error", log, qso, None, **dates)
    else:
        yield from (about_qso("out-of-period", "warning", log, qso) for log, qso, _ in outside)


def deadline(subject: Subject) -> Iterator[Finding]:
    if subject.arrival:
        yield from lateness(subject.contest, subject.arrival)


def lateness(contest: Contest, arrival: Arrival) -> Iterator[Finding]:
    if arrival.results_final:
        yield Finding("results-final", "error")
    elif arrival.received.replace(microsecond=0) > contest.deadline:
        if arrival.dated and arrival.dated <= contest.deadline:
            yield Finding("late-but-dated-in-time", "error")
        else:
            yield Finding("late" if contest.log.late == "rejected" else "late-checklog", "error")


def prize_rule(subject: Subject) -> Iterator[Finding]:
    contest, entry = subject.contest, subject.entry
    rule, limit = contest.prize_rule, prize_deadline(contest)
    if rule is None or entry.checklog or subject.is_listener:
        return
    values: dict[str, str | int] = {
        "places": rule.places,
        "moves_to": rule.moves_to,
        "limit": f"{limit:%d.%m.%Y %H:%M} UTC" if limit else "",
    }
    if came_too_late_for_prizes(entry, contest):
        yield Finding("prize-late", "warning", values=values)
    for log, qso, _ in subject.qsos() if rule.exact_frequencies else ():
        if not qso.khz:
            yield about_qso("prize-frequency", "warning", log, qso, None, **values)
    if meets_prize_rule(entry, contest):
        yield Finding("prize-rule-met" if entry.arrived or not limit else "prize-rule-if-prompt", "info", values=values)
