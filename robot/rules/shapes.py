"""Which fields of an exchange one word may be, and how well it fits each."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal, NamedTuple

from robot.memo import Memo
from robot.radio.calls import is_call
from robot.radio.locators import is_locator
from robot.rules.schema import Field
from robot.rules.terms import has_shape

# The named field of EDI or ADIF that a word came from; empty for a word of a Cabrillo line.
Source = Literal["", "report", "serial", "text", "locator"]
# The indexes of the fields that a word holds, in the order written; empty for a spare word.
Role = tuple[int, ...]

NUMBERS = ("serial", "number", "serial-or-code", "number-or-code")
LEFT_OUT, DASH = "???", "-"


class NotSent(str):
    """The value of a field that rightly was not sent. It is empty, but unlike a gap in a log it is nobody's fault."""


NOT_SENT = NotSent()

# What each doubt costs. The cheapest reading of an exchange wins.
SPARE, MISSING, GARBLED = 40, 60, 70
_UNLIKE = 95  # garbled, and not even begun like the field
_SLIP = 10  # a letter for a digit, a missing space, a rare report
_ZERO = 8
_REPORT_AS_NUMBER = 35
_NUMBER_FOR_CODE = 45  # loggers add serials of their own, but never a district
_UNLIKELY = 50
_MISPLACED = 50  # in another named field than its own

_CUT_DIGITS = str.maketrans("TAN", "019")
_AS_DIGITS = str.maketrans("OIЗ", "013")
_AS_LETTERS = str.maketrans("01", "OI")
_REPORT = re.compile(r"[1-5][1-9N][1-9NAS]?")
_USUAL_REPORT = re.compile(r"5[5-9N][9N]?|[3-5][3-9][9N]")
_LONG_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}[0-9]{2}(?:[A-X]{2})?")
_COUNTER_THEN_CODE = re.compile(r"([0-9]{3,5})([A-Z]{2}[A-Z0-9]*)")
_CODE_THEN_COUNTER = re.compile(r"([A-Z]{2}[0-9]{2})([0-9]{3,4})")
# A dot parts words beside a letter or after a report; elsewhere it is a decimal point.
_DOT = r"(?<=[A-Z])(?<!^NR)\.|\.(?=[A-Z])|(?:(?<=^5[5-9])|(?<=^[3-5][3-9]9))\.(?!00?$)"
_SEPARATOR = re.compile(rf"[/,;:_\\]+|(?<=[0-9])-|{_DOT}")
_NUMBER_BESIDE_CALL = re.compile(r"(?:^|/)[0-9]{2,}(?:/|$)")
_NUMBERED = re.compile(r"NR\.?([0-9]+)")
_NOTHING_SENT = re.compile(r"0+|X{3,}|DX|NONE|NIL|NO|NA|HET")  # the last is the Russian for "no", folded
_CUT_SERIAL = re.compile(r"[0-9][0-9TAN]*")
_MARKS = "-#№()[].*'"
_LONGEST_NUMBER = 9
_LONGEST_GLUED = 20


class Fit(NamedTuple):
    value: str  # as it compares
    written: str  # with slips mended
    cost: int


class Option(NamedTuple):
    """One way to take a word."""

    fits: tuple[Fit, ...]  # one for each field of the role
    cost: int
    spare: str = ""  # the part of the word that no field takes


def is_gap(value: str) -> bool:
    """Whether a value that should be there is not."""
    return not value and not isinstance(value, NotSent)


def is_code(field: Field, value: str) -> bool:
    """Whether the value is one of the field's codes, by its list or else by its shape, or is rightly absent."""
    if not value:
        return not is_gap(value)
    if field.several and " " in value:
        return all(is_code(field, part) for part in value.split())
    if field.values or field.values_by_country:
        return value in field.values or any(value in codes for codes in field.values_by_country.values())
    if field.shape or field.pattern:
        return _has_form(field, value)
    return not (field.kind.endswith("-or-code") and value.isdigit())


def is_valid(field: Field, value: str) -> bool:
    if not value:
        return not is_gap(value)
    if field.kind == "report":
        return _REPORT.fullmatch(value) is not None
    if field.kind == "locator":
        return is_locator(value)
    if field.kind == "call":
        return is_call(value)
    if field.kind != "code" and value.isascii() and value.isdigit():
        return True
    return field.kind.endswith("code") and is_code(field, value)


def is_usual_report(word: str) -> bool:
    return _USUAL_REPORT.fullmatch(word) is not None


