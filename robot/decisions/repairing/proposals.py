"""A proposed ruling as the order that a judge would give for it."""

from msgspec.structs import replace

from robot.decisions.orders import Order
from robot.judging.model import Ruling
from robot.radio.minutes import MINUTES_A_DAY


def order_for(ruling: Ruling, judge: str = "") -> Order:
    """Its arguments are all of its kind's, in their order, so they also serve as a link's fixed ones."""
    call, value, lines = ruling.call, ruling.value, _lines(ruling)
    if ruling.kind == "shift":
        return Order("shift", {"call": call, "time": _time(int(value)), "lines": lines}, judge, ruling.reason)
    arguments: dict[str, dict[str, str]] = {
        "set": {"call": call, "what": ruling.item, "value": value, "lines": lines},
        "forgive": {"call": call, "lines": lines},
        "rank": {"call": call, "category": value},
        "category": {"call": call, "category": value},
        "checklog": {"log": call},
        "disqualify": {"call": call},
        "penalty": {"call": call, "points": value},
        "oblast": {"call": call, "oblast": value},
        "verdict": {"call": call, "line": lines, "verdict": value},
    }
    return Order(ruling.kind, arguments[ruling.kind], judge, ruling.reason)


def gist(ruling: Ruling) -> Ruling:
    """What is decided, whoever decided it, whenever and why."""
    return replace(ruling, judge="", reason="", at=None)


def _time(minutes: int) -> str:
    length, unit = next(it for it in ((MINUTES_A_DAY, "d"), (60, "h"), (1, "min")) if minutes % it[0] == 0)
    return f"{minutes // length:+} {unit}"


def _lines(ruling: Ruling) -> str:
    last = ruling.last_line or ruling.line
    numbers = "" if not last else str(last) if last == ruling.line else f"{ruling.line}-{last}"
    return f"{ruling.band}:{numbers}" if ruling.band else numbers
