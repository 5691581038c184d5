"""Callsigns as entrants type them."""

import re
from functools import lru_cache

_LATIN_TWINS = str.maketrans("АВЕКМНОРСТХІØ", "ABEKMHOPCTXI0")
_CALL = re.compile(r"(?:[A-Z0-9]{1,4}/)?\d?[A-Z]{1,3}\d[A-Z0-9]{0,8}(?:/[A-Z0-9]{1,4}){0,2}")
# Prefixes that end in a letter, and so look like short calls: VP2V/AA7V is AA7V in the British Virgin Islands.
_CALL_LIKE_PREFIX = re.compile(r"VP2[EMV]|VP6D|VK9[CLMNWX]|VK0[HM]|CE0[XYZ]|PY0[FST]|KH7K|KH8S|HK0[AM]|R1FJ")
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
    return max(call.split("/"), key=_likeness_to_a_call)


def _likeness_to_a_call(part: str) -> tuple[bool, bool, int]:
    is_whole = is_call(part) and part[-1].isalpha()
    return is_whole, is_whole and not _CALL_LIKE_PREFIX.fullmatch(part), len(part)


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
        visited = re.match(r".+\d", mark)  # the 9 of 9A is no call area
        return visited[0] if visited else mark + "0"
    return prefix


def call_area(call: str) -> str:
    """The last digit of the prefix: 6 for R6AAA, 3 for R6AAA/3; empty for a place that is given with no digit."""
    mark = place_mark(call)
    digits = re.findall(r"[0-9]", mark if mark.isdigit() else (mark or home_call(call))[1:])
    return digits[-1] if digits else ""


def call_letters(call: str) -> str:
    """The letters after the last digit of the home call: AAA for R6AAA/P."""
    return re.sub(r".*[0-9]", "", home_call(call))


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
