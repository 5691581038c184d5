"""What every kind of decision has: its arguments, its check, its effect and its wording."""

from datetime import datetime
from typing import TYPE_CHECKING, ClassVar, Generic, Literal, NamedTuple, Self, TypeVar

from msgspec import Struct, field, structs

from robot.decisions.orders import Order
from robot.judging.model import Ruling
from robot.rules.schema import Contest
from robot.wording import Wording

if TYPE_CHECKING:
    from robot.decisions.records import Records
    from robot.intake.decision import Decision


# What a list in an argument holds: calls and numbers, single lines, or ranges of lines. Each item is one decision.
Listing = Literal["", "names", "lines", "spans"]


class Argument(NamedTuple):
    name: str  # a mailed form asks for it by the message `AREA.ask-NAME`
    help: str
    area: str = "judges"
    optional: bool = False  # it may be left empty; such arguments come last
    listing: Listing = ""

    def label(self, words: Wording) -> str:
        key = f"{self.area}.ask-{self.name}"
        return words.say(key) if words.has(key) else self.name.capitalize()


LOG = Argument("log", "a receipt number, or a call", listing="names")
CALL = Argument("call", "the station", listing="names")
REASON = Argument("reason", "why; the entrant is told")


class Kind(Struct, frozen=True, omit_defaults=True):
    """An instance is one checked decision, and its fields are what is stored of it.

    A field that is renamed to `target`, `value`, `text` or `bands` lies in that column, as in database 1.
    """

    name: ClassVar[str]  # the word in the command and in a mailed link
    summary: ClassVar[str]  # for --help
    area: ClassVar[str] = "judges"  # the wording file that has its `do-NAME` and `did-NAME`
    arguments: ClassVar[tuple[Argument, ...]] = ()
    attachment: ClassVar[str] = ""  # if it needs files: what they are, for --help
    remark: ClassVar[Argument] = REASON  # the free text that ends the form; any but REASON is required
    menu_place: ClassVar[int | None] = None  # where it stands among the links at the foot of the judges' mail
    tells_entrants: ClassVar[bool] = True  # by the general notice

    call: str = ""  # the station that it is about, if any

    @classmethod
    def check(cls, order: Order, records: "Records") -> Self:
        """The decision that the order's words mean. Raises OrderError, and changes nothing."""
        raise NotImplementedError

    @classmethod
    def suits(cls, contest: Contest) -> bool:
        """Whether judges of this contest are offered it unasked."""
        return True

    @classmethod
    def label(cls, words: Wording) -> str:
        key = f"{cls.area}.do-{cls.name}"
        return words.say(key) if words.has(key) else cls.summary.capitalize()

    def enact(self, order: Order, records: "Records", number: int) -> None:
        """Its effect at the moment of recording. Prefer the two lasting ones, which an undo takes back by itself."""

    def ruling(self) -> Ruling | None:
        """Its lasting effect on judging."""
        return None

    def log_status(self) -> "LogStatus | None":
        """Its lasting effect on which log stands."""
        return None

    def wording(self, words: Wording) -> str:
        key = f"{self.area}.did-{self.name}"
        if not words.has(key):
            return " ".join([f"{self.name}:", *(str(value) for value in structs.astuple(self) if value)])
        return words.say(key, **{"call": self.call, "number": 0, "value": "", **self.told(words)})

    def told(self, words: Wording) -> dict[str, object]:
        """The values for the message `AREA.did-NAME`, beside `call`."""
        return {}


class LogStatus(NamedTuple):
    receipt: int
    becomes: "Decision"
    with_earlier: bool = False  # all that its station had sent before it, too


class AboutLog(Kind, frozen=True):
    """One of the choices about a receipt. They share a link's token, so taking one spends them all."""

    arguments = (LOG,)
    becomes: ClassVar[Literal["accepted", "checklog", "rejected"]]

    receipt: int = field(default=0, name="target")

    @property
    def settles(self) -> int:
        """The receipt whose case it closes."""
        return self.receipt

    def log_status(self) -> LogStatus | None:
        return LogStatus(self.receipt, self.becomes)

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.receipt}


SomeKind = TypeVar("SomeKind", bound=Kind)


class Recorded(Struct, Generic[SomeKind], frozen=True):
    """A decision with who made it, when and why."""

    number: int
    what: SomeKind
    judge: str
    at: datetime | None
    reason: str

    def ruling(self) -> Ruling | None:
        ruling = self.what.ruling()
        return ruling and structs.replace(ruling, judge=self.judge, reason=self.reason, at=self.at)
