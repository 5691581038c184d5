"""Entries and QSOs as the judges have repaired them. Each keeps what was written."""

from robot.formats.model import Qso
from robot.intake.entry import Entry
from robot.judging.model import Ruling
from robot.rules.exchange import Exchange

REPAIRS = ("shift", "set", "forgive", "rank")


class RepairedQso(Qso, kw_only=True):
    written: Qso
    repairs: tuple[Ruling, ...]
    sent_values: Exchange
    received_values: Exchange
    forgiven: bool = False


class RepairedEntry(Entry, kw_only=True):
    original: Entry
    lapsed: list[Ruling]  # repairs of what the log no longer says


def as_sent(entry: Entry) -> Entry:
    return entry.original if isinstance(entry, RepairedEntry) else entry


def as_written(qso: Qso) -> Qso:
    return qso.written if isinstance(qso, RepairedQso) else qso


def repairs_of(qso: Qso) -> tuple[Ruling, ...]:
    return qso.repairs if isinstance(qso, RepairedQso) else ()


def lapsed_repairs(entry: Entry) -> list[Ruling]:
    return entry.lapsed if isinstance(entry, RepairedEntry) else []


def sets_call(ruling: Ruling) -> bool:
    return ruling.kind == "set" and ruling.item in ("call", "CALLSIGN", "PCALL")


def sets_header(ruling: Ruling, exchange: tuple[str, ...]) -> bool:
    return ruling.kind == "set" and ruling.item.isupper() and ruling.item not in exchange and not sets_call(ruling)
