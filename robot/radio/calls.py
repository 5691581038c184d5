"""Callsigns as entrants type them."""

import re
from functools import lru_cache

_LATIN_TWINS = str.maketrans("АВЕКМНОРСТХІØ", "ABEKMHOPCTXI0")
_CALL = re.compile(r"(?:[A-Z0-9]{1,4}/)?\d?[A-Z]{1,3}\d[A-Z0-9]{0,8}(?:/[A-Z0-9]{1,4}){0,2}")
_OPERATING_MARKS = frozenset({"P", "M", "MM", "AM", "A", "QRP", "QRPP", "LH", "J", "B"})


def fold(text: str) -> str:
    """Upper case, with Cyrillic look-alikes turned into the Latin letters that they resemble."""
    upper = text.upper()
    return upper if upper.isascii() else upper.translate(_LATIN_TWINS)


def plain_code(text: str) -> str:
    """A district's code in one spelling: CH05 for ch-05."""
    return fold(text).replace("-", "").replace(" ", "")


def is_call(text: str) -> bool:
    """Whether folded text has the shape of a transmitting station's call."""
    return text.isascii() and _CALL.fullmatch(text) is not None


@lru_cache(maxsize=1 << 16)
def home_call(call: str) -> str:
    """The call without what a slash adds: UA3AAA for DL/UA3AAA/P."""
    if "/" not in call:
        return call
    return max(call.split("/"), key=lambda part: (is_call(part) and part[-1].isalpha(), len(part)))


def additions(call: str) -> list[str]:
    """What slashes add to the home call, in the order written."""
    home = home_call(call)
    return [part for part in call.split("/") if part and part != home]


def place_mark(call: str) -> str:
    """The prefix or digit that says where a travelling station is; empty at home."""
    home = home_call(call)
    if home in (call, ""):
        return ""
    before, _, after = call.partition(home)
    marks = [part for part in after.split("/") if part and part not in _OPERATING_MARKS]
    return before.strip("/") or (marks[0] if marks else "")


def prefix_of(call: str) -> str:
    """The prefix as prefix contests count it: up to the last digit of the call, or of the place visited."""
    home, mark = home_call(call), place_mark(call)
    found = re.match(r".*\d", home)
    prefix = found[0] if found else home[:2] + "0"
    if mark.isdigit():
        return prefix[:-1] + mark
    if mark:
        return mark if mark[-1].isdigit() else mark + "0"
    return prefix


def file_stem(call: str) -> str:
    """The call as a safe file name."""
    stem = re.sub(r"[^A-Z0-9-]", "_", call.upper())[:40] or "_"
    # COM1 and LPT1 look like calls, and are devices on Windows.
    return stem + "_" if re.fullmatch(r"CON|PRN|AUX|NUL|(?:COM|LPT)\d", stem) else stem


@lru_cache(maxsize=1 << 17)
def station_of(call: str) -> str:
    """The call without /P, /QRP and such marks, which partners often leave out."""
    if "/" not in call:
        return call
    first, *rest = call.split("/")
    return "/".join([first, *(part for part in rest if part and part not in _OPERATING_MARKS)])
