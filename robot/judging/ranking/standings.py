"""Places: in each category, and in the other standings."""

from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from functools import cache
from typing import TypeVar

from robot.formats.model import Operator
from robot.intake.entry import is_age_in_doubt, meets_prize_rule
from robot.judging.model import Row, Sheet, Table
from robot.rules.schema import Contest, PrizeRule, Standing, TieBreak
from robot.rules.terms import countries, matches

Item = TypeVar("Item")
Merit = tuple[float | Fraction, ...]

_TIE_BREAKS: dict[TieBreak, Callable[[Sheet], float | Fraction]] = {
    "confirmed-share": lambda sheet: Fraction(sheet.score.confirmed, sheet.entry.line_count or 1),
    "confirmed": lambda sheet: sheet.score.confirmed,
    "stations": lambda sheet: len({line.worked for line in sheet.lines if line.credit}),
    "stations-per-band": lambda sheet: len({(line.worked, line.band) for line in sheet.lines if line.credit}),
    "multipliers": lambda sheet: sheet.score.multiplier,
}


def shared_places(ordered: Sequence[Item], merit: Callable[[Item], object]) -> list[int]:
    """1, 2, 2, 4 for a list that is already in order."""
    places: list[int] = []
    for number, item in enumerate(ordered, 1):
        places.append(places[-1] if places and merit(item) == merit(ordered[number - 2]) else number)
    return places


def make_tables(sheets: Sequence[Sheet], contest: Contest, oblasts: dict[str, str]) -> list[Table]:
    """Every standing that has entries. Also sets each sheet's place in its category."""

    @cache
    def merit(sheet: Sheet) -> Merit:
        return (sheet.score.total, *(_TIE_BREAKS[name](sheet) for name in contest.ranking.tie_breaks))

    competing = [it for it in sheets if it.status == "scored" and (it.lines or contest.ranking.place_empty_logs)]
    scored = sorted(competing, key=merit, reverse=True)
    groups = [*contest.categories, *(contest.guests.groups if contest.guests else ())]
    tables = []
    for group in groups:
        rows = _rank([sheet for sheet in scored if sheet.group == group], merit, contest)
        if len(rows) < contest.ranking.min_entries:
            rows = [Row(row.sheet, None) for row in rows]
        for row in rows:
            row.sheet.place = row.place
        tables.append(Table("category", "", group, rows))
    for name, standing in contest.standings.items():
        members = [sheet for sheet in scored if _belongs(sheet, standing, contest, oblasts)]
        for group in groups if standing.per_category else [""]:
            rows = _rank([sheet for sheet in members if group in ("", sheet.group)], merit, contest)
            tables.append(Table(name, standing.title, group, rows))
    return [table for table in tables if table.rows]


def in_categories(sheet: Sheet, patterns: Sequence[str]) -> bool:
    return matches(sheet.category, patterns) or matches(sheet.group, patterns)


def born(operator: Operator) -> date | None:
    """With only a year known, its first day: nobody is taken for younger than they have shown."""
    return operator.birth_date or (date(operator.birth_year, 1, 1) if operator.birth_year else None)


def _belongs(sheet: Sheet, standing: Standing, contest: Contest, oblasts: dict[str, str]) -> bool:
    if not in_categories(sheet, standing.categories):
        return False
    if standing.oblasts and oblasts.get(sheet.entry.station) not in standing.oblasts:
        return False
    if standing.countries and countries(contest).name_of(sheet.call) not in standing.countries:
        return False
    if not (standing.born_since or standing.under_age):
        return True
    births, day = [born(operator) for operator in sheet.entry.players], contest.start
    all_young = bool(births) and all(
        birth is not None
        and birth.year >= (standing.born_since or 0)
        and day.year - birth.year - ((day.month, day.day) < (birth.month, birth.day)) < (standing.under_age or 999)
        for birth in births
    )
    return all_young and not is_age_in_doubt(sheet.entry, contest)


def _rank(best_first: list[Sheet], merit: Callable[[Sheet], Merit], contest: Contest) -> list[Row]:
    order, demoted = best_first, set[Sheet]()
    if contest.prize_rule:
        in_breach = {sheet for sheet in best_first if not meets_prize_rule(sheet.entry, contest)}
        order, demoted = _guard_podium(best_first, in_breach, merit, contest.prize_rule)
    places = shared_places(order, lambda sheet: (sheet in demoted, merit(sheet)))
    return [Row(sheet, place, sheet in demoted) for sheet, place in zip(order, places, strict=True)]


def _guard_podium(
    best_first: list[Sheet], in_breach: set[Sheet], merit: Callable[[Sheet], Merit], rule: PrizeRule
) -> tuple[list[Sheet], set[Sheet]]:
    """Those in breach leave the top places until these comply, and stand from `moves_to` on in order of score."""
    staying: list[Sheet] = []
    demoted: list[Sheet] = []

    def is_within(places: int, sheet: Sheet) -> bool:
        return len(staying) < places or merit(sheet) == merit(staying[places - 1])

    for sheet in best_first:
        (demoted if sheet in in_breach and is_within(rule.places, sheet) else staying).append(sheet)
    last_above = max(rule.places, rule.moves_to - 1)
    above = sum(place <= last_above for place in shared_places(staying, merit))
    return [*staying[:above], *demoted, *staying[above:]], set(demoted)
