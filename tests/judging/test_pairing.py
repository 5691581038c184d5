import pytest

from tests.builders import cabrillo, contest, helper_call, judged, mirrored, own_contest, verdicts

KUBAN, CHERKASY = contest("kuban-2019"), contest("cherkasy-2018")


def results_of(rules=KUBAN, **logs):
    """Each line is `hhmm sent call received`, on 80 m CW."""

    def full(line):
        time, sent, call, received = line.removeprefix("X ").split()
        return f"{'X ' * line.startswith('X ')}3520 CW {time} 599 {sent} {call} 599 {received}"

    return judged(rules, *(cabrillo(rules, call.replace("_", "/"), map(full, lines)) for call, lines in logs.items()))


def outcome(rules=KUBAN, **logs):
    results = results_of(rules, **logs)
    return [verdicts(results, station) for station in results.sheets]


def test_miscopied_call_together_with_a_wrong_number():
    found = outcome(R6AAA=["1610 005 R6BBD 017"], R6BBB=["1610 007 R6AAA 005"])
    assert found == [["busted-call"], ["partner-busted-call"]]


def test_one_miscopies_the_call_and_the_other_the_number():
    assert outcome(R6AAA=["1610 005 R6BBD 007"], R6BBB=["1610 007 R6AAA 006"]) == [["busted-call"], ["busted-exchange"]]


def test_both_miscopy():
    assert outcome(R6AAA=["1610 005 R6BBD 007"], R6BBB=["1610 007 R6AAN 005"]) == [["busted-call"]] * 2
    assert outcome(R6AAA=["1610 005 R6BBB 008"], R6BBB=["1610 007 R6AAA 006"]) == [["busted-exchange"]] * 2


def test_miscopy_that_is_another_entrants_call():
    found = outcome(R6AAA=["1610 005 R6BBD 007"], R6BBB=["1610 007 R6AAA 005"], R6BBD=["1630 001 R6ZZZ 001"])
    assert found == [["busted-call"], ["partner-busted-call"], ["no-log"]]


@pytest.mark.parametrize(
    "ours",
    ["1610 005 UA9XYZ 007", "1610 006 R6BBD 017", "1640 005 R6BBD 007"],
    ids=["far call", "no number", "far time"],
)
def test_nobody_is_blamed_without_evidence(ours):
    assert outcome(R6AAA=[ours], R6BBB=["1610 007 R6AAA 005"]) == [["no-log"], ["not-in-log"]]


def test_a_station_that_takes_a_like_calls_number_for_itself_blames_nobody():
    others = {call: ["1620 001 R6BBD 040"] for call in ("R7KLM", "UA6XY")}
    assert outcome(R6AAA=["1610 005 R6BBD 033"], R6BBB=["1610 007 R6AAA 005"], **others)[:2] == [
        ["no-log"],
        ["not-in-log"],
    ]


def test_two_equal_candidates_name_neither():
    results = results_of(R6AAA=["1610 005 R6BBX 007"], R6BBB=["1610 007 R6AAA 005"], R6BBC=["1611 007 R6AAA 005"])
    assert [verdicts(results, station) for station in results.sheets] == [["no-log"], ["not-in-log"], ["not-in-log"]]
    (doubt,) = results.doubts
    assert (doubt.line.station, sorted(line.station for line in doubt.candidates)) == ("R6AAA", ["R6BBB", "R6BBC"])


def test_portable_mark_in_one_log_only(tmp_path):
    logs = {"R6AAA": ["1610 005 R6BBB 007"], "R6BBB_P": ["1610 007 R6AAA/QRP 005"]}
    assert outcome(**logs) == [["ok"], ["ok"]]
    strict = own_contest(tmp_path, "[kuban-2019.cross_check]\nsame_suffix = true", "kuban-2019")
    assert outcome(strict, **logs) == [["busted-call"], ["busted-call"]]
    assert outcome(R6AAA=["1610 005 R9CBB 007"], R9CBB_6=["1610 007 R6AAA 005"]) == [
        ["busted-call"],
        ["partner-busted-call"],
    ]


def test_repeats_a_minute_apart_pair_by_their_numbers():
    ours, theirs = ["1619 005 R6BBB 007", "1620 006 R6BBB 009"], ["1618 007 R6AAA 005", "1619 008 R6AAA 006"]
    assert outcome(R6AAA=ours, R6BBB=theirs) == [["ok", "busted-exchange"], ["ok", "partner-busted-exchange"]]


def test_repeats_without_serials_pair_in_order():
    ours, theirs = (
        ["1527 CH01 UR0CBB CH02", "1530 CH01 UR0CBB CH02"],
        ["1530 CH02 UR0CAA CH01", "1533 CH02 UR0CAA CH01"],
    )
    assert outcome(CHERKASY, UR0CAA=ours, UR0CBB=theirs) == [["ok", "ok"], ["ok", "dupe"]]


def test_without_serials_a_nearer_line_beats_an_identical_far_one():
    theirs = ["1505 CH02 UR0CAA CH07", "1640 CH02 UR0CAA CH01"]
    found = outcome(CHERKASY, UR0CAA=["1505 CH01 UR0CBB CH02"], UR0CBB=theirs)
    assert found == [["partner-busted-exchange"], ["busted-exchange", "not-in-log"]]


def test_a_repeat_of_a_lost_qso_counts():
    found = outcome(R6AAA=["1605 004 R6BBB 003", "1610 005 R6BBB 007"], R6BBB=["1610 007 R6AAA 005"])
    assert found == [["not-in-log", "ok"], ["ok"]]


def test_x_qso_confirms_and_is_not_counted():
    results = results_of(R6AAA=["1610 005 R6BBB 007"], R6BBB=["X 1610 007 R6AAA 005", "1611 008 R6ZZZ 001"])
    assert (verdicts(results, "R6AAA"), results.sheets["R6BBB"].entry.line_count) == (["ok"], 1)


def test_a_qso_with_oneself_pairs_with_nothing():
    assert outcome(R6AAA=["1610 005 R6AAA 005", "1610 005 R6AAA 005"]) == [["not-in-log"] * 2]


def test_a_clock_that_is_off_throughout_is_named_and_hides_no_miscopy():
    true = [f"3520 CW 16{10 + n} 599 00{n + 1} {helper_call(n)} 599 02{n}" for n in range(6)]
    partners = [cabrillo(KUBAN, call, lines) for call, lines in mirrored("R6AAA", true).items()]
    logged = [qso.replace("CW 161", "CW 164").replace(helper_call(5), "DL8AAF") for qso in true]
    results = judged(KUBAN, cabrillo(KUBAN, "R6AAA", logged), *partners)
    assert verdicts(results, "R6AAA") == ["time-mismatch"] * 5 + ["busted-call"]
    assert {sheet.call: sheet.clock_offset for sheet in results.sheets.values() if sheet.clock_offset} == {"R6AAA": 30}


def test_very_many_lines_between_two_stations_are_still_paired_once_each():
    results = results_of(R6AAA=["1610 005 R6BBB 007"] * 1500, R6BBB=["1610 007 R6AAA 005"] * 1499)
    assert verdicts(results, "R6AAA").count("ok") == verdicts(results, "R6BBB").count("ok") == 1
