"""All that knows the contest's time follows its periods, and the corners of limits and systematic errors."""

import pytest

from robot.demo.simulation import simulate
from robot.intake.routing import route
from robot.judging.contest import judge
from robot.reports.reasons import Reasons
from robot.reports.site.charts import timeline
from robot.wording import wording
from tests.builders import codes, examined, helper_call, judged, read, simulated_entries, verdicts
from tests.periods.timing import ROUNDS, TWO_DAYS, hours, log, period, worked, written
from tests.rig import command

PLAIN = hours("03 12:00", "03 15:59")


def test_periods_may_run_side_by_side(tmp_path):
    both = period("low", "03 12:00", "03 13:59", 'bands = ["80m"]')
    both += period("high", "03 13:00", "03 14:59", 'bands = ["20m"]')
    rules = written(tmp_path, both + 'points = [{ when = { period = "HIGH", tour = 2 }, points = 10 }, { points = 1 }]')
    qsos = ["14020 CW 1259 R3AAA = out-of-band", "14020 CW 1300 R3AAA", "3520 CW 1359 R3AAA"]
    assert worked(rules, *qsos, "3520 CW 1400 R3BBB = out-of-band") == 11


@pytest.mark.parametrize(("key", "last"), [("", " = over-limit"), (", across_hours = false", "")])
def test_a_band_change_across_the_hour_counts_unless_excused(tmp_path, key, last):
    rules = written(tmp_path, f'{PLAIN}limits = [{{ changes = "band", at_most = 1, per = "hour"{key} }}]')
    worked(rules, "3520 CW 1259 R3AAA", "7020 CW 1300 R3AAA", "3520 CW 1301 R3BBB" + last)


def test_changes_are_counted_anew_in_each_period(tmp_path):
    rules = written(tmp_path, TWO_DAYS + 'limits = [{ changes = "band", at_most = 1, per = "period" }]')
    first = ["3520 CW 1400 R3AAA", "7020 CW 1500 R3AAA", "3520 CW 1600 R3BBB = over-limit"]
    assert worked(rules, *first, "7020 CW 0500+1 R3CCC", "3520 CW 0501+1 R3CCC") == 4


def test_the_contests_break_is_no_operating_time(tmp_path):
    rules = written(tmp_path, ROUNDS + "limits = [{ operating_minutes = 20, min_break_minutes = 60 }]")
    assert worked(rules, "3520 CW 1620 R3AAA", "3650 PH 1709 R3BBB", "3650 PH 1710 R3CCC = over-limit") == 2


def test_a_limit_for_an_overlay(tmp_path):
    limit = 'limits = [{ operating_minutes = 10, min_break_minutes = 60, when = { CATEGORY-OVERLAY = "CLASSIC" } }]'
    rules, qsos = written(tmp_path, PLAIN + limit), ["3520 CW 1200 R3AAA", "3520 CW 1210 R3BBB"]
    assert worked(rules, *qsos) == 2
    assert worked(rules, qsos[0], qsos[1] + " = over-limit", CATEGORY_OVERLAY="classic") == 1


def test_the_multiplier_of_a_lost_qso_is_still_new(tmp_path):
    text = """multipliers = [{ each = "country", per = ["band"], with_own = true }]
limits = [{ stay_on = "band", min_minutes = 10, except_new_multiplier = true }]"""
    rules = written(tmp_path, PLAIN + text)
    qsos = ["3520 CW 1200 SP1AAA", "7020 CW 1201 DL1AAA", "7020 CW 1202 DL1BBB", "7020 CW 1203 DL1CCC"]
    results = judged(rules, log(rules, "R6AAA", *qsos), log(rules, "DL1AAA", "3520 CW 1500 OK1AAA"))
    assert verdicts(results, "R6AAA") == ["no-log", "not-in-log", "no-log", "over-limit"]


def test_qsos_in_between_are_required_where_there_is_no_gap(tmp_path):
    rules = written(tmp_path, PLAIN + "repeats = { gap_lifted_by_qsos = 2 }")
    qsos = ["3520 CW 1200 R3AAA", "3520 CW 1201 R3BBB", "7020 CW 1400 R3AAA = too-soon"]
    assert worked(rules, *qsos, "7020 CW 1401 R3CCC", "7020 CW 1401 R3AAA") == 4


