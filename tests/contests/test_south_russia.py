from datetime import UTC, datetime

import pytest

from tests.builders import cabrillo, codes, contest, edi, examined, judged, places, verdicts, winners

RULES = contest("south-russia-2016")
HERE, THERE = "LN05IK", "KN95MA"  # 139 km
TO_B, TO_A = f"2205 R6BBB 001 001 {THERE}", f"2205 R6AAA 001 001 {HERE}"


def ours(band=144, records=(TO_B,), section="SOMB MIX", call="R6AAA", **keys):
    return edi(call, HERE, band, records, section, **keys)


def test_kilometres_times_the_bands_factor():
    results = judged(
        RULES,
        [ours(band) for band in (144, 432, 1296)],
        [edi("R6BBB", THERE, band, [TO_A]) for band in (144, 432, 1296)],
    )
    assert results.sheets["R6AAA"].score.total == 139 * (1 + 2 + 4)


def test_no_log_or_no_file_for_the_band_is_half():
    results = judged(RULES, [ours(144), ours(432)], edi("R6BBB", THERE, 144, [TO_A]))
    assert (verdicts(results, "R6AAA"), results.sheets["R6AAA"].score.total) == (["ok", "no-log"], 139 + 139)
    assert judged(RULES, ours()).sheets["R6AAA"].score.total == 69.5


@pytest.mark.parametrize(
    ("theirs", "expected", "totals"),
    [
        (f"2208 R6AAA 001 001 {HERE}", ("ok", "ok"), [139, 139]),
        (f"2209 R6AAA 001 001 {HERE}", ("time-mismatch", "time-mismatch"), [0, 0]),
        ("2205 R6AAA 001 001 LN05IL", ("partner-busted-exchange", "busted-exchange"), [139, 0]),
        (f"2205 R6AAN 001 001 {HERE}", ("partner-busted-call", "busted-call"), [139, 0]),
        (f"2211 R6AAA 001 002 {HERE}", ("time-mismatch", "busted-exchange"), [0, 0]),
    ],
)
def test_a_miscopy_costs_only_the_miscopier(theirs, expected, totals):
    results = judged(RULES, ours(), edi("R6BBB", THERE, 144, [theirs]).replace(";1;59;", ";2;599;"))
    assert (*verdicts(results, "R6AAA"), *verdicts(results, "R6BBB")) == expected
    assert [sheet.score.total for sheet in results.sheets.values()] == totals


def test_moscow_time_tours_and_mobiles():
    times = ["2159", "2200", "2259", "2300", "0159", "0200"]
    records = [f"{time} R6BBB 00{n} 00{n} {THERE}" for n, time in enumerate(times, 1)] + [
        f"0010 R6CCC/M 007 001 {THERE}"
    ]
    expected = ["out-of-period", "no-log", "dupe", "no-log", "no-log", "out-of-period", "barred-station"]
    assert verdicts(judged(RULES, ours(records=records)), "R6AAA") == expected


def test_entry_in_utc_is_read_as_utc_with_a_warning():
    in_utc = ours(records=[TO_B.replace("2205", "1905")])
    assert codes(examined(RULES, in_utc)) == ["read-as-utc"]
    assert verdicts(judged(RULES, in_utc, edi("R6BBB", THERE, 144, [TO_A])), "R6BBB") == ["ok"]


def test_check_bands_confirm_and_score_nothing():
    files = [ours(144, section="Для контроля"), ours(432, section="SOSB 432 MIX")]
    results = judged(RULES, files, [edi("R6BBB", THERE, band, [TO_A]) for band in (144, 432)])
    sheet = results.sheets["R6AAA"]
    assert (sheet.group, sheet.entry.line_count, sheet.score.total) == ("SOSB-432-MIX", 2, 278)
    assert (verdicts(results, "R6AAA"), verdicts(results, "R6BBB")) == (["out-of-category", "ok"], ["ok", "ok"])


@pytest.mark.parametrize(
    ("section", "category", "found"),
    [
        ("МОМВ", "MOMB-MIX", ["category-assumed"]),
        ("SOSB MIX", "SOSB-144-MIX", ["category-assumed"]),
        ("SOSB-145 SSB", "SOSB-144-SSB", []),
        ("", "SOSB-144-SSB", ["category-guessed"]),
    ],
)
def test_category_from_psect(section, category, found):
    outcome = examined(RULES, ours(section=section))
    assert (outcome.decision, outcome.entry.category, codes(outcome)) == ("accepted", category, found)


@pytest.mark.parametrize(
    ("call", "group"),
    [
        *((call, "SOMB-MIX") for call in ("R4AAA", "R7KAA", "R6WAA", "R6ZAA", "R3AAA/6", "R6AAA/P")),
        *((call, "GUEST-SOMB") for call in ("R3AAA", "R4CAA", "R6AAA/3", "UR5AAA", "R3AAA/P")),
    ],
)
def test_guests_are_ranked_apart(call, group):
    (sheet,) = judged(RULES, ours(call=call)).sheets.values()
    assert (sheet.group, sheet.place) == (group, 1)


def test_under_19_also_stand_apart_and_awards():
    births = {"R6AAA": "01.07.1997", "R6CCC": "02.07.1997", "R6DDD": "01.01.2003", "R6EEE": "01.01.1960"}
    logs = [
        ours(
            records=[f"2205 R6ZZ{'ABCD'[n]} 00{n + 1} 001 {THERE}" for n in range(4 - rank)],
            call=call,
            RName=f"Образцов Олег, {birth}",
        )
        for rank, (call, birth) in enumerate(births.items())
    ]
    results = judged(RULES, *logs)
    assert places(results, "youth-somb") == [("R6CCC", 1), ("R6DDD", 2)]
    expected = [("R6AAA", 1), ("R6CCC", 1), ("R6CCC", 2), ("R6DDD", 2), ("R6DDD", 3)]
    assert winners(results, "medal") == winners(results, "diploma") == expected
    assert len(winners(results, "certificate")) == 4


def test_only_a_missing_call_or_locator_rejects():
    bare = examined(RULES, ours(RName=None, RAdr1=None, STXEq=None, nalOpRazr1=None))
    assert (bare.decision, set(codes(bare))) == ("accepted", {"fact-missing"})
    assert examined(RULES, ours(PWWLo=None)).decision == "rejected"
    assert examined(RULES, ours(PCall=None), name="log.edi").decision == "rejected"
    assert "wrong-format" in codes(
        examined(RULES, cabrillo(RULES, "R6AAA", ["144 PH 2205 59 001 R6BBB 59 001"], "SOMB-MIX"))
    )


def test_deadline():
    assert examined(RULES, ours(), received=datetime(2016, 7, 9, 21, tzinfo=UTC)).decision == "accepted"
    assert examined(RULES, ours(), received=datetime(2016, 7, 9, 21, 0, 1, tzinfo=UTC)).decision == "rejected"
