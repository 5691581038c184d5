"""A protest is answered, and so closed."""

from typing import Self

from msgspec import field

from robot.decisions.kind import Argument, Kind
from robot.decisions.orders import Order, OrderError, number_in
from robot.decisions.records import Records
from robot.wording import Wording


class Answer(Kind, frozen=True):
    name = "answer"
    summary = "answer a protest, which closes it"
    arguments = (Argument("protest", "its number"),)
    remark = Argument("answer", "what the entrant is told")
    tells_entrants = False

    protest: int = field(default=0, name="target")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        number = number_in(order.given("protest"))
        call = records.open_protest_by(number)
        if call is None:
            raise OrderError("protest", number=order.given("protest"))
        if not order.reason:
            raise OrderError("empty-answer")
        return cls(call, number)

    def enact(self, order: Order, records: Records, number: int) -> None:
        records.mail_answer(self.protest, number)

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.protest}
