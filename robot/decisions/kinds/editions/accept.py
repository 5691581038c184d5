"""All that an item of the review proposes is done, as one decision."""

import json
from types import SimpleNamespace
from typing import Self

from robot.decisions.editions import ITEM, item_meant
from robot.decisions.kind import Kind
from robot.decisions.kinds.editions.leave import refuse_if_left
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.judging.repairs.model import sets_call
from robot.wording import Wording


class Accept(Kind, frozen=True):
    """It keeps the repairs and none of the evidence, which is from partners' logs and must not reach the entrant."""

    name = "accept"
    summary = "accept the repair that an item of the review proposes"
    area = "editions"
    arguments = ITEM

    key: str = ""
    repairs: tuple[str, ...] = ()  # each as JSON of the columns of a decision of its own

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        from robot.decisions.table import as_columns, from_ruling  # the table imports every kind

        item = item_meant(order, records)
        refuse_if_left(item, records)
        if not item.repairs:
            raise OrderError("editions.no-proposal")
        parts = [from_ruling(repair, records) for repair in item.repairs]
        true_call = next((repair.value for repair in item.repairs if sets_call(repair)), parts[0].call)
        return cls(true_call, item.key, tuple(json.dumps(as_columns(part)) for part in parts))

    def parts(self) -> list[Kind]:
        """They are in force for as long as this decision is."""
        from robot.decisions.table import from_columns

        return [from_columns(SimpleNamespace(**json.loads(columns))) for columns in self.repairs]

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": "; ".join(part.wording(words) for part in self.parts())}
