"""Checks of the QSOs' dates and of the log's arrival."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from robot.formats.model import Finding, Severity
from robot.intake.entry import came_too_late_for_prizes, meets_prize_rule, prize_deadline
from robot.intake.period_checks import misplaced_qsos
from robot.intake.subject import Arrival, Subject, about_qso
from robot.radio.minutes import ANOTHER_YEAR, MINUTES_A_DAY, from_minute
from robot.rules.schema import Contest
from robot.rules.terms import period, stretches, zone_offset
from robot.rules.timetable import Timetable


class _Fit:
    """How many of a log's QSOs would be in their time, if all were shifted alike."""

    def __init__(self, subject: Subject) -> None:
        timetable = Timetable(subject.contest)
        by_channel: dict[tuple[str, str], Counter[int]] = defaultdict(Counter)
        for _, qso, minute in subject.qsos():
            by_channel[qso.band, qso.mode][minute] += 1
        self.minutes = sorted(minute for _, _, minute in subject.qsos())
        # A band or mode that no period has is another fault, so such a QSO goes by its time alone.
        self._wanted = [
            ([it for it in timetable.windows if it.takes(*channel)] or timetable.windows, counts)
            for channel, counts in by_channel.items()
        ]

    def inside(self, shift: int) -> int:
        return sum(
            count
            for windows, counts in self._wanted
            for minute, count in counts.items()
            if any(minute + shift in window.minutes for window in windows)
        )


def _likely_shift(fit: _Fit, contest: Contest) -> int:
    """Whole hours or days that would bring the log into the period; 0 if it fits, or nothing helps."""
    inside, total = fit.inside, len(fit.minutes)
    if inside(0) >= 0.8 * total:
        return 0
    middle = fit.minutes[total // 2]
    days = [round(((it.start + it.stop) / 2 - middle) / MINUTES_A_DAY) * MINUTES_A_DAY for it in stretches(contest)]
    local = zone_offset(contest, contest.time_zone)
    hours = sorted(range(-14 * 60, 14 * 60 + 1, 60), key=lambda shift: (shift != -local, abs(shift)))
    best = max([*sorted(set(days), key=abs), *hours], key=inside)
    return best if inside(best) >= 0.9 * total and inside(best) - inside(0) >= min(3, total) else 0


def _is_beyond_doubt(shift: int, fit: _Fit, contest: Contest) -> bool:
    """A short log fits the period at several hours, and a line with the wrong one would score nothing."""
    if not shift % MINUTES_A_DAY or shift == -zone_offset(contest, contest.time_zone):
        return True
    earlier, chosen, later = (fit.inside(shift + step) for step in (-60, 0, 60))
    return chosen > max(earlier, later)


def qso_times(subject: Subject) -> Iterator[Finding]:
    contest, lines = subject.contest, list(subject.qsos())
    wanted = period(contest)
    outside = [(log, qso, minute) for log, qso, minute in lines if minute not in wanted]
    if subject.entry.read_as_utc:
        yield Finding("read-as-utc", "warning", subject.logs[0].file)
    if not (outside or (lines and contest.periods)):
        return
    # Where periods follow one another, a wrong hour may put a whole log into the next.
    log, qso, minute = (outside or lines)[0]
    fit = _Fit(subject)
    shift = _likely_shift(fit, contest)
    all_outside = len(outside) == len(lines)
    # Where a steady time error keeps part of the points, such a log must stay in the contest.
    forgivable = contest.systematic and contest.systematic.time and 0 < abs(shift) <= MINUTES_A_DAY
    severity: Severity = "error" if all_outside and not forgivable else "warning"
    day = from_minute(minute + shift) if contest.periods and shift else contest.start
    dates = {"logged": f"{from_minute(qso.minute):%d.%m.%Y}", "wanted": f"{day:%d.%m.%Y}"}
    mended = replace(qso, minute=qso.minute + shift) if _is_beyond_doubt(shift, fit, contest) else None
    if all_outside and abs(minute - wanted.start) >= ANOTHER_YEAR:
        yield about_qso("wrong-year", "error", log, qso, None, **dates)
    elif shift and not shift % MINUTES_A_DAY:
        yield replace(about_qso("wrong-date", severity, log, qso, mended, **dates), for_judges=severity == "warning")
    elif shift:
        finding = about_qso("wrong-zone", severity, log, qso, mended, hours=-shift // 60, zone=contest.log.time_zone)
        yield replace(finding, for_judges=severity == "warning")
    elif all_outside:
        yield about_qso("other-contest", "error", log, qso, None, **dates)
    elif contest.periods:
        yield from misplaced_qsos(subject)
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