def test_a_repeat_goes_by_its_own_case(tmp_path):
    text = 'repeats = { per = ["band"], cases = [{ when = { their.suffix = "M" }, per = ["band", "tour"] }] }'
    rules = written(tmp_path, PLAIN + "tour_minutes = 60\n" + text)
    mobile = ["3520 CW 1200 R3AAA/M", "3520 CW 1259 R3AAA/M = dupe", "3520 CW 1300 R3AAA/M"]
    fixed = ["3520 CW 1400 R3AAA = dupe", "3520 CW 1401 R3BBB", "3520 CW 1402 R3BBB/M = dupe"]
    assert worked(rules, *mobile, *fixed) == 3


def test_both_logs_must_name_one_tour_of_a_period(tmp_path):
    rounds = period("short", "03 12:00", "03 12:19") + period("long", "03 12:20", "03 13:19", "tour_minutes = 30")
    rules = written(tmp_path, rounds + "cross_check = { same_tour = true }")
    ours = log(rules, "R6AAA", "3520 CW 1219 R3AAA", "7020 CW 1229 R3AAA", "14020 CW 1249 R3AAA")
    theirs = log(rules, "R3AAA", "3520 CW 1220 R6AAA", "7020 CW 1230 R6AAA", "14020 CW 1250 R6AAA")
    assert verdicts(judged(rules, ours, theirs), "R6AAA") == ["tour-mismatch", "ok", "tour-mismatch"]


def with_a_run(rules, logged, count):
    """R6AAA logs `count` QSOs as `logged`, which its partners all have on 80 m in CW."""
    ours = log(rules, "R6AAA", *(f"{logged} 120{n} {helper_call(n)}" for n in range(count)))
    return judged(rules, ours, *(log(rules, helper_call(n), f"3520 CW 120{n} R6AAA") for n in range(count)))


@pytest.mark.parametrize(("fault", "logged", "word"), [("band", "7020 CW", "40m"), ("mode", "3520 PH", "SSB")])
def test_a_wrong_band_or_mode_in_a_run_is_systematic(tmp_path, fault, logged, word):
    points = 'points = [{ when = { band = "80m", mode = "CW" }, points = 4 }, { points = 1 }]\n'
    assert set(verdicts(with_a_run(written(tmp_path, PLAIN + "systematic = {}"), logged, 3), "R6AAA")) == {
        f"{fault}-mismatch"
    }
    rules = written(tmp_path, f"{PLAIN}{points}systematic = {{ {fault} = true }}")
    assert set(verdicts(with_a_run(rules, logged, 2), "R6AAA")) == {f"{fault}-mismatch"}
    results = with_a_run(rules, logged, 3)
    lines = results.sheets["R6AAA"].lines
    assert {(it.verdict, it.worth, it.partner.verdict) for it in lines} == {("systematic-error", 4, "ok")}
    assert f"You logged {word};" in Reasons(results).disagreement(lines[0], lines[0].partner, wording("en"))


def test_each_breach_has_its_reason(tmp_path):
    text = """categories.A = { periods = ["cw"] }
repeats = { min_gap_minutes = 30, gap_lifted_by_qsos = 2 }
limits = [{ stay_on = "band", min_minutes = 5 }]"""
    rules = written(tmp_path, ROUNDS + text)
    expected = {
        "3520 CW 1500 R3AAA": "",
        "7020 CW 1501 R3BBB": "The limit: a station must stay on a band for at least 5 min from its first QSO there.",
        "7020 CW 1510 R3AAA": "Only 10 min had passed, with fewer than 2 QSOs with other stations in between.",
        "7100 PH 1520 R3CCC": "the period “Morse” was on, which allows only CW on 160m,",
        "7020 CW 1640 R3CCC": "16:59 UTC inclusive",
        "7100 PH 1700 R3CCC": "The category A scores only in the period “Morse”.",
    }
    results = judged(rules, log(rules, "R6AAA", *expected))
    sheet, reasons = results.sheets["R6AAA"], Reasons(results)
    for line, phrase in zip(sheet.lines, expected.values(), strict=True):
        assert phrase in reasons.breach(sheet, line, wording("en"))
        assert {bool(reasons.breach(sheet, line, wording(it))) for it in ("ru", "uk", "en")} == {bool(phrase)}


