import re

import pytest

from robot.errors import ConfigError
from robot.judging.examples import failures
from robot.resources import SHIPPED
from tests.builders import judged, own_contest
from tests.language.writing import written
from tests.rig import command
from tests.standings.contests import BY_BAND, entrant

PAGE = (SHIPPED / "docs" / "standings.md").read_text(encoding="utf-8")
WHOLE = re.search(r"(?s)```toml\n(.*?)```", PAGE)[1]


def shown(home, language):
    ran = command("--home", home, "rules", "show", "test", "--language", language)
    assert ran.status == 0, ran.err
    return ran.out


@pytest.mark.parametrize("row", re.findall(r"(?m)^\| [^|`]+ \| (`[\w.-]+ = .*) \|$", PAGE))
def test_each_recipe_loads_judges_and_is_worded(tmp_path, row):
    written(tmp_path, BY_BAND)
    plain = {language: shown(tmp_path, language) for language in ("ru", "uk", "en")}
    rules = written(tmp_path, BY_BAND + "\n".join(re.findall(r"`(.*?)`", row)))
    assert judged(rules, entrant(rules, "R6AAA", "SO-80", "80:2", CLUB="Волна")).sheets["R6AAA"].score.total == 2
    assert all(shown(tmp_path, language) != text for language, text in plain.items())


@pytest.mark.parametrize(
    ("old", "new", "failure"),
    [
        ("", "", ""),
        ("KR = 3", "KR = 4", "teams.oblasts.KR: expected 4, but the rules give 3"),
        ("KR = 3", "RO = 3", "teams.oblasts.RO: there is no such team. The logs make these: Краснодарский край"),
        ("teams.oblasts", "teams.oblast", "teams.oblast: there is no such team standing."),
        ("SO-20 = 1 }", "SO-20 = 2 }", "logs.R6AAA.scores.SO-20: expected 2, but the rules give 1"),
        ("place = 2", "place = 1", "logs.R6ABB.place: expected 1, but the rules give 2"),
        ("place = 2", "places.SO-80 = 0", "logs.R6ABB.places.SO-80: expected 0, but the rules give 2"),
        ("place = 2", "places.asia = 1", "logs.R6ABB.places.asia: this is neither a standing nor a category"),
        ("awards = []", 'awards = ["cup"]', "logs.R6ABB.awards: expected cup, but the rules give none"),
        ('"80M"', '"20M"', "logs.R6ABB.category: expected SO-80, but the log enters SO-20"),
        ('"SINGLE-OP"', '"MULTI-OP"', "logs.R6ABB.category: the headers mean none of the categories"),
        ("entries = { at_most = 2 }", "", "logs.R6AAA.category: expected SO-80, SO-20, but the log enters SO-80"),
    ],
)
def test_the_manuals_example_holds_and_each_false_claim_is_named(tmp_path, old, new, failure):
    rules = own_contest(tmp_path, WHOLE.replace(old, new), "club-cup-2027")
    found = list(failures(rules, rules.examples[0]))
    assert found[0].startswith(failure) if failure else found == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('categories.X.when = { category = "MO" }', "categories.X.when: this condition decides the `category`"),
        ('categories.X.when = { their.oblast = "KR" }', "categories.X.when: `their.oblast`: this rule is about one"),
        ("categories.X.best_bands = 4", "categories.X.best_bands: it has 4 to choose from"),
        ('entries.categories = ["SO-*"]', "entries.at_most: say how many"),
        ('entries = { at_most = 2, together = [["SO-80", "SO-20"]] }', "entries.together: a log enters at most one"),
        ('entries = { at_most = 2, together = [["SO-*"], ["SO-20"]] }', "entries.together: `SO-20` is in two groups"),
        ('entries = { at_most = 2, together = [["SO-81"], ["MO"]] }', "entries.together: `SO-81` is not a category"),
        ('ranking.apart = "CLUB"', "ranking.apart: entrants may write anything in CLUB"),
        ('ranking.needs = [{ min_confirmed = 1, when = { band = "80m" } }]', "ranking.needs[1].when: `band` belongs"),
        ('standings.x = { title = "X", each = "EMAIL" }', "standings.x.each: this would publish EMAIL"),
        ('traits.town.of = "ADDRESS"\nprotocol.columns = ["town"]', "protocol.columns: this would publish ADDRESS"),
        ('team_standings.x = { title = "X", each = "oblst" }', "team_standings.x.each: `oblst` is not a trait"),
        ('team_standings.x = { title = "X", each = "club" }', "team_standings.x.each: write `CLUB`"),
        ('team_standings.x = { title = "X", each = "CLUB", sum = "places" }', "team_standings.x.members: say how"),
        (
            'team_standings.x = { title = "X", each = "CLUB", min_members = 3, members = [{ best = 2 }] }',
            "team_standings.x.min_members: `members` lets only 2 count",
        ),
        (
            'team_standings.x = { title = "X", each = "CLUB" }\n'
            'awards = [{ kind = "cup", standing = "x", youngest = true }]',
            "awards[1].youngest: this award goes to teams",
        ),
    ],
)
def test_a_mistake_names_its_key_and_says_what_to_write(tmp_path, text, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        written(tmp_path, BY_BAND + text)
