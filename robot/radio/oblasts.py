"""Russian oblasts and federal districts, told from a call."""

import csv
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from robot.radio.calls import home_call, place_mark


class Oblast(NamedTuple):
    code: str
    name: str
    district: str  # today's federal district: the Crimean one of 2014-2016 is part of ЮФО
    blocks: tuple[str, ...] = ()


_POLAR = {"RI1AN": Oblast("AN", "Антарктида", ""), "RI1FJ": Oblast("FJ", "Земля Франца-Иосифа", "СЗФО")}
_OLD_CODES = {"CT": "ZK", "UO": "IR", "KJ": "KT", "SH": "YA", "JN": "YN", "JA": "YR"}
_REGULAR_CALL = re.compile(r"(R[A-Z]?|U[A-I]?)(\d)([A-Z])[A-Z]{0,2}")
_CODE = re.compile(r"(?<![^\W_])([A-Z]{2})(?:\d\d)?(?![^\W_])")
# A hyphen marks a district, but Komi has none with a number as high as the squares of central Russia.
_LOCATOR = re.compile(r"\b(?:[A-R]{2} ?\d\d|KO-[4-9]\d)(?:[A-X]{2}(?:\d\d)?| [A-X]{2})?\b")
_KINDS_OF_REGION = frozenset({"область", "обл", "край", "республика", "автономный", "автономная", "округ"})
_RUSSIAN_PREFIX = re.compile(r"R|U[A-I]|U[0-46-9]")
_KALININGRAD_PREFIX = re.compile(r"(?:RA|U[A-I])2")
_DISTRICT_OF_DIGIT = dict(
    zip("123467890", ("СЗФО", "СЗФО", "ЦФО", "ПФО", "ЮФО", "СКФО", "УФО", "СФО", "ДФО"), strict=True)
)
DISTRICTS = tuple(dict.fromkeys(_DISTRICT_OF_DIGIT.values()))


@cache
def oblasts() -> dict[str, Oblast]:
    with (Path(__file__).parent / "data" / "oblasts.csv").open(encoding="utf-8", newline="") as table:
        rows = [
            Oblast(row["code"], row["name"], row["district"], tuple(row["blocks"].split()))
            for row in csv.DictReader(table)
        ]
    return {oblast.code: oblast for oblast in (*rows, *_POLAR.values())}


@cache
def _codes_by_block() -> dict[str, str]:
    return {block: oblast.code for oblast in oblasts().values() for block in oblast.blocks}


def in_russia(call: str) -> bool:
    mark = place_mark(call)
    return _RUSSIAN_PREFIX.match(mark if mark and not mark.isdigit() else home_call(call)) is not None


@lru_cache(maxsize=1 << 16)
def oblast_of_call(call: str) -> str:
    """Empty where the call does not tell: a foreign, portable or special call, or a block that the table lacks."""
    if call[:5] in _POLAR:
        return _POLAR[call[:5]].code
    regular = _REGULAR_CALL.fullmatch(call.removesuffix("/QRP"))
    if not regular or not in_russia(call):
        return ""
    return "KA" if _KALININGRAD_PREFIX.match(call) else _codes_by_block().get(regular[2] + regular[3], "")


def oblast_of_location(location: str) -> str:
    """The oblast in a LOCATION such as SM, SM12 or SM-12; a locator names none."""
    found = re.fullmatch(r"([A-Z]{2})(?:-?\d\d)?", location.replace(" ", ""))
    code = _OLD_CODES.get(found[1], found[1]) if found else ""
    return code if code in oblasts() else ""


def oblasts_coded(text: str) -> set[str]:
    """The oblasts whose codes stand in Latin text, as SM or SM-12. KO64 may be a locator, and names none."""
    return {code for found in _CODE.findall(_LOCATOR.sub(" ", text)) if (code := oblast_of_location(found))}


def oblasts_named(text: str) -> set[str]:
    """The oblasts whose Russian names stand in the text, as in `Смоленская обл.`"""
    words = _name_words(text)
    return {code for code, oblast in oblasts().items() if (name := _name_words(oblast.name)) and name <= words}


def _name_words(text: str) -> set[str]:
    return set(re.findall(r"[а-я-]{3,}", text.lower().replace("ё", "е"))) - _KINDS_OF_REGION


def district_of(call: str, oblast: str) -> str:
    """The federal district, from the oblast or else from the call's digit; empty abroad."""
    if oblast:
        return oblasts()[oblast].district
    if not in_russia(call):
        return ""
    mark, home = place_mark(call), home_call(call)
    if mark in _DISTRICT_OF_DIGIT:
        return _DISTRICT_OF_DIGIT[mark]
    if at_home := oblast_of_call(home):
        return oblasts()[at_home].district
    regular = _REGULAR_CALL.fullmatch(home)
    return _DISTRICT_OF_DIGIT.get(regular[2], "") if regular else ""
