"""Forms from the table of decisions, and the orders in a filled-in one."""

from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

from werkzeug.datastructures import FileStorage, MultiDict

from robot.decisions.kind import REASON, Argument, Kind
from robot.decisions.lists import MOST_ITEMS, single_orders
from robot.decisions.orders import Order, OrderError
from robot.rules.schema import Contest
from robot.rules.terms import VERDICTS
from robot.service.dockets.docket import Docket, Orders
from robot.wording import Wording

_LONGEST_ARGUMENT, _LONGEST_REMARK = 5000, 100_000
_NEVER_ASKED = ("stamp",)


def pick(**fixed: object) -> str:
    """The value of a tick box, or of a hidden field, that names one thing to decide on."""
    return urlencode(fixed)


def picked(text: str) -> dict[str, str]:
    return dict(parse_qsl(text, keep_blank_values=True))


def open_arguments(kind: type[Kind], fixed: Mapping[str, object]) -> list[Argument]:
    return [it for it in kind.arguments if it.name not in fixed and it.name not in _NEVER_ASKED]


def needs_remark(kind: type[Kind]) -> bool:
    return kind.remark != REASON


def menu(docket: Docket, about_entry: bool = False) -> list[type[Kind]]:
    """The kinds that are offered unasked, in the order of the digest's links."""
    kinds = [kind for kind in docket.kinds.values() if kind.menu_place]
    if about_entry:
        kinds = [kind for kind in kinds if kind.arguments[0].name in ("call", "log")]
    return sorted(kinds, key=lambda kind: kind.menu_place or 0)


def choices(argument: Argument, contest: Contest, words: Wording) -> list[tuple[str, str]]:
    """Values with their labels, where an argument has only so many."""
    if argument.name == "category":
        return [(name, name) for name in contest.categories]
    if argument.name != "verdict":
        return []
    causes = [(it, words.say(f"terms.{it}")) for it in VERDICTS if it not in ("ok", "unreadable")]
    return [("count", words.say("desk.count")), ("remove", words.say("desk.remove")), *causes]


def orders_in(kind: type[Kind], form: MultiDict[str, str], files: list[FileStorage], judge: str) -> Orders:
    """One for each ticked thing; with none ticked, one for each item of a typed list."""
    typed = {it.name: form.get(it.name, "").strip()[:_LONGEST_ARGUMENT] for it in kind.arguments}
    remark = form.get("remark", "").replace("\r\n", "\n").strip()[:_LONGEST_REMARK]
    attached = [(file.filename, file.read()) for file in files if file.filename]
    picks = [picked(text) for text in dict.fromkeys(form.getlist("pick"))]
    if "ticks" in form and not picks:
        raise OrderError("desk.none-ticked")
    if len(picks) > MOST_ITEMS:
        raise OrderError("lists.too-many", most=MOST_ITEMS)
    orders: Orders = []
    for fixed in picks or [{}]:
        arguments = {name: fixed.get(name, value) for name, value in typed.items()}
        if any(not arguments[it.name] and not it.optional for it in kind.arguments):
            raise OrderError("desk.unfilled")
        order = Order(kind.name, arguments, judge, remark, attached)
        if len(picks) > 1:
            orders.append((_name_of(fixed), order))
        else:
            # What a page has fixed is one thing, whatever commas a file's name may hold.
            orders += single_orders(order, open_arguments(kind, fixed))
    return orders


def _name_of(fixed: dict[str, str]) -> str:
    """As a judge knows it, and so not by the key of a review's item."""
    return " ".join(dict.fromkeys(value for name, value in fixed.items() if name != "item"))
