import json

import pytest

from robot.folders.logs import files_in, read_entries
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook
from tests.builders import contest, own_contest
from tests.review.planting import reviewed
from tests.review.rro import COUNTY_KEYS, RULES

SLIPS = dict.fromkeys(["YO2KBB", "YO2LFP", "YO2VG", "YO3CWT", "YO3LR", "YO4FHU", "YO4SLL", "YO9HP"], "sent-field")
SLIPS |= {"YO4BXX": "date", "YO5YM": "date", "YO8BFB": "date", "YO8WHT": "time-zone"}
SLIPS |= {"YO4AH": "mode", "YO8YRY": "band", "YOSGM": "own-call"}


def items_of(rules, folder):
    entries, _ = read_entries(files_in(folder, folder / "out"), rules)
    return reviewed(rules, entries)


@pytest.mark.parametrize("county", COUNTY_KEYS)
def test_rro_names_all_fifteen_and_brings_back_most_of_their_qsos(shared, tmp_path, county):
    results, items = items_of(own_contest(tmp_path, RULES + COUNTY_KEYS[county]), shared / "real-logs/rro-2024")
    found = {item.call: item for item in items if item.call in SLIPS}
    assert {call: item.code for call, item in found.items()} == SLIPS
    lost = {call: len(sheet.lines) - sheet.score.confirmed for call, sheet in results.sheets.items()}
    assert sum(2 * item.effect.regained > lost[call] for call, item in found.items()) >= 13
    # Two letters do not describe RRO, so under that shape `001RRO` cannot be read, and those logs are named too.
    assert len(items) - len(found) <= (5 if county == "shape" else 0)


def test_nrau_raises_nothing(shared):
    rules = Rulebook.of_home(SHIPPED / "examples/nrau-baltic").get("nrau-baltic-2022-cw")
    assert items_of(rules, shared / "real-logs/nrau-baltic-2022-cw/logs")[1] == []


@pytest.mark.parametrize(
    ("case", "code"),
    [
        ("clock-fast", "clock"),
        ("every-serial-zero", "serials-missing"),
        ("log-on-no-band", "band"),
        ("no-numbers-sent", "serials-missing"),
        ("own-call-mistyped", "own-call"),
        ("short-locator", "own-locator"),
        ("special-call", "special-call"),
        ("wrong-class", "wrong-class"),
    ],
)
def test_a_shared_case_names_its_one_log_with_a_repair(shared, case, code):
    expected = json.loads((shared / "cases" / case / "expect.json").read_text(encoding="utf-8"))
    _, (item,) = items_of(contest(expected["contest"]), shared / "cases" / case / "logs")
    assert ([item.call], item.code) == (expected["review"], code)
    assert item.repairs
