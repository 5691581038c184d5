"""Standings, guests and awards."""

from msgspec.structs import replace

from robot.radio.oblasts import DISTRICTS, oblasts
from robot.rules.checks.base import Review
from robot.rules.schema import Contest


def settle_ranking(review: Review) -> Contest:
    contest = review.contest
    categories = [*contest.categories, *(contest.guests.groups if contest.guests else ())]
    standings, awards = {}, []
    for name, standing in contest.standings.items():
        review.category_patterns(f"standings.{name}.categories", standing.categories, categories)
        countries = review.countries(f"standings.{name}.countries", standing.countries)
        standings[name] = replace(standing, countries=countries)
        if standing.oblasts:
            review.known(f"standings.{name}.oblasts", standing.oblasts, oblasts(), "an oblast's code")
        if name == "category":
            review.mistake("standings.category", "this name is kept for the categories' own standings")
    for number, award in enumerate(contest.awards, 1):
        review.known(f"awards[{number}].standing", [award.standing], ["category", *contest.standings], "a standing")
        review.category_patterns(f"awards[{number}].categories", award.categories, categories)
        awards.append(replace(award, countries=review.countries(f"awards[{number}].countries", award.countries)))
    if contest.guests:
        review.known("guests.home_districts", contest.guests.home_districts, DISTRICTS, "a federal district")
        for name, patterns in contest.guests.groups.items():
            review.category_patterns(f"guests.groups.{name}", patterns, categories)
    if contest.prize_rule and contest.prize_rule.moves_to <= contest.prize_rule.places:
        review.mistake("prize_rule.moves_to", "it must lie below the places that the rule guards")
    return replace(contest, standings=standings, awards=tuple(awards))
