"""An entry gets no place; its log still confirms others."""

from typing import Self

from robot.decisions.kind import CALL, Kind
from robot.decisions.orders import Order
from robot.decisions.records import Records, entrant
from robot.judging.model import Ruling


class Disqualify(Kind, frozen=True):
    name = "disqualify"
    summary = "disqualify an entry"
    arguments = (CALL,)
    menu_place = 40

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        return cls(entrant(order, records))

    def ruling(self) -> Ruling:
        return Ruling("disqualify", self.call)
