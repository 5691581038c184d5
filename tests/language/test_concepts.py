"""Traits, conditions and formulas one by one, with their mistakes and their words."""

import json
import re
import shutil

import pytest

from robot.errors import ConfigError
from robot.radio.calls import home_call, prefix_of
from robot.resources import SHIPPED
from robot.rules.terms import counts_oblasts
from tests.builders import own_contest
from tests.language.writing import CREDIT, HEAD, log, scored, written
from tests.rig import command

PAGE = (SHIPPED / "docs" / "rule-language.md").read_text(encoding="utf-8")
EXCHANGE = """exchange = ["zone", "code", "locator"]
fields.code = { kind = "serial-or-code", shape = "??##" }
lists = { club = ["R3K", "RT3F"] }
"""
QSO = "3520 16 KR01 KN95LA RT3F/QRP 05 MO12 KO85TS"


def shown(home, language="en"):
    ran = command("--home", home, "rules", "show", "test", "--language", language)
    assert ran.status == 0, ran.err
    return " ".join(ran.out.split())


@pytest.mark.parametrize(
    ("part", "holds"),
    [
        ('their.call = "RT3F/QRP", their.station = "rt3f", their.suffix = "/QRP"', True),
        ('their.prefix = "RT3", their.call_area = 3, their.call-letters = "F"', True),
        ('their.oblast = "MO", their.federal-district = "ЦФО", my.federal-district = "ЮФО"', True),
        ('their.square = "KO85", my.locator-field = "KN", their.latitude = "55..56"', True),
        ('their.zone = 5, their.code = "mo-12", my.zone = "016"', True),
        ('my.CATEGORY-POWER = "qrp", their.CATEGORY-POWER = "none", my.category = "ALL"', True),
        ('band = "80m", mode = "CW", tour = 1, hour = 12, khz = "3510-3560", km = "1000.."', True),
        ('their.station = "in club", their.club = "any", my.club = "none"', True),
        ('their.station = "not in club"', False),
        ('their.country = ["Russia", "not European Russia"]', False),
        ('their.country = "same", their.oblast = "not same", my.zone = "their.cq-zone"', True),
        ('their.oblast = ["same", "MO"]', True),
        ('their.oblast = ["same", "MA"]', False),
        ('their.CLUB = "same"', False),
        ('their.call = "R?#[A-F]*"', True),
        ('their.call = "R#*"', False),
        ('their.code = "number"', False),
        ('not = { band = "80m", mode = "SSB" }', True),
        ('mode = "CW", any = [{ band = "40m" }, { km = "..500" }]', False),
    ],
)
def test_conditions(tmp_path, part, holds):
    rules = written(tmp_path, EXCHANGE + f"points = [{{ when = {{ {part} }}, points = 2 }}, {{ points = 1 }}]")
    assert scored(rules, "R6AAA", QSO, CATEGORY_POWER="QRP")[0] == [2 if holds else 1]


@pytest.mark.parametrize(
    ("formula", "points"),
    [
        ("2 + 3 * 4 - 6 / 2", 11),
        ("(2 + 3) × 4", 20),
        ("my.zone-their.zone-1", 10),
        ("their.cq-zone - their.zone", 11),
        ("round(2.5) + round_down(2.9) + round_up(1.1 * 50)", 60),
        ("min(their.zone, 3) + max(their.code, 2) + sqrt(abs(-9))", 8),
        ("7 + their.code", 7),
        ("7 - their.code", 0),
        ("7 + 1 / (their.zone - 5) + log10(their.zone - 5) + sqrt(their.zone - 9)", 7),
        ("their.zone - 9", 0),
        (" * ".join(["999999999999"] * 30), 0),
    ],
)
def test_formulas(tmp_path, formula, points):
    assert scored(written(tmp_path, EXCHANGE + f'points = "{formula}"'), "R6AAA", QSO)[0] == [points]


@pytest.mark.parametrize(
    ("text", "score"),
    [
        ('score = "points * multipliers + bonuses"', "1 × 2 + 1 × 50 = 52"),
        ('score = "points * min(squares, 1) + bonuses / qsos"', "1 × min(2; 1) + 1 × 50 / 1 = 51"),
        ('adjust_score = [{ times = 2 }, { when = { oblast = "KR" }, plus = -4 }]', "(1 + 1 × 50) × 2 × 2 − 4 = 200"),
    ],
)
def test_the_score_shows_its_arithmetic(tmp_path, text, score):
    counts = """bonuses = [{ each = "qso", points = 50 }]
multipliers = [{ each = "square", with_own = true, name = "squares" }]
"""
    assert scored(written(tmp_path, EXCHANGE + counts + text), "R6AAA", QSO)[1] == score