def test_a_log_that_a_wrong_zone_puts_into_the_next_round_gets_advice(tmp_path):
    rules = written(tmp_path, ROUNDS)
    outcome = examined(rules, log(rules, "R6AAA", "3520 CW 1700 R3AAA", "3520 CW 1740 R3BBB", "3520 CW 1825 R3CCC"))
    (finding,) = [it for it in outcome.findings if it.code == "wrong-zone"]
    assert (finding.severity, finding.values["hours"], " 1500 " in finding.fix) == ("warning", 2, True)


def test_a_wrong_date_is_mended_to_the_day_of_its_period(tmp_path):
    rules = written(tmp_path, period("a", "03 14:00", "03 17:59") + period("b", "10 05:00", "10 08:59"))
    outcome = examined(rules, log(rules, "R6AAA", *(f"3520 CW 050{n} {helper_call(n)}" for n in range(3))))
    (finding,) = [it for it in outcome.findings if it.code == "wrong-date"]
    assert (finding.values["wanted"], "2027-03-10 0500" in finding.fix) == ("10.03.2027", True)


def test_a_sound_log_of_two_days_has_no_warning(tmp_path):
    rules = written(tmp_path, TWO_DAYS)
    qsos = ["3520 CW 1400 599 001 R3AAA 599 001", "7020 CW 0859+1 599 002 R3AAA 599 007"]
    assert codes(examined(rules, log(rules, "R6AAA", *qsos)), "warning") == []


def test_a_log_goes_to_the_contest_that_runs_in_anothers_break(tmp_path):
    cup, sprint = written(tmp_path, TWO_DAYS), written(tmp_path, hours("03 20:00", "03 20:59"))
    assert route([read(log(cup, "R6AAA", "3520 CW 2030 R3AAA"))], [cup, sprint]) is sprint
    assert route([read(log(cup, "R6AAA", "3520 CW 0530+1 R3AAA"))], [sprint, cup]) is cup


def test_a_folder_takes_the_file_with_most_qsos_in_the_periods(tmp_path):
    rules, logs = written(tmp_path, TWO_DAYS), tmp_path / "logs"
    logs.mkdir()
    (logs / "a.cbr").write_text(log(rules, "R6AAA", "3520 CW 2000 R3AAA", "3520 CW 2001 R3BBB"), "utf-8")
    (logs / "b.cbr").write_text(log(rules, "R6AAA", "3520 CW 0500+1 R3CCC"), "utf-8")
    command("--home", tmp_path, "judge", "--contest", "test", "--logs", logs, "--out", tmp_path / "out")
    listed = "".join(path.read_text("utf-8") for path in (tmp_path / "out").glob("*.csv"))
    assert ("R3CCC" in listed, "R3AAA" in listed) == (True, False)


def test_the_timeline_shows_a_break_as_one_empty_column(tmp_path):
    rules = written(tmp_path, TWO_DAYS)
    results = judged(rules, log(rules, "R6AAA", "3520 CW 1759 R3AAA", "3520 CW 2300 R3BBB", "3520 CW 0500+1 R3CCC"))
    chart = timeline(results.sheets.values(), rules)
    assert [(it.time, it.counted, it.lost) for it in chart.columns] == [("03.03 17:40", 1, 0), ("04.03 05:00", 1, 0)]
    assert chart.columns[1].x - chart.columns[0].x == pytest.approx(2 * (chart.column_width + 2), abs=0.3)
    assert [tick.label for tick in chart.times] == ["03.03", "04.03"]


@pytest.mark.parametrize(
    "text",
    [
        ROUNDS + 'tour_minutes = 30\nrepeats = { per = ["tour", "band"], gap_lifted_by_qsos = 2 }',
        TWO_DAYS + 'categories = { A = {}, B = { periods = ["second"] } }\nrepeats = { per = ["period"] }',
        TWO_DAYS
        + 'limits = [{ stay_on = "band", min_minutes = 10 }, { operating_minutes = 99, min_break_minutes = 60 }]',
        PLAIN + 'limits = [{ changes = "band-or-mode", at_most = 3, per = "hour" }]',
    ],
)
def test_simulated_stations_keep_the_rules(tmp_path, text):
    rules = written(tmp_path, text)
    results = judge(rules, simulated_entries(rules, simulate(rules, 16, 20, faults=0)))
    lines = [line for sheet in results.sheets.values() for line in sheet.lines]
    assert (len(lines) > 50, {line.verdict for line in lines}) == (True, {"ok"})
