"""Checks of QSOs against a contest's periods, where it has them."""

from collections.abc import Iterator

from msgspec.structs import replace

from robot.formats.model import Finding, Log, Qso
from robot.intake.subject import Subject, about_qso
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.rules.terms import language_for, modes_scored, worded
from robot.rules.timetable import Timetable


def misplaced_qsos(subject: Subject) -> Iterator[Finding]:
    """Each line that is outside its period, or in one that its category does not score."""
    contest, timetable = subject.contest, Timetable(subject.contest)
    modes, language = modes_scored(contest.modes), language_for(contest, subject.entry.call)
    titles = {name: worded(period.title, language) or name for name, period in contest.periods.items()}
    own = subject.category.periods if subject.category and not subject.entry.checklog else ()
    for log, qso, minute in subject.qsos():
        window = timetable.window_of(minute, qso.band, qso.mode)
        if minute not in window.minutes:
            yield _untimely(timetable, log, qso, minute)
        elif qso.band not in contest.bands or qso.mode not in modes:
            continue  # another check names it
        elif not window.takes(qso.band, qso.mode):
            period = contest.periods[window.name]
            allowed = {"bands": ", ".join(period.bands), "modes": ", ".join(period.modes)}
            yield about_qso("not-in-this-period", "warning", log, qso, None, period=titles[window.name], **allowed)
        elif own and window.name not in own:
            scored = {"category": subject.entry.category, "periods": ", ".join(titles[name] for name in own)}
            yield about_qso("period-not-scored", "warning", log, qso, None, **scored)


def _untimely(timetable: Timetable, log: Log, qso: Qso, minute: int) -> Finding:
    # In a log typed by hand, the second day's lines often keep the first day's date.
    same_time = [it.minutes.start + (minute - it.minutes.start) % MINUTES_A_DAY for it in timetable.windows]
    fitting = {it for it in same_time if timetable.allows(it, qso.band, qso.mode)}
    if len(fitting) == 1:
        mended = replace(qso, minute=qso.minute + fitting.pop() - minute)
        return about_qso("date-of-period", "warning", log, qso, mended, wanted=f"{from_minute(mended.minute):%d.%m.%Y}")
    if minutes_off := timetable.break_at(minute):
        first, last = (f"{from_minute(it):%d.%m %H:%M}" for it in (minutes_off.start, minutes_off[-1]))
        return about_qso("in-a-break", "warning", log, qso, None, first=first, last=last)
    return about_qso("out-of-period", "warning", log, qso)
