"""`rules check` names the rules that can never apply, and no others."""

from argparse import Namespace
from pathlib import Path

import pytest

from robot.cli.rules import check
from robot.formats.words.tags import STANDARD_TAGS
from robot.rules.idle.search import idle_rules
from robot.rules.rulebook import Rulebook
from tests.language.writing import written

ROOT = Path(__file__).parents[2]
CODE = 'exchange = ["report", "code"]\nfields.code = { kind = "code", shape = "CH##" }\n'


def cases(*conditions):
    return "points = [" + ", ".join(f"{{ {condition}, points = 1 }}" for condition in conditions) + "]"


def whens(*conditions):
    return cases(*(f"when = {{ {condition} }}" for condition in conditions))


@pytest.mark.parametrize(
    ("text", "key", "said"),
    [
        (cases('bands = ["80m", "40m"]', 'bands = ["80m"], modes = ["CW"]'), "points[2]", "by points[1]"),
        (cases('modes = ["CW"]', 'modes = ["SSB"]', 'bands = ["80m"]'), "points[3]", "the cases above"),
        (cases('same = "continent"', 'same = "country"'), "points[2]", "higher"),
        (cases('continents = ["EU"]', 'countries = ["Poland"]'), "points[2]", "higher"),
        (whens('km = "..2000"', 'km = "..1000"'), "points[2]", "higher"),
        (whens('their.call = "U*"', 'their.call = "UT5J*"'), "points[2]", "higher"),
        (whens('their.call = "U*"', 'their.call = "UT5JAA"'), "points[2]", "higher"),
        (whens('band = "80m", not = { band = "80m" }'), "points[1]", "nothing can meet"),
        (whens('their.country = "Poland", their.continent = "AS"'), "points[1]", "nothing can meet"),
        (whens("their.cq-zone = 41"), "points[1]", "`41`"),
        (whens("tour = 2"), "points[1]", "`2`"),
        (whens('their.call = "UU"'), "points[1]", '"UU*"'),
        (whens('their.serial = "A*"'), "points[1]", "`A*`"),
        (whens('my.CATEGORY-POWR = "QRP"'), "points[1]", "CATEGORY-POWER"),
        (CODE + cases('received = { code = "CH#" }'), "points[1]", "`CH#`"),
        (CODE + whens('their.code = "KR01"'), "points[1]", "fields.code"),
        (CODE.replace('shape = "CH##"', 'pattern = "EU-[0-9]{3}"'), "fields.code.pattern", "hyphen"),
        (CODE.replace('shape = "CH##"', 'pattern = "[a-z]+"'), "fields.code.pattern", "capitals"),
        ('multipliers = [{ each = "station", per = ["tour"] }]', "multipliers[1].per", "tour_minutes"),
        ('repeats = { per = ["tour"] }', "repeats.per", "tour_minutes"),
        ('lists.club = ["R3K"]', "lists.club", '"in club"'),
        ("tables.rate = [1, 2]", "tables.rate", "rate(...)"),
        ('traits.area = { of = "call", first = 2 }', "traits.area", "their.area"),
        ('fields.age = { kind = "number" }', "fields.age", "`exchange`"),
    ],
)
def test_a_rule_that_never_applies_is_named(tmp_path, text, key, said):
    ((found, cause),) = idle_rules(written(tmp_path, text), STANDARD_TAGS)
    assert found == key
    assert said in cause


@pytest.mark.parametrize(
    "text",
    [
        cases('same = "country"', 'same = "continent"', 'bands = ["80m"]'),
        cases('continents = ["EU"]', 'countries = ["Russia"]'),
        whens('km = "..1000"', 'km = "..2000"', 'km = "none"'),
        whens('their.call = "UT5J*"', 'their.call = "U*"'),
        whens('their.suffix = "P"', 'their.suffix = "QRP"'),
        whens('their.country = "same"', 'their.country = "not same"'),
        CODE + whens('their.code = "ch-05"', 'their.code = "C[A-H]0#"', 'their.code = "*1"'),
        CODE.replace('shape = "CH##"', "pattern = '(EU|AS)-?[0-9A-Z-]\\d{2}'"),
        'lists.my_club = ["R3K"]\nmay_work = { their.my-club = "any" }',
        'tour_minutes = 30\nrepeats = { per = ["tour"] }\n' + whens("tour = 6"),
    ],
)
def test_a_rule_that_can_apply_is_not(tmp_path, text):
    assert idle_rules(written(tmp_path, text), STANDARD_TAGS) == []


@pytest.mark.parametrize("path", [ROOT / "contests.toml", *sorted(ROOT.glob("examples/*/contests.toml"))])
def test_no_shipped_contest_has_one(path):
    rulebook = Rulebook(path)
    for contest_id in rulebook.own_ids or rulebook.ids:
        assert idle_rules(rulebook.get(contest_id), STANDARD_TAGS) == [], contest_id


def test_the_command_warns_and_the_contest_stays_valid(tmp_path, capsys):
    written(tmp_path, cases('bands = ["80m"]', 'bands = ["80m"]'))
    assert check(Namespace(file=None, home=tmp_path)) == 0
    assert "test.points[2]: warning: this case never applies" in capsys.readouterr().err
