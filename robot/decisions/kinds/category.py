"""An entry is scored and ranked in another category."""

from typing import Self

from msgspec import field

from robot.decisions.kind import CALL, Argument, Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records, entrant
from robot.judging.model import Ruling
from robot.radio.calls import plain_code
from robot.wording import Wording


class Category(Kind, frozen=True):
    name = "category"
    summary = "move an entry to another category"
    arguments = (CALL, Argument("category", "its name"))
    menu_place = 10

    category: str = field(default="", name="value")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call, typed = entrant(order, records), order.given("category")
        names = {plain_code(name): name for name in records.contest.categories}
        if plain_code(typed) not in names:
            raise OrderError("category", value=typed, choices=", ".join(names.values()))
        return cls(call, names[plain_code(typed)])

    def ruling(self) -> Ruling:
        return Ruling("category", self.call, self.category)

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": self.category}
