import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.demo.simulation import FAULTS, plant, simulate
from robot.judging.contest import judge
from robot.reports.csv_files import qso_rows, results_csv
from tests.builders import SHIPPED_IDS, contest, simulated_entries

each_contest = pytest.mark.parametrize("rules", [contest(it) for it in SHIPPED_IDS], ids=SHIPPED_IDS)
seeds = st.integers(0, 10**6)
quick = settings(max_examples=8)


def lines_of(results):
    return [line for sheet in results.sheets.values() for line in sheet.lines]


def tangled(rules, seed):
    """A small contest with calls one letter apart, and faults on top of faults."""
    stations, chance = simulate(rules, 10, 20, faults=0.3, absent=0.2, seed=seed), random.Random(seed)
    names = {station.call: f"{stations[0].call[:-1]}{chr(65 + n)}" for n, station in enumerate(stations)}
    for station in stations:
        station.call = names[station.call]
        for contact in station.contacts:
            contact.worked = names.get(contact.worked, chance.choice(list(names.values())))
            if chance.random() < 0.2:
                plant(chance.choice(FAULTS), contact, rules, chance)
    return simulated_entries(rules, stations)


@each_contest
@quick
@given(seeds)
def test_the_order_of_files_changes_nothing(rules, seed):
    entries = tangled(rules, seed)
    first = judge(rules, entries)
    random.Random(seed).shuffle(entries)
    for entry in entries:
        entry.logs.reverse()
    second = judge(rules, entries)
    assert results_csv(first) == results_csv(second)
    assert list(qso_rows(first.sheets.values())) == list(qso_rows(second.sheets.values()))


@each_contest
@quick
@given(seeds)
def test_a_line_pairs_at_most_once_and_with_another_log(rules, seed):
    paired = [line for line in lines_of(judge(rules, tangled(rules, seed))) if line.partner]
    assert paired
    assert all(line.partner.partner is line and line.partner.station != line.station for line in paired)


@each_contest
@quick
@given(seeds)
def test_faultless_logs_lose_nothing(rules, seed):
    results = judge(rules, simulated_entries(rules, simulate(rules, 12, 20, faults=0, seed=seed)))
    assert {(line.verdict, line.credit) for line in lines_of(results)} == {("ok", 1)}


@each_contest
@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        ("call", ["busted-call", "partner-busted-call"]),
        ("exchange", ["busted-exchange", "partner-busted-exchange"]),
        ("time", ["time-mismatch", "time-mismatch"]),
        ("missing", ["not-in-log"]),
    ],
)
@quick
@given(seeds)
def test_one_planted_fault_touches_only_its_own_two_lines(rules, fault, expected, seed):
    stations, chance = simulate(rules, 12, 20, faults=0, seed=seed), random.Random(seed)
    station = chance.choice([station for station in stations if station.contacts])
    contact = chance.choice(station.contacts)
    both = {station.call, contact.worked}
    plant(fault, contact, rules, chance)
    touched = [line for line in lines_of(judge(rules, simulated_entries(rules, stations))) if line.verdict != "ok"]
    assert sorted(line.verdict for line in touched) == expected
    assert {line.station for line in touched} <= both
