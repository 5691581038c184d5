"""Places: in each category, and in the other standings."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from functools import cache
from typing import TypeVar

from robot.formats.model import Operator
from robot.intake.entry import is_age_in_doubt, meets_prize_rule
from robot.judging.model import Row, Sheet, Table
from robot.judging.ranking.entrants import Entrants
from robot.judging.traits import Traits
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
    "longest-qso": lambda sheet: sheet.longest_km,
}


def shared_places(ordered: Sequence[Item], merit: Callable[[Item], object]) -> list[int]:
    """1, 2, 2, 4 for a list that is already in order."""
    places: list[int] = []
    for number, item in enumerate(ordered, 1):
        places.append(places[-1] if places and merit(item) == merit(ordered[number - 2]) else number)
    return places


def make_tables(
    sheets: Sequence[Sheet], contest: Contest, oblasts: dict[str, str], entrants: Entrants | None = None
) -> list[Table]:
    """Every standing that has entries. Also sets each sheet's place in its category."""
    entrants, ranking = entrants or Entrants(contest, Traits(contest, oblasts)), contest.ranking

    @cache
    def merit(sheet: Sheet) -> Merit:
        return (sheet.score.total, *(_TIE_BREAKS[name](sheet) for name in ranking.tie_breaks))

    if ranking.when or ranking.needs:
        _mark_unranked([sheet for sheet in sheets if competes(sheet, contest)], contest, entrants)
    competing = [sheet for sheet in sheets if competes(sheet, contest)]
    if "longest-qso" in ranking.tie_breaks:
        longest = entrants.longest_qso()
        for sheet in competing:
            sheet.longest_km = longest(sheet)
    scored = sorted(competing, key=merit, reverse=True)
    for sheet, label in (entrants.labels(ranking.apart, scored) if ranking.apart else {}).items():
        sheet.side = label.name
        sheet.group += f" ({sheet.side})"
    groups = [*contest.categories, *(contest.guests.groups if contest.guests else ())]
    whole_groups = {sheet: _whole_group(sheet) for sheet in scored}
    tables = []
    for group in groups:
        for name in sorted({sheet.group for sheet in scored if whole_groups[sheet] == group}):
            rows = _rank([sheet for sheet in scored if sheet.group == name], merit, contest)
            if len(rows) < ranking.min_entries:
                rows = [Row(row.sheet, None) for row in rows]
            for row in rows:
                row.sheet.place = row.place
            tables.append(Table("category", "", name, rows))
    for name, standing in contest.standings.items():
        meets = entrants.test(standing.when)
        members = [sheet for sheet in scored if _belongs(sheet, standing, contest, oblasts) and meets(sheet)]
        for part, sheets_in_part in _parts(members, standing, entrants).items():
            for group in groups if standing.per_category else [""]:
                listed = _once_each([sheet for sheet in sheets_in_part if group in ("", whole_groups[sheet])])
                tables.append(Table(name, standing.title, group, _rank(listed, merit, contest), part))
    return [table for table in tables if table.rows]


def unplaced_tables(sheets: Sequence[Sheet]) -> list[Table]:
    """Those whom the rules do not rank. These tables are not shown, but awards for taking part go by them."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for sheet in sheets:
        if sheet.unranked:
            rows[sheet.group].append(Row(sheet, None))
    return [Table("category", "", group, its) for group, its in rows.items()]


def competes(sheet: Sheet, contest: Contest) -> bool:
    return sheet.status == "scored" and bool(sheet.lines or contest.ranking.place_empty_logs) and not sheet.unranked


def _mark_unranked(sheets: list[Sheet], contest: Contest, entrants: Entrants) -> None:
    is_ranked = entrants.test(contest.ranking.when)
    needs = [(need, entrants.lacks(need)) for need in contest.ranking.needs]
    for sheet in sheets:
        if is_ranked(sheet):
            sheet.unmet_need = next((need for need, lacks in needs if lacks(sheet)), None)
        sheet.unranked = not is_ranked(sheet) or sheet.unmet_need is not None


def _parts(best_first: list[Sheet], standing: Standing, entrants: Entrants) -> dict[str, list[Sheet]]:
    if not standing.each:
        return {"": best_first}
    parts: dict[str, list[Sheet]] = defaultdict(list)
    for sheet, label in entrants.labels(standing.each, best_first).items():
        parts[label.name].append(sheet)
    return {name: parts[name] for name in sorted(parts)}


def _once_each(best_first: list[Sheet]) -> list[Sheet]:
    """A station with two entries in one table stands there with the better."""
    best: dict[str, Sheet] = {}
    for sheet in best_first:
        best.setdefault(sheet.entry.station, sheet)
    return list(best.values())


def _whole_group(sheet: Sheet) -> str:
    return sheet.group.removesuffix(f" ({sheet.side})") if sheet.side else sheet.group


def in_categories(sheet: Sheet, patterns: Sequence[str]) -> bool:
    return matches(sheet.category, patterns) or matches(_whole_group(sheet), patterns)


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
