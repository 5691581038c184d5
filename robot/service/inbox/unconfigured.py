"""A log of a contest that the robot has not been given yet, such as next year's. It is taken up once it has."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from robot.formats.model import Log
from robot.radio.minutes import from_minute, to_minute
from robot.reports.letters import Letter, write_letter
from robot.rules.schema import Contest
from robot.service.context import LONG_AGO, Robot
from robot.service.outbox.queueing import tell_judges, was_queued
from robot.store.rows import Submission

_PURPOSE = "unconfigured"
_DAY = timedelta(days=1)


def day_of_later_contest(robot: Robot, contest: Contest, logs: Sequence[Log], received: datetime) -> date | None:
    """That of the QSOs, if they were made lately and after this contest was over and done with."""
    minutes = sorted(qso.minute for log in logs for qso in log.qsos)
    is_over = robot.state(contest.id).final_at or received - contest.deadline > LONG_AGO
    if not minutes or not is_over:
        return None
    middle = minutes[len(minutes) // 2]
    earliest = max(contest.deadline + _DAY, received - 2 * LONG_AGO)
    if not to_minute(earliest) < middle <= to_minute(received + _DAY):
        return None
    return from_minute(middle).date()


def keep_for_later(robot: Robot, contest: Contest, log: Submission, day: date) -> Letter:
    """Returns what the entrant is told. The judges are told once a day, however many logs come."""
    values = {"contest": contest, "log": log, "day": f"{day:%d.%m.%Y}"}
    today = robot.now().date().isoformat()
    if not was_queued(robot, contest, _PURPOSE, today):
        warning = write_letter(robot.words(contest), "unconfigured", for_judges=True, **values)
        tell_judges(robot, contest, "notice", warning, _PURPOSE, occasion=today)
    return write_letter(robot.words(contest, log.call), "unconfigured", for_judges=False, **values)
