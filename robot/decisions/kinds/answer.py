"""A letter or a protest is answered, and so closed. Files that the judge attaches go with the answer."""

from typing import Self

from msgspec import field

from robot.decisions.correspondence import AboutMail, correspondence, named_letter
from robot.decisions.kind import Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.wording import Wording


class Answer(AboutMail, frozen=True):
    name = "answer"
    summary = "answer a letter or a protest, which closes it"
    area = "judges"
    arguments = (Argument("protest", "the number of the letter or protest", listing="names"),)
    remark = Argument("answer", "what the entrant is told")
    tells_entrants = False

    protest: int = field(default=0, name="target")
    is_letter: bool = False

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        letter = named_letter(order, records, cls.arguments[0].name)
        if not order.reason and not order.files:
            raise OrderError("empty-answer")
        return cls(letter.call, letter.number, not letter.is_protest or not letter.call)

    def enact(self, order: Order, records: Records, number: int) -> None:
        correspondence(records).answer_letter(self.protest, number, order.files)

    def wording(self, words: Wording) -> str:
        if self.is_letter:
            return words.say("letters.did-send", call=self.call, number=self.protest)
        return super().wording(words)

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.protest}
