from datetime import UTC, datetime

import pytest

from tests.builders import (
    cabrillo,
    codes,
    confirmed,
    contest,
    examined,
    field,
    judged,
    mirrored,
    own_contest,
    places,
    verdicts,
    winners,
)

RULES = contest("kuban-2019")
QSO = ["3520 CW 1601 599 001 R6BBB 599 001"]


def log(category=None, **headers):
    return cabrillo(RULES, "R6AAA", QSO, category, **headers)


def test_period_tours_and_repeats():
    times = ["1559", "1600", "1619", "1620", "1759", "1800"]
    qsos = [f"3520 CW {time} 599 00{n} R6BBB 599 00{n}" for n, time in enumerate(times, 1)]
    qsos += [
        "3650 PH 1621 59 007 R6BBB 59 007",
        "1820 CW 1622 599 008 R6BBB 599 008",
        "7020 CW 1623 599 009 R6BBB 599 009",
    ]
    results = confirmed(RULES, "R6AAA", qsos)
    assert verdicts(results, "R6AAA") == [
        "out-of-period",
        "ok",
        "dupe",
        "ok",
        "ok",
        "out-of-period",
        "ok",
        "ok",
        "out-of-band",
    ]
    assert results.sheets["R6AAA"].score.total == 5 + 2 * 3


@pytest.mark.parametrize(
    ("theirs", "expected"),
    [
        ("3520 CW 1603 59 1 R6AAA 59 1", ("ok", "ok")),
        ("3520 CW 1604 599 001 R6AAA 599 001", ("time-mismatch", "time-mismatch")),
        ("1820 CW 1601 599 001 R6AAA 599 001", ("band-mismatch", "band-mismatch")),
        ("3650 PH 1601 59 001 R6AAA 59 001", ("mode-mismatch", "mode-mismatch")),
        ("3520 CW 1601 599 001 R6AAA 579 001", ("partner-busted-exchange", "busted-exchange")),
        ("3520 CW 1601 599 001 R6AAB 599 001", ("partner-busted-call", "busted-call")),
        ("3520 CW 1640 599 005 R6ZZZ 599 009", ("not-in-log", "no-log")),
    ],
)
def test_any_disagreement_costs_both(theirs, expected):
    results = judged(RULES, log(), cabrillo(RULES, "R6BBB", [theirs]))
    assert (*verdicts(results, "R6AAA"), *verdicts(results, "R6BBB")) == expected
    assert [sheet.score.total for sheet in results.sheets.values()] == [4 if expected[0] == "ok" else 0] * 2


def test_segments_only_warn():
    qsos = ["3590 CW 1601 599 001 R6BBB 599 001", "3500 CW 1621 599 002 R6BBB 599 002"]
    outcome = examined(RULES, cabrillo(RULES, "R6AAA", qsos))
    assert (outcome.decision, codes(outcome)) == ("accepted", ["outside-advised-segments"])
    assert verdicts(confirmed(RULES, "R6AAA", qsos), "R6AAA") == ["ok", "ok"]


@pytest.mark.parametrize(
    ("name", "decision"),
    [
        ("r6aaa-p.CBR", "accepted"),
        ("R6AAA_P.cbr", "accepted"),
        ("R6AAA-P (1).cbr", "accepted"),
        ("R6AAA.cbr", "rejected"),
        ("R6AAA-P.cbr.txt", "rejected"),
    ],
)
def test_file_name(name, decision):
    assert examined(RULES, cabrillo(RULES, "R6AAA/P", QSO), name=name).decision == decision


@pytest.mark.parametrize("tag", ["NAME", "CLUB", "ADDRESS", "OPERATORS"])
def test_headers_are_required_in_russian(tag):
    for value, code in ((None, "header-missing"), ("", "header-missing"), ("Oleg Obraztsov", "not-in-russian")):
        outcome = examined(RULES, log(**{tag: value}))
        assert (outcome.decision, codes(outcome, "error")) == ("rejected", [code])


@pytest.mark.parametrize(
    ("headers", "category"),
    [
        ({"CATEGORY_OPERATOR": "SINGLE-OP", "CATEGORY_BAND": "80M", "CATEGORY_MODE": "CW"}, "SO-80-CW"),
        ({"CATEGORY_OPERATOR": "SINGLE-OP", "CATEGORY_BAND": "160m, 80m", "CATEGORY_MODE": "MIXED"}, "SOAB-MIX"),
        ({"CATEGORY_OPERATOR": None, "CATEGORY": "SINGLE-OP ALL LOW CW"}, "SOAB-CW"),
        ({"CATEGORY_OPERATOR": "SOAB", "CATEGORY_MODE": "CW"}, "SOAB-CW"),
        ({"CATEGORY_OPERATOR": "SINGLE-OP", "CATEGORY_BAND": "ALL"}, None),
        ({"CATEGORY_OPERATOR": "SINGLE-OP", "CATEGORY_BAND": "40M", "CATEGORY_MODE": "CW"}, None),
    ],
)
def test_standard_headers_that_mean_one_category(headers, category):
    outcome = examined(RULES, log(**headers))
    if category:
        assert (outcome.decision, outcome.entry.category, codes(outcome)) == (
            "accepted",
            category,
            ["category-assumed"],
        )
    else:
        assert (outcome.decision, codes(outcome)) == ("rejected", ["category-unknown"])


@pytest.mark.parametrize(("count", "decision"), [(1, "rejected"), (2, "accepted"), (3, "accepted"), (4, "rejected")])
def test_two_or_three_operators_and_a_coach(count, decision):
    people = [
        f"{name} Олег Петрович, 1961, 1, R6AA{n}, 1"
        for name, n in zip(("Ключев", "Волнин", "Эфиров", "Контуров"), "BCDE", strict=True)
    ]
    coach = "Примеров Лев Ильич, 1950, МС, R6AAZ, 1, тренер"
    assert examined(RULES, log("MOAB", OPERATORS=[*people[:count], coach])).decision == decision


