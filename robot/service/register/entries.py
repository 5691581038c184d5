"""Standing logs as entries."""

from collections.abc import Sequence

from robot.intake.entry import Entry, is_declared_checklog, make_entry
from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.register.decisions import rulings_of
from robot.service.register.files import logs_of
from robot.service.register.versions import Version
from robot.store.database import Store


def entry_of(store: Store, contest: Contest, parts: Sequence[Version]) -> Entry:
    entry, current = make_entry(logs_of(store, parts), contest), parts[0]
    entry.arrived = current.lines_arrived
    if current.decision == "accepted" and current.by_judge:
        entry.checklog = is_declared_checklog(entry.category, contest)
    elif not current.firm:
        entry.checklog = True
    return entry


def shown_categories(store: Store, contest: Contest, entries: dict[str, list[Version]]) -> dict[str, tuple[str, bool]]:
    """Each station's category as things stand, and whether it is a check log, without reading any log."""
    shown = {
        station: (parts[0].submission.category, parts[0].decision == "checklog") for station, parts in entries.items()
    }
    for ruling in (ruling for ruling in rulings_of(store, contest) if station_of(ruling.call) in shown):
        category, checklog = shown[station_of(ruling.call)]
        shown[station_of(ruling.call)] = (
            ruling.value if ruling.kind == "category" else category,
            checklog or ruling.kind == "checklog",
        )
    return shown
