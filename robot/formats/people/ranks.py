"""Sports ranks and licence classes, in figures, letters or words: the East Slavic languages and English."""

import re

from robot.lazy import lazy_pattern
from robot.memo import Memo
from robot.radio.calls import fold

NO_RANK = "б/р"
_PUNCTUATION = re.compile(r"[\W_]")
# A phrase is matched by its letters alone, so dots, hyphens, spaces and Latin look-alikes make no difference.
LETTERS = Memo[str, str](lambda text: _PUNCTUATION.sub("", fold(text.replace("ё", "е").replace("Ё", "Е"))))

_STATE = (
    "(?:OF)?(?:СССР|СРСР|РСФСР|УССР|УРСР|БССР|РФ|РБ|РК|РОСС?И[ИЯ]|РОСІЇ|РАСІІ|РОССИЙСКОЙФЕДЕРАЦИИ|УКРАИН[ЫА]|УКРАЇН[ИА]|"
    "(?:РЕСП(?:УБЛИКИ|УБЛІКИ)?|РЭСП(?:УБЛІКІ)?)?(?:БЕЛ[АО]РУСС?(?:Ь|ИИ?|І)|БІЛОРУС[ЬІ]|КАЗАХСТАН[АУ]?|МОЛДОВ[АЫИ])|"
    "USSR|SSSR|RUSSIA|ROSSII|UKRAINE)"
)
_DISCIPLINE = "(?:ПО|ПА|З|ІЗ)РАД[ИІЫ][ОЕ](?:СПОРТ[УЕАЦ]Е?|СВЯЗИ|ЗВЯЗКУ|СУВЯЗІ)(?:НАУ?К[ВХ])?"
_WHERE = f"(?:{_STATE}|{_DISCIPLINE})*"
_MASTER = "(?:(?:МАСТ(?:ЕР[АЫ]?)?|МАЙСТ(?:ЕР|АР|Р[ИЫАІ])?|MASTERA?(?:OF)?)(?:СП(?:ОРТ[АУ]?)?|SPORT[SA]?)?|МСПОРТ[АУ])"
_ANY_MASTER = f"(?:{_MASTER}|М[СS][УР]?){_WHERE}"
_INTERNATIONAL = (
    "(?:МК|IC|(?:МЕЖД(?:УНАР(?:ОДНОГО)?)?|МІЖН(?:АР(?:ОДНОГО|ОДНАГА)?)?|(?:OF)?INTERNATIONAL)"
    "(?:КЛ(?:АСС?[АУ])?|CLASS)?)"
)
_GRADE = "(?:Р(?:[АО]ЗР(?:[ЯА]Д[АУ]?)?|[АО]З|Д)?|RANK|RAZR(?:[YJI]AD)?|R)"
_TITLES = {
    NO_RANK: f"БР|BR|(?:БЕЗ|Б|НЕТ|НЕМАЄ?|НЯМА|NO|BEZ|НЕИМЕЮ|НЕМАЮ)(?:СПОРТ(?:ИВНОГО|ЫЎНАГА)?)?{_GRADE}А?|"
    f"{_GRADE}(?:НЕТ|НЕИМЕЮ|НЕМАЄ?|НЕМАЮ|НЯМА)|БЕЗРАЗРЯДНИК|НЕИМЕЮ|НЕМАЮ|UNRANKED",
    "КМС": f"(?:К|C|КАНД(?:[ИЫ]ДАТ)?[ВУЎ]?|CANDIDATE(?:FOR)?|KANDIDATV?){_ANY_MASTER}",
    "МС": _ANY_MASTER,
    "МСМК": f"{_ANY_MASTER}{_INTERNATIONAL}[УР]?{_WHERE}|INTERNATIONAL{_ANY_MASTER}",
    "ЗМС": f"(?:З|Z|H|ЗАСЛ(?:УЖ(?:[ЕА]НН?(?:ЫЙ|ИЙ|Ы))?)?|HONOU?RED|MERITED){_ANY_MASTER}",
    # An honour, which does not make its holder this station's coach.
    "ЗТ": f"ЗТ[РУ]|(?:ЗТ|ЗАСЛ(?:УЖ[ЕА]НН?(?:ЫЙ|ИЙ|Ы))?ТР[ЕЭ]НЕР){_WHERE}",
}
_ENDING = "(?:ЫЙ|ИЙ|ОЙ|Й|Ы|ГО|ОГО|АЯ|ЬЯ|Я|А|ST|ND|RD|TH)?"
_ORDINALS = {
    "1": f"(?:1|I|ПЕРВ|ПЕРШ|FIRST){_ENDING}",
    "2": f"(?:2І?|II|ВТОР|ДРУГІ?|SECOND){_ENDING}",
    "3": f"(?:3І?|III|ТРЕТ(?:ЬЕ|І)?|ТРЭЦІ?|THIRD){_ENDING}",
    "4": f"(?:4|IV|ЧЕТВЕРТ|FOURTH){_ENDING}",
}
_YOUTH = "(?:Ю|ЮН|ЮНОШ(?:ЕСКИЙ)?|ЮНАЦ(?:ЬКИЙ|КІ)?|JUNIOR|YOUTH)"
_ADULT = "(?:ВЗР(?:ОСЛЫЙ)?|ДОРОСЛИЙ|ДАРОСЛЫ|СП(?:ОРТ(?:ИВНЫЙ|ИВНИЙ|ЫЎНЫ)?)?)*"
_CLASS = "(?:КАТ(?:ЕГ(?:ОРИ[ЯИ]|ОРІ[ЯЇ])?|ЭГОРЫЯ)?|КЛ(?:АСС?)?|CAT(?:EGORY)?|CLASS)(?:РАДИОСТАНЦИИ|РАДІОСТАНЦІЇ|РС)?"


