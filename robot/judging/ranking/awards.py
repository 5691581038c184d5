"""Who gets which award."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from robot.formats.model import Operator
from robot.formats.people.names import may_be_name
from robot.formats.people.roster import matched
from robot.intake.entry import Entry, is_age_in_doubt
from robot.intake.header.doubts import has_possible_age
from robot.judging.model import Prize, Row, Sheet, Table, TeamTable
from robot.judging.ranking.entrants import Entrants
from robot.judging.ranking.standings import born, in_categories, shared_places
from robot.judging.traits import Traits
from robot.rules.schema import Award, Contest
from robot.rules.terms import countries


def give_awards(
    tables: Sequence[Table], contest: Contest, entrants: Entrants | None = None, team_tables: Sequence[TeamTable] = ()
) -> list[Prize]:
    entrants = entrants or Entrants(contest, Traits(contest, {}))
    prizes: list[Prize] = []
    for award in contest.awards:
        meets = entrants.test(award.when)
        given = [
            Prize(award, row.sheet, table, row.place, _people(row.sheet, award))
            for table in tables
            if table.standing == award.standing and len(table.rows) >= award.min_entries
            for row in _winners(table, award, contest, meets)
        ]
        if award.places is None and award.standing == "category":
            given = _once_a_station(given)
        for teams in team_tables:
            given += _to_members(teams, award) if teams.standing == award.standing else []
        prizes += _youngest(given, contest) if award.youngest else given
    highest: dict[tuple[str, Sheet], Prize] = {}
    for prize in sorted((it for it in prizes if it.award.highest_only), key=lambda it: it.place or 0):
        highest.setdefault((prize.award.kind, prize.sheet), prize)
    return [it for it in prizes if not it.award.highest_only or highest[it.award.kind, it.sheet] is it]


def _once_a_station(prizes: list[Prize]) -> list[Prize]:
    """A station takes part once, however many entries its log makes."""
    first: dict[str, Prize] = {}
    for prize in prizes:
        first.setdefault(prize.sheet.entry.station, prize)
    return list(first.values())


def _to_members(standing: TeamTable, award: Award) -> Iterator[Prize]:
    """A team's award is listed for each member whose result counts."""
    ranked = [team for team in standing.teams if team.place]
    rows = [Row(team.members[0], team.place) for team in ranked]
    for team in ranked if len(ranked) >= award.min_entries else ():
        if award.places is None or (team.place or 0) <= award.places:
            table = Table(standing.standing, standing.title, "", rows, team.name)
            for sheet in team.members:
                if sheet.score.confirmed >= award.min_confirmed:
                    yield Prize(award, sheet, table, team.place, _people(sheet, award))


def _winners(table: Table, award: Award, contest: Contest, meets: Callable[[Sheet], bool]) -> Iterator[Row]:
    rows = [
        row
        for row in table.rows
        if in_categories(row.sheet, award.categories)
        and meets(row.sheet)
        and (not award.countries or countries(contest).name_of(row.sheet.call) in award.countries)
    ]
    for row, place in zip(rows, shared_places(rows, lambda row: row.place), strict=True):
        if row.sheet.score.confirmed < award.min_confirmed:
            continue
        if award.places is None:
            yield row
        elif row.place is not None and place <= award.places and not row.demoted:
            yield Row(row.sheet, place)


def _people(sheet: Sheet, award: Award) -> tuple[str, ...]:
    entry = sheet.entry
    coaches = [operator.name or operator.call for operator in entry.operators if operator.coach and award.coach]
    return (*entry.player_names[: award.max_operators], *coaches)


def _claimants(entry: Entry, contest: Contest) -> list[Operator]:
    """The operators, and whoever else is in the name line, where the birth date is asked for."""
    if is_age_in_doubt(entry, contest):
        return []
    places = matched(entry.named, entry.operators)
    others = [it for index, it in enumerate(entry.named) if index not in places and not it.coach]
    return entry.players + [it for it in others if may_be_name(it.name.split()) and has_possible_age(it, contest)]


def _youngest(candidates: list[Prize], contest: Contest) -> list[Prize]:
    births = [(born(person), person, it) for it in candidates for person in _claimants(it.sheet.entry, contest)]
    latest = max((birth for birth, _, _ in births if birth), default=date.min)
    return [
        Prize(prize.award, prize.sheet, prize.table, None, (operator.name,) if operator.name else prize.people)
        for birth, operator, prize in births
        if birth == latest
    ]
