"""What a judge is told when a rule or an example is not what was meant."""

import pytest

from tests.language.writing import HEAD
from tests.rig import command

EXAMPLE = """
multipliers = [{ each = "country" }]
bonuses = [{ each = "station", points = 5 }]
points = 2
[[test.examples]]
name = "Wrong"
logs.R6AAA.score = 1
logs.R6AAA.qsos = ["3520 CW 1201 599 001 R3AZB 599 001", "3520 CW 1202 599 002 R3AZC 599 001"]
logs.R3AZB.qsos = ["3520 CW 1201 599 001 R6AAA 599 001"]
"""


def ran(home, keys, *arguments):
    (home / "contests.toml").write_text(HEAD + keys, encoding="utf-8")
    return command("--home", home, "rules", *arguments)


@pytest.mark.parametrize(
    ("condition", "advice"),
    [
        ('their.oblast = "Белгородская обл."', "Write its code: `BO` for Белгородская область."),
        ('their.oblast = "Республика Коми"', "Write its code: `KO` for Республика Коми."),
        ('their.oblast = "BE"', "`contest-robot rules keys` lists them"),
        ('their.call = "/QRP"', 'the trait `suffix`, with the value "QRP"'),
    ],
)
def test_a_value_of_the_wrong_kind_is_refused_with_the_right_one(tmp_path, condition, advice):
    checked = ran(tmp_path, f"may_work = {{ {condition} }}", "check")
    assert checked.status == 2
    assert advice in checked.err


def test_an_oblast_is_shown_with_its_name(tmp_path):
    shown = ran(tmp_path, 'may_work = { their.oblast = "bo" }', "show", "test", "--language", "ru")
    assert "BO (Белгородская область)" in " ".join(shown.out.split())


def test_a_score_that_differs_is_taken_apart(tmp_path):
    account = "expected 1, but the rules give 7 (1 ok, 1 no-log; QSO points 2; bonuses 5; multipliers 1)"
    assert account in ran(tmp_path, EXAMPLE, "check").err
