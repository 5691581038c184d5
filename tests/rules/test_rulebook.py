from datetime import UTC, datetime

import pytest

from robot.errors import ConfigError
from robot.rules.rulebook import Rulebook
from tests.builders import own_contest

NEXT = '[test]\nextends = "kuban-2019"\nstart = 2027-12-17\n'


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


def test_next_edition_moves_every_date(tmp_path):
    rules = own_contest(tmp_path, NEXT)
    assert (rules.start, rules.end) == (utc(2027, 12, 17, 16), utc(2027, 12, 17, 17, 59))
    assert rules.deadline == utc(2027, 12, 20, 23, 59, 59)
    assert rules.standings["youth"].born_since == 2009
    assert rules.examples == ()


def test_a_new_hour_moves_the_end_and_keeps_the_deadlines_time(tmp_path):
    rules = own_contest(tmp_path, '[test]\nextends = "south-russia-2016"\nstart = 2027-07-02T21:00:00+03:00')
    assert (rules.end, rules.deadline) == (utc(2027, 7, 2, 21, 59), utc(2027, 7, 10, 21))


def test_tables_merge_lists_replace_and_false_removes(tmp_path):
    text = NEXT + 'teams = false\nbonuses = []\n[test.categories]\nMOAB = false\nYL = {}\n[test.log]\nlate = "checklog"'
    rules = own_contest(tmp_path, text)
    assert (rules.teams, rules.bonuses, rules.log.late, rules.log.file_name) == (None, (), "checklog", "CALL.cbr")
    assert list(rules.categories)[-2:] == ["SO-80-MIX", "YL"]


def test_an_edition_inherits_the_users_changes_to_its_parent(tmp_path):
    assert own_contest(tmp_path, "[kuban-2019]\npoints = 2\n" + NEXT).points[0].points == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NEXT + "tour_minute = 20", "test.tour_minute: unknown key. Did you mean `tour_minutes`?"),
        (
            NEXT + 'bonuses = [{ each = "staton" }]',
            "test.bonuses[1].each: `staton` is not something to count. Did you mean `station`?",
        ),
        (
            NEXT + 'repeats = { per = ["bands"] }',
            "test.repeats.per[1]: `bands` is not a valid value. Did you mean `band`?",
        ),
        (NEXT + "credit = { nolog = 1 }", "Did you mean `no-log`?"),
        (NEXT + "credit = { no-log = 50 }", "50 is out of range"),
        (NEXT + 'tour_minutes = "20"', "expected a whole number"),
        (NEXT + "end = 2027-12-17T18:00:00Z", "`end` is the last minute"),
        (NEXT + "deadline = 2027-12-16", "test.deadline: it lies before `end`"),
        (NEXT + 'time_zone = "Europe/Moskow"', "Did you mean `Europe/Moscow`?"),
        (NEXT + 'home_countries = ["Ukrane"]', "Did you mean `Ukraine`?"),
        (NEXT + 'time_zone = "MSK"', "written as `Europe/Moscow`"),
        (NEXT + "[test.log]\nbonuses = []", "Move the line up"),
        (NEXT + "start = 2027-12-18", "given twice"),
        (NEXT + "categories = { SO-СW = {} }", "not Latin"),
        (NEXT + 'points = [{ points = 1 }, { modes = ["CW"], points = 2 }]', "Put it last"),
        (NEXT + 'bands = ["80m"]', "`160m` is not a band here"),
        (NEXT + 'awards = [{ kind = "cup", standing = "overal" }]', "Did you mean `overall`?"),
        (NEXT + "points = [{ per_km = 1 }]", "the exchange has no `locator`"),
        (NEXT.replace("2019", "2091"), "Did you mean `kuban-2019`?"),
        (NEXT.replace("2027-12-17", "17.12.2027"), "Write a date as 2027-12-17"),
        (NEXT.replace('"kuban-2019"', "“kuban-2019”"), "Use straight quotes"),
        ('[test]\nextends = "b"\n[b]\nextends = "test"', "extend each other"),
        ('[test]\ntitle = "T"', "test.start: this key is required"),
        ('title = "T"', "put the key under a contest's heading"),
        ('["../test"]\ntitle = "T"', "an ID may hold only"),
    ],
)
def test_a_mistake_names_file_key_cause_and_spelling(tmp_path, text, message):
    with pytest.raises(ConfigError) as error:
        own_contest(tmp_path, text)
    assert str(error.value).startswith(str(tmp_path / "contests.toml"))
    assert message in str(error.value)


def test_all_mistakes_of_a_kind_come_at_once(tmp_path):
    with pytest.raises(ConfigError) as error:
        own_contest(tmp_path, NEXT + 'band = []\nlanguage = "rus"\n[test.log]\nlatte = 1')
    assert len(str(error.value).splitlines()) == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_the_file_as_notepad_saves_it(tmp_path, encoding, line_end):
    (tmp_path / "contests.toml").write_bytes(
        (NEXT + 'title = "Кубок «Юга»"\n').replace("\n", line_end).encode(encoding)
    )
    assert Rulebook.of_home(tmp_path).get("test").title == "Кубок «Юга»"


@pytest.mark.parametrize(("title", "encoding"), [("Кубок Юга", "koi8-r"), ("Кубок Юга", "cp866"), ("Jõgeva", "cp1257")])
def test_an_unclear_encoding_is_refused_not_guessed(tmp_path, title, encoding):
    (tmp_path / "contests.toml").write_bytes((NEXT + f'title = "{title}"').encode(encoding))
    with pytest.raises(ConfigError, match=r"line 4: .* Save the file as UTF-8"):
        Rulebook.of_home(tmp_path)
