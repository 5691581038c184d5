"""A log's times, or those of some of its lines, move."""

from typing import Self

from msgspec import field

from robot.decisions.kind import CALL, Argument
from robot.decisions.orders import Order
from robot.decisions.records import Records
from robot.decisions.repairing.durations import minutes_typed
from robot.decisions.repairing.repair import Repair
from robot.decisions.repairing.targets import LINES, entry_meant, span_meant
from robot.judging.model import Ruling


class Shift(Repair, frozen=True):
    name = "shift"
    summary = "shift a log's times, for a wrong clock, date or time zone"
    arguments = (CALL, Argument("time", "what to add, as in -3h, +7min or -1d", "repairs"), LINES)
    menu_place = 22

    minutes: int = field(default=0, name="value")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call, entry = entry_meant(order, records)
        minutes = minutes_typed(order.given("time"), records.contest.language)
        return cls(call, *span_meant(order, call, entry.logs), minutes=minutes).bound_to(entry, records.contest)

    def ruling(self) -> Ruling:
        return self.over_its_lines(Ruling("shift", self.call, str(self.minutes)))
