"""What holds for each starting point in examples/."""

import re
from datetime import timedelta

import pytest

from robot.cli.examples import example_files
from robot.judging.examples import failures
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Example, ExampleLog
from tests.rig import command

FILES = example_files()
each_example = pytest.mark.parametrize("name", FILES)


@each_example
def test_it_passes_rules_check_with_no_warning(name):
    ran = command("rules", "check", FILES[name])
    assert (ran.status, ran.err) == (0, "")
    assert re.search("examples that pass: [1-9]", ran.out)


@each_example
def test_it_is_put_into_words(name):
    for contest_id in Rulebook(FILES[name]).own_ids:
        for language in ("ru", "uk", "en"):
            ran = command("--home", FILES[name].parent, "rules", "show", contest_id, "--language", language)
            assert (ran.status, ran.err) == (0, "")
            assert re.findall(r"\btheir\.\w|\bmy\.\w|\bNone\b|\{\{", ran.out) == []


@each_example
def test_it_says_what_it_is_and_where_it_is_from(name):
    text = FILES[name].read_text(encoding="utf-8")
    assert re.match(r"# Special: \S.+\n# Source: \S.+\n", text)
    assert "starting point" in text.partition("\n[")[0]
    assert "# Assumed: " in text
    assert [it for it in Rulebook(FILES[name]).own_ids if not re.match(rf"{name}-(.+-)?\d{{4}}\b", it)] == []


def test_no_id_is_used_twice():
    ids = Rulebook().ids + [it for path in FILES.values() for it in Rulebook(path).own_ids]
    assert len(ids) == len(set(ids))


@each_example
def test_its_worked_examples_hold_in_another_year(tmp_path, name):
    for contest_id in Rulebook(FILES[name]).own_ids[-1:]:
        old = Rulebook(FILES[name]).get(contest_id)
        assert command("--home", tmp_path, "init", "--like", contest_id, "--start", "2031-03-01").status == 0
        new = Rulebook.of_home(tmp_path).get(re.sub(r"-\d{4}", "-2031", contest_id))
        assert str(new.start.date()) == "2031-03-01"
        assert (new.end - new.start, new.deadline - new.start) == (old.end - old.start, old.deadline - old.start)
    ran = command("--home", tmp_path, "rules", "check")
    assert (ran.status, ran.err) == (0, "")


@pytest.mark.parametrize(
    ("name", "contest_id", "headers", "hours"),
    [
        ("cq", "cq-ww-cw-2024", {"CATEGORY-OVERLAY": "CLASSIC"}, 24),
        ("cq", "cq-wpx-cw-2025", {}, 36),
        ("gagarin-cup", "gagarin-cup-2015", {}, 20),
        ("wae", "wae-2025", {}, 36),
    ],
)
def test_operating_times_too_long_for_a_worked_example(name, contest_id, headers, hours):
    contest = Rulebook(FILES[name]).get(contest_id)
    qsos = [
        f"14020 CW {contest.start + timedelta(hours=hour):%Y-%m-%d %H%M} 599 {hour + 1} "
        f"K{hour % 10}ZZ{'ABCD'[hour // 10]} 599 5 = {'no-log' if hour < hours else 'over-limit'}"
        for hour in range(hours + 1)
    ]
    example = Example(name="Hourly", logs={"DL1ZZA": ExampleLog(qsos=tuple(qsos), headers=headers)})
    assert list(failures(contest, example)) == []
