"""Simulated contests in which one log has a slip."""

from msgspec.structs import replace

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.formats.reading import read_file
from robot.intake.entry import make_entry
from robot.judging.contest import judge
from robot.reports.review import item_text
from robot.review import review
from robot.wording import wording


def entries_of(rules, stations):
    files = (log_file(rules, station) for station in stations if station.sends_log)
    return [make_entry(read_file(name, data).logs, rules) for name, data in files]


def running(rules, seed=1, stations=24, qsos=30, faults=0.0, absent=0.0):
    """The stations, and the busiest of those that send a log."""
    everyone = simulate(rules, stations, qsos, faults=faults, absent=absent, seed=seed)
    senders = [it for it in everyone if it.sends_log]
    busiest = max(senders, key=lambda it: (rules.categories[it.category].sends != "code", len(it.contacts)))
    return everyone, busiest


def reviewed(rules, entries, rulings=()):
    """The results and their items, each of which must have its words in every language."""
    results = judge(rules, entries, rulings)
    items = review(results, entries, rulings)
    for item in items:
        assert len({item_text(wording(language), rules, item) for language in ("en", "ru", "uk")}) == 3
    return results, items


def scores(results):
    return {station: sheet.score.total for station, sheet in results.sheets.items()}


def later_half(station):
    return station.contacts[len(station.contacts) // 2 :]


def middle(station):
    return station.contacts[len(station.contacts) // 4 : -len(station.contacts) // 4]


def place_of(rules, *kinds):
    """Where a field stands among those that a simulated station writes."""
    written = [rules.fields[name].kind for name in rules.exchange if not rules.fields[name].ignored]
    return next((index for index, kind in enumerate(written) if kind in kinds), None)


def shift_times(contacts, minutes):
    for contact in contacts:
        contact.minute += minutes


def change_serials(rules, contacts, change):
    index = place_of(rules, "serial", "serial-or-code")
    for contact in contacts:
        contact.sent = [f"{change(int(it)):03}" if at == index else it for at, it in enumerate(contact.sent)]


def set_field(contacts, index, value):
    for contact in contacts:
        contact.sent = [value if at == index else it for at, it in enumerate(contact.sent)]


def swap_columns(rules, station):
    # An EDI record has a column for the locator received only.
    kept = int(rules.log.formats[0] == "edi")
    for it in station.contacts:
        cut = len(it.sent) - kept
        it.sent, it.received = it.received[:cut] + it.sent[cut:], it.sent[:cut] + it.received[cut:]


def with_qsos(entry, **changes):
    """The entry with something written otherwise in every line."""
    logs = [replace(log, qsos=[replace(qso, **changes) for qso in log.qsos]) for log in entry.logs]
    return replace(entry, logs=logs)
