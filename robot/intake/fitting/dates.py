"""Dates that a log leaves open, settled by the contest's."""

from msgspec.structs import replace

from robot.formats.model import Finding, Log, Qso
from robot.formats.words.fields import days_spelt
from robot.formats.writing import NO_DATE, date_text
from robot.radio.minutes import MINUTES_A_DAY
from robot.rules.schema import Contest
from robot.rules.terms import period, zone_offset

_GUESSED = ("qso-date-ambiguous", "qso-date-assumed")


def _days(contest: Contest) -> set[int]:
    """The midnights of the contest's days, in UTC and in the zone that logs are kept in."""
    minutes, offset = period(contest), zone_offset(contest, contest.log.time_zone)
    first, last = minutes.start + min(offset, 0), minutes.stop - 1 + max(offset, 0)
    return set(range(first - first % MINUTES_A_DAY, last + 1, MINUTES_A_DAY))


def with_dates_settled(log: Log, contest: Contest) -> Log:
    """3/7/2021 is the 7th of March if that is the contest's day."""
    spellings = {str(it.values["value"]) for it in log.findings if it.code == "qso-date-ambiguous"}
    if not spellings:
        return log
    days, moves = _days(contest), {}
    for readings in map(days_spelt, spellings):
        meant = days.intersection(readings)
        if len(meant) == 1 and readings[0] not in meant:
            moves[readings[0]] = meant.pop() - readings[0]
    guessed = {finding.line for finding in log.findings if finding.code in _GUESSED}
    dates: dict[int | None, tuple[str, str]] = {}

    def moved(qso: Qso) -> Qso:
        move = moves.get(qso.minute - qso.minute % MINUTES_A_DAY)
        # A table's rows take the date above them without a finding.
        if not move or not (qso.line in guessed or log.format == "table"):
            return qso
        dates[qso.line] = date_text(qso.minute), date_text(qso.minute + move)
        return replace(qso, minute=qso.minute + move)

    def reworded(finding: Finding) -> Finding:
        if finding.line not in dates:
            return finding
        read, meant = dates[finding.line]
        values = finding.values | {"date": meant} if finding.code in _GUESSED else finding.values
        return replace(finding, fix=finding.fix.replace(read, meant), values=values)

    qsos, unscored = list(map(moved, log.qsos)), list(map(moved, log.unscored))
    return replace(log, qsos=qsos, unscored=unscored, findings=list(map(reworded, log.findings))) if dates else log


def with_day_filled_in(finding: Finding, contest: Contest) -> Finding:
    """Advice for an undated line has the contest's day. Where there are several, no line is offered."""
    if NO_DATE not in finding.fix:
        return finding
    days = _days(contest)
    return replace(finding, fix=finding.fix.replace(NO_DATE, date_text(min(days))) if len(days) == 1 else "")
