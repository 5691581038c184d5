"""Stations whose logs give them a wrong call."""

from collections.abc import Iterable

from robot.judging.model import Ruling
from robot.judging.repairs.model import sets_call
from robot.radio.calls import station_of


class TrueCalls:
    """Every call that a station has gone by leads to the last that the judges gave it."""

    def __init__(self, rulings: Iterable[Ruling] = ()) -> None:
        self._calls: dict[str, str] = {}
        for ruling in filter(sets_call, rulings):
            present = self.station(ruling.call)
            former = [station for station, call in self._calls.items() if station_of(call) == present]
            for station in (*former, present):
                self._calls[station] = ruling.value

    def __bool__(self) -> bool:
        return bool(self._calls)

    def call(self, call: str) -> str:
        return self._calls.get(station_of(call), call)

    def station(self, call: str) -> str:
        return station_of(self.call(call))

    def names(self, call: str) -> set[str]:
        """All the stations that are this one."""
        station = self.station(call)
        return {station, *(name for name in self._calls if self.station(name) == station)}
