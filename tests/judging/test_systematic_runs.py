import pytest
from msgspec.structs import replace

from robot.reports.site.pages import site_pages
from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import cabrillo, contest, helper_call, judged, verdicts

RULES = contest("belarus-2021")
SHORT = {
    "ok": "ok",
    "systematic-error": "run",
    "time-mismatch": "time",
    "busted-exchange": "own",
    "partner-busted-exchange": "their",
    "no-log": "none",
}


def clock(minute):
    return f"{4 + minute // 60:02}{minute % 60:02}"


def played(script, rules=RULES):
    """A word for each QSO of EW1AAA, who is in FR and logs so. Its parts are joined by commas.

    +9: its time is off. GO: the partner copied that. own, their: a miscopied serial. none: no log. same: last partner.
    """
    ours, theirs, call = [], {}, ""
    for number, word in enumerate(script.split(), 1):
        parts = word.split(",")
        call = call if "same" in parts else helper_call(27 * number)
        minute = 30 + (30 * number if "same" in script else number)
        off = next((int(part) for part in parts if part[0] in "+-"), 0)
        district = next((part for part in parts if part.isupper()), "FR")
        copied = number + 50 + 100 * ("own" in parts)
        ours.append(f"3560 CW {clock(minute + off)} {number} FR {call} {copied} MI")
        if "none" not in parts:
            line = f"3560 CW {clock(minute)} {number + 50} MI EW1AAA {number + 100 * ('their' in parts)} {district}"
            theirs.setdefault(call, []).append(line)
    return judged(rules, *(cabrillo(rules, it, lines, "SO-CW") for it, lines in {"EW1AAA": ours, **theirs}.items()))


def short(results, station="EW1AAA"):
    return " ".join(SHORT[verdict] for verdict in verdicts(results, station))


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("+5 +10 +15", "run run run"),
        ("-3 -20 -4 +0", "run run run ok"),
        ("+5 -5 +5 +5", "time time time time"),
        ("+5 +5 +2 +5", "time time ok time"),
        ("+9 none +9 none +9", "run none run none run"),
        ("+9 +9,own +9", "run own run"),
        ("+9,their +9 +9", "their run run"),
        ("+9 +9,GO +9", "run their run"),
        ("+9 +9 +0,own +9", "time time own time"),
        ("+0 +0 -20 -20 -20 +0", "ok ok run run run ok"),
        ("+9 +9,same +9,same", "time time time"),
        ("+9 +9,same +9", "run run run"),
        ("GO GO GO", "run run run"),
        ("GO BR VI", "their their their"),
        ("GO GO,same GO,same", "their their their"),
        ("GO GO FR GO", "their their ok their"),
        ("GO GO BR GO", "run run their run"),
        ("GO GO,their GO", "run their run"),
        ("GO GO,+9 GO", "run time run"),
        ("GO,+9 GO,+9 GO,+9", "run run run"),
        ("GO,+9 GO,+9,own GO,+9", "run own run"),
        ("GO GO GO,+9 +9 +9", "run run run run run"),
    ],
)
def test_runs(script, expected):
    results = played(script)
    assert short(results) == expected
    mirror = {"run": "ok", "own": "their", "their": "own"}
    for line in results.sheets["EW1AAA"].lines:
        if line.partner:
            assert SHORT[line.partner.verdict] == mirror.get(SHORT[line.verdict], SHORT[line.verdict])


def test_a_panel_may_take_a_run_with_one_station():
    rules = replace(RULES, systematic=replace(RULES.systematic, min_stations=1))
    assert short(played("GO GO,same GO,same", rules)) == "run run run"


def with_clocks(offsets, meetings):
    lines = {call: [] for call in "".join(meetings.split())}
    for number, (one, other) in enumerate(meetings.split(), 1):
        for own, worked in ((one, other), (other, one)):
            mode = "3650 PH" if any(f"EW1{worked * 3}" in line for line in lines[own]) else "3560 CW"
            time = clock(30 + number + offsets.get(own, 0))
            lines[own].append(f"{mode} {time} {number} FR EW1{worked * 3} {number} FR")
    return judged(RULES, *(cabrillo(RULES, f"EW1{call * 3}", qsos, "SO-MIX") for call, qsos in lines.items()))


def test_an_innocent_station_between_wrong_clocks_has_no_run():
    results = with_clocks({"A": 10, "B": 10, "C": 10}, "AX BX CX AD AE AF BD BE BF CD CE CF")
    assert [short(results, f"EW1{it * 3}") for it in "AXD"] == ["run run run run", "ok ok ok", "ok ok ok"]


def test_a_fault_that_a_longer_run_explains_makes_up_no_other():
    results = with_clocks({"A": 10, "B": -10}, "AD AE AF AB BD BE")
    assert (short(results), short(results, "EW1BBB")) == ("run run run run", "ok time time")


def test_nor_does_it_break_one():
    results = with_clocks({"A": 60, "B": 10}, "AD AE AF AG BD BE AB BF")
    assert short(results, "EW1BBB") == "run run ok run"


def test_the_reports_show_the_time_as_written_and_blame_no_partner():
    results, words = played("GO,+9 GO,+9,own GO,+9"), wording("en")
    maker = UbnMaker(results)
    text = maker.text(results.sheets["EW1AAA"], words).decode()
    assert "Your log gives your district as FR; DL0BBB received GO. Your time is 9 min later" in text
    assert "You logged the district" not in maker.text(results.sheets[helper_call(54)], words).decode()
    assert "04:<mark>40</mark>" in dict(site_pages(results, words, final=True))["calls/EW1AAA.html"].decode()
