from datetime import UTC, datetime

import pytest

from tests.builders import cabrillo, codes, confirmed, contest, examined, field, judged, places, verdicts, winners

RULES = contest("cherkasy-2018")
SERIAL, DISTRICT = ["3520 CW 1501 599 001 UR0CBB 599 CH05"], ["3520 CW 1501 599 CH05 UT0LAA 599 001"]


def test_points_multipliers_and_repeats():
    qsos = [
        "3520 CW 1501 599 001 UR0CBB 599 CH05",
        "3520 CW 1529 599 002 UR0CBB 599 CH05",
        "3620 PH 1529 59 003 UR0CBB 59 CH05",
        "3520 CW 1530 599 004 UR0CBB 599 CH05",
        "3520 CW 1531 599 005 UR0CDD 599 CH28",
        "3520 CW 1532 599 006 UT0LEE 599 005",
    ]
    results = confirmed(RULES, "UT0LAA", qsos, "B")
    assert verdicts(results, "UT0LAA") == ["ok", "dupe", "ok", "ok", "ok", "ok"]
    assert results.sheets["UT0LAA"].score.total == (4 * 3 + 1) * 2


@pytest.mark.parametrize("ours", ["3520 CW 1504 5NN TTA UR0CBB 5NN CH-05", "3520 CW 1458 599 1 UR0CBB 599 сн05"])
def test_spellings_and_three_minutes_agree(ours):
    results = judged(RULES, cabrillo(RULES, "UT0LAA", [ours], "B"), cabrillo(RULES, "UR0CBB", DISTRICT, "A"))
    assert verdicts(results, "UR0CBB") == ["ok"]


@pytest.mark.parametrize(
    ("category", "qsos", "decision"),
    [
        ("А", DISTRICT, "accepted"),
        ("C", SERIAL, "rejected"),
        ("B", DISTRICT, "rejected"),
        ("Z", SERIAL, "checklog"),
        ("SINGLE-OP", SERIAL, "rejected"),
    ],
)
def test_categories_and_what_they_send(category, qsos, decision):
    outcome = examined(RULES, cabrillo(RULES, "UR0LAA", qsos, category), name="any name.log")
    assert outcome.decision == decision
    fixes = [finding.fix for finding in outcome.findings if finding.severity == "error"]
    assert fixes == {
        "C": ["CATEGORY-OPERATOR: D"],
        "B": ["CATEGORY-OPERATOR: A"],
        "SINGLE-OP": ["CATEGORY-OPERATOR: B"],
    }.get(category, [])


def test_high_power_and_segments_only_warn():
    outcome = examined(
        RULES, cabrillo(RULES, "UT0LAA", [SERIAL[0].replace("3520", "3560")], "B", CATEGORY_POWER="HIGH")
    )
    assert (outcome.decision, codes(outcome)) == ("accepted", ["power-too-high", "outside-advised-segments"])
    assert outcome.findings[0].for_judges


def test_deadline():
    log = cabrillo(RULES, "UT0LAA", SERIAL, "B")
    assert examined(RULES, log, received=datetime(2018, 9, 21, 23, 59, 59, tzinfo=UTC)).decision == "accepted"
    assert examined(RULES, log, received=datetime(2018, 9, 22, tzinfo=UTC)).decision == "rejected"


def test_awards():
    def person(birth, sent="599 CH01"):
        return {"NAME": f"Ivan Zrazkov, {birth}", "OPERATORS": None, "sent": sent}

    results = field(
        RULES,
        "599 CH09",
        ("UR0CAA", "A", 31, person("04.09.1970")),
        ("UR0CBB", "A", 30, person("01.02.2005")),
        ("UR0CCC", "A", 2, person("04.09.1980")),
        ("UT0LDD", "B", 5, person("02.02.2005", "599 {:03}")),
        ("UT0LEE", "B", 4, person("04.09.1990", "599 {:03}")),
    )
    assert places(results, category="B") == [("UT0LDD", 1), ("UT0LEE", 2)]
    assert winners(results, "cup") == [("UR0CAA", 1)]
    assert winners(results, "diploma") == [("UR0CAA", 1), ("UR0CBB", 2), ("UR0CCC", 3)]
    assert winners(results, "certificate") == [("UR0CAA", 1)]
    assert winners(results, "prize") == [("UT0LDD", None)]
