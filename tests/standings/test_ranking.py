from tests.builders import cabrillo, judged, own_contest, places, winners
from tests.language.writing import written
from tests.standings.contests import BY_BAND, LOW_AND_HIGH, entrant, rows, teams

SHF = """[test]
title = "SHF"
start = 2027-02-06T12:00:00Z
end = 2027-02-06T14:59:00Z
deadline = 2027-02-13
bands = ["144", "432"]
modes = ["CW", "SSB"]
exchange = ["report", "serial", "locator"]
credit = { no-log = 1 }
points = "km"
"""
RDXC = (
    BY_BAND
    + """entries = { at_most = 2, categories = ["SO-*"] }
traits.side = [{ of = "country", groups = { Europe = ["European Russia", "Kaliningrad"], Asia = "Asiatic Russia" } },
    { value = "World" }]
ranking.apart = "side"
standings.all = { title = "All", per_category = true }
standings.lands = { title = "By country", each = "country" }
team_standings.oblasts = { title = "Oblasts", each = "oblast", members = [{ best = 2 }] }
awards = [{ kind = "medal", places = 1, categories = ["SO-80"] }, { kind = "cup", standing = "oblasts", places = 1 }]
"""
)


def test_shf_parts_equal_scores_by_the_longest_qso(tmp_path):
    """Along one meridian, a square is a degree: 111.2 km, and each QSO gets its whole kilometres and one more."""

    def results(text):
        rules = own_contest(tmp_path, SHF + text)
        worked = {"R3AAA": ["KO82MM", "KO82MM"], "R3BBB": ["KO81MM", "KO83MM"]}
        logs = [
            cabrillo(rules, call, [f"144 CW 1200 599 1 KO80MM UA1XY{'QW'[n]} 599 1 {it}" for n, it in enumerate(far)])
            for call, far in worked.items()
        ]
        return judged(rules, *logs)

    assert rows(results("")) == [("R3AAA", "ALL", 1, 446), ("R3BBB", "ALL", 1, 446)]
    parted = results('ranking.tie_breaks = ["longest-qso"]')
    assert [(it.place, it.longest_km) for it in parted.entries] == [(2, 223), (1, 334)]


def test_field_day_ranks_foreigners_only_with_three_qsos_on_each_band(tmp_path):
    text = """ranking.needs = [{ when = { country = "not Russia" }, min_confirmed = 3, per = ["band"] }]
awards = [{ kind = "certificate" }, { kind = "medal", places = 3 }]
"""
    rules = written(tmp_path, BY_BAND + text)
    worked = {"DL1ZZA": "80:9 40:2", "DL1ZZB": "80:3 40:3", "R3AAA": "80:1"}
    logs = [entrant(rules, call, "SOAB", bands) for call, bands in worked.items()]
    results = judged(rules, *logs, entrant(rules, "DL1ZZC", "SO-80", "80:3 40:1"))
    assert [(it.place, it.score.total) for it in results.entries] == [(None, 11), (1, 6), (1, 3), (2, 1)]
    assert winners(results, "medal") == [("DL1ZZB", 1), ("DL1ZZC", 1), ("R3AAA", 2)]
    assert ("DL1ZZA", None) in winners(results, "certificate")


def test_who_is_ranked_may_go_by_the_station_and_by_whom_it_worked(tmp_path):
    text = """ranking.when = { country = "Russia" }
ranking.needs = [{ min_confirmed = 1, counting = { their.oblast = "KR" } }]
"""
    rules = written(tmp_path, text)
    pairs = {"DL1ZZA": "R6AAA", "R3AAA": "R6AAA", "R3BBB": "R3ZZZ"}
    logs = [cabrillo(rules, call, [f"3520 CW 1200 599 1 {other} 599 1"]) for call, other in pairs.items()]
    assert places(judged(rules, *logs)) == [("R3AAA", 1)]


