"""Preliminary results that wait for a judge go out at the next judging."""

from typing import Self

from robot.decisions.kind import Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records


class Release(Kind, frozen=True):
    name = "release"
    summary = "release preliminary results that wait for a judge"

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        if records.is_released:
            raise OrderError("released")
        if not records.is_closed:
            raise OrderError("not-closed")
        return cls()
