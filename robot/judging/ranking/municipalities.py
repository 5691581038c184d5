"""The place that a CLUB line names, however it is spelt."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

from robot.lazy import lazy_pattern

Kind = Literal["town", "district", ""]

_CYRILLIC_TWINS = str.maketrans("ABEKMHOPCTXYËЁЙ", "АВЕКМНОРСТХУЕЕИ")
_PARTS = lazy_pattern(r"[,;()]|\s[-–—/]\s")
_SHORT_DISTRICT = lazy_pattern(r"\bР\s?[-–/.]\s?О?Н[АУЕ]?\b")
_LONG_TOWN = lazy_pattern(r"\bГОРОДСКО(?:И|ГО|МУ|М) ОКРУГ[АУЕ]?\b|\bГ\. ?О\.|\bСТ-Ц[АЫЕУ]\b|\bГ-К\b")
_BRANCHES = (
    (re.compile(r"\b(\w+)(?:ОЕ|АЯ|ИИ) РАИОНН(?:ОЕ|АЯ|ЫИ)\b"), r"\1ИИ РАИОН"),
    (re.compile(r"\b(\w+СК)(?:ОЕ|АЯ) ГОРОДСК(?:ОЕ|АЯ)\b"), r"Г \1"),
    (re.compile(r"\bС\. ?Р\. ?Р\b"), "СРР"),
)
_TOWN = frozenset(
    {"Г", "R", "ГО", "ГОР", "ГОРОД", "ГОРОДА", "ГОРОДУ", "ГОРОДЕ", "ПГТ", "СЕЛО", "СЕЛА", "МІСТО", "МІСТА"}
)
_TOWN |= {"СТ", "СТАНИЦА", "СТАНИЦЫ", "СТАНИЦЕ", "ПОС", "ПОСЕЛОК", "ПОСЕЛКА", "ПОСЕЛКУ", "ПОСЕЛКЕ"}
_DISTRICT = frozenset({"РАИОН", "РАИОНА", "РАИОНУ", "РАИОНЕ", "РАИОНОМ", "РН", "МР", "ОКРУГ", "ОКРУГА", "ОКРУГУ"})
_FILLER = lazy_pattern(r"МО|МУНИЦИПАЛЬН\w*|ОБРАЗОВАНИ\w|КУРОРТ[АУЕ]?|ГЕРО[ИЯЮ]")
# Words of a body that has a branch everywhere. СРР in Latin letters has been folded by now, and SRR has not.
_BODY = lazy_pattern(
    r"МЕСТН\w+|РЕГИОНАЛЬН\w+|РАИОНН\w+|ГОРОДСК(?:ОЕ|АЯ)|ПЕРВИЧН\w+|ОБЩЕРОССИИСК\w+|ОБЩЕСТВЕНН\w+|ОТДЕЛЕНИ\w|ОТД|"
    r"ОРГАНИЗАЦИ\w|ФИЛИАЛ|СОЮЗА?|РАДИОЛЮБИТЕЛЕИ|РОССИИ|СРР|SRR|ДОСААФ|DОSААF|РОСТО|РО|ООО|ЧЛЕН|КОМАНДА|СБОРНАЯ|ПО|В|ПРИ"
)
_REGION = frozenset({"КРАИ", "КРАЯ", "КРАЮ", "КРАЕ", "ОБЛ", "ОБЛАСТЬ", "ОБЛАСТИ", "РОССИЯ", "РФ"})
_CLUB = lazy_pattern(r"\w*КЛУБ|РК|ШКОЛА|СОШ|ДОСААФ|СЮТ|СТК|ДЮСШ|ЦДТ")
_BOROUGH = lazy_pattern(r"(?:ЦЕНТРАЛЬН|ЗАПАДН|ВОСТОЧН|СЕВЕРН|ЮЖН)ЫИ|ВНУТРИГОРОДСКОИ")
_NO_NAME = frozenset({"", "НЕТ", "ЛИЧНО", "ЛИЧНЫИ", "БЕЗ КЛУБА", "Б К", "NО", "NОNЕ", "N А"})
_ADJECTIVE_ENDING = lazy_pattern(r"(?<=\w\w)(?:ИИ|ЫИ|ОИ|АЯ|[ОЕ]ГО|[ОЕ]МУ|[ОЕ]М)$")
_NOUN_ENDING = lazy_pattern(r"(?<=\w{3})[АУЕЫИЯЮЬ]$")


class Place(NamedTuple):
    name: str
    kind: Kind  # empty where the text does not say


@lru_cache(maxsize=4096)
def place_named(club: str) -> Place | None:
    """None if the text names nothing. Of `г. Примерск, радиоклуб «Волна»`, in either order, the town is taken."""
    text = unicodedata.normalize("NFKC", club).upper().translate(_CYRILLIC_TWINS)
    text = "".join(letter for letter in text if unicodedata.category(letter) not in ("Cf", "Mn"))
    text = _LONG_TOWN.sub(" Г ", _SHORT_DISTRICT.sub(" РАИОН ", " ".join(text.split())))
    for pattern, written in _BRANCHES:
        text = pattern.sub(written, text)
    parts = [_without_region(re.findall(r"[^\W_]+", part)) for part in _PARTS.split(text)]
    towns = [words for words in parts if not _is_borough(words)]
    if any(_place(words) and not any(map(_CLUB.fullmatch, words)) for words in towns):
        parts = towns
    parts.sort(key=lambda words: bool(words and _CLUB.fullmatch(words[0])))
    places = [place for words in parts if (place := _place(words))]
    return next((place for place in places if place.kind), places[0] if places else None)


def settled(place: Place, others: set[Place]) -> Place:
    """A bare name is the town's; but `Степной` is `Степной район` if nobody knows a town of that name."""
    if place.kind:
        return place
    town, district = Place(place.name, "town"), Place(place.name, "district")
    is_adjective = place.name.endswith("-")
    return district if is_adjective and district in others and town not in others else town


