"""An item of the review is left as it is, and is not raised again."""

from typing import Self

from robot.decisions.editions import ITEM, item_meant
from robot.decisions.kind import Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.review import Item
from robot.wording import Wording


class Leave(Kind, frozen=True):
    name = "leave"
    summary = "leave an item of the review as it is"
    area = "editions"
    arguments = ITEM
    tells_entrants = False

    key: str = ""

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        item = item_meant(order, records)
        refuse_if_left(item, records)
        return cls(item.call, item.key)

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": self.key}


def refuse_if_left(item: Item, records: Records) -> None:
    for earlier in records.in_force():
        if isinstance(earlier.what, Leave) and earlier.what.key == item.key:
            raise OrderError("editions.left", number=earlier.number)
