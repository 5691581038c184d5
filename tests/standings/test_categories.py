import pytest
from msgspec.structs import replace

from robot.demo.simulation import simulate
from robot.intake.categories import Declared
from robot.judging.model import Ruling
from robot.judging.scoring import Scorer
from robot.reports.phrases import arithmetic
from robot.review import review
from tests.builders import cabrillo, codes, entry, examined, judged, places, simulated_entries, verdicts
from tests.language.writing import written
from tests.standings.contests import BY_BAND, LOW_AND_HIGH, entrant, rows

CQ_WW = """categories.SO-HIGH = { when = { CATEGORY-POWER = ["HIGH", "none"] } }
categories.SO-LOW = { when = { CATEGORY-POWER = "LOW" } }
categories.SO-20-LOW = { bands = ["20m"], when = { CATEGORY-POWER = "LOW" } }
categories.SOA-HIGH = { when = { CATEGORY-POWER = ["HIGH", "none"], CATEGORY-ASSISTED = "ASSISTED" } }
categories.SOA-LOW = { when = { CATEGORY-POWER = "LOW", CATEGORY-ASSISTED = "ASSISTED" } }
categories.MULTI-OP = { operators = "multi" }
categories.M2 = { operators = "multi", when = { CATEGORY-TRANSMITTER = "TWO" } }
categories.MM = { operators = "multi", when = { CATEGORY-TRANSMITTER = "UNLIMITED" } }
standings.rookies = { title = "Rookies", when = { CATEGORY-OVERLAY = "ROOKIE" } }
"""
SP_DX = BY_BAND + "categories.SO-TB = { best_bands = 3 }\n"


@pytest.mark.parametrize(
    ("operator", "headers", "category"),
    [
        ("SINGLE-OP", {"BAND": "ALL"}, "SO-HIGH"),
        ("SINGLE-OP", {}, "SO-HIGH"),
        ("SINGLE-OP", {"BAND": "ALL", "POWER": "low", "ASSISTED": "NON-ASSISTED"}, "SO-LOW"),
        ("SINGLE-OP", {"BAND": "20M", "POWER": "LP"}, "SO-20-LOW"),
        ("SINGLE-OP", {"BAND": "ALL", "POWER": "LOW", "ASSISTED": "ASSISTED"}, "SOA-LOW"),
        ("SINGLE-OP", {"BAND": "ALL", "ASSISTED": "ASSISTED"}, "SOA-HIGH"),
        ("SINGLE-OP", {"BAND": "ALL", "POWER": "QRP"}, ""),
        ("SINGLE-OP-ASSISTED ALL LOW", {}, "SOA-LOW"),
        ("MULTI-OP", {"TRANSMITTER": "ONE"}, "MULTI-OP"),
        ("MULTI-OP", {"TRANSMITTER": "TWO"}, "M2"),
        ("MULTI-MULTI ALL HIGH", {}, "MM"),
        ("M2", {}, "M2"),
    ],
)
def test_cq_ww_and_iaru_categories_go_by_any_header(tmp_path, operator, headers, category):
    rules = written(tmp_path, CQ_WW)
    log = entrant(rules, "DL1ZZA", operator, **{f"CATEGORY_{tag}": value for tag, value in headers.items()})
    assert entry(rules, log).declared.name == category


def test_an_overlay_is_a_standing_across_categories(tmp_path):
    rules = written(tmp_path, CQ_WW)
    logs = [
        entrant(rules, "DL1ZZA", "SO-LOW", "80:2", CATEGORY_OVERLAY="ROOKIE"),
        entrant(rules, "DL1ZZB", "SO-LOW", "80:5"),
        entrant(rules, "DL1ZZC", "SO-HIGH", "80:3", CATEGORY_OVERLAY="rookie"),
    ]
    assert places(judged(rules, *logs), "rookies") == [("DL1ZZC", 1), ("DL1ZZA", 2)]


@pytest.mark.parametrize(("power", "is_warned"), [("HIGH", True), ("LOW", False), (None, False)])
def test_a_named_category_is_kept_and_only_a_contradiction_is_warned_of(tmp_path, power, is_warned):
    rules = written(tmp_path, CQ_WW)
    outcome = examined(rules, entrant(rules, "DL1ZZA", "SO-LOW", CATEGORY_POWER=power))
    assert (outcome.decision, outcome.entry.category) == ("accepted", "SO-LOW")
    assert ("category-condition" in codes(outcome, "warning")) == is_warned