def test_rdxc_ranks_three_sides_apart_and_oblasts_by_their_best(tmp_path):
    rules = written(tmp_path, RDXC)
    results = judged(
        rules,
        entrant(rules, "R6AAA", "SO-80, SO-40", "80:5 40:4"),
        entrant(rules, "R6ABB", "SO-80", "80:2"),
        entrant(rules, "R6ACC", "SO-80", "80:1"),
        entrant(rules, "RA9CAA", "SO-80", "80:6"),
        entrant(rules, "DL1ZZA", "SO-80", "80:3"),
    )
    assert rows(results) == [
        ("DL1ZZA", "SO-80 (World)", 1, 3),
        ("R6AAA", "SO-80 (Europe)", 1, 5),
        ("R6AAA", "SO-40 (Europe)", 1, 4),
        ("R6ABB", "SO-80 (Europe)", 2, 2),
        ("R6ACC", "SO-80 (Europe)", 3, 1),
        ("RA9CAA", "SO-80 (Asia)", 1, 6),
    ]
    assert [call for call, _ in places(results, "all", "SO-80")] == ["RA9CAA", "R6AAA", "DL1ZZA", "R6ABB", "R6ACC"]
    assert [(it.part, len(it.rows)) for it in results.tables if it.standing == "lands"] == [
        *(("Asiatic Russia", 1), ("European Russia", 3), ("Fed. Rep. of Germany", 1))
    ]
    assert teams(results, "oblasts") == [
        (1, "Краснодарский край", 7, ["R6AAA", "R6ABB"]),
        (2, "Свердловская область", 6, ["RA9CAA"]),
    ]
    assert winners(results, "medal") == [("DL1ZZA", 1), ("R6AAA", 1), ("RA9CAA", 1)]
    assert winners(results, "cup") == [("R6AAA", 1), ("R6ABB", 1)]


def test_cup_of_russia_adds_three_single_operators_and_two_teams(tmp_path):
    text = """[test.team_standings.subjects]
title = "Субъекты РФ"
each = "oblast"
members = [{ when = { category = "SO*" }, best = 3 }, { when = { category = "MO*" }, best = 2 }]
"""
    rules = written(tmp_path, BY_BAND + text)
    kuban = [("SOAB", 9), ("SOAB", 8), ("SO-80", 7), ("SOAB", 6), ("MO", 3), ("MO", 2), ("MO", 1), ("CHECKLOG", 20)]
    logs = [entrant(rules, f"R6AA{'ABCDEFGH'[n]}", name, f"80:{count}") for n, (name, count) in enumerate(kuban)]
    results = judged(rules, *logs, entrant(rules, "RA9CAA", "MO", "80:30"), entrant(rules, "DL1ZZA", "MO", "80:40"))
    assert teams(results, "subjects") == [
        (1, "Свердловская область", 30, ["RA9CAA"]),
        (2, "Краснодарский край", 29, ["R6AAA", "R6AAB", "R6AAC", "R6AAE", "R6AAF"]),
    ]


def test_union_of_clubs_has_two_team_tables_and_joins_a_clubs_spellings(tmp_path):
    text = """team_standings.clubs = { title = "Клубы", each = "CLUB", min_members = 2 }
team_standings.squads = { title = "Команды", each = "CLUB", sum = "places", members = [{ best = 2 }] }
"""
    rules = written(tmp_path, BY_BAND + text)
    clubs = ["Маяк", "Волна", "Эфир", "«ВОЛНА»", "Маяк", "Волна", "нет", "нет", None]
    logs = [entrant(rules, f"R3AA{'ABCDEFGHI'[n]}", "SOAB", f"80:{9 - n}", CLUB=it) for n, it in enumerate(clubs)]
    results = judged(rules, *logs)
    assert [it[:3] for it in teams(results, "clubs")] == [(1, "Волна", 18), (2, "Маяк", 14), (None, "Эфир", 7)]
    assert [it[:3] for it in teams(results, "squads")] == [(1, "Маяк", 6), (2, "Волна", 6), (None, "Эфир", 3)]


def test_an_award_counts_places_among_those_who_meet_its_condition(tmp_path):
    text = 'awards = [{ kind = "diploma", places = 1, when = { oblast = "KR" } }, { kind = "certificate" }]'
    rules = written(tmp_path, LOW_AND_HIGH + text)
    logs = [entrant(rules, "R3AAA", "SO-80, SO-20", "80:3 20:1"), entrant(rules, "R6AAA", "SO-80", "80:2")]
    results = judged(rules, *logs, entrant(rules, "R6ABB", "SO-80"))
    assert winners(results, "diploma") == [("R6AAA", 1)]
    assert [call for call, _ in winners(results, "certificate")] == ["R3AAA", "R6AAA", "R6ABB"]