def _has_form(field: Field, value: str) -> bool:
    if field.shape and has_shape(value, field.shape):
        return True
    return bool(field.pattern) and re.fullmatch(field.pattern, value) is not None


def is_free(field: Field) -> bool:
    return not (field.shape or field.pattern or field.values or field.values_by_country)


def _usual_spelling(field: Field, word: str) -> str:
    for value, others in field.aliases.items():
        if word.replace("-", "") in others:
            return value
    return word


def _mended(word: str, shape: str) -> str:
    """With O for 0 and the like put right, where the shape says which is meant."""
    if len(word) != len(shape):
        return word
    marks = zip(word, shape, strict=True)
    return "".join(it.translate(_AS_DIGITS if mark in "#0123456789" else _AS_LETTERS) for it, mark in marks)


class Shapes:
    def __init__(self, fields: Sequence[Field], cut_numbers: bool) -> None:
        self.fields = fields
        self._cut_numbers = cut_numbers
        self._has_calls = any(it.kind == "call" or (it.kind.endswith("code") and is_free(it)) for it in fields)
        self._has_codes = any(field.kind.endswith("code") for field in fields)
        self._has_locator = any(field.kind == "locator" for field in fields)
        self._code_letters = {it.shape.rstrip("#") for it in fields if it.shape.endswith("#") and "?" not in it.shape}
        self._codes = [field for field in fields if field.kind.endswith("code") and not is_free(field)]
        self._several = [field for field in fields if field.several]
        self._has_optional = any(field.may_be_absent for field in fields)
        self._fits = [Memo(partial(self.fit, field)) for field in fields]  # glued words differ, but their parts recur
        self._options = Memo[tuple[str, Source, bool], dict[Role, Option]](lambda key: self._find_options(*key))

    def words(self, text: str) -> list[str]:
        """The words of an exchange, with a code or a locator that was typed in two parts made whole."""
        words: list[str] = []
        for written in (re.sub("[+&]", "/", text) if self._several else text).split():
            if self._has_optional and written == "N/A":
                continue
            is_whole = written.isalnum() or (self._has_calls and is_call(written))
            if self._has_optional and _NUMBER_BESIDE_CALL.search(written):
                is_whole = False
            for place, part in enumerate([written] if is_whole else _SEPARATOR.split(written)):
                word = part.strip(_MARKS).removesuffix(".0")  # a spreadsheet's 7.0
                if not self._has_codes and (numbered := _NUMBERED.fullmatch(word)):
                    word = numbered[1]
                if word and words and self._belong_together(words[-1], word):
                    words[-1] += word
                elif self._several and word and words and self._are_of_one_field(words[-1], word, place > 0):
                    words[-1] += f"/{word}"
                elif word:
                    words.append(word)
        return words

    def options(self, word: str, source: Source, voice: bool) -> dict[Role, Option]:
        return self._options[word[: _LONGEST_GLUED * 3], source, voice]

    def fit(self, field: Field, word: str) -> Fit | None:
        """None if the word cannot be a right value of the field."""
        word = _usual_spelling(field, word)
        if field.optional and _NOTHING_SENT.fullmatch(word) and not self._is_meant(field, word):
            return Fit(NOT_SENT, DASH, _SLIP // 2)
        if field.several and "/" in word:
            return self._several_codes(field, word.split("/"))
        if field.kind == "report":
            return _report(word)
        if field.kind == "locator":
            return _locator(word)
        if field.kind == "call":
            return Fit(word, word, 0 if word[-1].isalpha() else _UNLIKELY) if is_call(word) else None
        number = self._number(field, word) if field.kind in NUMBERS else None
        if field.kind in ("serial", "number"):
            return number
        if number and (word.isdigit() or is_free(field)):
            return number
        return self._code(field, word) or number

    def _is_meant(self, field: Field, word: str) -> bool:
        """Whether a word that often stands for nothing, such as NA, is a value of this field."""
        if word.isdigit() or word == "DX":
            return word in field.values
        return field in self._codes and len(word) == 2 and is_code(field, word)

    def _several_codes(self, field: Field, parts: list[str]) -> Fit | None:
        """A part that is miscopied stays as it is, beside those that are right."""
        fits = [self._code(field, _usual_spelling(field, part)) for part in parts]
        if not any(fits):
            return None
        values = sorted({fit.value if fit else part for fit, part in zip(fits, parts, strict=True)})
        return Fit(" ".join(values), "/".join(values), 0 if all(fits) else _SLIP)

    def _are_of_one_field(self, first: str, second: str, is_joined: bool) -> bool:
        """Two codes of a field that holds several. A slash between them vouches for one that is miscopied."""
        ends = (first.rpartition("/")[2], second)
        for field in self._several:
            known = [
                not is_free(field) and is_code(field, _usual_spelling(field, end.replace("-", ""))) for end in ends
            ]
            are_words = not any(end[:1].isdigit() for end in ends)
            if all(known) or (is_joined and are_words and (any(known) or is_free(field))):
                return True
        return False

    def _is_parted_code(self, letters: str, digits: str) -> bool:
        """As in EU 005, where EU alone is no value of any field."""
        if not (letters.isalpha() and digits.isdigit()):
            return False
        if any(field.kind.endswith("code") and is_code(field, letters) for field in self.fields):
            return False
        last = self.fields[-1]
        if last.optional and last in self._codes and self._code(last, letters + digits):
            return len(digits) <= last.shape.count("#") or is_code(last, letters + digits)
        return any(is_code(field, letters + digits) for field in self._codes)

    def _belong_together(self, first: str, second: str) -> bool:
        if first in self._code_letters:
            return self._digits(second) != ""
        if first.isalpha() and (first + second).rstrip("0123456789") in self._code_letters:
            return True
        if self._codes and self._is_parted_code(first, second):
            return True
        is_tail = len(first) == 4 and len(second) == 2
        return is_tail and self._has_locator and not self._has_codes and is_locator(first + second)

    def _digits(self, word: str) -> str:
        digits = word.translate(_CUT_DIGITS) if self._cut_numbers else word
        if not digits.isalpha() or len(digits) > 2 or word in ("O", "OO"):
            digits = digits.translate(_AS_DIGITS)
        return digits if digits.isascii() and digits.isdigit() and len(digits) <= _LONGEST_NUMBER else ""

    def _number(self, field: Field, word: str) -> Fit | None:
        digits = self._digits(word)
        if not digits:
            return None
        value, either = str(int(digits)), field.kind == "serial-or-code"
        has_form = field.kind in ("serial", "number") and (field.shape or field.pattern)
        if has_form and not (_has_form(field, digits) or _has_form(field, value)):
            return None
        cost = _NUMBER_FOR_CODE * either + _ZERO * (value == "0") + _SLIP * (digits != word)
        if is_usual_report(word):
            cost += _REPORT_AS_NUMBER
        elif len(digits) > 4 and _REPORT.match(digits):
            cost += _UNLIKELY + 5  # rather a report glued to a serial, even if that report is spare
        elif len(digits) > 3 and digits[0] == "0":
            cost += 2  # 0049A1AA is rather 004 and 9A1AA
        return Fit(value, word.translate(_AS_DIGITS), cost)

    def _code(self, field: Field, word: str) -> Fit | None:
        code = word.replace("-", "")
        if is_free(field):
            return Fit(code, word, _REPORT_AS_NUMBER if is_usual_report(word) else _SLIP)
        letters = field.shape.rstrip("#")
        spellings = [code]
        if letters != field.shape and (digits := self._digits(code[len(letters) :])):
            spellings.append(code[: len(letters)] + str(int(digits)).zfill(len(field.shape) - len(letters)))
        if not (code.isdigit() or (field.kind != "code" and _CUT_SERIAL.fullmatch(code))):
            spellings.append(_mended(code, field.shape))
        for spelling in spellings:
            if is_code(field, spelling) or _has_form(field, spelling):
                unlisted = 2 * _SLIP if field.may_be_absent else _UNLIKELY  # it must still beat being spare
                cost = _SLIP * (spelling != code) + unlisted * (not is_code(field, spelling))
                return Fit(spelling, spelling, cost)
        return None

    def _find_options(self, word: str, source: Source, voice: bool) -> dict[Role, Option]:
        options: dict[Role, Option] = {(): Option((), SPARE, word)}
        found = [*self._alone(word, source), *self._glued(word, (), voice), *self._with_spare_part(word)]
        # The report may be given twice, once on its own and once run into the rest.
        for role, option in list(found):
            if len(role) > 1 and self.fields[role[0]].kind == "report" and is_usual_report(option.fits[0].written):
                found.append((role[1:], Option(option.fits[1:], option.cost + SPARE, option.fits[0].written)))
        for role, option in found:
            cost = option.cost + _misplacement(self.fields[role[0]], source)
            if role not in options or cost < options[role].cost:
                options[role] = option._replace(cost=cost)
        return options

    def _alone(self, word: str, source: Source) -> Iterator[tuple[Role, Option]]:
        for index, field in enumerate(self.fields):
            fit = Fit("", LEFT_OUT, MISSING - _SLIP) if not word.strip("?") else self.fit(field, word)
            if source == "text" and field.kind == "locator" and not (fit and len(fit.value) == (len(field.shape) or 6)):
                continue  # beside a named locator, KR12 is a district
            if fit is None:
                is_like = field.kind.endswith("-or-code") or word[0].isdigit() == (field.kind in ("report", *NUMBERS))
                if not is_like and source and _misplacement(field, source) >= 0:
                    continue
                # A garbled word is kept as it is, so that it differs from what the partner logged.
                fit = Fit(word.replace("-", ""), word, GARBLED if is_like else _UNLIKE)
            yield (index,), Option((fit,), fit.cost)

    def _glued(self, word: str, taken: Role, voice: bool) -> Iterator[tuple[Role, Option]]:
        """The word cut into two or three fields."""
        if len(word) > _LONGEST_GLUED or len(taken) > min(1, len(self.fields) - 2):
            return
        for size in range(1, len(word)):
            head, tail = word[:size], word[size:]
            for index, fits in enumerate(self._fits):
                first = None if index in taken else fits[head]
                if first is None:
                    continue
                rests = [*self._glued(tail, (*taken, index), voice)]
                for other, later_fits in enumerate(self._fits):
                    if other != index and other not in taken and (fit := later_fits[tail]):
                        rests.append(((other,), Option((fit,), fit.cost)))
                for role, rest in rests:
                    seam = self._seam(index, role[0], head, rest.fits[0].written, voice)
                    if seam is not None:
                        yield (index, *role), Option((first, *rest.fits), first.cost + rest.cost + seam)

    def _seam(self, left: int, right: int, head: str, tail: str, voice: bool) -> int | None:
        """What it costs to see a missing space between two fields; None where nothing marks the place."""
        first, second = self.fields[left], self.fields[right]
        if tail == DASH or (first.optional and _NOTHING_SENT.fullmatch(head)):
            return None
        if second.glued and right == left + 1:
            return 0
        if first.kind == "report" and second.kind in NUMBERS:
            if len(tail) < 3 or (len(head) == 2 and len(tail) == 3 and not tail.isdigit()):
                return _SLIP if head == "5NN" and not tail.isalpha() else None
            # 591001 is 59 1001 by voice, and 599001 is 599 001 in any mode.
            return _SLIP if len(head) == (2 if voice and len(tail) > 3 and tail[0] != "9" else 3) else 2 * _SLIP + 1
        if any(field.kind.endswith("code") and is_free(field) for field in (first, second)):
            return _SLIP if first.kind in ("report", "serial") and head.isdigit() and tail.isalpha() else None
        if first.kind == "report" and not tail[0].isdigit():
            return _SLIP
        return _SLIP if head[-1].isdigit() != tail[0].isdigit() and second.kind != "report" else None

    def _with_spare_part(self, word: str) -> Iterator[tuple[Role, Option]]:
        """A serial and a code run together, of which the exchange has only one."""
        if found := _COUNTER_THEN_CODE.fullmatch(word):
            counter, code = found.groups()
        elif found := _CODE_THEN_COUNTER.fullmatch(word):
            code, counter = found.groups()
        if not found or not code.strip("TANOI0123456789"):
            return
        for index, field in enumerate(self.fields):
            part, spare = (counter, code) if field.kind == "serial" else (code, counter)
            if (field.kind == "serial" or not is_free(field)) and (fit := self.fit(field, part)):
                yield (index,), Option((fit,), fit.cost + SPARE + _SLIP, spare)


def _report(word: str) -> Fit | None:
    if not _REPORT.fullmatch(word):
        return None
    return Fit(word[:2].replace("N", "9"), word, 0 if is_usual_report(word) else _SLIP)


def _locator(word: str) -> Fit | None:
    locator = word[:6] if _LONG_LOCATOR.fullmatch(word) else word.replace("-", "")
    if locator[:1].isalpha():
        locator = _mended(locator, "??##??"[: len(locator)])
    if not is_locator(locator):
        return None
    return Fit(locator, locator, _SLIP * (locator != word) + 2 * _SLIP * (len(locator) == 4))


def _misplacement(field: Field, source: Source) -> int:
    """A named field keeps its word, even a garbled one, unless the word is plainly something else."""
    if source in ("", "text"):
        return 0
    if source == "serial":
        return -_SLIP if field.kind in NUMBERS else _MISPLACED * (field.kind == "report")
    return -_MISPLACED if field.kind == source else _MISPLACED
