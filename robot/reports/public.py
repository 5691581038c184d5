"""What the site, the protocol and the certificates may say of entrants and of the contest."""

from collections import defaultdict
from functools import cache
from itertools import groupby
from zoneinfo import ZoneInfo

from babel.dates import format_date
from msgspec import Struct
from msgspec.structs import replace

from robot.formats.model import Operator
from robot.intake.entry import Entry
from robot.judging.model import Prize, Results, Ruling, Sheet, Table
from robot.reports import phrases
from robot.reports.masking import masked
from robot.rules.schema import Award, Contest
from robot.wording import Wording, printable

_date = cache(format_date)


class Person(Struct, frozen=True):
    name: str
    call: str = ""
    rank: str = ""
    coach: bool = False


class Profile(Struct, frozen=True):
    """All of an entry's paperwork that is published."""

    call: str
    name: str
    club: str
    operators: list[Person]


def profile(entry: Entry, contest: Contest, words: Wording) -> Profile:
    year = contest.start.year
    operators = [_person(operator, year, words) for operator in entry.operators]
    if len(operators) == 1 and not operators[0].name:
        operators = [replace(operators[0], name=masked(entry.name, year))]
    has_names = any(person.name for person in entry.players)
    name = ", ".join(masked(it, year) for it in (entry.player_names if has_names else [entry.name]))
    return Profile(printable(entry.call), name, masked(entry.value("CLUB", "PCLUB"), year), operators)


def _person(operator: Operator, year: int, words: Wording) -> Person:
    rank = words.say(key) if words.has(key := f"site.rank-{operator.rank}") else masked(operator.rank, year)
    return Person(masked(operator.name, year), printable(operator.call), rank, operator.coach)


def honoured(prize: Prize, contest: Contest) -> list[Person]:
    """The people whom a prize names: the operators, and the coach if the rules say so."""
    award = prize.award
    coaches = [it for it in prize.sheet.entry.operators if it.coach and award.coach and not award.youngest]
    first_coach = len(prize.people) - len(coaches)
    return [
        Person(masked(name, contest.start.year), coach=index >= first_coach) for index, name in enumerate(prize.people)
    ]


def with_role(person: Person, words: Wording) -> str:
    name = person.name or person.call
    return words.say("site.coach", name=name) if person.coach else name


def ruling_line(ruling: Ruling, contest: Contest, words: Wording) -> str:
    return phrases.ruling_line(words, replace(ruling, reason=masked(ruling.reason, contest.start.year)))


def contest_days(contest: Contest, words: Wording) -> str:
    """As in `1–2 July 2016`, by the contest's local time."""
    first, last = (moment.astimezone(ZoneInfo(contest.time_zone)).date() for moment in (contest.start, contest.end))
    opening, closing = (_date(day, words.say("site.date-format"), words.language) for day in (first, last))
    if first == last:
        return closing
    return f"{first.day}–{closing}" if first.replace(day=1) == last.replace(day=1) else f"{opening} – {closing}"


def stage_name(words: Wording, final: bool, edition: int) -> str:
    if edition > 1:
        return words.say("site.corrected" if final else "site.corrected-draft", edition=edition)
    return words.say("terms.final" if final else "terms.preliminary")


def table_heading(table: Table, words: Wording) -> str:
    if table.standing == "category":
        return words.say("site.category", category=table.category)
    return phrases.table_title(words, table)


def table_subheading(table: Table, words: Wording) -> str:
    """What tells a table from the others of its standing."""
    category = words.say("site.category", category=table.category) if table.category else ""
    return " · ".join(filter(None, (phrases.table_part(table), category)))


def standing_title(name: str, contest: Contest, words: Wording) -> str:
    if name in contest.team_standings:
        return words.text(contest.team_standings[name].title)
    return words.say("site.by-category") if name == "category" else words.text(contest.standings[name].title)


def tables_by_standing(results: Results) -> dict[str, list[Table]]:
    standings: dict[str, list[Table]] = defaultdict(list)
    for table in results.tables:
        standings[table.standing].append(table)
    return dict(standings)


def prizes_by_award(results: Results) -> list[tuple[Award, list[Prize]]]:
    return [(award, list(prizes)) for award, prizes in groupby(results.prizes, key=lambda prize: prize.award)]


def award_heading(award: Award, contest: Contest, words: Wording) -> str:
    name = phrases.award_name(words, award)
    return name if award.places is None else f"{name} — {standing_title(award.standing, contest, words)}"


def outside_tables(results: Results) -> dict[str, list[Sheet]]:
    """Entries that no category's table holds, by status."""
    listed = {row.sheet for table in results.tables if table.standing == "category" for row in table.rows}
    rest = [sheet for sheet in results.entries if sheet not in listed]
    groups = {status: [it for it in rest if it.status == status] for status in ("scored", "disqualified", "checklog")}
    return {status: sheets for status, sheets in groups.items() if sheets}


def winners(prize: Prize, contest: Contest, words: Wording) -> str:
    """Whom a list of awards names beside the call."""
    people = [with_role(person, words) for person in honoured(prize, contest)]
    return ", ".join(people) or profile(prize.sheet.entry, contest, words).name
