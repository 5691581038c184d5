"""Released names that the robot itself no longer uses, kept working on top of what has replaced them.

Scripts reach them by their old paths, through robot/moved.py.
"""

from collections.abc import Callable
from functools import partial
from typing import Literal

from robot.decisions.kinds.transcript import Transcript
from robot.decisions.kinds.undo import Undo
from robot.decisions.orders import Order
from robot.decisions.table import KINDS, as_columns
from robot.formats.model import Log
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.records import ServedRecords
from robot.service.desk.tokens import Matter, spend
from robot.service.outbox.purposes import Purpose
from robot.service.register.versions import Version
from robot.store.rows import Decision, Token

DecisionKind = Literal[
    "admit", "reject", "checklog", "transcript", "category", "disqualify", "penalty",
    "verdict", "oblast", "extend", "release", "answer", "undo",
]  # fmt: skip
ARGUMENTS = {name: tuple(argument.name for argument in kind.arguments) for name, kind in KINDS.items()}
LOG_CHOICES = ("admit", "checklog", "reject", "transcript")
EVERY_VERSION = "every-version"
FIRST_UBN = Purpose.FIRST_UBN.value


def log_matter(receipt: int) -> str:
    return Matter.of_log(receipt).stored


def powers(token: Token) -> tuple[tuple[str, ...], list[str]]:
    matter = Matter.of_token(token)
    return tuple(matter.kinds), list(matter.fixed)


def spend_tokens(robot: Robot, contest: Contest, matter: str) -> None:
    spend(robot.store, contest.id, Matter(matter))


class Clerk:
    """Each of its `steps` fills in `decision` from the order's words, or raises OrderError."""

    def __init__(
        self, robot: Robot, contest: Contest, order: Order, versions: list[Version], decision: Decision
    ) -> None:
        self._records, self._order, self._decision = ServedRecords(robot, contest, versions), order, decision
        self.transcript: list[Log] = []
        self.steps: dict[str, Callable[[], object]] = {name: partial(self._fill_in, name) for name in KINDS}

    def _fill_in(self, kind: str) -> None:
        decided = KINDS[kind].check(self._order, self._records)
        for column, value in as_columns(decided).items():
            setattr(self._decision, column, value)
        if isinstance(decided, Transcript):
            self.transcript = Transcript.typed_logs(self._order)
        elif isinstance(decided, Undo):
            self._records.undo(decided.decision)
