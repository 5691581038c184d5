"""A release's rule files keep their meaning."""

import re
import shutil

import pytest

from tests.released.releases import assert_same_results, in_each_release, read_json, short_name
from tests.rig import command

pytestmark = [
    pytest.mark.parametrize("fixture", in_each_release("rules/*"), ids=short_name),
    # Under its own ID a contest is laid over today's shipped one, which would make up for a key that is now ignored.
    pytest.mark.parametrize("prefix", ["", "old-"], ids=["over-the-shipped", "alone"]),
]


@pytest.fixture
def home(fixture, prefix, tmp_path):
    rules = (fixture / "contests.toml").read_text(encoding="utf-8")
    for contest in read_json(fixture / "expected.json"):
        rules = re.sub(rf'(?<=[\["])({contest})(?=[]."])', rf"{prefix}\1", rules)
    (tmp_path / "contests.toml").write_text(rules, encoding="utf-8")
    return tmp_path


def test_they_load_and_pass_their_examples(fixture, prefix, home):
    ran = command("--home", home, "rules", "check")
    assert ran.status == 0, ran.err
    assert [it for it in read_json(fixture / "expected.json") if f"{prefix}{it}: valid" not in ran.out] == []


def test_they_judge_as_before(fixture, prefix, home):
    shutil.unpack_archive(fixture / "logs.zip", home / "logs")
    for contest, expected in read_json(fixture / "expected.json").items():
        folders = ("--logs", home / "logs" / contest, "--out", home / contest)
        ran = command("--home", home, "judge", "--contest", prefix + contest, *folders)
        assert ran.status == 0, ran.err
        assert_same_results(home / contest, expected)
