"""Points, or a share, come off a final score."""

import re
from typing import Self

from msgspec import field

from robot.decisions.kind import CALL, Argument, Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records, entrant
from robot.judging.model import Ruling
from robot.wording import Wording

_PENALTY = re.compile(
    r"[-−–]?\s*([0-9]{1,9}(?:[.,][0-9]{1,3})?)\s*(?:(%|проц\w*|відсот\w*|per ?cent)|оч\w*|бал\w*|points?)?",
    re.IGNORECASE,
)


class Penalty(Kind, frozen=True):
    name = "penalty"
    summary = "take points off a score"
    arguments = (CALL, Argument("points", "as in 50 or 10%"))
    menu_place = 30

    amount: str = field(default="", name="value")  # 50 or 10%

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call, typed = entrant(order, records), order.given("points")
        found = _PENALTY.fullmatch(typed)
        amount = found[1].replace(",", ".") if found else "0"
        is_share = bool(found and found[2])
        if not float(amount) or (is_share and float(amount) > 100):
            raise OrderError("penalty", value=typed)
        return cls(call, f"{amount}%" if is_share else amount)

    def ruling(self) -> Ruling:
        return Ruling("penalty", self.call, self.amount)

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": self.amount}
