"""What a judge has asked for, in the judge's own words, whether by command or by mail."""

import re
from functools import cached_property

from msgspec import Struct

from robot.errors import RefusedError, RobotError
from robot.formats.failures import describe, own_failure
from robot.formats.model import Finding, Log
from robot.formats.reading import read_file
from robot.wording import Wording, printable, wording

_NUMBER = re.compile(r"[#№N]?\s*([0-9]{1,9})")
PLEASE = r"(?:пожалуйста|будь\s+ласка|please)"
_CLOSING_PLEASE = rf"(?i),\s*{PLEASE}$"
_AROUND = " \t.,;!«»\"'"


class Order(Struct, frozen=True, dict=True):
    kind: str
    arguments: dict[str, str]
    judge: str
    reason: str = ""  # for an answer to a protest, the answer itself
    files: list[tuple[str, bytes]] = []

    def given(self, argument: str) -> str:
        """Without the quotes, full stops and closing `please` that people type around a value."""
        return re.sub(_CLOSING_PLEASE, "", self.arguments[argument].strip(_AROUND)).strip(_AROUND)

    @cached_property
    def attached_logs(self) -> list[Log]:
        readings = [read_file(name, data) for name, data in self.files]
        if failure := own_failure(finding for reading in readings for finding in reading.findings):
            raise AttachmentFailedError(failure)
        return [log for reading in readings for log in reading.logs]


class AttachmentFailedError(RobotError):
    """The robot or its machine failed on a judge's file, which may well be sound."""

    def __init__(self, failure: Finding) -> None:
        self.failure = failure
        super().__init__(f"Nothing was decided: {printable(describe(failure))}. That is no fault of the file.")


class OrderError(RefusedError):
    """An order that cannot be carried out, in a form that can be worded in the judge's language."""

    def __init__(self, key: str, **values: object) -> None:
        """`line` is worded by `judges.cannot-line`, and `repairs.line` by `repairs.cannot-line`."""
        area, _, name = key.rpartition(".")
        self.key, self.values = f"{area or 'judges'}.cannot-{name}", values
        super().__init__(wording("en").say(self.key, **values))

    def worded(self, words: Wording) -> str:
        return words.say(self.key, **self.values)


class ItemError(OrderError):
    """One item of a list cannot be carried out, and so none is."""

    def __init__(self, item: str, cause: OrderError) -> None:
        self.cause = cause
        super().__init__("lists.item", item=item, cause=str(cause))

    def worded(self, words: Wording) -> str:
        return words.say(self.key, item=self.values["item"], cause=self.cause.worded(words))


def number_in(text: str) -> int:
    """The number of a receipt, a protest or a decision, as in `№ 17`; 0 if the text is none."""
    found = _NUMBER.fullmatch(text.strip())
    return int(found[1]) if found else 0
