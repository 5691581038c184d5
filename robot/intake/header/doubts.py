"""What a header leaves uncertain about who operated, and how old they are."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from robot.formats.model import Header, Log, Operator
from robot.formats.people.free_text import read_line
from robot.formats.people.headers import header_of, name_headers, named_people, operator_headers, people_text
from robot.formats.people.roster import matched, unlisted, with_unnamed_as_coaches
from robot.rules.schema import Contest

_POSSIBLE_AGES = range(5, 111)
_ADULT_AGE = 18


class Doubt(NamedTuple):
    code: Literal["birth-rivals", "birth-no-such-date", "birth-unlikely", "operator-unlisted", "role-unclear"]
    header: Header | None
    person: Operator
    written: str = ""
    bars_youth: bool = False


def with_coaches(log: Log, contest: Contest) -> list[Operator]:
    """Where NAME lists the operators, anyone further is a coach: but not a child, nor one said to have operated."""
    if not contest.log.name_lists_operators or len(log.operators) < 3:
        return log.operators
    playing = [it for header in operator_headers(log) for it in read_line(people_text(header)).playing_coaches]
    stay = set(matched(playing, log.operators).values())
    pairs = enumerate(zip(log.operators, with_unnamed_as_coaches(log.operators, named_people(log)), strict=True))
    return [own if place in stay or _is_child(own, contest) else ruled for place, (own, ruled) in pairs]


def _is_child(person: Operator, contest: Contest) -> bool:
    return person.birth_year is not None and contest.start.year - person.birth_year < _ADULT_AGE


def doubts_of(log: Log, contest: Contest) -> list[Doubt]:
    return [*_of_births(log), *_of_ages(log, contest), *_of_unlisted(log, contest), *_of_roles(log, contest)]


def _is_coach(person: Operator, log: Log) -> bool:
    return person.coach or any(log.operators[place].coach for place in matched([person], log.operators).values())


def _may_have_operated(person: Operator, log: Log) -> bool:
    all_named = all(it.name for it in log.operators)
    return not _is_coach(person, log) and not (person.name and all_named and unlisted([person], log.operators))


def _of_births(log: Log) -> Iterator[Doubt]:
    listed: list[tuple[Header, Operator]] = []
    in_name = name_headers(log)
    for header in (*in_name, *operator_headers(log)):
        line = read_line(people_text(header))
        for person, written in line.doubts:
            if len(written) > 1:
                yield Doubt("birth-rivals", header, person, ", ".join(written), _may_have_operated(person, log))
            else:
                yield Doubt("birth-no-such-date", header, person, written[0])
        if header not in in_name:
            listed += [(header, person) for person in line.persons if person.birth_year]
    named = named_people(log)
    for index, place in matched(named, [person for _, person in listed]).items():
        one, (header, other) = named[index], listed[place]
        two_dates = len({one.birth_date, other.birth_date} - {None}) > 1
        if two_dates or one.birth_year not in (None, other.birth_year):
            settled = bool(one.birth_date) != bool(other.birth_date)
            both = f"{birth_text(one)}, {birth_text(other)}"
            yield Doubt("birth-rivals", header, other, both, not settled and not _is_coach(other, log))


def birth_text(person: Operator) -> str:
    return f"{person.birth_date:%d.%m.%Y}" if person.birth_date else str(person.birth_year or "")


def has_possible_age(person: Operator, contest: Contest) -> bool:
    return person.birth_year is None or contest.start.year - person.birth_year in _POSSIBLE_AGES


def _of_ages(log: Log, contest: Contest) -> Iterator[Doubt]:
    told: set[int | None] = set()
    for person in (*log.operators, *named_people(log)):
        if not has_possible_age(person, contest) and person.birth_year not in told:
            told.add(person.birth_year)
            bars_youth = person in log.operators and not person.coach
            yield Doubt("birth-unlikely", header_of(log, person), person, birth_text(person), bars_youth)


def _of_unlisted(log: Log, contest: Contest) -> Iterator[Doubt]:
    """One person in NAME may only answer for the log, unless the rules say that NAME lists the operators."""
    named = named_people(log)
    is_list = contest.log.name_lists_operators or sum(not person.coach for person in named) > 1
    if is_list and any(person.name for person in log.operators):
        leads_team = len(named) == 1 and sum(not person.coach for person in log.operators) > 1
        for person in unlisted(named, log.operators):
            yield Doubt("operator-unlisted", name_headers(log)[0], person, bars_youth=not leads_team)


def _of_roles(log: Log, contest: Contest) -> Iterator[Doubt]:
    """Those whom NAME leaves out and no word marks, unless that is one adult and the team's only coach."""
    if not contest.log.name_lists_operators or len(log.operators) < 3:
        return
    lines = [read_line(people_text(header)) for header in operator_headers(log)]
    unmarked = [it for line in lines for it in line.persons if not it.coach and it not in line.playing_coaches]
    ruled = with_unnamed_as_coaches(log.operators, named_people(log))
    coaches = sum(person.coach for person in log.operators)
    for place in sorted(matched(unmarked, log.operators).values()):
        person = log.operators[place]
        if ruled[place].coach and (coaches > 1 or not person.coach):
            yield Doubt("role-unclear", header_of(log, person), person)
