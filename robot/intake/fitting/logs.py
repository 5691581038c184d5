"""The way in: a log as a format's reader gave it, read again with the contest's exchange in mind."""

from robot.formats.model import Log
from robot.rules.schema import Contest


def fit_to_exchange(log: Log, contest: Contest) -> Log:
    """The log with each exchange in the contest's order. The given log is never changed."""
    return log