def test_a_miscopied_field_brings_no_trait_that_is_made_from_it(tmp_path):
    counts = 'traits.area = { of = "code", first = 2 }\nmultipliers = [{ each = "area" }, { each = "locator-field" }]'
    rules = written(tmp_path, EXCHANGE + counts)
    other = log(rules, "RT3F/QRP", "3520 05 MA12 KO85TS R6AAA 16 KR01 KN95LA")
    assert scored(rules, "R6AAA", QSO, others=[other])[1] == "0.5 × (0 + 1) = 0.5"


def test_an_entrant_for_whom_no_multiplier_is_meant_keeps_the_points(tmp_path):
    rules = written(tmp_path, EXCHANGE + 'multipliers = [{ each = "oblast", when = { my.country = "not Russia" } }]')
    assert scored(rules, "R6AAA", QSO)[1] == "1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('may_work = { country = "Poland" }', "`my.country` or `their.country`"),
        ('may_work = { their.contry = "Poland" }', "Did you mean `country`?"),
        ('may_work = { their.COUNTRY = "Poland" }', "write `country`"),
        ('may_work = { their.country = "Polland" }', "Did you mean `Poland`?"),
        ('may_work = { their.continent = "EU, AS" }', "as a list"),
        ('may_work = { their.station = "club" }', 'write "in club"'),
        ('may_work = { band = "10m" }', "`10m` is no band here"),
        ('may_work = { km = ">500" }', '"5.." for 5 or more'),
        ('may_work = { km = "500..100" }', "smaller number comes first"),
        ('may_work = { their.oblast = "1..5" }', "is not a number"),
        ("may_work = { their.code = true }", "expected a value"),
        ('may_work = "EU"', "may_work: expected a table"),
        ("may_work = " + "{ not = " * 12 + "{}" + " }" * 12, "nested at most"),
        ('points = "2 +"', "points[1].points: expected a number, a name or `(` at the end"),
        ('points = "1,5 * km"', "with a point"),
        ('points = "km / 0"', "divides by zero"),
        ('points = "km ** 2"', "before `* 2`"),
        ('points = "their.country + 1"', "`country` is not a number"),
        ("points = \"__import__('os')\"", "neither a function"),
        ('points = "' + "(" * 30 + "1" + ")" * 30 + '"', "nested at most"),
        ('points = "' + "1+" * 300 + '1"', "at most 500"),
        ('tables.t = [[1, 2], [3]]\npoints = "t(km, km)"', "differ in length"),
        ('tables.t = [[1, 2], [3, 4]]\npoints = "t(km)"', "goes by 2"),
        ('tables.t = { "10m" = 1 }\npoints = "t(band)"', "in the table `t`: `10m` is no band here"),
        ('traits.a = { of = "b" }\ntraits.b = { of = "a" }', "traits.a: `b` is not a trait"),
        ("traits.a = { first = 1 }", "give either `of`"),
        ("traits.a = { frist = 1 }", "Did you mean `first`?"),
        ("adjust_points = [{ times = 2, plus = 1 }]", "either `times` or `plus`"),
        ("adjust_score = [{ when = { their.zone = 1 }, times = 2 }]", "no `their` here"),
        ('score = "point * 2"', "Did you mean `points`?"),
        ('score = "best_tours(2, points)"', "needs tours"),
        ('bonuses = [{ each = "station" }]\nscore = "points"', "leaves out bonuses[1]"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        written(tmp_path, EXCHANGE + text)


def test_russia_is_three_countries_in_every_key(tmp_path):
    rules = written(
        tmp_path,
        """home_countries = ["Russia"]
fields.area = { kind = "code", values_by_country = { Russia = ["MA"] } }
points = [{ countries = ["Russia"], points = 2 }]
categories.RU = { countries = ["russia"] }
categories.DX = { except_countries = ["Россия"] }
standings.home = { title = "Home", countries = ["Russia"] }
awards = [{ kind = "cup", countries = ["Russia"] }]""",
    )
    lists = [rules.home_countries, rules.fields["area"].values_by_country, rules.categories["DX"].except_countries]
    lists += [it.countries for it in (*rules.points, rules.categories["RU"], rules.standings["home"], *rules.awards)]
    assert [sorted(it) for it in lists] == [["Asiatic Russia", "European Russia", "Kaliningrad"]] * 7


def test_an_heir_replaces_a_condition_and_a_table_whole(tmp_path):
    parent = 'may_work = { band = "80m" }\ntables = { a = { 1 = 1 }, b = { 1 = 1 } }\n'
    heir = '[heir]\nextends = "test"\nmay_work = { mode = "CW" }\ntables.a = { 2 = 2 }'
    rules = own_contest(tmp_path, HEAD + CREDIT + parent + heir, "heir")
    assert (rules.may_work, rules.tables) == ({"mode": "CW"}, {"a": {"2": 2}, "b": {"1": 1}})


def test_judges_may_enter_oblasts_where_a_condition_asks_for_them(tmp_path):
    assert not counts_oblasts(written(tmp_path, ""))
    assert counts_oblasts(written(tmp_path, 'may_work = { their.oblast = "KR" }'))


@pytest.mark.parametrize("call", ["VP2V/AA7V", "AA7V/VP2V"])
def test_a_prefix_that_looks_like_a_call_is_the_place(call):
    assert (home_call(call), prefix_of(call)) == ("AA7V", "VP2")


def test_check_gives_the_claimed_score_only_with_a_contest(tmp_path):
    path = tmp_path / "R6AAA.cbr"
    path.write_text(log(written(tmp_path, EXCHANGE + 'points = "their.zone"'), "R6AAA", QSO), encoding="utf-8")
    runs = [command("--home", tmp_path, "check", path, "--json", *more) for more in ([], ["--contest", "test"])]
    assert [json.loads(ran.out)[0]["claimed_score"] for ran in runs] == [None, 5]


def test_the_ubn_and_the_site_show_the_arithmetic(tmp_path):
    counts = 'multipliers = [{ each = "club", weight = 3 }]\nscore = "points * multipliers + 10"\nlanguage = "en"'
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs" / "R6AAA.cbr").write_text(log(written(tmp_path, EXCHANGE + counts), "R6AAA", QSO), "utf-8")
    where = ("--logs", tmp_path / "logs", "--out", tmp_path / "out")
    assert command("--home", tmp_path, "judge", "--contest", "test", *where, "--publish").status == 0
    site = "".join(path.read_text(encoding="utf-8") for path in tmp_path.glob("out/site/**/*.html"))
    for text in ((tmp_path / "out" / "ubn" / "R6AAA.txt").read_text(encoding="utf-8"), site):
        assert "1 × 1 × 3 + 10 = 13" in text
        assert "call from the list “club”" in text


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", "the entrant’s country is not Russia and the distance in km is up to 500: 2 points"),
        ("ru", "страна участника — не Russia и расстояние в км — до 500 включительно: 2 очка"),
        ("uk", "країна учасника — не Russia і відстань у км — до 500 включно: 2 очки"),
    ],
)
def test_conditions_in_words(tmp_path, language, words):
    written(tmp_path, 'points = [{ when = { my.country = "not Russia", km = "..500" }, points = 2 }]')
    assert words in shown(tmp_path, language)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('log.operator_details = ["rank"]', "the log gives: sports rank"),
        ("log.name_lists_operators = true", "is the coach"),
        ('log.team_size = "warning"\ncategories.MO = { max_operators = 3 }', "is no breach"),
        ("log.category_from_qsos = true", "that its QSOs show"),
        ('log.barred_entry = "checklog"\ncross_check.barred_suffixes = ["M"]', "own log is a check log"),
        ('categories.SO = { usual_calls = ["U*"] }', "usual calls are U*"),
        ('fields.serial = { kind = "serial", pattern = "[1-7]" }', "regular expression [1-7]"),
        ('fields.serial = { kind = "serial", glued = true }', "with no space"),
        ('fields.serial = { kind = "call" }', "a call sign"),
    ],
)
def test_other_keys_in_words(tmp_path, text, words):
    written(tmp_path, text)
    assert words in shown(tmp_path)


