"""Which of a mailbox's contests a log or a letter is meant for."""

from collections.abc import Sequence
from datetime import datetime

from robot.formats.model import Log
from robot.radio.minutes import MINUTES_A_DAY
from robot.rules.schema import Contest
from robot.rules.terms import period


def current_contest(contests: Sequence[Contest], moment: datetime) -> Contest:
    """The open contest that began last, or else the one whose deadline passed last, or else the first to come."""
    begun = [contest for contest in contests if contest.start <= moment]
    if not begun:
        return min(contests, key=lambda contest: contest.start)
    return max(begun, key=lambda it: (it.deadline >= moment, it.start if it.deadline >= moment else it.deadline))


def route(logs: Sequence[Log], contests: Sequence[Contest]) -> Contest | None:
    """The contest on whose days most QSOs lie."""
    if len(contests) == 1:
        return contests[0]
    minutes = [qso.minute for log in logs for qso in log.qsos]

    def fit(contest: Contest) -> tuple[int, int]:
        exact, near = period(contest), _days_of(contest)
        return sum(minute in near for minute in minutes), sum(minute in exact for minute in minutes)

    best = max(contests, key=fit)
    return best if fit(best)[0] else None


def lies_in(logs: Sequence[Log], contest: Contest) -> bool:
    """Whether any QSO was made on the contest's days."""
    near = _days_of(contest)
    return any(qso.minute in near for log in logs for qso in log.qsos)


def _days_of(contest: Contest) -> range:
    exact = period(contest)
    return range(exact.start - MINUTES_A_DAY, exact.stop + MINUTES_A_DAY)
