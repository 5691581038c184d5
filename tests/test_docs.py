"""The docs cite real tests, keys, files and commands, and their TOML works."""

import re
import shlex
from functools import cache
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from robot.cli.parser import build_parser
from robot.resources import SHIPPED
from robot.rules.language.formulas import BEST_OF, FUNCTIONS
from robot.rules.language.vocabulary import OF_CALL, OF_PLACE, OF_QSO
from robot.rules.rulebook import Rulebook
from robot.rules.terms import VERDICTS
from tests.builders import SHIPPED_IDS, own_contest
from tests.rig import command

PAGES = {path: path.read_text(encoding="utf-8") for path in (*SHIPPED.glob("*.md"), *SHIPPED.glob("docs/*.md"))}
WRITING = PAGES[SHIPPED / "docs" / "writing-a-contest.md"]
RECIPES = re.findall(r"(?m)^\| [^|]+ \| (`[\w.-]+ = .*) \|$", WRITING)
RECIPE_BASE = """
[test]
title = "Test"
start = 2027-01-09T09:00:00Z
end = 2027-01-09T11:59:00Z
deadline = 2027-01-16
tour_minutes = 30
bands = ["80m", "40m", "20m"]
modes = ["CW", "SSB"]
categories.SO = {}
categories.MO = { operators = "multi" }
"""
ROUNDS = """
periods.first = { start = 2027-01-09T09:00:00Z, end = 2027-01-09T09:59:00Z }
periods.second = { start = 2027-01-09T11:00:00Z, end = 2027-01-09T11:59:00Z }
"""


def test_the_reference_of_keys_is_current():
    assert command("rules", "keys").out == PAGES[SHIPPED / "docs" / "keys.md"]


def test_links_lead_somewhere():
    links = [(path, link) for path, text in PAGES.items() for link in re.findall(r"\]\(([^)#]+)", text)]
    assert len(links) > 20
    assert [link for path, link in links if not (path.parent / link).exists()] == []


def test_each_clause_cites_real_tests_and_keys():
    page, keys = PAGES[SHIPPED / "docs" / "contests.md"], PAGES[SHIPPED / "docs" / "keys.md"]
    tests = "".join(path.read_text(encoding="utf-8") for path in (SHIPPED / "tests").rglob("test_*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", page) if f"def {name}(" not in tests] == []
    settings = {part for name in re.findall(r"`(?!test_|robot\.toml)([a-z_.]+)`", page) for part in name.split(".")}
    assert {name for name in settings if f"| `{name}` |" not in keys} == {"overall", "youth", "absolute", "district"}


def test_commands_parse():
    lines = [line for text in PAGES.values() for line in re.findall(r"(?m)^    contest-robot ([^#\n]+)", text)]
    guides = "".join(text for path, text in PAGES.items() if path.name.startswith("judges"))
    lines += [f"decide {it}" for it in re.findall(r"(?m)`([^`]+)` \|$", guides) if not it.startswith("contest-robot")]
    assert len(lines) > 30
    assert all("handler" in build_parser().parse_args(shlex.split(line)) for line in lines)


def test_the_guides_contests_are_valid(tmp_path):
    (tmp_path / "contests.toml").write_text(
        "\n".join(re.findall(r"```toml\n(.*?)```", WRITING, re.DOTALL)), encoding="utf-8"
    )
    ran = command("--home", tmp_path, "rules", "check")
    assert (ran.status, ran.out.count(": valid")) == (0, 4), ran.err
    assert (ran.out.count("examples that pass: 1"), ran.err) == (2, "")


@cache
def shown(rules, language):
    with TemporaryDirectory() as home:
        Path(home, "contests.toml").write_text(rules, encoding="utf-8")
        ran = command("--home", home, "rules", "show", "test", "--language", language)
    assert ran.status == 0, ran.err
    return ran.out


def recipe_base(keys):
    """The contest that the guide says its recipes suppose."""
    base = RECIPE_BASE
    if "period" in keys:
        base = re.sub(r"(?m)^(start|end) = .*\n", "", base) + ROUNDS
    if keys.startswith("when"):
        base += 'exchange = ["zone", "code", "locator"]\nfields.code = { kind = "serial-or-code" }\n'
    return base


# The languages take turns: wording each recipe in all three is slow.
@pytest.mark.parametrize(("row", "language"), list(zip(RECIPES, cycle(("ru", "uk", "en")))))
def test_the_guides_recipes_load_without_a_warning_and_are_worded(tmp_path, row, language):
    keys = "\n".join(re.findall(r"`(.*?)`", row))
    base = recipe_base(keys)
    rules = base + re.sub("^when", "may_work", keys)
    own_contest(tmp_path, rules)
    ran = command("--home", tmp_path, "rules", "check")
    assert (ran.status, ran.err) == (0, "")
    assert shown(rules, language) != shown(base, language)


def test_the_guide_names_every_trait_function_and_verdict():
    names = (*OF_CALL, *OF_PLACE, *OF_QSO, *FUNCTIONS, *BEST_OF, *VERDICTS)
    assert [name for name in names if not re.search(rf"`{name}[`(]", WRITING)] == []


def test_no_reference_page_repeats_a_recipe_of_the_guide():
    others = "".join(text for text in PAGES.values() if text != WRITING)
    assert len(RECIPES) > 60
    assert [row for row in RECIPES if f"| {row} |" in others] == []


def test_the_reference_lists_the_kinds_of_field_and_the_oblasts():
    keys = command("rules", "keys").out
    assert "`number-or-code`" in re.search(r"(?m)^\| `kind` .*", keys)[0]
    assert "`BO` Белгородская область" in keys


def test_no_contests_name_is_in_the_code():
    assert Rulebook().ids == SHIPPED_IDS
    names = re.compile(r"kuban|first.flight|cherkas|south.russia|belarus|nrau|кубан|черкас", re.IGNORECASE)
    assert [path for path in (SHIPPED / "robot").rglob("*.py") if names.search(path.read_text(encoding="utf-8"))] == []