def test_a_category_may_go_by_the_call_or_by_what_is_sent(tmp_path):
    text = """exchange = ["report", "age"]
fields.age = { kind = "number" }
categories = { SO = {}, VETERAN = { when = { age = "70.." } }, LOCAL = { when = { oblast = "KR" } } }
"""
    rules = written(tmp_path, text)

    def category(call, age):
        return entry(rules, cabrillo(rules, call, [f"3520 CW 1200 599 {age} DL0AAA 599 30"], "SINGLE-OP")).declared.name

    assert [category(*it) for it in [("R3AAA", 69), ("R3AAA", 70), ("R6AAA", 20), ("R6AAA", 80)]] == [
        *("SO", "VETERAN", "LOCAL", "VETERAN")
    ]


@pytest.mark.parametrize(
    ("operator", "declared", "category", "bands", "score"),
    [
        ("SO-TB", None, "SO-TB", ("80m", "40m", "20m"), 9),
        ("SINGLE-OP", "160M 80M 40M", "SO-TB", ("160m", "80m", "40m"), 6),
        ("SINGLE-OP", "3-BAND", "SO-TB", ("80m", "40m", "20m"), 9),
        ("SO-TB", "160M", "SO-TB", ("160m", "40m", "20m"), 8),
        ("SINGLE-OP", "ALL", "SOAB", (), 10),
        ("SINGLE-OP", "80M", "SO-80", (), 2),
    ],
)
def test_sp_dx_has_three_bands_of_the_entrants_choice(tmp_path, operator, declared, category, bands, score):
    rules = written(tmp_path, SP_DX)
    log = entrant(rules, "SP1ZZA", operator, "160:1 80:2 40:3 20:4", CATEGORY_BAND=declared)
    sheet = judged(rules, log).sheets["SP1ZZA"]
    assert (sheet.category, sheet.chosen_bands, sheet.score.total) == (category, bands, score)
    assert sum(line.verdict == "out-of-category" for line in sheet.lines) == 10 - score
    assert not sheet.entry.check_bands


def test_bands_are_chosen_by_the_whole_score_and_not_one_by_one(tmp_path):
    """80 and 40 m give (3 + 3) × 1 country, but 80 and 20 m give (3 + 1) × 2."""
    text = 'categories.TWO = { best_bands = 2 }\nmultipliers = [{ each = "country" }]\nrepeats.per = ["band"]\n'
    rules = written(tmp_path, text)
    qsos = [f"{khz} CW 1200 599 1 DL1ZZ{letter} 599 1" for khz in (3520, 7020) for letter in "ABC"]
    log = cabrillo(rules, "SP1ZZA", [*qsos, "14020 CW 1201 599 1 OK1ZZA 599 1"], "TWO")
    sheet = judged(rules, log).sheets["SP1ZZA"]
    assert (sheet.chosen_bands, sheet.score.total) == (("80m", "20m"), 8)


@pytest.mark.parametrize(
    ("operator", "band", "entered", "refused"),
    [
        ("SO-80, SO-20", None, ("SO-80", "SO-20"), ()),
        ("so 80m и so 20m", None, ("SO-80", "SO-20"), ()),
        ("so-80 и so-20", None, ("SO-80", "SO-20"), ()),
        ("SO-80\r\nCATEGORY-OPERATOR: SO-20", None, ("SO-80", "SO-20"), ()),
        ("SINGLE-OP", "20M, 160M", ("SO-20", "SO-160"), ()),
        ("SO-80 + SO-160 + SO-40", None, ("SO-80", "SO-40"), ("SO-160",)),
        ("SOAB; SO-20", None, ("SOAB",), ("SO-20",)),
        ("SO-80, SO-80", None, ("SO-80",), ()),
    ],
)
def test_open_ukraine_takes_a_low_band_and_a_high_band(tmp_path, operator, band, entered, refused):
    rules = written(tmp_path, LOW_AND_HIGH)
    outcome = examined(rules, entrant(rules, "UR5ZZA", operator, CATEGORY_BAND=band))
    assert (outcome.entry.categories, outcome.entry.declared.refused) == (entered, refused)
    assert ("entries-refused" in codes(outcome)) == bool(refused)
    assert {"header-repeated", "header-twice"}.isdisjoint(codes(outcome))
    assert ("several-entries" in codes(outcome)) == (len(entered) > 1)


