"""A letter or a protest is closed, and its sender is told nothing."""

from typing import Self

from msgspec import field

from robot.decisions.correspondence import AboutMail, named_letter
from robot.decisions.kind import Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.wording import Wording


class Close(AboutMail, frozen=True):
    name = "close"
    summary = "close a letter or a protest without an answer"
    arguments = (Argument("letter", "its number", "letters", listing="names"),)
    tells_entrants = False

    letter: int = field(default=0, name="target")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        letter = named_letter(order, records, "letter")
        if not letter.is_open:
            raise OrderError("letters.closed", number=letter.number)
        return cls(letter.call, letter.number)

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.letter}
