"""Periods, repeats and limits as an organiser writes them: recipes, mistakes, words and the next edition."""

import re
import shutil
from datetime import UTC, datetime

import pytest

from robot.errors import ConfigError
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook
from tests.builders import own_contest
from tests.periods.timing import CHANNELS, HEAD, ROUNDS, TWO_DAYS, hours, period, worked, written
from tests.rig import command

PAGE = (SHIPPED / "docs" / "periods.md").read_text(encoding="utf-8")
PLAIN = hours("03 12:00", "03 15:59")


def shown(home, language="en"):
    ran = command("--home", home, "rules", "show", "test", "--language", language)
    assert ran.status == 0, ran.err
    return " ".join(ran.out.split())


def test_the_pages_contest_passes_its_example(tmp_path):
    (tmp_path / "contests.toml").write_text(re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)[0], encoding="utf-8")
    ran = command("--home", tmp_path, "rules", "check")
    assert (ran.status, ran.out.count("examples that pass: 1")) == (0, 1), ran.err


@pytest.mark.parametrize("row", re.findall(r"(?m)^\| [^|]+ \| (`[\w.]+ = .*) \|$", PAGE))
def test_the_pages_recipes_load_score_and_are_worded(tmp_path, row):
    written(tmp_path, ROUNDS)
    plain = {language: shown(tmp_path, language) for language in ("ru", "uk", "en")}
    keys = "\n".join(re.findall(r"`(.*?)`", row)).replace("credit = {", "credit = { no-log = 1,")
    head = re.sub("credit.*\n", "", HEAD) if "credit" in keys else HEAD
    assert worked(own_contest(tmp_path, head + CHANNELS + ROUNDS + keys), "3520 CW 1500 RA3AAA") > 0
    for language, text in plain.items():
        assert shown(tmp_path, language) != text
        assert "None" not in shown(tmp_path, language)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ROUNDS + period("x", "03 16:29", "03 16:40"), r"periods.x: it overlaps `cw`.*17:59, not 18:00"),
        (ROUNDS + period("x", "03 16:00", "03 16:40"), r"periods.x: it overlaps `cw`.*different `bands`"),
        (period("x", "03 22:00", "03 01:59"), r"periods.x.end: .*next date"),
        (period("x", "03 15:00", "03 16:30", "tour_minutes = 30"), r"periods.x.tour_minutes: .*its 91 minutes"),
        (ROUNDS + "tour_minutes = 60", r"periods.cw: tours of 60 minutes do not fill"),
        (period("x", "03 15:00", "03 15:59", 'bands = ["30m"]'), r"periods.x.bands: `30m` is not a band here"),
        (period('"first round"', "03 15:00", "03 15:59"), r"periods.first round: name it with one word"),
        (ROUNDS + period("CW", "04 15:00", "04 15:59"), r"periods.CW: conditions cannot tell"),
        (ROUNDS + PLAIN, r"test.start: the `periods` start at 2027-03-03 15:00 UTC. Leave `start` out"),
        ("periods.x = { start = 2027-03-03T15:00:00Z }", r"periods.x.end: this key is required"),
        ("periods.x = { start = 2027-03-03, end = 2027-03-04 }", r"periods.x.start: give the time too"),
        ("periods.x = { start = 15:00:00, end = 16:00:00 }", r"periods.x.start: expected a date and time"),
        ("periods = [{ start = 2027-03-03T15:00:00Z }]", r"test.periods: give each period a name"),
        (ROUNDS + 'categories.A = { periods = ["cv"] }', r"categories.A.periods: `cv` is not one of the `periods`"),
        (ROUNDS + 'may_work = { period = "sb" }', r"may_work: .*Did you mean `ssb`"),
        (PLAIN + 'score = "best_periods(2, points)"', r"score: `best_periods` needs periods"),
        (PLAIN + 'repeats = { per = ["period"] }', r"repeats.per: the contest has no `periods`"),
        (PLAIN + 'repeats = { gap_per = ["band"] }', r"repeats.gap_per: .*add `min_gap_minutes"),
        (PLAIN + 'repeats = { cases = [{ per = ["band"] }] }', r"repeats.cases\[1\].when: say which QSOs"),
        (PLAIN + 'repeats = { cases = [{ when = { band = "80m" } }] }', r"repeats.cases\[1\]: say what differs"),
        (PLAIN + "limits = [{ at_most = 3 }]", r"limits\[1\]: give each limit its own"),
        (PLAIN + 'limits = [{ changes = "band" }]', r"limits\[1\].at_most: this key is required, as in"),
        (PLAIN + 'limits = [{ stay_on = "band", at_most = 5 }]', r"limits\[1\].at_most: it does not go with `stay_on`"),
        (PLAIN + "limits = [{ operating_minutes = 60 }]", r"limits\[1\].min_break_minutes: this key is required"),
        (PLAIN + 'limits = [{ changes = "band", at_most = 1, across_hours = true }]', r'with per = "hour"'),
        (PLAIN + 'limits = [{ stay_on = "band", min_minutes = 5, except_new_multiplier = true }]', "no `multipliers`"),
        (PLAIN + 'limits = [{ changes = "band", at_most = 1, when = { band = "80m" } }]', r"limits\[1\].when: "),
        (PLAIN + "systematic = { mode = true }\ncross_check = { same_mode = false }", "systematic.mode: "),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    with pytest.raises(ConfigError, match=message):
        written(tmp_path, text)


