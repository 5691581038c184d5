"""An exchange as written, turned into values that compare."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from operator import getitem

from msgspec.structs import replace

from robot.lazy import lazy_pattern
from robot.memo import Memo
from robot.rules.language.stations import Station, StationTraits
from robot.rules.layouts import Choices, Dealer
from robot.rules.schema import Contest, Field
from robot.rules.shapes import DASH, LEFT_OUT, NOT_SENT, Fit, NotSent, Shapes, is_code, is_gap, is_valid

__all__ = ["Exchange", "ExchangeReader", "is_by_voice", "is_code", "is_valid", "reader_for"]

# One value a field, empty where the field is missing, ignored or NOT_SENT. Several are sorted and parted by spaces.
Exchange = tuple[str, ...]

_ODD = " "  # no value is a lone space
_PLAIN_NUMBER = "(?:[1-9][0-9]{0,3}|0[1-9][0-9]{0,2}|00[1-9][0-9]?|000[1-9])"
_PLAIN_WORDS = {
    "report": "[3-5][3-9N][9N]?",
    "serial": _PLAIN_NUMBER,
    "number": _PLAIN_NUMBER,
    "locator": "[A-R][A-R][0-9][0-9][A-X][A-X]",
}
_NO_WORD = "(?!)"
_PLAIN_TEXTS_KEPT = 20_000


def is_by_voice(mode: str) -> bool:
    return mode not in ("CW", "DIGI")


class _Faults(Memo[Exchange, list[str]]):
    """Remembers no exchange with an empty value, since a gap and NOT_SENT are one key."""

    def __missing__(self, key: Exchange) -> list[str]:
        return self._work(key) if "" in key else super().__missing__(key)


class ExchangeReader:
    def __init__(self, contest: Contest, unsent: tuple[int, ...] = ()) -> None:
        """`unsent` are the fields that one kind of sender does not send: see `for_sender`."""
        self.unsent = unsent
        self.names = contest.exchange
        self.fields = [contest.fields[name] for name in contest.exchange]
        self.shapes = Shapes(self.fields, contest.cross_check.cut_numbers)
        self.dealer = Dealer(self.shapes)
        self._by_voice = {voice: Memo(partial(self.read, voice=voice)) for voice in (False, True)}
        self._choices = {voice: Memo(partial(self._find_choices, voice=voice)) for voice in (False, True)}
        self._plain_words = [Memo(partial(self._plain_value, field)) for field in self.fields]
        self._ignored = [index for index, field in enumerate(self.fields) if field.ignored]
        self.has_optional = any(field.may_be_absent for field in self.fields)
        self.goes_by_sender = any(field.when for field in self.fields)
        self.faulty_fields = (_Faults if self.goes_by_sender else Memo)(self._faulty_fields)
        self._contest = contest
        self._variants = Memo(self._variant)
        self._by_sender = Memo(self._find_for_sender)
        plain = "".join(map(_plain_part, self.fields))
        self._plain_lines = re.compile(f"(?:{plain}\n)*+")
        self._odd_line = lazy_pattern(f"\n(?!{plain}\n) (.*)")
        self._known_plain: set[str] = set()

    def in_mode(self, mode: str) -> Mapping[str, Exchange]:
        """Maps any written exchange to its values, reading each text once."""
        return self._by_voice[is_by_voice(mode)]

    def read_at_once(self, written: Iterable[str]) -> list[Exchange] | None:
        """For exchanges with a locator, of which few recur. None unless each is one valid word a field."""
        count = len(self.fields)
        if self.goes_by_sender or self._ignored or self.position("locator") is None:
            return None
        texts = list(written)
        words = " ".join(texts).split()
        if {text.count(" ") for text in texts} != {count - 1} or len(words) != count * len(texts):
            return None
        columns = [known.column(words[place::count]) for place, known in enumerate(self._plain_words)]
        return None if any(_ODD in column for column in columns) else list(zip(*columns, strict=True))

    def for_sender(self, call: str) -> "ExchangeReader":
        """The reader that knows which fields this station must send."""
        return self._by_sender[call] if self.goes_by_sender else self

    @cached_property
    def _sender_tests(self) -> list[Callable[[Station], bool]]:
        traits = StationTraits(self._contest)
        return [traits.test(field.when) for field in self.fields]

    def _find_for_sender(self, call: str) -> "ExchangeReader":
        station = Station(call)
        return self._variants[tuple(index for index, sends in enumerate(self._sender_tests) if not sends(station))]

    def _variant(self, unsent: tuple[int, ...]) -> "ExchangeReader":
        """Loggers add serials of their own, so one that was not sent is passed over. Any other value is kept."""
        fields = {}
        for index, (name, field) in enumerate(zip(self.names, self.fields, strict=True)):
            if index in unsent:
                field = replace(field, ignored=True) if field.kind == "serial" else replace(field, optional=True)
            fields[name] = replace(field, when=None)
        return ExchangeReader(replace(self._contest, fields=fields), unsent)

    def position(self, *kinds: str) -> int | None:
        """Where the first field of one of these kinds stands. But for a locator, it must be one that all send."""
        for index, field in enumerate(self.fields):
            if field.kind in kinds and (kinds == ("locator",) or not (field.may_be_absent or field.repeats_received)):
                return index
        return None

    def are_plain(self, texts: Sequence[str]) -> bool:
        """Whether each text is beyond doubt one word a field, in the contest's order. It is quick for a whole log."""
        if self._known_plain.issuperset(texts):  # where few exchanges are possible, the first logs bring them all
            return True
        if self._plain_lines.fullmatch(" " + "\n ".join(texts) + "\n") is None:
            return False
        if len(self._known_plain) < _PLAIN_TEXTS_KEPT:
            self._known_plain.update(texts)
        return True

    def odd_among(self, texts: Sequence[str]) -> set[str]:
        """The texts that are not plain."""
        unknown = set(texts).difference(self._known_plain)
        odd = set(self._odd_line.findall("\n " + "\n ".join(unknown) + "\n")) if unknown else set()
        if len(self._known_plain) < _PLAIN_TEXTS_KEPT:
            self._known_plain.update(unknown - odd)
        return odd

    def read(self, text: str, voice: bool) -> Exchange:
        """Most exchanges are one valid word a field, and their words recur though the whole does not."""
        words = text.split()
        if self.goes_by_sender and len(words) == len(self.fields):
            return tuple(map(self._value_in_place, self.fields, words))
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
        return self._choices[voice][text]

    def _find_choices(self, text: str, voice: bool) -> Choices:
        return self.dealer.choices([(word, "") for word in self.shapes.words(text)], voice)

    def values(self, fits: Sequence[Fit]) -> Exchange:
        values = tuple("" if field.ignored else fit.value for field, fit in zip(self.fields, fits, strict=True))
        if not (self.has_optional or self.unsent):
            return values
        absent = [field.may_be_absent or index in self.unsent for index, field in enumerate(self.fields)]
        return tuple(value or (NOT_SENT if is_right else "") for value, is_right in zip(values, absent, strict=True))

    def reads_as(self, text: str, voice: bool, values: Exchange) -> bool:
        read = self.read(text, voice)
        return read == values and (not self.goes_by_sender or [*map(is_gap, read)] == [*map(is_gap, values)])

    def written(self, fits: Sequence[Fit], voice: bool, values: Exchange | None = None) -> str:
        """A text in the contest's order that reads back as these fits, or as the `values` that their sender's are."""
        values = values or self.values(fits)
        pairs = zip(fits, values, strict=True)
        words = [fit.written if fit.value and not isinstance(value, NotSent) else "" for fit, value in pairs]
        text = " ".join(filter(None, words))
        if self.reads_as(text, voice, values):
            return text
        return " ".join(word or (LEFT_OUT if is_gap(it) else DASH) for word, it in zip(words, values, strict=True))

    def _value_in_place(self, field: Field, word: str) -> str:
        """Fitting knew the sender, and gave each field its word: a dash if it was not sent."""
        if field.ignored:
            return ""
        if word in (DASH, LEFT_OUT):
            return NOT_SENT if field.optional or (field.when and word == DASH) else ""
        fit = self.shapes.fit(field, word)
        return fit.value if fit else word.replace("-", "")

    def _plain_value(self, field: Field, word: str) -> str:
        if field.optional and word in (DASH, LEFT_OUT):
            return NOT_SENT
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
    if field.may_be_absent:
        return f"(?:{word}| -+)?"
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
    return f"(?:{code}|{_PLAIN_NUMBER})" if field.kind.endswith("-or-code") else f"(?:{code})"


_readers: dict[str, ExchangeReader] = {}
_latest: list[tuple[Contest, ExchangeReader]] = []  # one at most: a log asks a dozen times, and the key is slow to make


def reader_for(contest: Contest) -> ExchangeReader:
    """One reader for each kind of exchange, so that what it has read serves every later log."""
    for known, reader in _latest:
        if known is contest:
            return reader
    key = repr((contest.exchange, contest.fields, contest.cross_check.cut_numbers))
    if any(field.when for field in contest.fields.values()):
        key += repr((contest.lists, contest.traits, contest.country_file))
    if key not in _readers:
        _readers[key] = ExchangeReader(contest)
    _latest[:] = [(contest, _readers[key])]
    return _readers[key]
