"""Places, teams, awards and their publishing."""

from typing import Annotated, Literal

from robot.rules.schema.base import (
    AwardKind,
    Count,
    Days,
    Names,
    Part,
    Positive,
    Scope,
    Text,
    TieBreak,
    When,
    doc,
)


class Guests(Part, frozen=True):
    """Entrants from outside some Russian federal districts are ranked apart."""

    home_districts: Annotated[Names, doc("Today's federal districts, as in `ЮФО`.")]
    groups: Annotated[dict[str, Names], doc("Each guest category, and the categories whose guests go into it.")]


class Need(Part, frozen=True):
    """An entry that falls short of this is scored, but gets no place."""

    min_confirmed: Annotated[Positive, doc("It needs this many QSOs that count.")]
    when: Annotated[When, doc("Only entrants that meet this condition need them.")] = None
    counting: Annotated[When, doc("Only QSOs that meet this condition are counted.")] = None
    per: Annotated[tuple[Scope, ...], doc("It needs them in each of these in which it has a QSO.")] = ()


class Ranking(Part, frozen=True):
    """How places are given."""

    tie_breaks: Annotated[tuple[TieBreak, ...], doc("What parts equal scores, in order; more is better.")] = ()
    min_entries: Annotated[Count, doc("A category with fewer entries gets no places.")] = 1
    place_empty_logs: Annotated[bool, doc("A log with no QSO gets a place, and counts as an entry.")] = False
    show_bands: Annotated[
        bool | None, doc("Reports show each band's points too. If left out: only where points go by distance.")
    ] = None
    when: Annotated[When, doc("Who is ranked at all. The others are scored without a place.")] = None
    needs: tuple[Need, ...] = ()
    apart: Annotated[str, doc("A trait. Each category has a table of its own for each value.")] = ""


class PrizeRule(Part, frozen=True):
    """Conditions for the top places of transmitting stations."""

    within_minutes: Annotated[Count | None, doc("The log must arrive this soon after the end.")] = None
    exact_frequencies: Annotated[bool, doc("Every QSO line must give its frequency.")] = False
    places: Annotated[Positive, doc("How many top places the rule guards.")] = 3
    moves_to: Annotated[
        Positive, doc("The place to which an entry in breach moves; several take the next, by score.")
    ] = 5


class Standing(Part, frozen=True):
    """A standing beside those of the categories."""

    title: Annotated[Text, doc("Its heading.")]
    categories: Annotated[Names, doc("The categories in it, `*` standing for any text; all if left out.")] = ()
    per_category: Annotated[bool, doc("Make one table for each category.")] = False
    born_since: Annotated[Positive | None, doc("All operators were born in this year or later.")] = None
    under_age: Annotated[Positive | None, doc("All operators are younger than this at the start.")] = None
    oblasts: Annotated[Names, doc("The station is in one of these Russian oblasts.")] = ()
    countries: Annotated[Names, doc("The station is in one of these countries.")] = ()
    when: Annotated[When, doc("The entrant meets this condition.")] = None
    each: Annotated[str, doc("Make one table for each value of this trait or header.")] = ""


class Teams(Part, frozen=True):
    """Teams are ranked by the sum of their best category places; ties by more first places, then second."""

    header: Annotated[str, doc("The header that tells an entry's team.")] = "LOCATION"
    best: Annotated[Positive, doc("How many places are summed. A team with fewer is not ranked.")] = 3
    joined: Annotated[
        dict[str, Names], doc("Team names, each with its header values. Others are named by their commonest CLUB.")
    ] = {}
    join_by_name: Annotated[bool, doc("Values outside `joined` whose teams bear the same name are one team.")] = True


class Award(Part, frozen=True):
    """Who gets what. A diploma or certificate is made as a PDF."""

    kind: Annotated[AwardKind, doc("What it is.")]
    title: Annotated[Text, doc("Its own name, if it has one.")] = ""
    standing: Annotated[str, doc("`category`, or the name of a standing or a team standing.")] = "category"
    categories: Annotated[Names, doc("Only entries of these categories compete for it.")] = ()
    countries: Annotated[Names, doc("Only entries of these countries compete for it.")] = ()
    places: Annotated[Positive | None, doc("How many top places get it; everyone if left out.")] = None
    min_entries: Annotated[Count, doc("It is not given in a table with fewer entries.")] = 0
    min_confirmed: Annotated[Count, doc("It needs this many confirmed QSOs.")] = 0
    youngest: Annotated[bool, doc("It goes to the youngest operator.")] = False
    highest_only: Annotated[bool, doc("Of all awards of its kind marked so, an entry gets only the highest.")] = False
    each_operator: Annotated[bool, doc("Each operator of a team is named.")] = False
    max_operators: Annotated[Positive | None, doc("No more operators than this are named.")] = None
    coach: Annotated[bool, doc("The team's coach is named too.")] = False
    when: Annotated[When, doc("Only entrants that meet this condition compete for it.")] = None


class Publishing(Part, frozen=True):
    """From preliminary to final results."""

    wait_for_judge: Annotated[bool, doc("Preliminary UBNs wait until a judge releases them.")] = False
    protest_days: Annotated[Days, doc("How long protests are taken after the preliminary results.")] = 3
    preliminary_days: Annotated[Days | None, doc("Preliminary results are due this long after the deadline.")] = None
    final_days: Annotated[Days | None, doc("Final results are due this long after `final_from`.")] = None
    final_from: Annotated[Literal["end", "preliminary"], doc("What `final_days` counts from.")] = "preliminary"
    sign_off: Annotated[bool, doc("Final results wait until a judge signs them off.")] = False
