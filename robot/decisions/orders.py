"""What a judge has asked for, in the judge's own words, whether by command or by mail."""

import re
from functools import cached_property

from msgspec import Struct

from robot.errors import RefusedError
from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.wording import wording

_NUMBER = re.compile(r"[#№N]?\s*([0-9]{1,9})")


class Order(Struct, frozen=True, dict=True):
    kind: str
    arguments: dict[str, str]
    judge: str
    reason: str = ""  # for an answer to a protest, the answer itself
    files: list[tuple[str, bytes]] = []

    def given(self, argument: str) -> str:
        """Without the quotes and full stops that people type around a value."""
        return self.arguments[argument].strip(" \t.,;!«»\"'")

    @cached_property
    def attached_logs(self) -> list[Log]:
        return [log for name, data in self.files for log in read_file(name, data).logs]


class OrderError(RefusedError):
    """An order that cannot be carried out, in a form that can be worded in the judge's language."""

    def __init__(self, key: str, **values: object) -> None:
        """`line` is worded by `judges.cannot-line`, and `repairs.line` by `repairs.cannot-line`."""
        area, _, name = key.rpartition(".")
        self.key, self.values = f"{area or 'judges'}.cannot-{name}", values
        super().__init__(wording("en").say(self.key, **values))


def number_in(text: str) -> int:
    """The number of a receipt, a protest or a decision, as in `№ 17`; 0 if the text is none."""
    found = _NUMBER.fullmatch(text.strip())
    return int(found[1]) if found else 0
