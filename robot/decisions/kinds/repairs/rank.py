"""A log that calls itself a check log is scored and ranked."""

from typing import Self

from msgspec import field

from robot.decisions.kind import CALL, Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.decisions.repairing.repair import Repair
from robot.decisions.repairing.targets import entry_meant
from robot.intake.entry import is_declared_checklog
from robot.judging.model import Ruling
from robot.judging.repairs.entries import with_repairs
from robot.radio.calls import plain_code


class Rank(Repair, frozen=True):
    name = "rank"
    summary = "rank a log that declares itself a check log"
    arguments = (CALL, Argument("category", "by default the one that its QSOs show", "repairs", optional=True))
    menu_place = 55

    category: str = field(default="", name="value")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        contest, typed = records.contest, order.given("category") if "category" in order.arguments else ""
        call, entry = entry_meant(order, records)
        numbers = {ruling: it.number for it in records.in_force() if (ruling := it.ruling())}
        (entry,), about = with_repairs([entry], contest, list(numbers))
        for ruling in about[entry.station]:
            if ruling.kind in ("checklog", "disqualify"):
                raise OrderError("undo-first", number=numbers[ruling], call=call)
        if not entry.checklog:
            raise OrderError("repairs.no-check-log", call=call)
        names = {plain_code(name): name for name in contest.categories if not is_declared_checklog(name, contest)}
        if typed and plain_code(typed) not in names:
            raise OrderError("category", value=typed, choices=", ".join(names.values()))
        # Its QSOs show the category only after the other repairs, such as that of its mode.
        trial = Ruling("rank", call, names.get(plain_code(typed), ""))
        (ranked,), _ = with_repairs([entry], contest, [*numbers, trial])
        return cls(call, category=ranked.category)

    def ruling(self) -> Ruling:
        return Ruling("rank", self.call, self.category)
