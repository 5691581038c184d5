"""Real contests' clauses on time, each with QSOs worked out by hand. Dates and unseen terms are invented."""

from tests.builders import helper_call
from tests.periods.timing import ROUNDS, TWO_DAYS, hours, period, worked, written

TWO_CATEGORIES = 'categories = { SO = {}, MO = { operators = "multi" } }\n'


def test_za_drugi_svoya_keeps_its_gap_on_one_band_only(tmp_path):
    text = """tour_minutes = 30
repeats = { per = ["tour", "band", "mode"], min_gap_minutes = 3, gap_per = ["band"] }
points = [{ when = { their.oblast = "BO" }, points = 5 }, { points = 1 }]"""
    score = worked(
        written(tmp_path, hours("03 06:00", "03 07:59") + text),
        "3520 CW 0627 RA3ZAA",
        "7020 CW 0627 RA3ZAA",
        "3650 PH 0629 RA3ZAA = too-soon",
        "3520 CW 0630 RA3ZAA",
        "3520 CW 0640 RA3ZAA = dupe",
        "3520 CW 0641 R6BBB",
    )
    assert score == 5 + 5 + 5 + 1


def test_nakhodka_lifts_its_gap_by_another_qso(tmp_path):
    text = """tour_minutes = 30
repeats = { per = ["tour", "band", "mode"], min_gap_minutes = 5, gap_lifted_by_qsos = 1 }
points = [{ modes = ["CW"], points = 15 }, { points = 10 }]"""
    score = worked(
        written(tmp_path, hours("03 12:00", "03 13:59") + text),
        "3520 CW 1200 RA0LAA",
        "3650 PH 1201 RA0LAA = too-soon",
        "1820 CW 1204 RA0LAA = too-soon",
        "3650 PH 1205 RA0LAA",
        "3650 PH 1205 RA0LBB",
        "1820 CW 1205 RA0LAA",
        "10110 CW 1206 RA0LBB = out-of-band",
        "1850 PH 1206 RA0LAA = too-soon",
    )
    assert score == 15 + 10 + 10 + 15


def test_crimea_has_two_rounds_and_five_minutes_on_a_band(tmp_path):
    text = """tour_minutes = 30
repeats = { per = ["tour", "band"] }
limits = [{ stay_on = "band", min_minutes = 5 }]
points = [{ when = { their.suffix = "QRP" }, points = 4 }, { points = 2 }]
adjust_points = [{ when = { their.call = ["UU*", "UT5J*"] }, times = 3 }]
bonuses = [{ each = "station", points = 5 }]"""
    score = worked(
        written(tmp_path, ROUNDS + text),
        "3520 CW 1500 UU2JAA",
        "1820 CW 1504 UU2JAA = over-limit",
        "3520 CW 1504 UR5AAA/QRP",
        "1820 CW 1505 UU2JAA",
        "1820 CW 1529 UU2JAA = dupe",
        "1820 CW 1530 UU2JAA",
        "1850 PH 1600 UR5BBB = out-of-band",
        "1820 CW 1630 UR5BBB = out-of-period",
        "3650 PH 1659 UR5BBB = out-of-period",
        "3650 PH 1700 UU2JAA",
        "3520 CW 1710 UR5BBB = out-of-band",
        "3650 PH 1830 UR5BBB = out-of-period",
    )
    assert score == 6 + 4 + 6 + 6 + 6 + 2 * 5


def test_the_central_district_changes_mode_with_no_break(tmp_path):
    rounds = period("phone", "03 16:00", "03 17:59", 'modes = ["SSB"]')
    rounds += period("cw", "03 18:00", "03 19:59", 'modes = ["CW"]')
    score = worked(
        written(
            tmp_path, rounds + 'limits = [{ stay_on = "band", min_minutes = 5 }, { changes = "mode", at_most = 0 }]'
        ),
        "3650 PH 1759 R3AAA",
        "7020 CW 1800 R3AAA",
        "7020 CW 1800 R3BBB",
        "7100 PH 1801 R3BBB = out-of-band",
    )
    assert score == 3


def test_the_cup_of_russia_has_categories_of_one_day(tmp_path):
    text = """repeats = { per = ["period", "band"] }
categories = { SO = {}, SO-FIRST = { periods = ["first"] }, SO-SECOND = { periods = ["second"] } }
points = 35"""
    rules = written(tmp_path, TWO_DAYS + text)
    first, second = ["3520 CW 1400 R9AAA", "7020 CW 1759 R9AAA"], ["3520 CW 0500+1 R9AAA"]
    night = "3520 CW 2300 R9BBB = out-of-period"
    assert worked(rules, *first, night, *second, "3520 CW 0859+1 R9AAA = dupe") == 105
    assert worked(rules, *first, second[0] + " = out-of-category", category="SO-FIRST") == 70
    assert worked(rules, *(qso + " = out-of-category" for qso in first), *second, category="SO-SECOND") == 35


def test_open_ukraine_rtty_has_other_bands_each_day(tmp_path):
    low, high = 'bands = ["160m", "80m", "40m"]', 'bands = ["40m", "20m", "15m", "10m"]'
    rounds = period("1", "03 18:00", "03 20:59", low) + period("2", "03 21:00", "03 23:59", low)
    rounds += period("3", "04 08:00", "04 10:59", high) + period("4", "04 11:00", "04 13:59", high)
    text = """exchange = ["region", "serial"]
fields.region = { kind = "code", shape = "??" }
repeats = { per = ["period", "band"] }
points = 2
bonuses = [{ each = "region", per = ["period", "band"], points = 10 }]"""
    score = worked(
        written(tmp_path, rounds + text),
        "3590 RY 1800 PO 001 UR5AAA SU 001",
        "3590 RY 1801 PO 002 UR5ABB SU 001",
        "3590 RY 2059 PO 003 UR5AAA SU 002 = dupe",
        "3590 RY 2100 PO 004 UR5AAA SU 003",
        "14090 RY 2200 PO 005 UR5AAA SU 004 = out-of-band",
        "3590 RY 0800+1 PO 006 UR5AAA SU 005 = out-of-band",
        "14090 RY 0801+1 PO 007 UR5AAA SU 006",
    )
    assert score == 4 * 2 + 3 * 10


