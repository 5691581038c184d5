"""A held, rejected or late log counts."""

from typing import Self

from robot.decisions.kind import AboutLog
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.radio.calls import station_of


class Admit(AboutLog, frozen=True):
    name = "admit"
    summary = "accept a held, rejected or late log"
    menu_place = 60
    becomes = "accepted"

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        log = records.named_log(order.given("log"), prefer_held=True)
        log.must_be_readable()
        for earlier in records.in_force():
            ruling = earlier.ruling()
            if ruling and ruling.kind in ("checklog", "disqualify") and station_of(ruling.call) == station_of(log.call):
                raise OrderError("undo-first", number=earlier.number, call=ruling.call)
        return cls(log.call, log.receipt)