def test_an_older_template_of_the_rules_is_used_unless_it_would_mislead(tmp_path):
    shutil.unpack_archive(SHIPPED / "tests" / "released" / "a011108" / "templates.zip", tmp_path / "templates")
    with (tmp_path / "templates" / "mail" / "rules.j2").open("a", encoding="utf-8") as file:
        file.write('{{ mail.text("our own") }}')
    written(tmp_path, "points = 2")
    assert "our own" in shown(tmp_path)
    written(tmp_path, 'points = "km"')
    assert "the points are the distance in km" in shown(tmp_path)


def test_the_references_contest_passes_its_example(tmp_path):
    (tmp_path / "contests.toml").write_text(re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)[0], encoding="utf-8")
    ran = command("--home", tmp_path, "rules", "check")
    assert "examples that pass: 1" in ran.out, ran.err


@pytest.mark.parametrize("row", re.findall(r"(?m)^\| [^|]+ \| (`[\w.]+ = .*) \|$", PAGE))
def test_the_references_recipes_load_score_and_are_worded(tmp_path, row):
    written(tmp_path, EXCHANGE)
    plain = shown(tmp_path)
    keys = [re.sub("^when", "may_work", key) for key in re.findall(r"`(.*?)`", row)]
    assert len(scored(written(tmp_path, EXCHANGE + "\n".join(keys)), "R6AAA", QSO)[0]) == 1
    assert shown(tmp_path) != plain