def test_rcwc_counts_the_two_best_rounds(tmp_path):
    rounds = period("day", "03 10:00", "03 10:59", 'bands = ["20m"]')
    rounds += period("evening", "03 16:00", "03 16:59", 'bands = ["40m"]')
    rounds += period("night", "03 20:00", "03 20:59", 'bands = ["80m"]')
    counts = {"14020 CW 10": 3, "7020 CW 16": 1, "3520 CW 20": 2}
    qsos = [f"{where}0{n} {helper_call(n)}" for where, count in counts.items() for n in range(count)]
    rules = written(tmp_path, rounds + 'score = "best_periods(2, points)"')
    assert worked(rules, *qsos, "14020 CW 1630 R3AAA = out-of-band") == 3 + 2


def test_euhfc_counts_band_and_mode_changes_together(tmp_path):
    limit = 'limits = [{ changes = "band-or-mode", at_most = 10, per = "hour" }]'
    channels = ["3520 CW", "3650 PH", "7020 CW"]
    # The QSO at 13:00 is the first change of its hour, so the one at 13:10 is the eleventh.
    qsos = [f"{channels[n % 3]} 13{n:02} {helper_call(n)}" for n in range(10)]
    score = worked(
        written(tmp_path, hours("03 12:00", "03 23:59") + limit),
        "14020 CW 1259 S50AAA",
        *qsos,
        "3650 PH 1310 S50BBB = over-limit",
        "3650 PH 1359 S50CCC = over-limit",
        "3650 PH 1400 S50DDD",
    )
    assert score == 12


def test_ur_dx_lets_a_new_multiplier_be_worked_elsewhere(tmp_path):
    text = """multipliers = [{ each = "wae-country", per = ["band"] }]
limits = [{ stay_on = "band", min_minutes = 10, except_new_multiplier = true }]"""
    score = worked(
        written(tmp_path, hours("03 12:00", "04 11:59") + text),
        "14020 CW 1200 DL1AAA",
        "7020 CW 1202 DL1BBB",
        "7020 CW 1203 DL1CCC = over-limit",
        "14020 CW 1204 DL1CCC",
        "7020 CW 1215 SP1AAA",
        "14020 CW 1216 DL1DDD",
        # A move that begins with a multiplier is timed from it.
        "7020 CW 1220 OK1AAA",
        "7020 CW 1225 OK1BBB",
        "14020 CW 1229 DL1EEE = over-limit",
        "14020 CW 1230 DL1FFF",
    )
    assert score == 8 * 4


def test_wag_holds_only_teams_to_a_band(tmp_path):
    text = """exchange = ["report", "dok"]
fields.dok = { kind = "serial-or-code" }
traits.district = { of = "dok", first = 1, when = { country = "Germany" } }
points = 3
multipliers = [{ each = "district", per = ["band"] }]
limits = [{ stay_on = "band", min_minutes = 10, except_new_multiplier = true, when = { category = "MO" } }]"""
    rules = written(tmp_path, hours("03 15:00", "04 14:59") + TWO_CATEGORIES + text)
    qsos = ["3520 CW 1500 599 1 DL1AAA 599 B01", "7020 CW 1501 599 2 DL1BBB 599 B02"]
    no_multiplier = "7020 CW 1502 599 3 DL1CCC 599 B03"
    assert worked(rules, *qsos, no_multiplier) == 9 * 2
    assert worked(rules, *qsos, no_multiplier + " = over-limit", category="MO") == 6 * 2


def hourly(count):
    """A QSO every hour from midnight."""
    return [f"14020 CW {n % 24:02}00+{n // 24} {helper_call(n)}" for n in range(count)]


def test_gagarin_limits_singles_by_time_and_teams_by_band(tmp_path):
    text = """limits = [
    { operating_minutes = 1200, min_break_minutes = 60, when = { category = "SO" } },
    { stay_on = "band", min_minutes = 5, when = { category = "MO" } },
]"""
    rules = written(tmp_path, hours("03 00:00", "03 23:59") + TWO_CATEGORIES + text)
    assert worked(rules, *hourly(20), "7020 CW 1959 K1AAA", "14020 CW 2000 K1BBB = over-limit") == 21
    last = ["7020 CW 1959 K1AAA", "14020 CW 2000 K1BBB = over-limit", "14020 CW 2004 K1CCC"]
    assert worked(rules, *hourly(20), *last, category="MO") == 22


def test_wpx_takes_only_a_whole_hour_for_a_break(tmp_path):
    limit = "limits = [{ operating_minutes = 2160, min_break_minutes = 60 }]"
    rules = written(tmp_path, hours("03 00:00", "04 23:59") + limit)
    assert worked(rules, *hourly(36), "7020 CW 1159+1 K1AAA", "7020 CW 1200+1 K1BBB = over-limit") == 37
    # 35 hours and a minute are used by 11:00. After the break, 59 minutes are left.
    after_break = ["7020 CW 1201+1 K1AAA", "7020 CW 1259+1 K1BBB", "7020 CW 1300+1 K1CCC = over-limit"]
    assert worked(rules, *hourly(36), *after_break, "7020 CW 2300+1 K1DDD = over-limit") == 38
