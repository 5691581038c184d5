"""A log's published name and its operators, from the headers of each format."""

import re

from msgspec.structs import replace

from robot.formats.model import Log, Operator
from robot.formats.people.free_text import is_patronymic, published_name, rank_named, read_persons
from robot.formats.station import station_id

_NAL_NAME = re.compile(r"NALOPNAME(\d{1,2})")
_NAL_RANKS = {"0": "б/р", "1": "3", "2": "2", "3": "1", "4": "КМС", "5": "МС"}
_MOST_LINES = 100


def from_cabrillo(log: Log) -> None:
    lines = [header.value for header in log.headers if header.tag == "OPERATORS"][:_MOST_LINES]
    log.operators = list(dict.fromkeys(person for line in lines for person in read_persons(line)))
    _add_named_person(log, "NAME")


def from_edi(log: Log) -> None:
    for header in log.headers[:_MOST_LINES]:
        if (found := _NAL_NAME.fullmatch(header.tag)) and (persons := read_persons(_in_name_order(header.value))):
            log.operators.append(replace(persons[0], rank=_nal_rank(log, found[1]) or persons[0].rank))
    responsible = station_id(log.value("RCALL")) or log.call
    listed = read_persons(log.value("MOPE1")) + read_persons(log.value("MOPE2"))
    if not log.operators:
        named = read_persons(_name_line(log, "RNAME"))[:1]
        rank = _nal_rank(log, "1")
        if named or rank:
            first = named[0] if named else Operator()
            log.operators.append(replace(first, call=first.call or responsible, rank=rank or first.rank))
        calls = {person.call for person in log.operators}
        names = {person.name for person in log.operators}
        log.operators += [
            person
            for person in dict.fromkeys(listed)
            if (person.call not in calls if person.call else person.name not in names)
        ]
    elif len(listed) == len(log.operators):
        log.operators = [
            replace(person, call=person.call or other.call) for person, other in zip(log.operators, listed, strict=True)
        ]
    _add_named_person(log, "RNAME")
    if not log.name and log.operators:
        log.name = log.operators[0].name


def _name_line(log: Log, tag: str) -> str:
    header = log.header(tag)
    return header.value if header else ""


def _add_named_person(log: Log, tag: str) -> None:
    """Set the log's name, and give the only operator the birth date and rank written beside it."""
    line = _name_line(log, tag)
    log.name = published_name(line)
    named = read_persons(line)
    if len(named) != 1 or not (named[0].birth_year or named[0].rank):
        return
    person = named[0]
    competing = [place for place, operator in enumerate(log.operators) if not operator.coach]
    if not competing:
        log.operators.insert(0, replace(person, call=person.call or log.call))
    elif len(competing) == 1:
        operator = log.operators[competing[0]]
        if person.birth_date or (person.birth_year and person.birth_year != operator.birth_year):
            operator = replace(operator, birth_year=person.birth_year, birth_date=person.birth_date)
        log.operators[competing[0]] = replace(
            operator, name=operator.name or person.name, rank=operator.rank or person.rank
        )


def _nal_rank(log: Log, number: str) -> str:
    written = log.value(f"NALOPRAZR{number}")[:20]
    return _NAL_RANKS.get(written) or rank_named(written) or written


def _in_name_order(value: str) -> str:
    """The parts of a name split by semicolons, with the patronymic after the given name."""
    parts = [part.strip() for part in value.split(";")]
    patronymic = [is_patronymic(part) for part in parts]
    if patronymic[1:3] == [True, False] and parts[2].isalpha():
        parts[1], parts[2] = parts[2], parts[1]
    return " ".join(parts)
