"""Free text made fit to publish: entrants type addresses, phones and birth dates into any field."""

import re
from functools import lru_cache

from robot.lazy import lazy_pattern
from robot.wording import printable

MASK = "[…]"
# A date this close to the contest is a QSO's or the contest's own, not a birthday.
_YOUNGEST_AGE = 4

_STREET = (
    r"(?:ул|вул|пер|пров|просп|пр|бул|наб|пл|ul|vul)\.|"
    r"(?:ул|вул|улица|вулиця|переулок|провулок|проспект|пр-к?т|бульвар|б-р|шоссе|шосе|проезд|мкр|микрорайон)\b"
)
_CONTACTS = lazy_pattern(
    "|".join(
        (
            r"[\w.+%-]+ ?(?:@|[(\[](?:at|собака)[)\]]) ?[\w-]+(?:[.,][\w-]+)+|[\w.+%-]+@[\w-]+",
            r"\+ ?\d(?:[ ()-]{0,2}\d){8,14}|\d{10,}",
            r"(?<!\d)(?:[78][ -]?)?\(\d{3,5}\) ?\d(?:[ -]?\d){4,6}",
            r"(?<![\d-])(?:[78][ -]?)?(?:[389]\d|0[3-9])\d[ -]?\d{3}(?:[ -]\d\d[ -]?\d\d|[ -]?\d{4})(?!\d)",
            r"(?<![\d-])\d{1,3}-\d\d-\d\d(?![\d-])",
            r"\b(?:тел|телефон|моб|tel|phone)\b[.: ]*\d[\d ()-]{3,}\d",
            # An address has no sure end, so all that follows its first word goes with it.
            rf"\b[^\W\d_]+ (?:{_STREET})[ ,]+\d.*|\b(?:{_STREET}).*",
            r"(?:\b[^\W\d_]+[ ,]+(?:\d+\w?[ ,]+)?)?\b(?:д|дом|буд|кв|а/я|а/с|apt|(?:p\.? ?o\.? ?)?box)\.? ?№? ?\d.*",
            r"\b(?:\d+\w?,? )?(?:[a-z]+ ){1,2}(?:street|road|avenue|lane|str|ave)\b.*",
            r"\b\d+\w?,? (?:[a-z]+ ){1,2}(?:st|rd)\b.*|\b\w+(?:strasse|straße|str\.) ?\d.*",
            r"\b\d{5,6}(?=,? [а-яіїєґ])|(?<=[а-яіїєґ], )\d{5,6}\b",
        )
    ),
    re.IGNORECASE,
)
_YEAR = r"(?:19|20)\d\d"
_DAY, _MONTH = r"(?:[0-2]?\d|3[01])", r"(?:0?[1-9]|1[0-2])"
_DATES = lazy_pattern(
    "|".join(
        (
            rf"(?<!\d)({_YEAR})[-./]{_MONTH}[-./]{_DAY}(?!\d)",
            rf"(?<!\d){_DAY}[-./ ](?:{_MONTH}|[^\W\d_]{{3,10}})[-./ ]({_YEAR})(?!\d)",
            rf"(?<![\d.]){_DAY}[./]{_MONTH}[./](\d\d)(?!\d)",
            rf"(?<!\d)({_YEAR})(?= ?(?:[гр]\b|г\.?р|р\.?н|год|рок))",
            # After a number, `QSO:` or "at", four digits are a time, a frequency or a serial.
            rf"(?<![\d-])(?<!\d[ ;])(?<!QSO: )(?<!\b[вуо] )(?<!\bat )({_YEAR})(?!\d| ?[kк][HГ])",
        )
    )
)


@lru_cache(maxsize=1 << 14)
def masked(text: str, contest_year: int) -> str:
    """The text on one line, with a mask for each e-mail address, phone, street address and date or year of birth."""

    def hide_birth(found: re.Match[str]) -> str:
        year = int(found[found.lastindex or 0])
        if year < 100:
            year += 2000 if year <= contest_year % 100 else 1900
        return MASK if year <= contest_year - _YOUNGEST_AGE else found[0]

    visible = "".join(mark if mark.isprintable() else " " for mark in printable(text))
    return _DATES.sub(hide_birth, _CONTACTS.sub(MASK, " ".join(visible.split()))).strip()
