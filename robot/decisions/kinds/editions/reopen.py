"""Final results can be changed again. Signing them off makes a corrected edition."""

from typing import Self

from robot.decisions.correspondence import AboutMail
from robot.decisions.editions import editions
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records


class Reopen(AboutMail, frozen=True):
    """By itself it changes no result, so like a decision about mail it is taken when they are final."""

    name = "reopen"
    summary = "reopen final results, to make a corrected edition"
    area = "editions"
    tells_entrants = False

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        if not editions(records).draft().is_final:
            raise OrderError("editions.not-final")
        return cls()

    def enact(self, order: Order, records: Records, number: int) -> None:
        editions(records).reopen()
