"""What only a served contest has: a review that judges answer, and editions of its final results."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from robot.decisions.kind import Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.radio.calls import fold, station_of
from robot.review import Item

NO_CALL = "-"
ITEM = (
    Argument("call", f"the station that the item names, or {NO_CALL} if it names none"),
    Argument("item", "its key in the review", "editions"),
)


class Draft(NamedTuple):
    """The results that a signature would make final."""

    edition: int
    is_final: bool
    stamp: str  # of the results as they were last shown to the judges
    inputs: str  # of the rules, logs and decisions as they are now


@runtime_checkable
class Editions(Protocol):
    def review(self) -> Sequence[Item]:
        """As things stand now. Raises OrderError if it cannot be made."""

    def draft(self) -> Draft: ...

    def reopen(self) -> None: ...


def editions(records: Records) -> Editions:
    if not isinstance(records, Editions):
        raise OrderError("letters.no-mailbox")
    return records


def item_meant(order: Order, records: Records) -> Item:
    """A key changes with its proposal, so one that is not in today's review is stale."""
    key, station = order.given("item").lower(), station_of(fold(order.given("call")))
    for item in editions(records).review():
        if item.key == key and (not item.call or station_of(item.call) == station):
            return item
    raise OrderError("editions.stale", call=order.given("call"), item=key)
