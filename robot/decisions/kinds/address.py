"""An entry is registered to another address, which gets its mail and may replace its log."""

import re
from typing import Self

from msgspec import field

from robot.decisions.correspondence import AboutMail, correspondence
from robot.decisions.kind import CALL, Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records, entrant
from robot.wording import Wording

_ADDRESS = re.compile(r"(?<![^\s<(:])[a-z0-9_+'-][a-z0-9._+'-]{0,63}@(?:[\w-]{1,63}\.)+[\w-]{2,63}(?![^\s>)])")


class Address(AboutMail, frozen=True):
    name = "address"
    summary = "change an entry's mail address"
    arguments = (CALL, Argument("address", "the new one", "letters"))
    menu_place = 90

    address: str = field(default="", name="value")
    former: str = field(default="", name="text")
    rivals: tuple[int, ...] = ()  # the station's receipts from other addresses, which stay theirs

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call, typed, mail = entrant(order, records), order.given("address"), correspondence(records)
        # A mail program may write it twice: name@example.org<mailto:name@example.org>.
        found = set(_ADDRESS.findall(typed.lower().replace("<", " <")))
        if len(found) != 1 or mail.is_own_address(address := found.pop()):
            raise OrderError("letters.address", value=typed)
        former, rivals = mail.address_of(call)
        if address == former:
            raise OrderError("letters.same-address", call=call, value=address)
        return cls(call, address, former, tuple(rivals))

    def enact(self, order: Order, records: Records, number: int) -> None:
        correspondence(records).move_entry(self.call, self.address, self.rivals)

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": self.address}
