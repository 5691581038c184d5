"""The values that a trait or a field can have."""

import re
from collections.abc import Collection
from fnmatch import fnmatchcase
from pathlib import Path
from string import ascii_uppercase, digits

from robot.radio.calls import plain_code
from robot.radio.countries import CONTINENTS
from robot.radio.country_files import entities_in, packaged_file, read_table
from robot.radio.oblasts import DISTRICTS, oblasts
from robot.rules.language.stations import cases_of
from robot.rules.language.values import Value
from robot.rules.language.vocabulary import Ref
from robot.rules.schema import Contest, Field
from robot.rules.shapes import is_code, is_free, is_valid
from robot.rules.terms import countries, period

_PLACE_SHAPES = {"locator": ("??##", "??##??"), "square": ("??##",), "locator-field": ("??",)}
_MARKS = {"#": digits, "?": ascii_uppercase}
_SHORTEST_CALL = 3


def has_tours(contest: Contest) -> bool:
    return bool(
        contest.tour_minutes or len(contest.periods) > 1 or any(it.tour_minutes for it in contest.periods.values())
    )


def every_value(ref: Ref, contest: Contest) -> Collection[str] | None:
    """None unless they can be listed. The unknown value is not among them."""
    if ref.kind == "defined":
        cases = cases_of(contest, ref.name)
        if all(case.groups or not case.of for case in cases):
            return [value for case in cases for value in case.groups or [str(case.value)]]
    if ref.kind not in ("call", "qso", "category"):
        return None
    if ref.name in ("country", "wae-country"):
        return [name for names in countries(contest).with_wae.spellings.values() for name in names]
    if ref.name == "oblast":
        return oblasts()
    if ref.name == "tour" and not contest.periods:
        minutes = len(period(contest))
        return _numbers(1, len(range(0, minutes, contest.tour_minutes or minutes)))
    known: dict[str, Collection[str]] = {
        "band": contest.bands,
        "mode": contest.modes,
        "period": contest.periods,
        "category": contest.categories,
        "continent": CONTINENTS,
        "federal-district": DISTRICTS,
        "cq-zone": _numbers(1, 40),
        "itu-zone": _numbers(1, 90),
        "call-area": _numbers(0, 9),
        "hour": _numbers(0, 23),
    }
    return known.get(ref.name) or None


def continents_by_country(contest: Contest) -> dict[str, set[str]]:
    """A country may lie on two."""
    names = countries(contest).names
    path = Path(contest.country_file) if contest.country_file else packaged_file()
    continents: dict[str, set[str]] = {}
    for entity in entities_in(read_table(path)):
        lying_on = continents.setdefault(names.get(entity.dxcc, entity.name), set())
        lying_on.update([entity.continent, *re.findall(r"\{(\w+)\}", entity.prefixes)])
    return continents


def _numbers(first: int, last: int) -> list[str]:
    return [str(number) for number in range(first, last + 1)]


def listed_codes(field: Field) -> list[str]:
    return [*field.values, *(code for codes in field.values_by_country.values() for code in codes)]


def can_match(value: Value, ref: Ref, contest: Contest) -> bool:
    if value.members:
        wanted = value.members.wanted
        return not wanted or any(can_match(it, ref, contest) for it in wanted)
    if value.kind == "keyword":
        return True
    if (known := every_value(ref, contest)) is not None:
        return any(map(value.fits, known))
    if ref.kind == "field":
        return _field_can_match(value, contest.fields[ref.name])
    if ref.kind == "place" and ref.name in _PLACE_SHAPES:
        return any(_shape_can_match(value, shape) for shape in _PLACE_SHAPES[ref.name])
    if ref.kind == "call" and ref.name in ("call", "station") and value.kind == "word":
        return len(value.text) >= _SHORTEST_CALL
    return True


def _field_can_match(value: Value, field: Field) -> bool:
    if field.kind == "locator":
        return any(_shape_can_match(value, shape) for shape in _PLACE_SHAPES["locator"])
    if field.kind in ("report", "call"):
        return True
    if field.kind != "code" and any(_shape_can_match(value, "#" * size) for size in range(1, 10)):
        return True
    if not field.kind.endswith("code"):
        return False
    if codes := listed_codes(field):
        return any(map(value.fits, codes))
    if value.kind == "word" and not value.text.isdigit():
        return is_code(field, plain_code(value.text)) or is_valid(field, plain_code(value.text))
    return is_free(field) or bool(field.pattern) or _shape_can_match(value, field.shape)


def _shape_can_match(value: Value, shape: str) -> bool:
    """Whether some text of that shape fits the value."""
    places = [_MARKS.get(mark, mark) for mark in shape]
    is_number = all(place.isdigit() for place in places)
    if value.kind == "range" or (value.text.isdigit() and is_number):
        return is_number
    reached = {0}  # how many of the shape's places the pattern so far may cover
    for mark in re.findall(r"\[[^\]]+\]|.", plain_code(value.text) if "[" not in value.text else value.text.upper()):
        if mark == "*":
            reached = set(range(min(reached, default=len(places) + 1), len(places) + 1))
        elif mark not in "- ":
            wanted = f"[{_MARKS[mark]}]" if mark in _MARKS else mark
            fitting = [at for at, place in enumerate(places) if any(fnmatchcase(it, wanted) for it in place)]
            reached = {at + 1 for at in reached.intersection(fitting)}
    return len(places) in reached


def needs_any_of(pattern: str, marks: str) -> bool:
    """Whether a regular expression plainly demands a character from the class `marks`, such as `a-z`."""
    if re.search(r"\(\?[a-zA-Z!<=#]|\)[?*{]|\\[xuUN]", pattern):
        return False
    demanded = re.sub(r"(?:\\.|\[[^\]]*\]|[^\\])(?:[?*]|\{0?,\d*\})|\\.", "_", pattern)
    demanded = re.sub(r"\[[a-z-]+\]", "a", demanded)
    demanded = re.sub(r"\[[^\]]*\]|\{[^}]*\}", "_", demanded)
    if "(" in demanded and "|" in demanded:
        while (outside := re.sub(r"\([^()]*\)", "_", demanded)) != demanded:
            demanded = outside
    return all(re.search(f"[{marks}]", branch) for branch in demanded.split("|"))
