"""The kinds of value that keys take."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct


def doc(text: str) -> Meta:
    return Meta(description=text)


Language = Literal["ru", "uk", "en"]
CrossCheckVerdict = Literal[
    "ok",
    "no-log",
    "not-in-log",
    "busted-call",
    "busted-exchange",
    "partner-busted-call",
    "partner-busted-exchange",
    "time-mismatch",
    "tour-mismatch",
    "band-mismatch",
    "mode-mismatch",
    "systematic-error",
]
Verdict = Literal[
    "unreadable",
    "out-of-period",
    "out-of-band",
    "barred-station",
    CrossCheckVerdict,
    "out-of-category",
    "over-limit",
    "dupe",
    "too-soon",
]
Scope = Literal["tour", "band", "mode", "period"]
TieBreak = Literal["confirmed-share", "confirmed", "stations", "stations-per-band", "multipliers", "longest-qso"]
AwardKind = Literal["cup", "medal", "prize", "diploma", "certificate"]
Text = str | dict[Language, str]
Names = tuple[str, ...]
Count = Annotated[int, Meta(ge=0, le=1_000_000)]
Positive = Annotated[int, Meta(ge=1, le=1_000_000)]
Days = Annotated[int, Meta(ge=0, le=1000)]
Amount = Annotated[float, Meta(ge=0, le=1_000_000)]
# Conditions and tables nest freely, so `robot.rules.language` checks what they hold.
When = dict[str, Any] | tuple[Any, ...] | None
Listed = tuple[str | int, ...] | str | int
Rows = dict[str, Any] | tuple[Any, ...]
Share = Annotated[float, Meta(ge=0, le=1)]


class Part(Struct, frozen=True, forbid_unknown_fields=True):
    pass
