"""Standings, teams, guests, awards and the protocol."""

from msgspec.structs import replace

from robot.radio.oblasts import DISTRICTS, oblasts
from robot.rules.checks.base import Review
from robot.rules.checks.entrants import entrant_condition, published_trait
from robot.rules.schema import Award, Contest, TeamStanding

_ONLY_FOR_ENTRIES = ("categories", "countries", "when", "youngest")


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
        entrant_condition(review, f"standings.{name}.when", standing.when)
        if standing.each:
            published_trait(review, f"standings.{name}.each", standing.each)
        if name == "category":
            review.mistake("standings.category", "this name is kept for the categories' own standings")
    for number, award in enumerate(contest.awards, 1):
        _check_award(review, f"awards[{number}]", award)
        review.category_patterns(f"awards[{number}].categories", award.categories, categories)
        awards.append(replace(award, countries=review.countries(f"awards[{number}].countries", award.countries)))
    if contest.guests:
        review.known("guests.home_districts", contest.guests.home_districts, DISTRICTS, "a federal district")
        for name, patterns in contest.guests.groups.items():
            review.category_patterns(f"guests.groups.{name}", patterns, categories)
    if contest.prize_rule and contest.prize_rule.moves_to <= contest.prize_rule.places:
        review.mistake("prize_rule.moves_to", "it must lie below the places that the rule guards")
    _check_who_is_ranked(review)
    for name, teams in contest.team_standings.items():
        _check_team_standing(review, name, teams)
    for column in contest.protocol.columns:
        published_trait(review, "protocol.columns", column)
    return replace(contest, standings=standings, awards=tuple(awards))


def _check_award(review: Review, key: str, award: Award) -> None:
    contest = review.contest
    standings = ["category", *contest.standings, *contest.team_standings]
    review.known(f"{key}.standing", [award.standing], standings, "a standing")
    entrant_condition(review, f"{key}.when", award.when)
    for name in _ONLY_FOR_ENTRIES if award.standing in contest.team_standings else ():
        if getattr(award, name):
            advice = f"say who may be a member in team_standings.{award.standing}.when"
            review.mistake(f"{key}.{name}", f"this award goes to teams. Leave the key out, and {advice}")


def _check_who_is_ranked(review: Review) -> None:
    ranking = review.contest.ranking
    entrant_condition(review, "ranking.when", ranking.when)
    for number, need in enumerate(ranking.needs, 1):
        entrant_condition(review, f"ranking.needs[{number}].when", need.when)
        review.condition(f"ranking.needs[{number}].counting", need.counting, "qso")
    ref = published_trait(review, "ranking.apart", ranking.apart) if ranking.apart else None
    if ref and ref.kind == "category":
        review.mistake("ranking.apart", "categories are ranked apart as it is. Write a trait such as `country`")
    if ref and ref.kind == "header" and not ref.name.startswith("CATEGORY-"):
        trait = f'traits.side = {{ of = "{ref.name}", groups = {{ ... }} }}'
        review.mistake("ranking.apart", f'entrants may write anything in {ref.name}. Write {trait} and apart = "side"')


def _check_team_standing(review: Review, name: str, rule: TeamStanding) -> None:
    key, contest = f"team_standings.{name}", review.contest
    if name in ("category", *contest.standings) or (name == "teams" and contest.teams):
        review.mistake(key, "another standing has this name. Give this one a name of its own")
    published_trait(review, f"{key}.each", rule.each)
    entrant_condition(review, f"{key}.when", rule.when)
    for number, quota in enumerate(rule.members, 1):
        entrant_condition(review, f"{key}.members[{number}].when", quota.when)
    is_bounded = bool(rule.members) and all(quota.best for quota in rule.members)
    if rule.sum == "places" and not is_bounded:
        review.mistake(f"{key}.members", "say how many places are added up, as in members = [{ best = 3 }]")
    seats = sum(quota.best or 0 for quota in rule.members)
    if is_bounded and rule.min_members > seats:
        review.mistake(f"{key}.min_members", f"`members` lets only {seats} count. Write {seats} or less")
