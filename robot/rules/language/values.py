"""What a condition or a table asks of one value: a word, a pattern, a range, or none of some."""

import math
import re
from fnmatch import fnmatchcase
from typing import Literal, NamedTuple

from robot.radio.calls import fold, plain_code
from robot.rules.language.vocabulary import Ref, RuleError, Vocabulary, find_name
from robot.rules.toml_file import suggestion

_NUMBER = r"-?[0-9]{1,12}(?:\.[0-9]{1,12})?"
_IS_NUMBER = re.compile(_NUMBER)
_RANGE = re.compile(rf"({_NUMBER})? *(?:\.\.\.?|…) *({_NUMBER})?|([0-9]{{1,12}}) *[-–] *([0-9]{{1,12}})")
_OUTSIDE_BRACKETS = re.compile(r"[- ](?![^\[]*\])")
_KEYWORDS = ("any", "none", "number", "code")


def as_number(text: str) -> float | None:
    return float(text) if _IS_NUMBER.fullmatch(text) else None


def _compared(text: str) -> str | float:
    """05 is 5, and eu-005 is EU005."""
    number = as_number(text)
    return plain_code(text) if number is None else number


class Value(NamedTuple):
    kind: Literal["word", "pattern", "range", "keyword", "list"]
    text: str  # as written
    words: frozenset[str | float] = frozenset()
    low: float = -math.inf
    high: float = math.inf
    members: "Values | None" = None

    def fits(self, value: str) -> bool:
        if self.kind == "word":
            return _compared(value) in self.words
        if self.members:
            return self.members.fit(value)
        if self.kind == "pattern":
            shape = _OUTSIDE_BRACKETS.sub("", fold(self.text)).replace("?", "[A-ZА-Я]").replace("#", "[0-9]")
            return bool(value) and fnmatchcase(plain_code(value), shape)
        number = as_number(value)
        if self.kind == "range":
            return number is not None and self.low <= number <= self.high
        is_number = number is not None
        return {"any": bool(value), "none": not value, "number": is_number}.get(self.text, bool(value) > is_number)


class Values(NamedTuple):
    wanted: tuple[Value, ...]  # any of these; whatever, if there are none
    unwanted: tuple[Value, ...] = ()
    several: bool = False  # the trait may hold several values, parted by spaces

    def fit(self, value: str) -> bool:
        parts = (value.split() or [""]) if self.several else [value]
        if any(it.fits(part) for it in self.unwanted for part in parts):
            return False
        return not self.wanted or any(it.fits(part) for it in self.wanted for part in parts)


def word(text: str, *meanings: str) -> Value:
    return Value("word", text, frozenset(map(_compared, meanings or [text])))


def word_or_pattern(text: str) -> Value:
    return Value("pattern", text) if re.search(r"[*?#\[]", text) else word(text)


def written_values(written: object) -> list[str]:
    """One value or a list of them, as texts."""
    items = list(written) if isinstance(written, list | tuple) else [written]
    if not items:
        raise RuleError("the list of values must not be empty")
    for item in items:
        if isinstance(item, bool) or not isinstance(item, str | int | float) or item == "":
            raise RuleError(f'expected a value such as "EU", "not EU", "1..7", "any" or "none", not `{item}`')
    return [" ".join(str(item).split()) for item in items]


def without_not(text: str) -> tuple[bool, str]:
    is_negated = text.lower().startswith("not ")
    return is_negated, text[4:] if is_negated else text


def read_values(written: object, ref: Ref, vocabulary: Vocabulary, in_list: bool = False) -> Values:
    wanted: list[Value] = []
    unwanted: list[Value] = []
    for item in written_values(written):
        is_negated, text = without_not(item)
        (unwanted if is_negated else wanted).append(_read_value(text, ref, vocabulary, in_list))
    several = (ref.kind, ref.name) == ("call", "suffix") or vocabulary.holds_several(ref)
    return Values(tuple(wanted), tuple(unwanted), several)


def _read_value(text: str, ref: Ref, vocabulary: Vocabulary, in_list: bool) -> Value:
    lists = vocabulary.contest.lists
    if text in _KEYWORDS:
        return Value("keyword", text)
    if text.startswith("in "):
        name = find_name(text[3:], lists)
        if in_list:
            raise RuleError(f"`{text}`: a list cannot hold another list")
        if name is None:
            raise RuleError(f"`{text[3:]}` is not among the `lists`. {suggestion(text[3:], lists)}")
        return Value("list", name, members=read_values(lists[name], ref, vocabulary, in_list=True))
    if text in lists and not in_list:
        raise RuleError(f'`{text}` is the name of a list: write "in {text}"')
    if re.match("[<>=!≤≥≠]", text):
        raise RuleError(f'`{text}`: write "5.." for 5 or more, "..5" for 5 or less, and "not 5" for any other')
    if (found := _RANGE.fullmatch(text)) and any(found.groups()):
        low, high = float(found[1] or found[3] or "-inf"), float(found[2] or found[4] or "inf")
        if not vocabulary.is_numeric(ref):
            raise RuleError(f"`{text}` is a range, but `{ref.name}` is not a number. List its values in [ ]")
        if low > high:
            raise RuleError(f"`{text}`: the smaller number comes first")
        return Value("range", text, low=low, high=high)
    if ".." in text:
        raise RuleError(f'`{text}`: a range is of numbers, as in "1..7". For letters, write "[A-F]"')
    if (value := word_or_pattern(text)).kind == "pattern":
        return value
    try:
        meanings = vocabulary.meanings(ref, text)
    except RuleError:
        if "," not in text:
            raise
        meanings = ()
    if not meanings or ("," in text and ref.kind != "header" and "country" not in ref.name):
        raise RuleError(f'`{text}`: write several values as a list, as in ["A", "B"]')
    return word(text, *meanings)
