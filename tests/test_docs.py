"""The docs cite real tests, keys, files and commands, and their TOML works."""

import re
import shlex

import pytest

from robot.cli.parser import build_parser
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook
from tests.builders import SHIPPED_IDS, own_contest
from tests.judging.test_common_rules import BASE
from tests.rig import command

PAGES = {path: path.read_text(encoding="utf-8") for path in (*SHIPPED.glob("*.md"), *SHIPPED.glob("docs/*.md"))}
WRITING = PAGES[SHIPPED / "docs" / "writing-a-contest.md"]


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
    assert (ran.status, ran.out.count(": valid")) == (0, 3), ran.err


@pytest.mark.parametrize("row", re.findall(r"(?m)^\| [^|]+ \| (`\w+ = .*) \|$", WRITING))
def test_the_guides_common_rules_change_the_contest(tmp_path, row):
    plain = own_contest(tmp_path, BASE)
    assert own_contest(tmp_path, BASE + "\n".join(re.findall(r"`(.*?)`", row))) != plain


def test_no_contests_name_is_in_the_code():
    assert Rulebook().ids == SHIPPED_IDS
    names = re.compile(r"kuban|first.flight|cherkas|south.russia|belarus|nrau|кубан|черкас", re.IGNORECASE)
    assert [path for path in (SHIPPED / "robot").rglob("*.py") if names.search(path.read_text(encoding="utf-8"))] == []
