"""A decision is no longer in force. It stays in the record."""

from typing import Self

from msgspec import field

from robot.decisions.kind import Argument, Kind
from robot.decisions.kinds.address import Address
from robot.decisions.kinds.release import Release
from robot.decisions.orders import Order, OrderError, number_in
from robot.decisions.records import Records
from robot.radio.calls import station_of
from robot.wording import Wording


class Undo(Kind, frozen=True):
    name = "undo"
    summary = "take a decision back"
    arguments = (Argument("decision", "its number, as `cases` shows it", listing="names"),)
    menu_place = 1000

    decision: int = field(default=0, name="target")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        number = number_in(order.given("decision"))
        undone = next((it.what for it in records.in_force() if it.number == number), None)
        if undone is None or isinstance(undone, Undo):
            raise OrderError("decision", number=order.given("decision"))
        if isinstance(undone, Release) and records.is_released:
            raise OrderError("released")
        for later in records.in_force() if isinstance(undone, Address) else ():
            is_same_entry = station_of(later.what.call) == station_of(undone.call)
            if later.number > number and isinstance(later.what, Address) and is_same_entry:
                raise OrderError("letters.undo-later", number=later.number, call=undone.call)
        return cls(undone.call, number)

    def enact(self, order: Order, records: Records, number: int) -> None:
        records.undo(self.decision)

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.decision}
