"""Sent numbers that a log leaves out cost neither it nor its partners."""

from typing import Self

from robot.decisions.kind import CALL
from robot.decisions.orders import Order
from robot.decisions.records import Records
from robot.decisions.repairing.repair import Repair
from robot.decisions.repairing.targets import LINES, entry_meant, span_meant
from robot.judging.model import Ruling


class Forgive(Repair, frozen=True):
    name = "forgive"
    summary = "forgive sent numbers that a log leaves out or gives as zero"
    arguments = (CALL, LINES)
    menu_place = 26

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call, entry = entry_meant(order, records)
        return cls(call, *span_meant(order, call, entry.logs))

    def ruling(self) -> Ruling:
        return self.over_its_lines(Ruling("forgive", self.call))
