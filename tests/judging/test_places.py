import pytest
from msgspec.structs import replace

from robot.judging.model import Joining
from tests.builders import contest, field, places

KUBAN, BELARUS = contest("kuban-2019"), contest("belarus-2021")


def with_clubs(*clubs, rules=KUBAN):
    """Each entrant has a code of its own."""
    entrants = [
        (f"R6A{chr(65 + n)}", "SOAB-CW", 9 - n, {"LOCATION": f"KR0{n + 1}", "CLUB": club})
        for n, club in enumerate(clubs)
    ]
    return field(rules, "599 {:03}", *entrants)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *(
            ("г. Озёрск", spelling)
            for spelling in (
                "Озерск",
                "ГОРОД ОЗЕРСК",
                "г.Озерск.",
                "Озёрск г.",
                "гор. «Озёрск»",
                'МО "город-курорт Озёрск"',
                "г.\u00a0Oзepcк",
                "Озе\u0308рск",
                "городской округ Озёрск",
                "Краснодарский край, Озерск",
                "г. Озёрск, радиоклуб «Волна»",
                "Озерск (радиоклуб Волна)",
                "Радиоклуб «Волна» г. Озерск",
            )
        ),
        *(
            ("Степной район", spelling)
            for spelling in ("степной р-н", "Степной", "МО Степной муниципальный район", "Степного района")
        ),
        ("Горячий Ключ", "г. Горячий-Ключ"),
    ],
)
def test_one_name_however_spelt_is_one_team(one, other):
    results = with_clubs(one, other, one)
    assert [(team.name, team.total, team.place) for team in results.teams] == [(one, 6, 1)]
    assert results.joinings == [Joining(one, ("KR01", "KR02", "KR03"))]


@pytest.mark.parametrize(
    "clubs",
    [
        ("г. Примерск", "Примерский район"),
        ("Примерск", "Примерск, район Примерск"),
        ("г. Степной", "Степной район"),
        ("Примерск", "Новопримерск"),
        ("нет", "нет"),
        ("-", "-"),
        ("????", "????"),
        (None, None),
        ("Краснодарский край", "Краснодарский край"),
    ],
)
def test_other_names_and_no_names_stay_apart(clubs):
    results = with_clubs(*clubs)
    assert (len(results.teams), results.joinings) == (2, [])


def test_the_judges_table_overrules_a_joining():
    rules = replace(KUBAN, teams=replace(KUBAN.teams, joined={"Заречье": ("KR-03",)}))
    results = with_clubs("Примерск", "Примерск", "Примерск", rules=rules)
    assert [(team.name, len(team.members)) for team in results.teams] == [("Примерск", 2), ("Заречье", 1)]
    assert results.joinings == [Joining("Примерск", ("KR01", "KR02"))]
    rules = replace(KUBAN, teams=replace(KUBAN.teams, join_by_name=False))
    assert len(with_clubs("Примерск", "Примерск", rules=rules).teams) == 2


def test_a_log_with_no_qso_has_no_place_and_makes_up_no_minimum():
    entrants = [("R6AAA", "SOAB-CW", 2), ("R6BBB", "SOAB-CW", 0)]
    results = field(KUBAN, "599 {:03}", *entrants)
    assert (places(results), places(results, "overall")) == ([("R6AAA", None)], [("R6AAA", 1)])
    rules = replace(KUBAN, ranking=replace(KUBAN.ranking, place_empty_logs=True))
    assert places(field(rules, "599 {:03}", *entrants)) == [("R6AAA", 1), ("R6BBB", 2)]


@pytest.mark.parametrize(
    ("by_score", "by_place"),
    [
        ("aBcDEFG", "BDEFACG"),
        ("abcDEFGH", "DEFGABCH"),
        ("aBCdEFG", "BCEFADG"),
        ("aBCDeF", "BCDEAF"),
        ("abCD", "CDAB"),
        ("abcdeFGHI", "FGHIABCDE"),
    ],
)
def test_several_in_breach_of_the_prize_rule_take_fifth_and_on_by_score(by_score, by_place):
    """A small letter gives no exact frequencies."""
    entrants = [
        (f"EW1A{it.upper()}", "SO-CW", 9 - n, {"khz": 3500} if it.islower() else {}) for n, it in enumerate(by_score)
    ]
    expected = [(f"EW1A{letter}", place) for place, letter in enumerate(by_place, 1)]
    assert places(field(BELARUS, "{:03} FR", *entrants)) == expected
