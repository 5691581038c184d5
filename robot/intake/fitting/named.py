"""The named fields of EDI and ADIF, as words that remember where they stood."""

import re
from collections import defaultdict
from collections.abc import Sequence

from robot.formats.model import NamedFields
from robot.radio.locators import is_locator
from robot.rules.exchange import ExchangeReader
from robot.rules.schema import Field
from robot.rules.shapes import GARBLED, NUMBERS, Fit, Source

Words = list[tuple[str, Source]]

# Where loggers put what has no field of its own, the likeliest first. Other fields may hold points, radios' numbers
# and continents, so only a word that can be nothing else is taken from them.
_LIKELY_NAMES = (
    re.compile(r".*(?:EXCH|XCHG|SRX|STX|RCVD|RECV|SENT|SERIAL|_NR[RS]?$)(?<!RADIO_NR).*"),
    re.compile(r".*(?:STATE|CNTY|REGION|SECT|DOK|RDA|DISTR|OBLAST|SIG_INFO|MISC).*"),
    re.compile(r".*(?:COMMENT|NOTES|REMARK|QSLMSG|QTH|NAME)(?<!BIOSNAME).*"),
)
_NUMBERS_OF_A_STATION = re.compile(r".*(?:CQZ|ITUZ|ZONE|AGE|PEXCH)")


def named_words(fields: NamedFields, reader: ExchangeReader) -> Words:
    split = reader.shapes.words
    words: Words = [(word, "text" if place else "report") for place, word in enumerate(split(fields.report))]
    words += [(word, "text" if place else "serial") for place, word in enumerate(split(fields.serial))]
    text = split(fields.text)
    words += [(word, "text") for word in text]
    locator = fields.locator.replace(" ", "")
    is_given_in_full = any(len(word) == 6 and word != locator and word.startswith(locator) for word in text)
    if locator and not is_given_in_full and (reader.position("locator") is not None or not is_locator(locator)):
        words.append((locator, "locator"))
    return words


def borrow(lines: Sequence[NamedFields], words: Sequence[Words], reader: ExchangeReader) -> list[str]:
    """Adds to `words` what the log keeps in a logger's own fields, and returns those fields' names.

    Only a value that the standard fields lack throughout is looked for. So one that was left out or miscopied is
    never made good from a field that the logger filled from its callbook.
    """
    if not any(line.others for line in lines):
        return []
    names = []
    for index, field in enumerate(reader.fields):
        if field.kind == "report" or field.ignored or index in reader.unsent:
            continue
        for wants_code in (True, False) if field.kind == "serial-or-code" else (field.kind not in NUMBERS,):
            if name := _borrow_one(index, wants_code, lines, words, reader):
                names.append(name)
    return list(dict.fromkeys(names))


def _borrow_one(
    index: int, wants_code: bool, lines: Sequence[NamedFields], words: Sequence[Words], reader: ExchangeReader
) -> str:
    field = reader.fields[index]
    is_either = field.kind == "serial-or-code"

    def value_in(some: Words) -> Fit | None:
        choices = reader.dealer.choices(some, False)
        fit = choices.fitted(choices.cheapest).fits[index]
        is_sound = fit.value not in ("", "0") and (fit.cost < GARBLED or fit.value.isdigit())
        return fit if is_sound and reader.shapes.fit(field, fit.written) else None

    def is_wanted(fit: Fit) -> bool:
        return not is_either or fit.value.isdigit() != wants_code

    given = [value_in(line) for line in words]
    lacking = [place for place, fit in enumerate(given) if not fit or (wants_code and not is_wanted(fit))]
    having = sum(bool(fit and is_wanted(fit)) for fit in given)
    if having > (0 if is_either or field.optional else len(lacking)):
        return ""
    offers: dict[str, dict[int, str]] = defaultdict(dict)
    for place in lacking:
        for name, text in lines[place].others:
            fit = value_in([(word, "") for word in reader.shapes.words(text)])
            if fit and is_wanted(fit) and _may_hold(name, field, fit.value):
                offers[name][place] = fit.written
    # Only some stations send a code where others send a serial.
    least = 1 if field.optional or (is_either and wants_code) else len(lacking) / 2
    names = [name for name, offer in offers.items() if len(offer) >= least]
    if not names:
        return ""
    best = min(names, key=lambda name: (_rank(name), -len(offers[name]), name))
    for place, word in offers[best].items():
        words[place].append((word, "text"))
    return best


def _rank(name: str) -> int:
    return next((rank for rank, names in enumerate(_LIKELY_NAMES) if names.fullmatch(name)), len(_LIKELY_NAMES))


def _may_hold(name: str, field: Field, value: str) -> bool:
    if field.kind == "locator":
        return len(value) == 6
    if _NUMBERS_OF_A_STATION.fullmatch(name):
        return field.kind in ("number", "number-or-code") and not field.optional
    is_unmistakable = bool(field.shape or field.pattern) and not value.isalpha() and not value.isdigit()
    if field.optional:  # most lines rightly lack it, so a name or a comment must not pass for it
        return is_unmistakable or _rank(name) == 0
    return is_unmistakable or _rank(name) < len(_LIKELY_NAMES)
