"""Whose a file is, where several with different QSOs bear one call."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from msgspec.structs import replace

from robot.formats.model import Log
from robot.formats.station import call_in_file_name
from robot.radio.calls import home_call, station_of

_SAMPLE = 200  # lines of one file
_MINUTES_APART = 2


class Partners:
    """What the other logs of a folder say of a file."""

    def __init__(self, logs: Iterable[Log]) -> None:
        self._logs: dict[str, list[Log]] = defaultdict(list)
        for log in logs:
            self._logs[station_of(log.call)].append(log)

    def calls_logged(self, log: Log) -> Counter[str]:
        """For each call, how many partners have it at the time of one of this file's QSOs, and with its numbers."""
        votes = set()
        for qso in log.qsos[:: len(log.qsos) // _SAMPLE or 1]:
            partner, minutes = (
                station_of(qso.worked),
                range(qso.minute - _MINUTES_APART, qso.minute + _MINUTES_APART + 1),
            )
            for theirs in (it for other in self._logs.get(partner, ()) if other is not log for it in other.qsos):
                if theirs.minute in minutes and _plain(theirs.sent) == _plain(qso.received):
                    votes.add((theirs.worked, partner))
        return Counter(sorted(call for call, _ in votes))

    def confirm(self, log: Log) -> bool:
        return any(station_of(call) == station_of(log.call) for call in self.calls_logged(log))

    def owner(self, log: Log) -> str:
        """The call that most of the partners give; or else, unless one bears out the header, the file's name."""
        votes = self.calls_logged(log)
        own = sum(count for call, count in votes.items() if station_of(call) == station_of(log.call))
        for call, count in votes.most_common(1):
            if count > 1 and count >= 2 * own and 2 * count > votes.total():
                return log.call if station_of(call) == station_of(log.call) else call
        named = call_in_file_name(log)
        return named if named and not own and home_call(named) != home_call(log.call) else log.call


def _plain(exchange: str) -> list[str]:
    return [word.lstrip("0") for word in exchange.split()]


def under_call(log: Log, call: str) -> Log:
    qsos, unscored = (
        [replace(qso, own=call) if qso.own == log.call else qso for qso in lines] for lines in (log.qsos, log.unscored)
    )
    operators = [replace(it, call=home_call(call)) if it.call == home_call(log.call) else it for it in log.operators]
    return replace(log, call=call, qsos=qsos, unscored=unscored, operators=operators)
