"""What a decision may ask of a contest's records, and do to them. The service supplies them from its database."""

from collections.abc import Sequence
from typing import Protocol

from msgspec import Struct

from robot.decisions.kind import Kind, Recorded
from robot.decisions.orders import Order, OrderError
from robot.formats.model import Log
from robot.radio.calls import fold, station_of
from robot.rules.schema import Contest


class NamedLog(Struct, frozen=True):
    """The log that a judge means by a receipt number or a call."""

    receipt: int
    call: str
    is_readable: bool
    means_entry: bool  # a call alone named it, and nothing of that station's is held
    standing_receipt: int | None  # of the station's log that counts
    last_receipt: int  # of all that the station has sent

    def must_be_readable(self) -> None:
        if not self.is_readable:
            raise OrderError("needs-transcript", number=self.receipt)


class Records(Protocol):
    @property
    def contest(self) -> Contest: ...

    @property
    def is_closed(self) -> bool: ...

    @property
    def is_released(self) -> bool: ...

    def named_log(self, text: str, prefer_held: bool = False) -> NamedLog:
        """Raises OrderError if the text names none, or a held log and a rival that `prefer_held` does not rule out."""

    def entry_call(self, station: str, held_too: bool = True) -> str | None:
        """The call in full, if the station has an entry."""

    def logs(self, station: str) -> list[Log]: ...

    def in_force(self) -> Sequence[Recorded[Kind]]: ...

    def open_protest_by(self, number: int) -> str | None:
        """Whose it is, if it is open."""

    def keep_transcript(self, receipt: int, logs: Sequence[Log], decision: int) -> None: ...

    def mail_answer(self, protest: int, decision: int) -> None: ...

    def undo(self, decision: int) -> None: ...


def entrant(order: Order, records: Records) -> str:
    """The call of the entry that the order's `call` names."""
    typed = fold(order.given("call"))
    call = records.entry_call(station_of(typed))
    if call is None:
        raise OrderError("no-such-entry", call=typed)
    return call