@pytest.mark.parametrize(
    ("language", "phrases"),
    [
        ("en", ["Morse (cw): from", "CW; tours 1–3, of 30 min each", "SSB; tours 4–6", "on one band need at least 3"]),
        ("ru", ["Morse (cw): с", "SSB; туры 4–6, по 30 мин", "не больше 20 ч", "связи периода «Morse»"]),
        ("uk", ["Morse (cw): з", "SSB; тури 4–6, по 30 хв", "не більше 20 год", "зв’язки періоду «Morse»"]),
    ],
)
def test_the_rules_in_words(tmp_path, language, phrases):
    text = """tour_minutes = 30
categories.A = { periods = ["cw"] }
repeats = { min_gap_minutes = 3, gap_per = ["band"] }
limits = [{ operating_minutes = 1200, min_break_minutes = 60 }]"""
    written(tmp_path, ROUNDS + text)
    said = shown(tmp_path, language)
    assert [phrase for phrase in phrases if phrase not in said] == []


def test_an_older_template_gives_way_to_periods(tmp_path):
    shutil.unpack_archive(SHIPPED / "tests" / "released" / "a011108" / "templates.zip", tmp_path / "templates")
    written(tmp_path, ROUNDS)
    assert "Morse (cw)" in shown(tmp_path)


def times(contest):
    return {name: f"{it.start:%y%m%d %H%M}-{it.end:%d %H%M}" for name, it in contest.periods.items()}


def test_init_moves_every_period(tmp_path):
    written(tmp_path, TWO_DAYS)
    people = ("--address", "cup@example.org", "--judge", "judge@example.org")
    assert command("--home", tmp_path, "init", "--contest", "test", "--start", "2028-03-08", *people).status == 0
    edition = Rulebook.of_home(tmp_path).get("test-2028")
    assert times(edition) == {"first": "280308 1400-08 1759", "second": "280309 0500-09 0859"}
    assert (edition.end, edition.deadline.day) == (datetime(2028, 3, 9, 8, 59, tzinfo=UTC), 25)


@pytest.mark.parametrize(
    ("change", "expected", "deadline"),
    [
        ("periods.second.start = 2027-03-10", {"first": "270303 1400-03 1759", "second": "270310 0500-10 0859"}, 26),
        ("periods.first = false", {"second": "270304 0500-04 0859"}, 20),
        ("start = 2027-03-05\nperiods.second = false", {"first": "270305 1400-05 1759"}, 22),
        ("periods = false", {}, 20),
    ],
)
def test_an_heir_changes_one_period(tmp_path, change, expected, deadline):
    heir = own_contest(tmp_path, f'{HEAD}{CHANNELS}{TWO_DAYS}[heir]\nextends = "test"\n{change}', "heir")
    assert (times(heir), heir.deadline.day) == (expected, deadline)


def test_an_example_of_a_long_contest_may_name_the_day(tmp_path):
    qsos = '["3520 CW 1200 599 1 R6BBB 599 1", "3520 CW 2027-03-04 1200 599 2 R6BBB 599 2"]'
    example = f'[[test.examples]]\nname = "a day later"\nlogs.R6AAA = {{ score = 2, qsos = {qsos} }}'
    written(tmp_path, hours("03 00:00", "04 23:59") + "repeats = { after_minutes = 1440 }\n" + example)
    ran = command("--home", tmp_path, "rules", "check")
    assert ran.status == 0, ran.err
