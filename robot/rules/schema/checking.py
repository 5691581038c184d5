"""When a QSO counts."""

from typing import Annotated, Literal

from msgspec import Meta

from robot.rules.schema.base import (
    Amount,
    Count,
    Names,
    Part,
    Positive,
    Scope,
    Verdict,
    doc,
)


class Segment(Part, frozen=True):
    """A range of frequencies in which to work."""

    low: Annotated[Positive, doc("The lowest frequency, kHz.")]
    high: Annotated[Positive, doc("The highest frequency, kHz.")]
    modes: Annotated[Names, doc("The modes that it is for; all if left out.")] = ()


class CrossCheck(Part, frozen=True):
    """When two logs agree."""

    tolerance_minutes: Annotated[Count, doc("The greatest difference in time that still agrees.")] = 2
    same_tour: Annotated[bool, doc("Both logs must put the QSO in the same tour.")] = False
    same_mode: Annotated[bool, doc("Both logs must give the same mode.")] = True
    same_suffix: Annotated[bool, doc("`/P`, `/QRP` or such a mark in one log only is a miscopied call.")] = False
    cut_numbers: Annotated[bool, doc("In a number, T is 0, A is 1 and N is 9.")] = False
    barred_suffixes: Annotated[Names, doc("QSOs with stations that sign so, as in `M`, score nothing.")] = ()
    no_log_min_logs: Annotated[Count, doc("A `no-log` QSO gets its credit only if the call is in this many logs.")] = 0
    no_log_valid_codes: Annotated[bool, doc("It also needs a code that exists in that station's country.")] = False
    forgive_unsent: Annotated[
        bool | None,
        doc(
            "A sent field that stays unknown costs nothing. If left out: only where a partner's miscopy costs nothing."
        ),
    ] = None
    check_missing_bands: Annotated[
        bool, doc("With no file for the band, the locator or code must agree with that station's other files.")
    ] = True


class Systematic(Part, frozen=True):
    """A run of lines with one fault is a `systematic-error`, and their partners are `ok`."""

    min_lines: Annotated[int, Meta(ge=2, le=1000), doc("The shortest run.")] = 3
    time: Annotated[bool, doc("The fault may be a time that is off in one direction.")] = True
    fields: Annotated[Names, doc("The fault may be in one of these: the partners all copied another value.")] = ()
    min_stations: Annotated[Positive, doc("The fewest different stations in a run.")] = 2


class Repeats(Part, frozen=True):
    """When a station may be worked again."""

    per: Annotated[tuple[Scope, ...], doc("A station counts once in each of these.")] = ("band", "mode")
    after_minutes: Annotated[Positive | None, doc("A repeat in the same slot counts after this long.")] = None
    min_gap_minutes: Annotated[Count, doc("Any two QSOs with a station must lie this far apart.")] = 0


class Limit(Part, frozen=True):
    """A limit on changes. Lines score nothing from the first change past it."""

    changes: Annotated[Literal["band", "mode"], doc("What is counted.")]
    at_most: Annotated[Count, doc("The last change that is allowed.")]
    per: Annotated[Literal["contest", "tour", "hour"], doc("When the count starts again.")] = "contest"


class Disqualification(Part, frozen=True):
    """An entry with too many faults keeps its score and gets no place."""

    verdicts: Annotated[tuple[Verdict, ...], doc("The faults that are counted.")]
    over_percent: Annotated[Amount, doc("The greatest share of the log's lines that is allowed.")]
