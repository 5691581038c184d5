"""Telling one-byte code pages apart, by how much the words look like a language under each."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import filterfalse, pairwise

from robot.radio.calls import fold
from robot.radio.modes import mode_named

_CYRILLIC_PAGES = ("cp1251", "koi8-u", "cp866")
# A code page and the accented letters of one language. Ties go to the earlier.
_LATIN_ALPHABETS = (
    ("cp1252", "åäöéüß"),
    ("cp1252", "æøåé"),
    ("cp1252", "àâçéèêëîïôùûìò"),
    ("cp1252", "áéíóúñãõçêâ"),
    ("cp1257", "ąčęėįšųūž"),
    ("cp1257", "āčēģīķļņšūž"),
    ("cp1257", "äöõüšž"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áčďéěíňóřšťúůýžľô"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1250", "čćđšž"),
)
CANDIDATES = (*_CYRILLIC_PAGES, *(page for page, _ in _LATIN_ALPHABETS))
# Where the words leave it open, the commonest pages win.
PRIORS = tuple({"cp1251": 1.0, "cp1252": 0.5}.get(page, 0.0) for page in CANDIDATES)

# Letter frequencies in percent, Russian and Ukrainian together.
_PERCENT = {
    **{"о": 10, "а": 8, "е": 7, "и": 7, "н": 6.5, "т": 5.5, "с": 5, "р": 5, "в": 5, "л": 4, "к": 3.5, "м": 3},
    **{"д": 3, "п": 2.8, "у": 2.8, "і": 2.5, "я": 2, "ь": 1.7, "г": 1.7, "з": 1.7, "б": 1.6, "ы": 1.5, "ч": 1.5},
    **{"й": 1.2, "х": 1, "ж": 0.9, "ш": 0.7, "ю": 0.7, "ц": 0.6, "щ": 0.4, "ф": 0.3, "э": 0.3, "ї": 0.3},
    **{"є": 0.3, "ё": 0.2, "ъ": 0.1, "ў": 0.1, "ґ": 0.03},
}
_LETTER_SCORE = {letter: math.log(percent) for letter, percent in _PERCENT.items()}
_PUNCTUATION = frozenset("\xa0№«»–—“”„’…°")
_NO_LETTER = -7.0
_ODD_SPELLING = -5.0

_WORD = re.compile(rb"[0-9A-Za-z/\x80-\xff]{1,40}")
_LINE_OF_CODES = re.compile(rb"\s{0,20}(?:QSO|X-QSO|CALLSIGN|CATEGORY|LOCATION|PCALL|PSECT|PWWLO|\d{6};)", re.I)
_LATIN_LETTER = re.compile("[A-Za-z]")
_DIGIT = re.compile(rb"\d")


@lru_cache(maxsize=1 << 10)
def line_scores(line: bytes) -> tuple[float, ...]:
    """How well the words that are not ASCII read under each candidate."""
    all_codes = _LINE_OF_CODES.match(line) is not None
    tag = line[:25].partition(b":")[0] if b":" in line[:25] else b""
    words = filterfalse(bytes.isascii, _WORD.findall(line))
    return total(_scores(word, all_codes or tag.startswith(word) or bool(_DIGIT.search(word))) for word in words)


def total(scores: Iterable[tuple[float, ...]]) -> tuple[float, ...]:
    return tuple(map(sum, zip(*scores, strict=True))) or (0.0,) * len(CANDIDATES)


@lru_cache(maxsize=1 << 13)
def _scores(word: bytes, is_code: bool) -> tuple[float, ...]:
    """`is_code` says that the word stands where a call, an exchange or a tag is due."""
    return (
        *(_as_cyrillic(word.decode(page, "replace"), is_code) for page in _CYRILLIC_PAGES),
        *(_as_latin(word.decode(page, "replace"), alphabet, is_code) for page, alphabet in _LATIN_ALPHABETS),
    )


def _as_cyrillic(word: str, is_code: bool) -> float:
    letters = [letter for letter in word if not letter.isascii() and letter not in _PUNCTUATION]
    if is_code and fold(word).isascii():
        return sum(4.0 if letter.isupper() else 2.5 for letter in letters)
    if word.lower() == "б/р" or mode_named(word):
        return 4.0 * len(letters)
    score = sum(_LETTER_SCORE.get(letter.lower(), _NO_LETTER) for letter in letters)
    if letters and _LATIN_LETTER.search(word):
        score += _ODD_SPELLING * min(len(letters), len(_LATIN_LETTER.findall(word)))
    return score + _shape_score(word)


def _as_latin(word: str, alphabet: str, is_code: bool) -> float:
    letters = [letter for letter in word.lower() if not letter.isascii() and letter not in _PUNCTUATION]
    if not _LATIN_LETTER.search(word):
        return -3.0 * len(letters)
    if is_code and letters == ["ø"]:  # a slashed zero
        return 4.0
    score = sum(1.0 if letter in alphabet else -2.0 if letter.isalpha() else _NO_LETTER for letter in letters)
    if len(letters) > 2 * len(_LATIN_LETTER.findall(word)):
        score -= 3.0 * len(letters)
    return score + _shape_score(word)


def _shape_score(word: str) -> float:
    """Against a capital after a small letter, and a sign in the middle of a word."""
    capitals = sum(first.islower() and second.isupper() for first, second in pairwise(word))
    return _ODD_SPELLING * (capitals + sum(sign in "№«»°…" for sign in word[1:-1]))
