"""A station whose call does not tell its Russian oblast is given one."""

from typing import Self

from msgspec import field

from robot.decisions.kind import CALL, Argument, Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.judging.model import Ruling
from robot.radio.calls import fold, is_call, plain_code, station_of
from robot.radio.oblasts import oblast_of_location
from robot.rules.schema import Contest
from robot.rules.terms import counts_oblasts
from robot.wording import Wording


class Oblast(Kind, frozen=True):
    name = "oblast"
    summary = "set a station's Russian oblast"
    arguments = (CALL, Argument("oblast", "its code, as in SM"))
    menu_place = 80

    oblast: str = field(default="", name="value")

    @classmethod
    def suits(cls, contest: Contest) -> bool:
        return counts_oblasts(contest) or contest.guests is not None

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call, typed = fold(order.given("call")), order.given("oblast")
        # The station need not have sent a log.
        if not is_call(call) and records.entry_call(station_of(call), held_too=False) is None:
            raise OrderError("no-such-entry", call=call)
        code = oblast_of_location(plain_code(typed))
        if not code:
            raise OrderError("oblast", value=typed)
        return cls(call, code)

    def ruling(self) -> Ruling:
        return Ruling("oblast", self.call, self.oblast)

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": self.oblast}
