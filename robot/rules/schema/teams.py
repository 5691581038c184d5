"""Standings of teams."""

from typing import Annotated, Literal

from robot.rules.schema.base import Count, Part, Positive, Text, When, doc


class Quota(Part, frozen=True):
    """Some of the members whose results a team adds up. A station fills one seat at most."""

    when: Annotated[When, doc("Only entries that meet this condition.")] = None
    best: Annotated[Positive | None, doc("How many of the best count; all if left out.")] = None


class TeamStanding(Part, frozen=True):
    """A standing of teams, such as clubs or federal subjects."""

    title: Annotated[Text, doc("Its heading.")]
    each: Annotated[str, doc("The trait or header that tells an entry's team, as in `oblast` or `CLUB`.")]
    sum: Annotated[
        Literal["scores", "places"], doc("What is added up. By `places`, the least wins and every seat must be filled.")
    ] = "scores"
    members: tuple[Quota, ...] = ()
    min_members: Annotated[Count, doc("A team with fewer members that count gets no place.")] = 1
    when: Annotated[When, doc("Who may be a member.")] = None
