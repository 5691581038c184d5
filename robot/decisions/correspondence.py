"""What only a contest with a mailbox has: letters, and the addresses of entries."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from robot.decisions.kind import Kind
from robot.decisions.orders import Order, OrderError, number_in
from robot.decisions.records import Records


class NamedLetter(NamedTuple):
    number: int
    call: str
    is_protest: bool
    is_open: bool


@runtime_checkable
class Correspondence(Protocol):
    def letter(self, number: int) -> NamedLetter | None: ...

    def answer_letter(self, letter: int, decision: int, files: Sequence[tuple[str, bytes]]) -> None:
        """Raises OrderError if the files are too large for a mail."""

    def address_of(self, call: str) -> tuple[str, list[int]]:
        """The address that the entry is registered to, and the station's receipts that are from any other."""

    def is_own_address(self, address: str) -> bool: ...

    def move_entry(self, call: str, address: str, but_for: Sequence[int]) -> None: ...


class AboutMail(Kind, frozen=True):
    """It changes no result, so it may be made, and undone, when the results are final."""

    area = "letters"


def correspondence(records: Records) -> Correspondence:
    if not isinstance(records, Correspondence):
        raise OrderError("letters.no-mailbox")
    return records


def named_letter(order: Order, records: Records, argument: str) -> NamedLetter:
    letter = correspondence(records).letter(number_in(order.given(argument)))
    if letter is None:
        raise OrderError("protest" if argument == "protest" else "letters.no-such-letter", number=order.given(argument))
    return letter
