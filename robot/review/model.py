"""What the review gives."""

import hashlib
from typing import NamedTuple

from msgspec import Struct

from robot.judging.model import Ruling

Values = dict[str, str | int]


class Refused(NamedTuple):
    """A station whose only log was refused, or a file that gave no entry."""

    call: str  # empty if the file gives none
    cause: str  # in the judges' language
    file: str = ""


class Clue(Struct, frozen=True):
    """One thing that was noticed, and what would mend it. `review.toml` words it from `code` and `values`."""

    code: str
    values: Values = {}
    repairs: tuple[Ruling, ...] = ()


class Effect(Struct, frozen=True):
    """What accepting an item's repairs gives. A check log has no score."""

    score_before: float | None
    score_after: float | None
    place_before: int | None
    place_after: int | None
    regained: int  # the entry's own QSOs that gain credit, less those that lose some
    partners: tuple[str, ...] = ()  # the other entries whose scores rise
    jointly: bool = False  # measured with all proposed repairs accepted, as the contest is too large to try each


class Item(Struct, frozen=True):
    """Something that a judge should look at before the results go out."""

    call: str  # the one that the log gives itself; empty if the item is about no one log
    code: str
    values: Values = {}
    repairs: tuple[Ruling, ...] = ()
    effect: Effect | None = None  # only with repairs
    changes_award: bool = False  # the repairs would make an award for a place change hands
    also: tuple[Clue, ...] = ()  # further slips of the same log, which `repairs` mend too

    @property
    def key(self) -> str:
        """The same for as long as the proposal is, whatever later logs add to the evidence."""
        repairs = sorted((it.kind, it.item, it.value, it.band, it.line, it.last_line) for it in self.repairs)
        proposal = repairs or (self.code, self.values.get("subject", ""))
        return hashlib.sha256(repr((self.call, proposal)).encode()).hexdigest()[:12]
