"""An exchange as written, turned into values that compare."""

import re
from collections.abc import Mapping
from functools import partial
from itertools import pairwise
from operator import getitem

from robot.memo import Memo
from robot.radio.locators import is_locator
from robot.rules.schema import Contest, Field
from robot.rules.terms import has_shape

# One value a field, empty where the field is missing or ignored.
Exchange = tuple[str, ...]

_CUT_DIGITS = str.maketrans("TAN", "019")
_REPORT = re.compile(r"[1-5][1-9N][1-9NAS]?")
_GLUED_REPORT = re.compile(r"([1-5][1-9N][1-9N]?)([A-Z].*)")
_LEADING_DIGITS = re.compile(r"([0-9]+)(.*)")
_SEPARATOR = re.compile(r"[\s/,]+|(?<=[0-9])-")
_LONGEST_NUMBER = 9
_ODD = " "  # no value holds a space


class ExchangeReader:
    def __init__(self, contest: Contest) -> None:
        self.names = contest.exchange
        self.fields = [contest.fields[name] for name in contest.exchange]
        self._cut_numbers = contest.cross_check.cut_numbers
        self._by_voice = {voice: Memo(partial(self.read, voice=voice)) for voice in (False, True)}
        self._plain_words = [Memo(partial(self._plain_value, field)) for field in self.fields]
        self._ignored = [index for index, field in enumerate(self.fields) if field.ignored]
        self.faulty_fields = Memo(self._faulty_fields)

    def in_mode(self, mode: str) -> Mapping[str, Exchange]:
        """Maps any written exchange to its values, reading each text once."""
        return self._by_voice[mode not in ("CW", "DIGI")]

    def position(self, *kinds: str) -> int | None:
        """Where the first field of one of these kinds stands."""
        return next((index for index, field in enumerate(self.fields) if field.kind in kinds), None)

    def read(self, text: str, voice: bool) -> Exchange:
        """Most exchanges are one valid word a field, and their words recur though the whole does not."""
        words = text.split()
        if len(words) + len(self._ignored) == len(self.fields):
            for index in self._ignored:
                words.insert(index, "")
        if len(words) == len(self.fields):
            values = tuple(map(getitem, self._plain_words, words))
            if _ODD not in values:
                return values
        return self.read_carefully(text, voice)

    def _plain_value(self, field: Field, word: str) -> str:
        if not word:
            return ""
        words = _words(word)
        value = self._take(field, words, 0, False) if len(words) == 1 else ""
        # Five digits or more may be a report glued to a serial.
        is_plain = not words and is_valid(field, value) and not (word[0].isdigit() and len(word) > 4)
        is_plain = is_plain and (field.kind != "report" or len(word) <= 3)
        return _ODD if not is_plain else "" if field.ignored else value

    def read_carefully(self, text: str, voice: bool) -> Exchange:
        """A garbled word is kept as it is, so that it differs from what the partner logged."""
        words = _words(text)
        values = []
        for index, field in enumerate(self.fields):
            wanted = sum(not later.ignored for later in self.fields[index + 1 :])
            value = self._take(field, words, wanted, voice) if words else ""
            values.append("" if field.ignored else value)
        return tuple(values)

    def _faulty_fields(self, exchange: Exchange) -> list[str]:
        """The names of fields that are missing or cannot be right."""
        return [
            name
            for name, field, value in zip(self.names, self.fields, exchange, strict=True)
            if not field.ignored and not is_valid(field, value)
        ]

    def _take(self, field: Field, words: list[str], wanted_later: int, voice: bool) -> str:
        short_of_words = len(words) <= wanted_later
        if field.kind == "report":
            return self._take_report(field, words, wanted_later, voice)
        if field.kind == "locator":
            return words.pop(0)
        if field.kind != "code":
            # Some programs put the district before the serial.
            if words[0].isalpha() and words[1:] and words[1].isdigit() and self._code_follows(field):
                words[:2] = words[1], words[0]
            if number := self._number(words[0]):
                del words[0]
                return number
            glued = _LEADING_DIGITS.fullmatch(words[0])
            if glued and short_of_words:
                words[0] = glued[2]
                return self._number(glued[1]) or glued[1]
            if short_of_words and field.kind != "serial-or-code":
                return ""
        return self._take_code(field, words, wanted_later)

    def _code_follows(self, field: Field) -> bool:
        return any(one is field and next_one.kind == "code" for one, next_one in pairwise(self.fields))

    def _take_report(self, field: Field, words: list[str], wanted_later: int, voice: bool) -> str:
        word = words[0]
        digits = _LEADING_DIGITS.fullmatch(word.translate(_CUT_DIGITS) if self._number(word) else word)
        if digits and len(digits[1]) >= 5 and _REPORT.match(digits[1]):
            size = 2 if len(digits[1]) == 5 or (len(digits[1]) == 6 and voice and digits[1][2] != "9") else 3
            words[0] = word[size:]
            return digits[1][:2]
        # Where a report may be left out, a lone 59 or 599 is the serial.
        has_room = len(words) > wanted_later or (len(words) > 1 and words[1][0].isdigit())
        if _REPORT.fullmatch(word) and (has_room or not field.ignored):
            return words.pop(0)[:2].replace("N", "9")
        if len(words) > wanted_later:
            return words.pop(0)
        if not field.ignored and (glued := _GLUED_REPORT.fullmatch(word)):
            words[0] = glued[2]
            return glued[1][:2].replace("N", "9")
        return ""

    def _take_code(self, field: Field, words: list[str], wanted_later: int) -> str:
        code = words.pop(0).replace("-", "")
        letters = field.shape.rstrip("#")
        size = len(field.shape) - len(letters)
        if size and has_shape(code[: len(letters)], letters):
            if len(code) == len(letters) and len(words) > wanted_later:
                code += words.pop(0)
            if number := self._number(code[len(letters) :]):
                return code[: len(letters)] + number.zfill(size)
        return code

    def _number(self, word: str) -> str:
        digits = word.translate(_CUT_DIGITS) if self._cut_numbers else word
        return str(int(digits)) if digits.isascii() and digits.isdigit() and len(digits) <= _LONGEST_NUMBER else ""


def _words(text: str) -> list[str]:
    return [word for word in _SEPARATOR.split(text) if word.strip("-")]


_readers: dict[str, ExchangeReader] = {}


def reader_for(contest: Contest) -> ExchangeReader:
    """One reader for each kind of exchange, so that what it has read serves every later log."""
    key = repr((contest.exchange, contest.fields, contest.cross_check.cut_numbers))
    if key not in _readers:
        _readers[key] = ExchangeReader(contest)
    return _readers[key]


def is_code(field: Field, value: str) -> bool:
    """Whether the value is one of the field's codes, by its list or else by its shape."""
    if field.values or field.values_by_country:
        return value in field.values or any(value in codes for codes in field.values_by_country.values())
    if field.shape:
        return has_shape(value, field.shape)
    return bool(value) and not (field.kind == "serial-or-code" and value.isdigit())


def is_valid(field: Field, value: str) -> bool:
    if field.kind == "report":
        return _REPORT.fullmatch(value) is not None
    if field.kind == "locator":
        return is_locator(value)
    if field.kind != "code" and value.isascii() and value.isdigit():
        return True
    return field.kind in ("code", "serial-or-code") and is_code(field, value)
