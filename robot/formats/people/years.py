"""Which years in a line about people may be years of birth."""

import re
from enum import IntEnum

from robot.lazy import lazy_pattern

_BORN_BEFORE = lazy_pattern(
    r"\b(?:род(?:ил(?:ся|ась))?|рожд\w*|нар(?:од\w+|адз\w+|адж\w+)?|[гд]\.? ?р|[рд]\.? ?н|born|birth|dob)\b"
    r"[\s.:-]*(?:(?:[вуў]|in|on) )?$",
    re.IGNORECASE,
)
_BORN_AFTER = lazy_pattern(r"\s*(?:г\.? ?/?[рн]\b|р\.? ?н\b|(?:года?|г\.?|року|р\.?) ?(?:рожд|нар))", re.IGNORECASE)
# The Latin c is a Cyrillic one mistyped. A capital may be an initial, so it counts only after a comma.
_OTHER_EVENT = lazy_pattern(
    r"(?:(?<![\w.-])(?:[сcвзуў]|(?i:со|із|от|від|до|по|since|from|in|until))|[,;(] ?[СВЗ]|"
    r"(?i:\b(?:присво|выполн|викона|получ|отрима|выдан|видан|основан|заснов|создан|створен|стаж|лиценз|ліценз|"
    r"чемпион|чемпіон|призер|призёр|licen[cs]|founded)\w*:?)|(?i:\b(?:осн|засн|est)\.))\s*$"
)


class Claim(IntEnum):
    """How plainly a year is given as that of birth."""

    NONE = 0  # `с 2005 года`
    BARE = 1
    STATED = 2  # a full date, or `2005 г. р.`


def claim_of(before: str, rest: str, *, is_date: bool) -> Claim:
    """For a year or date, by the text before it and the text from its last figure on."""
    before = before[-40:]
    if _BORN_BEFORE.search(before) or _BORN_AFTER.match(rest):
        return Claim.STATED
    if _OTHER_EVENT.search(before):
        return Claim.NONE
    return Claim.STATED if is_date else Claim.BARE
