"""A log, or all that a station has sent so far, counts for nothing."""

from typing import ClassVar, Literal, Self

from msgspec import field

from robot.decisions.kind import AboutLog, LogStatus
from robot.decisions.orders import Order
from robot.decisions.records import Records
from robot.wording import Wording


class Reject(AboutLog, frozen=True):
    name = "reject"
    summary = "reject a log; by call, all that the station has sent"
    menu_place: ClassVar[int | None] = 70
    becomes = "rejected"

    scope: Literal["", "every-version"] = field(default="", name="value")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        log = records.named_log(order.given("log"))
        if log.means_entry:
            return cls(log.call, log.last_receipt, "every-version")
        return cls(log.call, log.receipt)

    def log_status(self) -> LogStatus:
        return LogStatus(self.receipt, self.becomes, with_earlier=self.scope == "every-version")

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.receipt, "value": self.scope}
