"""Traits made from several things, values with several spellings, and the slips made in writing them."""

import pytest

from robot.errors import ConfigError
from robot.reports.clauses import Clauses
from robot.wording import Wording
from tests.language.writing import HEAD, log, scored, written
from tests.rig import command

POWER = 'exchange = ["report", "power"]\nfields.power = { kind = "%s", aliases = { 1000 = ["K", "kw"] } }\n'
COUNTIES = 'exchange = ["report", "county"]\nfields.county = { kind = "code", shape = "????", several = true%s }\n'


def test_a_joined_trait_counts_each_pair_and_nothing_half_known(tmp_path):
    rules = written(tmp_path, 'traits.area = { of = ["country", "call-area"] }\nmultipliers = [{ each = "area" }]')
    calls = ("SM3ZZA", "SK3ZZ", "SM5ZZ", "OH3ZZ", "LA/G3ZZZ")
    assert scored(rules, "DL1ZZA", *(f"3520 599 1 {call} 599 1" for call in calls))[1] == "5 × 3 = 15"


def test_a_trait_of_a_field_with_several_values_has_them_all(tmp_path):
    keys = """traits.region = { of = "county", groups = { "Bay Area" = ["ALAM", "CCOS"], South = ["ORAN"] } }
points = [{ when = { their.region = "Bay Area" }, points = 5 }, { points = 1 }]
multipliers = [{ each = "region" }]"""
    rules = written(tmp_path, COUNTIES % "" + keys)
    qsos = ("3520 599 KERN W6ZZA 599 ALAM/ORAN", "3520 599 KERN W6ZZB 599 KERN")
    assert scored(rules, "W6ZZC", *qsos) == ([5, 1], "6 × 2 = 12")


@pytest.mark.parametrize("kind", ["number", "number-or-code", "code"])
@pytest.mark.parametrize(("copied", "points"), [("1000", 1), ("K", 1), ("KW", 1), ("100", 0.5)])
def test_the_spellings_of_one_value_agree(tmp_path, kind, copied, points):
    rules = written(tmp_path, POWER % kind)
    other = log(rules, "DL1ZZA", "3520 599 KW K1ZZA 599 5")
    assert scored(rules, "K1ZZA", f"3520 599 5 DL1ZZA 599 {copied}", others=[other])[0] == [points]


def test_the_spellings_of_one_value_are_one_multiplier(tmp_path):
    rules = written(tmp_path, COUNTIES % ', aliases = { ALAM = ["ALA"] }' + 'multipliers = [{ each = "county" }]')
    qsos = ("3520 599 KERN W6ZZA 599 ALA/ORAN", "3520 599 KERN W6ZZB 599 ALAM")
    assert scored(rules, "W6ZZC", *qsos)[1] == "2 × 2 = 4"


def test_the_rules_name_a_field_once(tmp_path):
    (tmp_path / "contests.toml").write_text(HEAD + POWER % "number-or-code", encoding="utf-8")
    shown = command("--home", tmp_path, "rules", "show", "test", "--language", "en").out
    assert "- power: a number or a code; these spellings agree — 1000 = K = KW.\n" in shown


def test_a_score_does_not_tell_the_entrant_who_it_is(tmp_path):
    rules = written(tmp_path, 'multipliers = [{ each = "prefix", when = { my.continent = "EU", band = "80m" } }]')
    clauses, (rule,) = Clauses(Wording("en"), rules), rules.multipliers
    assert "80m" in clauses.counted(rule)
    assert "EU" not in clauses.counted(rule)
    assert "EU" in clauses.counted(rule, in_full=True)


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ("tolerance_minutes = 3", "`tolerance_minutes` is a key of `cross_check`"),
        ("categories.YOUNG = { under_age = 14 }", "`under_age` is a key of `standings.NAME`"),
        ('may_work = { their.country = "Польша" }', "Write it in English"),
        ('home_countries = ["Польща"]', "Write it in English"),
        ('multipliers = [{ each = ["country", "call-area"] }]', 'traits.pair = { of = ["country", "call-area"] }'),
        ('traits.x = { of = "call", pattern = "(.*)*!" }', "could take hours"),
        ('fields.x = { kind = "code", pattern = "(A|AA|AAA)+B" }', "could take hours"),
        ('fields.x = { kind = "code", pattern = "A{99999999999}" }', "not a regular expression"),
        ('fields.x = { kind = "number", aliases = { KW = ["1000"] } }', "`KW` is not a value of this field"),
        ('fields.x = { kind = "code", aliases = { A = ["C"], B = ["C"] } }', "`C` is given twice"),
        ('traits.x = { of = ["country", "NAME"] }\nranking.apart = "x"', "would publish NAME"),
    ],
)
def test_a_slip_is_refused_with_what_to_write(tmp_path, keys, advice):
    with pytest.raises(ConfigError) as refusal:
        written(tmp_path, keys)
    assert advice in str(refusal.value)
