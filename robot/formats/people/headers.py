"""A log's published name and its operators, from the headers of each format."""

import re
from itertools import accumulate

from msgspec.structs import replace

from robot.formats.model import Header, Log, Operator
from robot.formats.people.free_text import name_to_publish, read_line, read_persons
from robot.formats.people.names import is_patronymic, is_surely_name, is_surname, may_be_name, same_name, shares_a_word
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
_MOST_NAME_LINES = 10
_MOST_PEOPLE = 60
_MOST_LETTERS = 3000  # in all the lines of operators


def from_cabrillo(log: Log) -> None:
    named = named_people(log)
    log.name = _published_name(log, named)
    log.operators = _with_named(_listed(log, named), named, log.call)


def from_edi(log: Log) -> None:
    named = named_people(log)
    log.name = _published_name(log, named)
    if len(named) == 1 and not named[0].call:
        named = [replace(named[0], call=station_id(log.value("RCALL")))]
    listed = _listed(log, named)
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
    people: list[Operator] = []
    for header in name_headers(log):
        persons = read_persons(header.value)
        places = matched(persons, people)
        for index, person in enumerate(persons):
            known = people[places[index]] if index in places else None
            if known and len({known.birth_year, person.birth_year} - {None}) < 2 and _is_repeat(known, person):
                people[places[index]] = combined(known, person)
            else:
                people.append(person)
    return people


def _is_repeat(known: Operator, person: Operator) -> bool:
    return known.name.isascii() != person.name.isascii() or same_name(known.name, person.name)


def name_headers(log: Log) -> list[Header]:
    """The NAME or RName lines. One that begins no new name is joined to the line above."""
    tag = "RNAME" if log.format == "edi" else "NAME"
    lines: list[Header] = []
    for header in [it for it in log.headers if it.tag == tag and it.value][:_MOST_NAME_LINES]:
        if lines and _runs_on(lines[-1].value, header.value):
            lines[-1] = Header(lines[-1].line, tag, f"{lines[-1].value}, {header.value}")
        else:
            lines.append(header)
    return lines


def _runs_on(above: str, text: str) -> bool:
    words = next((person.name.split() for person in read_persons(text)), [])
    if len(above.split()) == 1 and words and not is_surname(words[0]):
        return True
    return not (may_be_name(words) or (words and is_surname(words[0]) and not is_patronymic(words[0])))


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


def _published_name(log: Log, named: list[Operator]) -> str:
    organisations = [read_line(header.value).organisation for header in name_headers(log)]
    return name_to_publish(named, next(filter(None, organisations), ""))


def _listed(log: Log, named: list[Operator]) -> list[Operator]:
    mentions: list[Operator] = []
    coach_follows = False
    for header in operator_headers(log):
        if _OPERATORS_TAG.fullmatch(header.tag):
            mentions += [replace(it, coach=it.coach or coach_follows) for it in read_persons(header.value)]
            coach_follows = is_coach_word(header.value)
    # The personal call of one who answers for the log is that person, and nobody else's call.
    owners = {home_call(it.call): it for it in named if it.call and home_call(it.call) != home_call(log.call)}
    for place, mention in enumerate(list(mentions)):
        owner = owners.get(home_call(mention.call))
        if owner and is_bare_call(mention):
            mentions[place] = combined(mention, owner)
        elif owner and len({owner.birth_year, mention.birth_year} - {None}) > 1 and not matched([owner], [mention]):
            mentions[place] = replace(mention, call="")
            mentions.append(owner)
    people = roster([*mentions, *_coaches_elsewhere(log)][:_MOST_PEOPLE], log.call)
    return _without_station(people, named, log.call)


def _without_station(people: list[Operator], named: list[Operator], station: str) -> list[Operator]:
    """Beside two personal calls the station's own is nobody, unless the name line has a person for it."""
    others = [it for it in people if not is_bare_call(it) or home_call(it.call) != home_call(station)]
    count = sum(not person.coach for person in others)
    return others if count >= max(2, sum(not person.coach for person in named)) else people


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
    """Regulations ask for the birth date beside the name, so a full date there wins."""
    if named.birth_date:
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
