import pytest
from msgspec.structs import replace

from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import cabrillo, contest, edi, helper_call, judged, verdicts

KUBAN, BELARUS, SOUTH = contest("kuban-2019"), contest("belarus-2021"), contest("south-russia-2016")
OWN, THEIRS = "busted-exchange", "partner-busted-exchange"


def ubn(results, station):
    return UbnMaker(results).text(results.sheets[station], wording("en")).decode()


def in_kuban(sent, copied, rules=KUBAN):
    ours = cabrillo(rules, "R6AAA", [f"3520 CW 1610 {sent} R6BBB 599 007"])
    return judged(rules, ours, cabrillo(rules, "R6BBB", [f"3520 CW 1610 599 007 R6AAA {copied}"]))


@pytest.mark.parametrize(
    ("sent", "copied", "expected"),
    [("599", "599 005", [OWN, THEIRS]), ("599 005", "599", [THEIRS, OWN]), ("599", "599", [OWN, OWN])],
)
def test_a_serial_left_out_is_the_fault_of_whoever_left_it_out(sent, copied, expected):
    results = in_kuban(sent, copied)
    assert verdicts(results, "R6AAA") + verdicts(results, "R6BBB") == expected


def test_both_are_told_whose_log_lacks_it():
    results = in_kuban("599", "599 005")
    assert "Your log leaves out what you sent: serial" in ubn(results, "R6AAA")
    assert "The log of R6AAA leaves out what it sent: serial" in ubn(results, "R6BBB")


def test_a_panel_may_forgive_it():
    results = in_kuban("599", "599 005", replace(KUBAN, cross_check=replace(KUBAN.cross_check, forgive_unsent=True)))
    assert verdicts(results, "R6AAA") == verdicts(results, "R6BBB") == ["ok"]


@pytest.mark.parametrize(
    ("sent", "copied", "location", "expected"),
    [
        ("FR - -", "FR FR GO", None, ["ok", "ok", THEIRS]),
        ("FR - -", "FR GO GO", None, ["ok", THEIRS, THEIRS]),
        ("- - -", "FR GO FR", None, ["ok", THEIRS, "ok"]),
        ("- - - -", "FR GO FR GO", None, [OWN] * 4),
        ("-", "FR", None, [OWN]),
        ("-", "FR", "FR", ["ok"]),
        ("- -", "FR FR", "DX", ["ok", "ok"]),
    ],
)
def test_a_district_left_out_comes_from_the_log_or_else_from_most_partners(sent, copied, location, expected):
    ours, partners = [], []
    for n, (own, copy) in enumerate(zip(sent.split(), copied.split(), strict=True), 1):
        ours.append(f"3560 CW 041{n} 00{n} {own.strip('-')} {helper_call(n)} 001 MI")
        partners.append(cabrillo(BELARUS, helper_call(n), [f"3560 CW 041{n} 001 MI EW1AAA 00{n} {copy}"], "SO-CW"))
    results = judged(BELARUS, cabrillo(BELARUS, "EW1AAA", ours, "SO-CW", LOCATION=location), *partners)
    assert verdicts(results, "EW1AAA") == expected


def test_rules_that_punish_only_wrong_copying_forgive_the_sender_and_not_the_receiver():
    ours = edi("R6AAA", "LN05IK", 144, ["2205 R6BBB 777 002 KN95MA"]).replace(";777;", ";;")
    theirs = edi("R6BBB", "KN95MA", 144, ["2205 R6AAA 002 888 LN05IK"])
    results = judged(SOUTH, ours, theirs)
    assert verdicts(results, "R6AAA") == verdicts(results, "R6BBB") == ["ok"]
    results = judged(SOUTH, ours, theirs.replace(";888;", ";;"))
    assert (verdicts(results, "R6AAA"), verdicts(results, "R6BBB")) == ([THEIRS], [OWN])


def test_a_file_with_no_locator_takes_that_of_another_band():
    ours = [edi("R6AAA", "LN05IK", 144), edi("R6AAA", None, 432, ["2205 R6BBB 001 001 KN95MA"])]
    results = judged(SOUTH, ours, edi("R6BBB", "KN95MA", 432, ["2205 R6AAA 001 001 LN05IL"]))
    assert (results.sheets["R6AAA"].score.total, verdicts(results, "R6BBB")) == (2 * 139, [OWN])


@pytest.mark.parametrize("records", [[], ["2300 R6ZZZ 001 001 KN97UF"]])
def test_a_station_with_no_file_for_the_band_has_a_known_locator(records):
    ours = edi("R6AAA", "LN05IK", 432, ["2205 R6BBB 001 001 KN95MA", "2305 R6BBB 002 002 KO85MA"])
    results = judged(SOUTH, ours, edi("R6BBB", "KN95MA", 144, records))
    assert (verdicts(results, "R6AAA"), results.sheets["R6AAA"].score.total) == (["no-log", OWN], 139)
    assert "give the locator KN95MA, and you logged KO85MA" in ubn(results, "R6AAA")


@pytest.mark.parametrize("other_call", ["R6AAA", "R6AAN"])
@pytest.mark.parametrize("other_locator", ["LN05IK", "LN05IL"])
def test_near_calls_the_minute_and_two_serials_make_one_qso(other_call, other_locator):
    ours = edi("R6AAA", "LN05IK", 144, ["2205 R6BBD 005 007 KN95MB"])
    theirs = edi("R6BBB", "KN95MA", 144, [f"2206 {other_call} 007 005 {other_locator}"])
    results = judged(SOUTH, ours, theirs, edi("R6BBD", "KN95MB", 144), edi("R6AAN", "KN95MB", 144))
    assert results.sheets["R6AAA"].lines[0].partner is results.sheets["R6BBB"].lines[0]
    assert verdicts(results, "R6AAA") == ["busted-call"]
