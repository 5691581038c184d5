import csv
import io
import re
import tomllib

import pytest

from robot.judging.model import Ruling
from robot.reports.review import COLUMNS, effect, item_text, proposal, review_csv
from robot.resources import SHIPPED
from robot.review import Effect, Item, eligibility
from robot.wording import wording
from tests.builders import contest

KUBAN, ENGLISH = contest("kuban-2019"), wording("en")


def test_an_effect_in_words():
    change = Effect(8, 193, 14, 1, 40, tuple(f"R6A{n}" for n in range(22)))
    assert effect(ENGLISH, Item("R6AAA", "clock", effect=change)) == "R6AAA 8 to 193, 14th to 1st; 22 partners gain"
    change = Effect(8.5, 9, 112, 22, 1)
    assert effect(ENGLISH, Item("R6AAA", "clock", effect=change)) == "R6AAA 8.5 to 9, 112th to 22nd"


def test_like_repairs_are_worded_once():
    repairs = [Ruling("shift", "R6AAA", "-90", first, last_line=last) for first, last in ((12, 20), (31, 31))]
    item = Item("R6AAA", "clock", repairs=(*repairs, Ruling("set", "R6AAA", "+1", item="serial", band="144")))
    assert proposal(ENGLISH, KUBAN, item) == (
        "move the times 1 h 30 min back (lines 12–20, 31); raise the serials sent by 1 (the file for 144 MHz)"
    )


@pytest.mark.parametrize("language", ["en", "ru", "uk"])
def test_a_refusal_names_its_file_and_cause(language):
    values = {"subject": "", "call": "R6AAA", "file": "r6aaa.doc", "cause": "Too late.", "logs": 21}
    text = item_text(wording(language), KUBAN, Item("R6AAA", "refused", values))
    assert re.fullmatch(r"R6AAA: .* \(r6aaa.doc\)\. Too late\. .* 21 .*", text)


def test_every_code_has_its_words():
    source = "".join(path.read_text(encoding="utf-8") for path in (SHIPPED / "robot/review").glob("*.py"))
    codes = {*re.findall(r'(?:Clue|_found)\("([\w-]+)"', source), *eligibility._CODES.values()}
    worded = tomllib.loads((SHIPPED / "templates/wording/en/review.toml").read_text(encoding="utf-8"))
    assert len(codes) > 20
    assert codes - worded.keys() == set()


def test_an_entrants_text_is_no_formula_in_the_csv():
    item = Item("", "teams-joined", {"subject": "=1+1", "name": 'a "b"\nc'})
    (row,) = csv.DictReader(io.StringIO(review_csv([item], ENGLISH, KUBAN)))
    assert tuple(row) == COLUMNS
    assert row["evidence"].startswith("'=1+1 are taken for one team")
    assert row["score_after"] == row["changes_award"] == ""
