"""Who gets which award."""

from collections.abc import Iterator, Sequence
from datetime import date

from robot.formats.model import Operator
from robot.formats.people.names import may_be_name
from robot.formats.people.roster import matched
from robot.intake.entry import Entry, is_age_in_doubt
from robot.intake.header.doubts import has_possible_age
from robot.judging.model import Prize, Row, Sheet, Table
from robot.judging.ranking.standings import born, in_categories, shared_places
from robot.rules.schema import Award, Contest
from robot.rules.terms import countries


def give_awards(tables: Sequence[Table], contest: Contest) -> list[Prize]:
    prizes: list[Prize] = []
    for award in contest.awards:
        given = [
            Prize(award, row.sheet, table, row.place, _people(row.sheet, award))
            for table in tables
            if table.standing == award.standing and len(table.rows) >= award.min_entries
            for row in _winners(table, award, contest)
        ]
        prizes += _youngest(given, contest) if award.youngest else given
    highest: dict[tuple[str, Sheet], Prize] = {}
    for prize in sorted((it for it in prizes if it.award.highest_only), key=lambda it: it.place or 0):
        highest.setdefault((prize.award.kind, prize.sheet), prize)
    return [it for it in prizes if not it.award.highest_only or highest[it.award.kind, it.sheet] is it]


def _winners(table: Table, award: Award, contest: Contest) -> Iterator[Row]:
    rows = [
        row
        for row in table.rows
        if in_categories(row.sheet, award.categories)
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
