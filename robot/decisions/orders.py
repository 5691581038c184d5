"""What a judge may order, whether by command or by mail."""

from msgspec import Struct

from robot.errors import RefusedError
from robot.wording import wording

# The arguments of each kind of decision, in order.
ARGUMENTS: dict[str, tuple[str, ...]] = {
    "admit": ("log",),
    "reject": ("log",),
    "checklog": ("log",),
    "transcript": ("log",),
    "category": ("call", "category"),
    "disqualify": ("call",),
    "penalty": ("call", "points"),
    "verdict": ("call", "line", "verdict"),
    "oblast": ("call", "oblast"),
    "extend": ("deadline",),
    "release": (),
    "answer": ("protest",),
    "undo": ("decision",),
}


class Order(Struct, frozen=True):
    kind: str
    arguments: dict[str, str]
    judge: str
    reason: str = ""  # for an answer to a protest, the answer itself
    files: list[tuple[str, bytes]] = []  # a transcript


class OrderError(RefusedError):
    """An order that cannot be carried out, in a form that can be worded in the judge's language."""

    def __init__(self, key: str, **values: object) -> None:
        self.key, self.values = f"judges.cannot-{key}", values
        super().__init__(wording("en").say(self.key, **values))
