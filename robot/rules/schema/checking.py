"""When a QSO counts."""

from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from robot.rules.schema.base import (
    Amount,
    Count,
    Names,
    Part,
    Positive,
    Scope,
    Verdict,
    When,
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
    band: Annotated[bool, doc("The fault may be a wrong band. Such a line is scored on the partner's.")] = False
    mode: Annotated[bool, doc("The fault may be a wrong mode. Such a line is scored in the partner's.")] = False


class RepeatCase(Part, frozen=True):
    """Other terms for some QSOs. The first case that fits counts; what it leaves out is as in `repeats`."""

    when: Annotated[When, doc("The QSOs that it is for.")] = None
    per: Annotated[tuple[Scope, ...] | None, doc("Such a station counts once in each of these.")] = None
    after_minutes: Annotated[Positive | None, doc("A repeat in the same slot counts after this long.")] = None
    min_gap_minutes: Annotated[Count | None, doc("The least time since the last QSO with that station.")] = None


class Repeats(Part, frozen=True):
    """When a station may be worked again."""

    per: Annotated[tuple[Scope, ...], doc("A station counts once in each of these.")] = ("band", "mode")
    after_minutes: Annotated[Positive | None, doc("A repeat in the same slot counts after this long.")] = None
    min_gap_minutes: Annotated[Count, doc("Any two QSOs with a station must lie this far apart.")] = 0
    gap_per: Annotated[tuple[Scope, ...], doc("The gap holds only within each of these, as on one band.")] = ()
    gap_lifted_by_qsos: Annotated[
        Positive | None,
        doc("This many QSOs with others in between do instead of the gap. With no gap, they are required."),
    ] = None
    cases: tuple[RepeatCase, ...] = ()
    anew_with: Annotated[
        Names, doc("Fields or traits, such as a mobile's district. When one changes on either side, a QSO counts anew.")
    ] = ()

    def in_case(self, case: RepeatCase) -> "Repeats":
        return replace(
            self,
            per=self.per if case.per is None else case.per,
            after_minutes=case.after_minutes or self.after_minutes,
            min_gap_minutes=self.min_gap_minutes if case.min_gap_minutes is None else case.min_gap_minutes,
            cases=(),
        )


class Limit(Part, frozen=True):
    """A [limit](periods.md#limits) on `changes`, a least time to `stay_on` a band, or the most `operating_minutes`."""

    changes: Annotated[
        Literal["band", "mode", "band-or-mode"] | None,
        doc("What is counted. Lines score nothing from the first change past the limit."),
    ] = None
    at_most: Annotated[Count | None, doc("The last change that is allowed.")] = None
    per: Annotated[Literal["contest", "period", "tour", "hour"], doc("When the count starts again.")] = "contest"
    across_hours: Annotated[
        bool | None,
        doc("A change at the turn of an hour counts in the new hour, unless this is false."),
    ] = None
    stay_on: Annotated[Literal["band", "mode", "band-and-mode"] | None, doc("What may not be left at once.")] = None
    min_minutes: Annotated[Positive | None, doc("How long to stay, from the first QSO there.")] = None
    except_new_multiplier: Annotated[bool, doc("A new multiplier may be worked elsewhere meanwhile.")] = False
    operating_minutes: Annotated[Positive | None, doc("The longest time on the air. Later QSOs score nothing.")] = None
    min_break_minutes: Annotated[Positive | None, doc("The fewest whole minutes with no QSO that are a break.")] = None
    when: Annotated[When, doc("The entrants that it is for; all if left out.")] = None

    @property
    def counts_across_hours(self) -> bool:
        return self.across_hours is not False


class Disqualification(Part, frozen=True):
    """An entry with too many faults keeps its score and gets no place."""

    verdicts: Annotated[tuple[Verdict, ...], doc("The faults that are counted.")]
    over_percent: Annotated[Amount, doc("The greatest share of the log's lines that is allowed.")]