def test_outsider_is_a_check_log():
    assert examined(RULES, log(LOCATION="КR-05")).decision == "accepted"
    assert examined(RULES, log(LOCATION="кр37")).decision == "accepted"
    assert examined(RULES, log(LOCATION="RO01")).decision == "checklog"
    assert judged(RULES, log(LOCATION="RO01")).sheets["R6AAA"].status == "checklog"


def test_deadline():
    last, late = datetime(2019, 12, 23, 23, 59, 59, tzinfo=UTC), datetime(2019, 12, 24, tzinfo=UTC)
    assert examined(RULES, log(), received=last).decision == "accepted"
    assert examined(RULES, log(), received=late, dated=late).decision == "rejected"
    assert examined(RULES, log(), received=late, dated=last).decision == "held"


def test_ties_go_by_confirmed_share_then_new_correspondents():
    def qsos(serial, *partners):
        return [f"3520 CW {time} 599 {serial}{n} {call} 599 {serial}{n}" for n, (time, call) in enumerate(partners)]

    two = [("1601", "DL1AA"), ("1602", "DL2BB")]
    logs = {
        "R6AAA": qsos(1, *((time, "DL1AA") for time in ("1601", "1621", "1641", "1701", "1721"))),
        "R6BBB": qsos(2, *two),
        "R6CCC": qsos(3, *two),
        "R6DDD": qsos(4, *two, ("1603", "DL9ZZ")),
    }
    theirs = {"DL1AA": [], "DL2BB": []}
    for call, lines in logs.items():
        for other, mirror in mirrored(call, lines).items():
            theirs.get(other, []).extend(mirror)
    results = judged(
        RULES,
        *(
            cabrillo(RULES, call, lines, "CHECKLOG" if call in theirs else None)
            for call, lines in (logs | theirs).items()
        ),
    )
    assert {results.sheets[call].score.total for call in logs} == {8}
    assert places(results) == [("R6BBB", 1), ("R6CCC", 1), ("R6AAA", 3), ("R6DDD", 4)]


def born(year):
    return {"OPERATORS": f"Образцов Олег Петрович, {year}, 1, R6AAA, 1"}


TEAM = {"OPERATORS": ["Ключев Лев Ильич, 1970, 1, R6AAB, 1", "Волнин Глеб Ильич, 2004, 2, R6AAC, 2"]}


@pytest.fixture(scope="module")
def cup():
    return field(
        RULES,
        "599 {:03}",
        ("R6AAA", "SOAB-CW", 9),
        ("R6BBB", "SOAB-CW", 8, born(2000)),
        ("R6CCC", "SOAB-CW", 3, born(2001)),
        ("R6DDD", "SOAB-CW", 2, born(2005)),
        ("R6EEE", "SO-80-CW", 7),
        ("R6FFF", "SO-80-CW", 1),
        ("R6GGG", "SO-160-CW", 6),
        ("R6HHH", "MOAB", 12, TEAM),
        ("R6III", "MOAB", 11, TEAM),
    )


def test_lone_entry_has_no_place_but_stands_overall(cup):
    assert places(cup, category="SO-160-CW") == [("R6GGG", None)]
    assert [call for call, _ in places(cup, "overall")] == [
        "R6AAA",
        "R6BBB",
        "R6EEE",
        "R6GGG",
        "R6CCC",
        "R6DDD",
        "R6FFF",
    ]


def test_awards(cup):
    assert winners(cup, "cup") == [("R6AAA", 1)]
    medals = {"R6AAA": 1, "R6BBB": 2, "R6CCC": 3, "R6EEE": 1, "R6FFF": 2, "R6HHH": 1, "R6III": 2}
    assert winners(cup, "medal") == sorted(medals.items())
    assert winners(cup, "diploma") == sorted([*medals.items(), ("R6CCC", 1), ("R6DDD", 2)])
    assert len(winners(cup, "certificate")) == 9
    team = next(prize for prize in cup.prizes if prize.sheet.call == "R6HHH" and prize.award.kind == "medal")
    assert team.people == ("Ключев Лев Ильич", "Волнин Глеб Ильич")


def test_teams(tmp_path):
    def of(code, club):
        return {"LOCATION": code, "CLUB": club}

    north, south, city = of("KR10", "Северный"), of("KR20", "Южный"), of("KR01", "Город")
    entrants = [
        *(("R6AAA", "SOAB-CW", 9, north), ("R6BBB", "SOAB-CW", 8, south), ("R6CCC", "SOAB-CW", 7, city)),
        *(("R6DDD", "SOAB-CW", 6, north), ("R6EEE", "SOAB-CW", 5, south)),
        *(
            ("R6FFF", "SO-80-CW", 9, of("КР10", "Радиоклуб")),
            ("R6GGG", "SO-80-CW", 8, south),
            ("R6HHH", "SO-80-CW", 7, city),
        ),
        *(("R6III", "SO-80-MIX", 9, of("KR02", "Город")), ("R6JJJ", "SO-80-MIX", 8, south)),
    ]

    def teams(rules):
        return [(team.name, team.total, team.place) for team in field(rules, "599 {:03}", *entrants).teams]

    # 1 + 1 + 4 beats 2 + 2 + 2 by its first places.
    assert teams(RULES) == [("Северный", 6, 1), ("Южный", 6, 2), ("Город", 7, 3)]
    joined = own_contest(tmp_path, '[kuban-2019.teams.joined]\n"Примерск" = ["KR01", "KR-02"]', "kuban-2019")
    assert teams(joined)[2:] == [("Примерск", 7, 3)]