def test_each_entry_is_scored_and_placed_apart(tmp_path):
    rules = written(tmp_path, LOW_AND_HIGH)
    both = entrant(rules, "UR5ZZA", "SO-80, SO-20", "80:3 40:1 20:2")
    results = judged(rules, both, entrant(rules, "UR5ZZB", "SO-20", "20:4"))
    assert rows(results) == [("UR5ZZA", "SO-80", 1, 3), ("UR5ZZA", "SO-20", 2, 2), ("UR5ZZB", "SO-20", 1, 4)]
    assert list(results.sheets) == ["UR5ZZA", "UR5ZZB"]
    assert verdicts(results, "UR5ZZA") == ["no-log"] * 3 + ["out-of-category"] * 3
    assert arithmetic(Scorer(rules).claimed(entry(rules, both)).score) == "SO-80: 3; SO-20: 2"
    (warning,) = [it for it in examined(rules, both).findings if it.code == "category-contradicted"]
    assert warning.values["count"] == 1


def test_the_judges_decisions_reach_both_entries(tmp_path):
    rules = written(tmp_path, LOW_AND_HIGH)
    log = entrant(rules, "UR5ZZA", "SO-80, SO-20", "80:3 20:2")

    def after(*ruling, **more):
        results = judged(rules, log, rulings=[Ruling(ruling[0], "UR5ZZA", *ruling[1:], **more)])
        return [(it.category, it.status, it.score.total) for it in results.entries]

    last = next(line for line in reversed(log.splitlines()) if line.startswith("QSO"))
    assert after("verdict", "not-in-log", text=last) == [("SO-80", "scored", 3), ("SO-20", "scored", 1)]
    assert after("penalty", "50%") == [("SO-80", "scored", 1.5), ("SO-20", "scored", 1)]
    assert after("disqualify") == [("SO-80", "disqualified", 3), ("SO-20", "disqualified", 2)]
    assert after("category", "SOAB") == [("SOAB", "scored", 5)]
    assert after("category", "SO-80") == [("SO-80", "scored", 3)]


def test_among_faulty_logs_each_entry_scores_as_it_would_alone(tmp_path):
    text = 'multipliers = [{ each = "prefix", per = ["band"] }]\npenalty = { not-in-log = 1 }\nsystematic.time = true\n'
    rules = written(tmp_path, LOW_AND_HIGH + text)
    logs = simulated_entries(rules, simulate(rules, 12, 40, faults=0.3, absent=0.1, seed=3))

    def entering(first, *further):
        return [replace(it, category=first, declared=Declared(first, further=further)) for it in logs]

    both = judged(rules, *entering("SO-80", "SO-20"))
    alone = rows(judged(rules, *entering("SO-80"))) + rows(judged(rules, *entering("SO-20")))
    assert sorted(rows(both)) == sorted(alone)
    assert len({score for *_, score in alone}) > 5

    def misplaced(entries):
        return {item.call for item in review(judged(rules, *entries), entries) if item.code == "class-contradicted"}

    assert misplaced(entering("SO-80", "SO-20")) < misplaced(entering("SO-80"))


def test_a_category_of_one_period_is_entered_only_by_its_name(tmp_path):
    text = """periods.first = { start = 2027-02-06T12:00:00Z, end = 2027-02-06T12:59:00Z }
periods.second = { start = 2027-02-06T14:00:00Z, end = 2027-02-06T14:59:00Z }
categories = { SO-FIRST = { periods = ["first"] }, SOAB = {} }
"""
    rules = written(tmp_path, text)
    names = [entry(rules, entrant(rules, "R6AAA", it)).declared.name for it in ("SINGLE-OP", "SO-FIRST")]
    assert names == ["SOAB", "SO-FIRST"]
