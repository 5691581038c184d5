"""What a QSO and an entry are worth."""

from typing import Annotated, Literal

from msgspec import Meta

from robot.radio.locators import IARU_KM_PER_DEGREE
from robot.rules.schema.base import Amount, Names, Part, Positive, Scope, Text, When, doc


class PointsCase(Part, frozen=True):
    """Points for a QSO. The first case whose conditions all hold is used; if none does, the QSO has 0."""

    points: Annotated[Amount | str, doc("Points for the QSO: a number, or a formula in quotes.")] = 0
    per_km: Annotated[Amount, doc("Further points for each kilometre between the locators.")] = 0
    bands: Annotated[Names, doc("Condition: the QSO is on one of these.")] = ()
    modes: Annotated[Names, doc("Condition: the QSO is in one of these.")] = ()
    received: Annotated[dict[str, str], doc("Condition: a field received has this shape or value.")] = {}
    countries: Annotated[Names, doc("Condition: the station worked is in one of these.")] = ()
    continents: Annotated[Names, doc("Condition: it is on one of these, as in `EU`.")] = ()
    same: Annotated[
        str, doc("Condition: both share a `country`, `continent`, `cq-zone`, `itu-zone`, `oblast` or field.")
    ] = ""
    when: Annotated[When, doc("Any condition on the QSO. The conditions above are short for it.")] = None


class Adjustment(Part, frozen=True):
    """A factor or an addition. Every step whose condition holds is applied, in the order written."""

    when: Annotated[When, doc("On the QSO for points, on the entrant for the score; always if left out.")] = None
    times: Annotated[Amount | str | None, doc("Multiply by this number or formula.")] = None
    plus: Annotated[Annotated[float, Meta(ge=-1e6, le=1e6)] | str | None, doc("Add this number or formula.")] = None

    @property
    def sign(self) -> str:
        return "+" if self.times is None else "*"

    @property
    def amount(self) -> float | str:
        return (self.plus or 0) if self.times is None else self.times


class Distance(Part, frozen=True):
    """How kilometres are measured between the centres of two locators."""

    km_per_degree: Annotated[Amount, doc("The length of a degree.")] = IARU_KM_PER_DEGREE
    rounding: Annotated[Literal["drop-and-add-one", "nearest"], doc("How to get whole km.")] = "drop-and-add-one"


class _Counting(Part, frozen=True, kw_only=True):
    when: Annotated[When, doc("Only QSOs that meet this condition bring one.")] = None
    weight: Annotated[Amount, doc("Each counts this many times.")] = 1
    with_own: Annotated[bool, doc("The entrant's own counts too, worked or not.")] = False
    name: Annotated[str, doc("Its name in the `score` formula.")] = ""
    title: Annotated[Text, doc("What reports call it.")] = ""


class Multiplier(_Counting, frozen=True):
    """Something counted once. Without a `score` formula, points and bonuses are multiplied by the sum of these."""

    each: Annotated[str, doc("A [trait](writing-a-contest.md#traits) of the station worked, or `qso` for every QSO.")]
    per: Annotated[tuple[Scope, ...], doc("It counts anew in each of these; once in the contest if left out.")] = ()


class Bonus(Multiplier, frozen=True):
    """Points for each new thing worked, scaled by the credit of its best QSO."""

    points: Annotated[Amount, doc("Points for each.")] = 1


class Listeners(Part, frozen=True):
    """How a listener's observations score. Listeners get no bonuses."""

    one_way: Annotated[Amount, doc("Points with one exchange right.")] = 1
    two_way: Annotated[Amount, doc("Points with both right.")] = 3
    max_per_call_in_tour: Annotated[Positive | None, doc("How many lines with credit a call may stand in.")] = None
    multipliers: Annotated[bool, doc("Stations whose exchange is right bring multipliers.")] = False
    join_halves: Annotated[bool, doc("Two lines with one side's number each are one two-way observation.")] = True