def _namer(patterns: dict[str, str], signs: dict[str, str]) -> Memo[str, str]:
    """From a phrase's letters to the name of the first pattern that they match, or to nothing.

    A long pattern is slow to compile, so it waits for a phrase with its sign, which all that it matches must contain.
    """
    tests = [(name, lazy_pattern(fold(signs.get(name, ""))), lazy_pattern(fold(it))) for name, it in patterns.items()]

    def name_of(letters: str) -> str:
        for name, sign, pattern in tests:
            if sign.search(letters) and pattern.fullmatch(letters):
                return name
        return ""

    return Memo(name_of)


def _graded(number: str) -> dict[str, str]:
    ordinal = _ORDINALS[number]
    adult = f"{ordinal}{_ADULT}(?:{_GRADE}(?:НИК)?{_ADULT}{_WHERE})?|{_ADULT}{_GRADE}{ordinal}{_ADULT}"
    youth = f"{ordinal}{_ADULT}{_YOUTH}{_ADULT}{_GRADE}?|{ordinal}{_GRADE}{_YOUTH}|{_GRADE}{ordinal}{_YOUTH}"
    return {number: adult, f"{number}ю": f"{youth}|{_YOUTH}{_GRADE}?{ordinal}{_GRADE}?"}


_MASTER_SIGN = "(?:МА[СSЙ]|М[СS])"
_ADULT_SIGN = "(?:$|ВЗР|Д[ОА]Р|СП)"
_RANK_SIGNS = {
    "КМС": f"^[КС].*{_MASTER_SIGN}",
    "МС": f"^{_MASTER_SIGN}",
    "МСМК": f"^{_MASTER_SIGN}.*(?:МК|IC|МЕЖД|МІЖН|INTER)|^INTER",
    "ЗМС": f"^[ЗZHM].*{_MASTER_SIGN}",
    "ЗТ": "^З(?:Т|АСЛ)",
    **{name: rf"^{it}(?:$|[ВДСРR])|^[ВДСРR]\D*{it}{_ADULT_SIGN}" for name, it in _ORDINALS.items()},
    **{f"{number}ю": "Ю|JUNIOR|YOUTH" for number in _ORDINALS},
}
_RANK_PATTERNS = _TITLES | _graded("1") | _graded("2") | _graded("3")
_CLASSES = _ORDINALS | {"A": "A", "B": "B", "C": "C"}
_LICENCE_SIGNS = dict.fromkeys(_CLASSES, r"КАТ|КЛ|CAT|CLASS|^[1-4ABCFISВДПТЧ]\D*К$")
_LICENCE_PATTERNS = {name: f"{it}(?:{_CLASS}|К)|{_CLASS}{it}" for name, it in _CLASSES.items()}
_LICENCE_PATTERNS |= {"CEPT": "CEPT", "Extra": "EXTRA|ЭКСТРА", "высшая": f"(?:ВЫСШАЯ|ВИЩА){_CLASS}?"}
_RANKS = _namer(_RANK_PATTERNS, _RANK_SIGNS)
_RANKS.update({LETTERS[name]: name for name in _RANK_PATTERNS})  # most logs write just these, and need no pattern
_LICENCES = _namer(_LICENCE_PATTERNS, _LICENCE_SIGNS)
_BARE_ORDINALS = _namer(_ORDINALS, {})
_RANK_STEM = re.compile(fold("МАСТЕР|МАЙСТ|Р[АО]ЗР|СПОРТ|КАНД"))


def rank_named(text: str) -> str:
    """A sports rank under its one name; empty if the text names none."""
    return _RANKS[LETTERS[text]]


def licence_named(text: str) -> str:
    """The class in `1 кат.` or `class A`; empty if the text names none."""
    return _LICENCES[LETTERS[text]]


def bare_ordinal(text: str) -> str:
    """The figure for `2`, `II` or `второй`, which alone may be a rank, a licence class or a house."""
    return _BARE_ORDINALS[LETTERS[text]]


def speaks_of_rank(text: str) -> bool:
    return _RANK_STEM.search(LETTERS[text]) is not None
