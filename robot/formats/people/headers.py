"""A log's published name and its operators, from the headers of each format."""

import re
from itertools import accumulate

from msgspec.structs import replace

from robot.formats.model import Header, Log, Operator
from robot.formats.people.free_text import published_name, read_persons
from robot.formats.people.names import is_patronymic, is_surely_name, may_be_name, shares_a_word
from robot.formats.people.ranks import rank_named
from robot.formats.people.roster import combined, is_bare_call, matched, roster
from robot.formats.people.tokens import is_coach_word
from robot.formats.station import station_id
from robot.radio.calls import fold, home_call

NAME_TAGS = ("NAME", "RNAME")
_OPERATORS_TAG = re.compile(r"OPERATORS|MOPE\d")
_NAL_NAME = re.compile(r"NALOPNAME(\d{1,2})")
_NAL_RANKS = {"0": "б/р", "1": "3", "2": "2", "3": "1", "4": "КМС", "5": "МС"}
_SINGLE_OPERATOR = re.compile(r"\s*(?:SO|SINGLE)")
_MOST_LINES = 100
_MOST_PEOPLE = 60
_MOST_LETTERS = 3000  # in all the lines of operators


def from_cabrillo(log: Log) -> None:
    log.name = published_name(_name_line(log))
    log.operators = _with_named(_listed(log), named_people(log), log.call)


def from_edi(log: Log) -> None:
    log.name = published_name(_name_line(log))
    named, listed = named_people(log), _listed(log)
    if len(named) == 1 and not named[0].call:
        named = [replace(named[0], call=station_id(log.value("RCALL")))]
    if numbered := _nal_people(log):
        log.operators = _with_named(roster([*numbered, *listed], log.call), named, log.call)
    else:
        log.operators = _with_nal_ranks(log, _edi_operators(log, named, listed))
    if len(log.operators) == 1 and not log.operators[0].call:
        log.operators = [replace(log.operators[0], call=log.call)]
    if not log.name and log.operators:
        log.name = log.operators[0].name


def named_people(log: Log) -> list[Operator]:
    """Those in NAME or RName, who answer for the log and may not have operated."""
    return read_persons(_name_line(log))


def operator_headers(log: Log) -> list[Header]:
    found = [it for it in log.headers if _OPERATORS_TAG.fullmatch(it.tag) or _NAL_NAME.fullmatch(it.tag)]
    sizes = accumulate(len(header.value) for header in found[:_MOST_LINES])
    return [header for header, size in zip(found, sizes, strict=False) if size - len(header.value) < _MOST_LETTERS]


def header_of(log: Log, person: Operator) -> Header | None:
    """The line that says most of this person."""
    for lines in (operator_headers(log), [header for header in log.headers if header.tag in NAME_TAGS]):
        for mention in (replace(person, call=""), Operator(call=person.call)):
            for header in lines:
                if any(_is_mention(mention, other) for other in read_persons(people_text(header))):
                    return header
    return None


def _is_mention(person: Operator, other: Operator) -> bool:
    if not person.name:
        return bool(person.call) and person.call == other.call
    return person.name == other.name and other.birth_year in (None, person.birth_year)


def people_text(header: Header) -> str:
    return _in_name_order(header.value) if _NAL_NAME.fullmatch(header.tag) else header.value


def _name_line(log: Log) -> str:
    header = log.header("RNAME" if log.format == "edi" else "NAME")
    return header.value if header else ""


def _listed(log: Log) -> list[Operator]:
    mentions: list[Operator] = []
    coach_follows = False
    for header in operator_headers(log):
        if _OPERATORS_TAG.fullmatch(header.tag):
            mentions += [replace(it, coach=it.coach or coach_follows) for it in read_persons(header.value)]
            coach_follows = is_coach_word(header.value)
    return roster([*mentions, *_coaches_elsewhere(log)][:_MOST_PEOPLE], log.call)


def _coaches_elsewhere(log: Log) -> list[Operator]:
    """From a line of the coach's own, such as `ТРЕНЕР:`, or a remark that opens with the word."""
    coaches = []
    for header in log.headers[:_MOST_LINES]:
        if is_coach_word(header.tag.removeprefix("X-")):
            coaches += [replace(person, coach=True) for person in read_persons(header.value)]
        elif header.tag in ("SOAPBOX", "REMARKS") and is_coach_word(re.split("[ :]", header.value)[0]):
            coaches += [it for it in read_persons(header.value) if it.coach and is_surely_name(it.name.split())]
    return coaches


