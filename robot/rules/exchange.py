"""An exchange as written, turned into values that compare."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from operator import getitem

from robot.memo import Memo
from robot.rules.layouts import Choices, Dealer
from robot.rules.schema import Contest, Field
from robot.rules.shapes import LEFT_OUT, Fit, Shapes, is_code, is_valid

__all__ = ["Exchange", "ExchangeReader", "is_by_voice", "is_code", "is_valid", "reader_for"]

# One value a field, empty where the field is missing or ignored.
Exchange = tuple[str, ...]

_ODD = " "  # no value holds a space
_PLAIN_NUMBER = "(?:[1-9][0-9]{0,3}|0[1-9][0-9]{0,2}|00[1-9][0-9]?|000[1-9])"
_PLAIN_WORDS = {
    "report": "[3-5][3-9N][9N]?",
    "serial": _PLAIN_NUMBER,
    "number": _PLAIN_NUMBER,
    "locator": "[A-R][A-R][0-9][0-9][A-X][A-X]",
}
_NO_WORD = "(?!)"


def is_by_voice(mode: str) -> bool:
    return mode not in ("CW", "DIGI")


class ExchangeReader:
    def __init__(self, contest: Contest) -> None:
        self.names = contest.exchange
        self.fields = [contest.fields[name] for name in contest.exchange]
        self.shapes = Shapes(self.fields, contest.cross_check.cut_numbers)
        self.dealer = Dealer(self.shapes)
        self._by_voice = {voice: Memo(partial(self.read, voice=voice)) for voice in (False, True)}
        self._plain_words = [Memo(partial(self._plain_value, field)) for field in self.fields]
        self._ignored = [index for index, field in enumerate(self.fields) if field.ignored]
        self.faulty_fields = Memo(self._faulty_fields)
        plain = "".join(map(_plain_part, self.fields))
        self._plain_lines = re.compile(f"(?:{plain}\n)*+")

    def in_mode(self, mode: str) -> Mapping[str, Exchange]:
        """Maps any written exchange to its values, reading each text once."""
        return self._by_voice[is_by_voice(mode)]

    def position(self, *kinds: str) -> int | None:
        """Where the first field of one of these kinds stands."""
        return next((index for index, field in enumerate(self.fields) if field.kind in kinds), None)

    def are_plain(self, texts: Sequence[str]) -> bool:
        """Whether each text is beyond doubt one word a field, in the contest's order. It is quick for a whole log."""
        return self._plain_lines.fullmatch(" " + "\n ".join(texts) + "\n") is not None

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

    def read_carefully(self, text: str, voice: bool) -> Exchange:
        """One exchange on its own. A whole log tells more: see `robot.intake.fitting`."""
        words = self.shapes.words(text)
        if len(words) == len(self.fields):
            values = tuple(map(getitem, self._plain_words, words))
            if _ODD not in values:
                return values
        choices = self.choices(text, voice)
        in_order = tuple((index,) for index in range(len(self.fields)))
        return self.values(choices.fitted(choices.preferring(in_order)).fits)

    def choices(self, text: str, voice: bool) -> Choices:
        return self.dealer.choices([(word, "") for word in self.shapes.words(text)], voice)

    def values(self, fits: Sequence[Fit]) -> Exchange:
        return tuple("" if field.ignored else fit.value for field, fit in zip(self.fields, fits, strict=True))

    def written(self, fits: Sequence[Fit], voice: bool) -> str:
        """A text in the contest's order that reads back as these values."""
        text = " ".join(fit.written for fit in fits if fit.value)
        if self._by_voice[voice][text] == self.values(fits):
            return text
        return " ".join(fit.written if fit.value else LEFT_OUT for fit in fits)

    def _plain_value(self, field: Field, word: str) -> str:
        if word in ("", LEFT_OUT):
            return ""
        fit = self.shapes.fit(field, word) if self.shapes.words(word) == [word] else None
        # Five digits or more may be a report glued to a serial.
        if fit is None or (field.kind != "code" and word[0].isdigit() and len(word) > 4):
            return _ODD
        return "" if field.ignored else fit.value

    def _faulty_fields(self, exchange: Exchange) -> list[str]:
        """The names of fields that are missing or cannot be right."""
        return [
            name
            for name, field, value in zip(self.names, self.fields, exchange, strict=True)
            if not field.ignored and not is_valid(field, value)
        ]


def _plain_part(field: Field) -> str:
    word = f" {_plain_word(field)}"
    if not field.ignored:
        return word
    # Where the report may be absent, 599 in the serial's place may as well be the report.
    return f"(?:{word}|(?! 5[5-9]9? ))" if field.kind == "report" else f"(?:{word})?"


def _plain_word(field: Field) -> str:
    if field.pattern or field.kind == "call" or (field.shape and field.kind in _PLAIN_WORDS):
        return _NO_WORD
    if field.kind in _PLAIN_WORDS:
        return _PLAIN_WORDS[field.kind]
    shape = "".join({"#": "[0-9]", "?": "[A-Z]"}.get(mark, re.escape(mark)) for mark in field.shape)
    code = shape or "|".join(map(re.escape, field.values)) or "[A-Z]+"
    return f"(?:{code}|{_PLAIN_NUMBER})" if field.kind == "serial-or-code" else f"(?:{code})"


_readers: dict[str, ExchangeReader] = {}


def reader_for(contest: Contest) -> ExchangeReader:
    """One reader for each kind of exchange, so that what it has read serves every later log."""
    key = repr((contest.exchange, contest.fields, contest.cross_check.cut_numbers))
    if key not in _readers:
        _readers[key] = ExchangeReader(contest)
    return _readers[key]