def _is_borough(words: list[str]) -> bool:
    """A part of a town, if a town is named beside it: `Западный округ`, `Центральный район`."""
    if _DISTRICT.isdisjoint(words) or not _TOWN.isdisjoint(words) or any(map(_FILLER.fullmatch, words)):
        return False
    return "ОКРУГ" in words or any(map(_BOROUGH.fullmatch, words))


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
    elif any(_CLUB.fullmatch(word) or word in ("РАИОНА", "РАИОНУ", "РАИОНЕ") for word in words):
        words = _district_among(words) or words
    own = [word for word in words if not _BODY.fullmatch(word) and not _FILLER.fullmatch(word)]
    name = [word for word in own if word not in marks] or own
    beyond_club = [word for word in name if not _CLUB.fullmatch(word)]
    is_numbered_club = beyond_club != name and all(map(str.isdecimal, beyond_club))
    if " ".join(words) in _NO_NAME or not name or is_numbered_club:
        return None
    kind: Kind = "district" if not _DISTRICT.isdisjoint(words) else "" if _TOWN.isdisjoint(words) else "town"
    return Place(" ".join(map(_stem, name)), kind)


def _district_among(words: list[str]) -> list[str]:
    """The last two words of `радиоклуб Волна Степного района`; three, for `Усть-Степного` or `Северо-Степного`."""
    words = [word for word in words if not _FILLER.fullmatch(word)]
    at = next((at for at, word in enumerate(words) if word in _DISTRICT), 0)
    if not at or not _ADJECTIVE_ENDING.search(words[at - 1]):
        return []
    is_compound = at > 1 and re.fullmatch(r"УСТЬ|\w+[КРНГД]О", words[at - 2]) is not None
    return words[at - 1 - is_compound : at + 1]


def _stem(word: str) -> str:
    """The same in every grammatical case. An adjective's ends in a hyphen, so that Примерск is not Примерский."""
    return _NOUN_ENDING.sub("", _ADJECTIVE_ENDING.sub("-", word))
