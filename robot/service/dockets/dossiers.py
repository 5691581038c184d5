"""All that concerns one station."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from robot.decisions.kinds.editions.accept import Accept
from robot.decisions.kinds.repairs.set import Set
from robot.decisions.table import from_columns
from robot.judging.repairs.calls import TrueCalls
from robot.radio.calls import fold, station_of
from robot.service.dockets.docket import Docket
from robot.service.dockets.post import WITH_SECRET_LINKS
from robot.service.dockets.served import ServedDocket
from robot.service.dockets.snapshot import QsoRow
from robot.service.register.versions import Version
from robot.store.rows import Decision, Note, OutgoingMail, Protest

_MOST_SHOWN = 30
_WORD = re.compile(r"[\w/]+")
_LINES_CITED = re.compile(r"(?i)\b(?:строк|стр\.|ряд[ко]|lines?\b)\w*((?:[\s,№#–-]+(?:\d+|и|і|й|та|and)\b)+)")
_SPAN = re.compile(r"(\d{1,6})(?:\s*[–-]\s*(\d{1,6}))?")
_LONGEST_READ = 20_000


class Correspondence(NamedTuple):
    """The latest first."""

    versions: list[Version]
    letters: list[Protest]
    remarks: list[Note]
    sent: list[OutgoingMail]


def _true_calls(docket: Docket) -> TrueCalls:
    rulings = []
    for row in (row for row in docket.decisions if row.kind in (Set.name, Accept.name) and not row.undone):
        decision = from_columns(row)
        parts = decision.parts() if isinstance(decision, Accept) else [decision]
        rulings += [ruling for part in parts if (ruling := part.ruling())]
    return TrueCalls(rulings)


def present_station(docket: Docket, station: str) -> str:
    """The one that it goes by since the judges have corrected its call."""
    is_listed = any(row.station == station for row in docket.entry_rows())
    return station if is_listed else _true_calls(docket).station(station)


def decisions_about(docket: Docket, station: str) -> list[Decision]:
    return [row for row in reversed(docket.decisions) if row.call and station_of(row.call) == station][:_MOST_SHOWN]


def mail_of(docket: ServedDocket, station: str) -> Correspondence:
    store, versions = docket.robot.store, docket.by_station.get(station, [])[::-1]
    calls = {name for it in versions for name in (it.submission.call, *it.other_names)} - {""}
    about: dict[str, Any] = {"contest": docket.key, "call": sorted(calls), "order": "id DESC", "limit": _MOST_SHOWN}
    return Correspondence(
        versions[: 3 * _MOST_SHOWN],
        store.protests.find(**about),
        store.notes.find(kind=["remark", "check-request"], **about),
        [mail for mail in store.outbox.find(**about) if mail.purpose not in WITH_SECRET_LINKS],
    )


def nearest_row(rows: Sequence[QsoRow], minute: int | None, line: int) -> int | None:
    """The index of the row with that time and line, or else of the nearest in time."""
    if minute is None or not rows:
        return None
    return min(range(len(rows)), key=lambda it: (abs(rows[it].own.minute - minute), rows[it].own.number != line))


def rows_in_question(rows: Sequence[QsoRow], letter: str) -> tuple[list[QsoRow], list[QsoRow]]:
    """Those that a letter names by a call or a line's number, and the other lost ones."""
    words = set(_WORD.findall(letter[:_LONGEST_READ]))
    stations = {station_of(fold(word)) for word in words if not word.isdecimal()}
    cited = [span for listed in _LINES_CITED.findall(letter[:_LONGEST_READ]) for span in _SPAN.findall(listed)]
    named: list[QsoRow] = []
    others: list[QsoRow] = []
    for row in rows:
        is_lost = row.credit < 1 or row.is_overruled
        partners = {row.worked, *(it.station for it in row.others if it.station != row.own.station)} - {""}
        is_cited = any(int(first) <= row.own.number <= int(last or first) for first, last in cited)
        if partners & stations or is_cited:
            named.append(row)
        elif is_lost:
            (named if str(row.own.number) in words else others).append(row)
    return sorted(named, key=lambda row: row.credit >= 1 and not row.is_overruled), others
