"""A log, or a whole entry, confirms others and gets no place."""

from typing import Self

from robot.decisions.kind import AboutLog, LogStatus
from robot.decisions.orders import Order
from robot.decisions.records import Records
from robot.judging.model import Ruling


class Checklog(AboutLog, frozen=True):
    """Without a receipt, it is the entry that becomes a check log."""

    name = "checklog"
    summary = "make a log a check log"
    menu_place = 50
    becomes = "checklog"

    named_by: int = 0  # the receipt by which the judge named the entry

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        log = records.named_log(order.given("log"))
        if log.standing_receipt and (log.means_entry or log.receipt == log.standing_receipt):
            # Were it only this version, an earlier one would take its place.
            return cls(log.call, named_by=log.receipt)
        log.must_be_readable()
        return cls(log.call, log.receipt)

    @property
    def settles(self) -> int:
        return self.receipt or self.named_by

    def log_status(self) -> LogStatus | None:
        return super().log_status() if self.receipt else None

    def ruling(self) -> Ruling | None:
        return None if self.receipt else Ruling("checklog", self.call)
