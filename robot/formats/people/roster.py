"""One list of people from several lines, in which a person may stand more than once."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from robot.formats.model import Operator
from robot.formats.people.names import likeness, same_name, shares_a_word
from robot.radio.calls import home_call


def combined(person: Operator, other: Operator) -> Operator:
    """The person, with what only the other mention says."""
    same_year = person.birth_year in (None, other.birth_year)
    return Operator(
        person.name or other.name,
        person.birth_year or other.birth_year,
        person.birth_date or (other.birth_date if same_year else None),
        person.rank or other.rank,
        person.call or other.call,
        person.coach or other.coach,
        person.licence or other.licence,
    )


def is_bare_call(person: Operator) -> bool:
    return not (person.name or person.birth_year or person.rank)


def roster(mentions: Iterable[Operator], station: str) -> list[Operator]:
    """Each person once. A call alone is another person only if it can be nobody's who is described."""
    people: list[Operator] = []
    calls: dict[str, Operator] = {}
    for mention in mentions:
        if is_bare_call(mention):
            calls[home_call(mention.call)] = combined(calls.get(home_call(mention.call), mention), mention)
        else:
            _add_described(people, mention)
    spare = []
    for call, mention in calls.items():
        owner = next((place for place, person in enumerate(people) if home_call(person.call) == call), None)
        if owner is not None:
            people[owner] = combined(people[owner], mention)
        elif call:
            spare.append(mention)
    without_call = [place for place, person in enumerate(people) if home_call(person.call) in ("", home_call(station))]
    if people and (len(people) > 1 or people[0].call or len(spare) > 1):
        spare = [mention for mention in spare if home_call(mention.call) != home_call(station)]
    for place in without_call:
        fitting = next((mention for mention in spare if mention.coach <= people[place].coach), None)
        if fitting and (len(people) > 1 or not people[place].call):
            people[place] = combined(people[place], fitting)
            spare.remove(fitting)
    return people + spare


def _add_described(people: list[Operator], mention: Operator) -> None:
    for place, person in reversed(list(enumerate(people))):
        agrees = not (person.birth_year and mention.birth_year and person.birth_year != mention.birth_year)
        agrees = agrees and not (person.birth_date and mention.birth_date and person.birth_date != mention.birth_date)
        agrees = agrees and not (person.call and mention.call and home_call(person.call) != home_call(mention.call))
        if agrees and same_name(person.name, mention.name):
            # Who is listed both as an operator and as the coach did operate.
            both_roles = person.coach != mention.coach and bool(person.birth_year and mention.birth_year)
            merged = replace(combined(person, mention), name=max(person.name, mention.name, key=len))
            people[place] = replace(merged, coach=merged.coach and not both_roles)
            return
        runs_on = not mention.name and place == len(people) - 1 and not (person.birth_year and mention.birth_year)
        if agrees and runs_on:
            people[place] = combined(person, mention)
            return
    people.append(mention)


def matched(named: Sequence[Operator], people: Sequence[Operator]) -> dict[int, int]:
    """For each of the named who is among the people, their place there. The likest names are paired first."""
    pairs = []
    for index, one in enumerate(named):
        for place, person in enumerate(people):
            same_call = bool(one.call) and home_call(one.call) == home_call(person.call)
            merit = likeness(one.name, person.name) if one.name and person.name else float(same_call)
            if merit:
                pairs.append((-merit, one.birth_year != person.birth_year, index, place))
    places: dict[int, int] = {}
    for _, _, index, place in sorted(pairs):
        if index not in places and place not in places.values():
            places[index] = place
    return places


def unlisted(named: Sequence[Operator], people: Sequence[Operator]) -> list[Operator]:
    """Those named as operators who can be none of the people, however their names are spelt."""
    places = matched(named, people)
    free = [person for place, person in enumerate(people) if place not in places.values()]
    absent = []
    for index, one in enumerate(named):
        if index in places or one.coach or not one.name:
            continue
        alike = [it for it in free if shares_a_word(it.name, one.name)]
        unknown = [it for it in free if not it.name or it.name.isascii() != one.name.isascii()]
        if seats := alike or unknown:
            free.remove(seats[0])
        else:
            absent.append(one)
    return absent


def with_unnamed_as_coaches(people: Sequence[Operator], named: Sequence[Operator]) -> list[Operator]:
    """Where two or more are named as the operators, anyone further is the coach."""
    players = [person for person in named if not person.coach]
    if len(players) < 2:
        return list(people)
    places = matched(players, people)
    further = [place for place, person in enumerate(people) if place not in places.values() and not person.coach]
    # A name that is spelt otherwise in the two lines still takes a seat; the younger are likelier to hold it.
    further.sort(key=lambda place: -(people[place].birth_year or 0))
    coaches = [place for place in further[len(players) - len(places) :] if people[place].name]
    return [replace(person, coach=True) if place in coaches else person for place, person in enumerate(people)]
