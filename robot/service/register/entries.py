"""Standing logs as entries."""

from collections.abc import Sequence

from robot.intake.entry import Entry, is_declared_checklog, make_entry
from robot.judging.repairs.calls import TrueCalls
from robot.rules.schema import Contest
from robot.service.register.decisions import rulings_of
from robot.service.register.files import logs_of
from robot.service.register.readings import RepeatedReadings
from robot.service.register.versions import Version
from robot.store.database import Store


def entry_of(
    store: Store, contest: Contest, parts: Sequence[Version], repeated: RepeatedReadings | None = None
) -> Entry:
    entry, current = make_entry(logs_of(store, parts, repeated), contest), parts[0]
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
    rulings = rulings_of(store, contest)
    calls = TrueCalls(rulings)
    for ruling in rulings:
        if (station := calls.station(ruling.call)) not in shown:
            continue
        category, checklog = shown[station]
        if ruling.kind == "category" or (ruling.kind == "rank" and is_declared_checklog(category, contest)):
            category = ruling.value
        shown[station] = (category, checklog or ruling.kind == "checklog")
    return shown
