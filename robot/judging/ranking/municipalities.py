"""The place that a CLUB line names, however it is spelt."""

import re
import unicodedata
from typing import Literal, NamedTuple

Kind = Literal["town", "district", ""]

_CYRILLIC_TWINS = str.maketrans("ABEKMHOPCTXYËЁЙ", "АВЕКМНОРСТХУЕЕИ")
_PARTS = re.compile(r"[,;()]|\s[-–—/]\s")
_SHORT_DISTRICT = re.compile(r"\bР\s?[-–/.]\s?О?Н[АУЕ]?\b")
_LONG_TOWN = re.compile(r"\bГОРОДСКО(?:И|ГО) ОКРУГА?\b|\bГ\. ?О\.|\bСТ-ЦА\b|\bГ-К\b")
_TOWN = frozenset({"Г", "R", "ГО", "ГОР", "ГОРОД", "ГОРОДА", "СТ", "СТАНИЦА", "ПОС", "ПОСЕЛОК", "ПГТ", "СЕЛО", "МІСТО"})
_DISTRICT = frozenset({"РАИОН", "РАИОНА", "РАИОНУ", "РАИОНЕ", "РН", "МР", "ОКРУГ"})
_FILLER = re.compile(r"МО|МУНИЦИПАЛЬН\w*|ОБРАЗОВАНИ\w|КУРОРТА?|ГЕРО[ИЯ]")
_REGION = frozenset({"КРАИ", "КРАЯ", "ОБЛ", "ОБЛАСТЬ", "ОБЛАСТИ", "РОССИЯ", "РФ"})
_CLUB = re.compile(r"\w*КЛУБ|РК|ШКОЛА|СОШ|ДОСААФ|СЮТ")
_NO_NAME = frozenset({"", "НЕТ", "ЛИЧНО", "ЛИЧНЫИ", "БЕЗ КЛУБА", "Б К", "NО", "NОNЕ", "N А"})
_ADJECTIVE_ENDING = re.compile(r"(?<=\w\w)(?:ИИ|ЫИ|ОИ|ОГО|ОМУ|ОМ)$")


class Place(NamedTuple):
    name: str
    kind: Kind  # empty where the text does not say


def place_named(club: str) -> Place | None:
    """None if the text names nothing. Of `г. Примерск, радиоклуб «Волна»`, in either order, the town is taken."""
    text = unicodedata.normalize("NFKC", club).upper().translate(_CYRILLIC_TWINS)
    text = "".join(letter for letter in text if unicodedata.category(letter) not in ("Cf", "Mn"))
    text = _LONG_TOWN.sub(" Г ", _SHORT_DISTRICT.sub(" РАИОН ", " ".join(text.split())))
    parts = [_without_region(re.findall(r"[^\W_]+", part)) for part in _PARTS.split(text)]
    parts.sort(key=lambda words: bool(words and _CLUB.fullmatch(words[0])))
    places = [place for words in parts if (place := _place(words))]
    return next((place for place in places if place.kind), places[0] if places else None)


def settled(place: Place, others: set[Place]) -> Place:
    """A bare name is the town's; but `Степной` is `Степной район` if nobody knows a town of that name."""
    if place.kind:
        return place
    town, district = Place(place.name, "town"), Place(_stem(place.name), "district")
    is_adjective = district.name != place.name
    return district if is_adjective and district in others and town not in others else town


def _without_region(words: list[str]) -> list[str]:
    """Drops the like of `Краснодарский край`, which every municipality shares."""
    following = [*words[1:], ""]
    return [word for word, then in zip(words, following, strict=False) if _REGION.isdisjoint((word, then))]


def _place(words: list[str]) -> Place | None:
    marks = _TOWN | _DISTRICT
    club_at = next((at for at, word in enumerate(words) if _CLUB.fullmatch(word)), 0)
    town_at = next((at for at, word in enumerate(words) if word in _TOWN), 0)
    if _CLUB.fullmatch(words[club_at] if words else "") and club_at < town_at < len(words) - 1:
        words = words[town_at:]
    elif not marks.isdisjoint(words[:club_at]):
        words = words[:club_at]
    name = " ".join(word for word in words if word not in marks and not _FILLER.fullmatch(word))
    name = name or " ".join(words)
    if name in _NO_NAME:
        return None
    if not _DISTRICT.isdisjoint(words):
        return Place(_stem(name), "district")
    return Place(name, "" if _TOWN.isdisjoint(words) else "town")


def _stem(name: str) -> str:
    return _ADJECTIVE_ENDING.sub("-", name)
