"""A list where one call or number may stand, as in `R6AAA, R6BBB` or `12, 15, 20-25`."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from robot.decisions.kind import Argument, Listing
from robot.decisions.orders import PLEASE, Order, OrderError
from robot.lazy import lazy_pattern
from robot.radio.calls import fold, is_call

MOST_ITEMS = 200
_LONGEST = 5000  # characters
_SEPARATOR = lazy_pattern(r"[,;]|\s(?:и|і|й|та|and|&)\s", re.IGNORECASE)
_PLEASE = lazy_pattern(rf",? ?\b{PLEASE}\b[.!]?", re.IGNORECASE)
_DASH = lazy_pattern(r"(?<=[0-9]) ?(?:[-–—−…]|\.{2,3}) ?(?=[0-9])")
_NUMBER_SIGN = re.compile(r"[#№]+ ?|\bN (?=[0-9])")
_NUMBERS = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")
_LINE_WORD = lazy_pattern(r"\b(?:стр(?:ок\w*)?|ряд(?:ок|к\w+)?|lines?)(?![^\W\d])\.?|№", re.IGNORECASE)
_LINES = re.compile(rf"(?:(.+?) ?[:/ ] ?)??{_NUMBERS.pattern}")


def single_orders(order: Order, arguments: Sequence[Argument]) -> list[tuple[str, Order]]:
    """An order for each item of its list, with that item. An order without a list comes back as it is."""
    lists = {}
    for argument in arguments:
        if argument.listing and argument.name in order.arguments:
            items = items_in(order.given(argument.name), argument.listing)
            if items != [order.given(argument.name)]:
                lists[argument.name] = items
    if sum(len(items) > 1 for items in lists.values()) > 1:
        raise OrderError("lists.two-lists")
    if not lists:
        return [("", order)]
    name = max(lists, key=lambda it: len(lists[it]))
    others = order.arguments | {other: items[0] for other, items in lists.items()}
    return [(item, replace(order, arguments=others | {name: item})) for item in lists[name]]


def items_in(typed: str, listing: Listing) -> list[str]:
    """Each once. What is no list comes back alone, to be understood or refused by its kind."""
    if len(typed) > _LONGEST:
        raise OrderError("lists.too-many", most=MOST_ITEMS)
    text = _DASH.sub("-", _PLEASE.sub("", " ".join(typed.split())))
    items = _names(text) if listing == "names" else _lines(text, keep_ranges=listing == "spans")
    if len(items) > MOST_ITEMS:
        raise OrderError("lists.too-many", most=MOST_ITEMS)
    return items or [typed]


def list_in_form(answer: str) -> str:
    """A list that the mail program has wrapped, or that the judge has written in a column. A signature is left out."""
    listed, *later = answer.strip().splitlines() or [""]
    for line in later:
        words = _SEPARATOR.sub(" ", _NUMBER_SIGN.sub("", f" {line} ")).strip(" .").split()
        is_farewell = words == ["73"] and not listed.strip()[-1].isdecimal()
        goes_on = bool(words) and all(map(_is_item, words)) and not is_farewell
        if not goes_on and not listed.rstrip().endswith((",", ";")):
            break
        listed += f", {line}"
    return listed.strip()


def as_ranges(numbers: Sequence[int]) -> str:
    """As a judge would write them: `5-7, 9`."""
    return ", ".join(_range_text(*run) for run in _joined([(number, number) for number in numbers]))


def _is_item(word: str) -> bool:
    return bool(_NUMBERS.fullmatch(_DASH.sub("-", word).rpartition(":")[2])) or is_call(fold(word))


def _names(text: str) -> list[str]:
    items: list[str] = []
    for part in _SEPARATOR.split(_NUMBER_SIGN.sub("", text)):
        words = part.split()
        for word in words if all(map(_is_item, words)) else [part.strip()]:
            found = _NUMBERS.fullmatch(word)
            items += map(str, _counted(*_bounds(found[1], found[2]))) if found else [word]
    return list({fold(item): item for item in items}.values())


def _lines(text: str, keep_ranges: bool) -> list[str]:
    """A band or file before a colon holds for the lines after it too."""
    parts = [part.strip(" :") for part in _SEPARATOR.split(_LINE_WORD.sub("", text)) if part.strip(" :")]
    if keep_ranges and len(parts) < 2:
        return []
    ranges: dict[str, list[tuple[int, int]]] = {}
    file = ""
    for part in parts:
        found = _LINES.fullmatch(part)
        if not found and not ranges:
            return []  # such as `80m, 12-30`
        if not found:
            raise OrderError("lists.lines", value=part)
        file = found[1] or file
        ranges.setdefault(file, []).append(_bounds(found[2], found[3]))
    items = []
    for file, bounds in ranges.items():
        prefix = f"{file}:" if file else ""
        for first, last in _joined(bounds):  # or a line that is named twice would be shifted twice
            if keep_ranges:
                items.append(f"{prefix or '№'}{_range_text(first, last)}")  # a bare 80 might be read as the band
            else:
                items += [f"{prefix}{line}" for line in _counted(first, last)]
    return items


def _bounds(first: str, last: str | None) -> tuple[int, int]:
    if last and int(last) < int(first):
        raise OrderError("lists.backwards", value=f"{first}-{last}")
    return int(first), int(last or first)


def _counted(first: int, last: int) -> range:
    if last - first >= MOST_ITEMS:
        raise OrderError("lists.too-many", most=MOST_ITEMS)
    return range(first, last + 1)


def _joined(ranges: list[tuple[int, int]]) -> list[tuple[int, int]]:
    joined: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = (joined[-1][0], max(last, joined[-1][1]))
        else:
            joined.append((first, last))
    return joined


def _range_text(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"
