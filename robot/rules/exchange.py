"""An exchange as written, turned into values that compare."""

import re
from itertools import pairwise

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


class ExchangeReader:
    def __init__(self, contest: Contest) -> None:
        self.names = contest.exchange
        self.fields = [contest.fields[name] for name in contest.exchange]
        self._cut_numbers = contest.cross_check.cut_numbers
        self._by_mode: dict[str, _Known] = {}

    def in_mode(self, mode: str) -> dict[str, Exchange]:
        """Maps any written exchange to its values, reading each text once."""
        if mode not in self._by_mode:
            self._by_mode[mode] = _Known(self, voice=mode not in ("CW", "DIGI"))
        return self._by_mode[mode]

    def position(self, *kinds: str) -> int | None:
        """Where the first field of one of these kinds stands."""
        return next((index for index, field in enumerate(self.fields) if field.kind in kinds), None)

    def read(self, text: str, voice: bool) -> Exchange:
        """A garbled word is kept as it is, so that it differs from what the partner logged."""
        words = [word for word in _SEPARATOR.split(text) if word.strip("-")]
        values = []
        for index, field in enumerate(self.fields):
            wanted = sum(not later.ignored for later in self.fields[index + 1 :])
            value = self._take(field, words, wanted, voice) if words else ""
            values.append("" if field.ignored else value)
        return tuple(values)

    def faulty_fields(self, exchange: Exchange) -> list[str]:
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
            if self._code_follows(field) and words[0].isalpha() and words[1:] and words[1].isdigit():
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


class _Known(dict[str, Exchange]):
    def __init__(self, reader: ExchangeReader, voice: bool) -> None:
        self._reader, self._voice = reader, voice

    def __missing__(self, text: str) -> Exchange:
        exchange = self[text] = self._reader.read(text, self._voice)
        return exchange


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
    if field.kind != "code" and value.isdigit():
        return True
    return field.kind in ("code", "serial-or-code") and is_code(field, value)
