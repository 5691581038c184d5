"""A judge signs the results off, so that they may become final."""

from typing import Self

from robot.decisions.editions import Draft, editions
from robot.decisions.kind import Argument, Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records


class Sign(Kind, frozen=True):
    """A link signs the results that its mail showed; a command, those that follow from all decided so far."""

    name = "sign"
    summary = "sign off final results that wait for a judge, or a corrected edition"
    area = "editions"
    arguments = (Argument("stamp", "of the results to sign; by default the present ones", "editions", optional=True),)
    tells_entrants = False

    edition: int = 1
    stamp: str = ""
    inputs: str = ""

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        draft, stamp = editions(records).draft(), order.arguments.get("stamp") or ""
        if draft.edition == 1 and not records.contest.publishing.sign_off:
            raise OrderError("editions.no-sign-off")
        if not records.is_released:
            raise OrderError("editions.not-released")
        if stamp and stamp != draft.stamp:
            raise OrderError("editions.changed")
        return cls(edition=draft.edition, stamp=stamp, inputs=draft.inputs)

    def covers(self, draft: Draft, is_judged: bool) -> bool:
        """`is_judged`: nothing has happened since the results that the draft's stamp stands for."""
        if self.edition != draft.edition:
            return False
        return is_judged and self.stamp == draft.stamp if self.stamp else self.inputs == draft.inputs