def _with_named(listed: list[Operator], named: list[Operator], station: str) -> list[Operator]:
    """The listed people, with what the name line adds. Its people operated if nobody else is said to have."""
    people = list(listed)
    places = matched(named, people)
    for index, place in places.items():
        people[place] = _completed(people[place], named[index])
    others = [person for index, person in enumerate(named) if index not in places]
    people += [person for person in others if person.coach]
    others = [person for person in others if not person.coach]
    free = [place for place, person in enumerate(people) if not person.coach and place not in places.values()]
    only_station = all(is_bare_call(people[at]) and home_call(people[at].call) == home_call(station) for at in free)
    players = sum(not person.coach for person in people)
    if len(others) > 1 and only_station and players == len(free):
        return [*others, *(person for person in people if person.coach)]
    if len(others) == 1 and not players and (people or others[0].birth_year or others[0].rank):
        return [replace(others[0], call=others[0].call or station), *people]
    if len(others) == len(free):
        for person, place in zip(others, free, strict=True):
            if _may_be_one(people[place], person, alone=players == 1):
                people[place] = _completed(people[place], person)
    # A coach who is alone at the station has operated it.
    return [replace(people[0], coach=False)] if len(people) == 1 else people


def _may_be_one(listed: Operator, named: Operator, *, alone: bool) -> bool:
    if not listed.name:
        return bool(named.birth_year or named.rank) or may_be_name(named.name.split())
    two_alphabets = listed.name.isascii() != named.name.isascii()
    two_births = bool(listed.birth_year and named.birth_year) and listed.birth_year != named.birth_year
    return alone and (not named.name or (not two_births and (two_alphabets or shares_a_word(listed.name, named.name))))


def _completed(listed: Operator, named: Operator) -> Operator:
    """Regulations ask for the birth date beside the name, so that one wins."""
    if named.birth_date or (named.birth_year and named.birth_year != listed.birth_year):
        listed = replace(listed, birth_year=named.birth_year, birth_date=named.birth_date)
    return combined(listed, named)


def _edi_operators(log: Log, named: list[Operator], listed: list[Operator]) -> list[Operator]:
    """RName answers for the log and MOpe operated; but a team's only MOpe is its second operator."""
    players = [person for person in listed if not person.coach]
    is_single = _SINGLE_OPERATOR.match(fold(log.category)) is not None
    responsible = [person for person in named if not person.coach]
    if len(responsible) == 1 and len(players) < 2 and not matched(responsible, players):
        first = replace(responsible[0], call=responsible[0].call or log.call)
        is_another = bool(players) and (bool(players[0].name) or home_call(players[0].call) != home_call(log.call))
        if not players or (is_another and not is_single):
            listed = [first, *listed]
    elif len(responsible) > 1 and not matched(responsible, players):
        listed = roster([*responsible, *listed], log.call)
    return _with_named(listed, named, log.call)


def _nal_people(log: Log) -> list[Operator]:
    people = []
    for header in operator_headers(log):
        if (found := _NAL_NAME.fullmatch(header.tag)) and (persons := read_persons(people_text(header))):
            people.append(replace(persons[0], rank=_nal_rank(log, found[1]) or persons[0].rank))
    return people


def _with_nal_ranks(log: Log, people: list[Operator]) -> list[Operator]:
    if not people and _nal_rank(log, "1"):
        people = [Operator(call=station_id(log.value("RCALL")) or log.call)]
    return [replace(it, rank=it.rank or _nal_rank(log, str(number))) for number, it in enumerate(people, 1)]


def _nal_rank(log: Log, number: str) -> str:
    written = log.value(f"NALOPRAZR{number}")[:60]
    return _NAL_RANKS.get(written) or rank_named(written) or written[:20]


def _in_name_order(value: str) -> str:
    """The parts of a name split by semicolons, with the patronymic after the given name."""
    parts = [part.strip() for part in value.split(";")]
    patronymic = [is_patronymic(part) for part in parts]
    if patronymic[1:3] == [True, False] and parts[2].isalpha():
        parts[1], parts[2] = parts[2], parts[1]
    return " ".join(parts)
