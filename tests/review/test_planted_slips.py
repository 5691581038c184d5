import copy

import pytest
from msgspec.structs import replace

from robot.judging.contest import judge
from robot.review import trials
from tests.builders import SHIPPED_IDS, contest
from tests.review import planting
from tests.review.planting import entries_of, later_half, middle, reviewed, running, scores, shift_times


def wrong_call(rules, station):
    station.call = station.call[:-1] + ("Q" if station.call[-1] != "Q" else "Z")


def former_call(rules, station):
    station.call = station.call[:3] + "WWW"[: len(station.call) - 3]


def wrong_mode(rules, station):
    for contact in station.contacts:
        contact.mode = "CW"


def wrong_band(rules, station):
    for contact in station.contacts:
        contact.khz = 28020 if contact.band == station.contacts[0].band else contact.khz


def wrong_place(rules, station):
    index = planting.place_of(rules, "code", "locator")
    station.locator = "KO11AA"
    planting.set_field(station.contacts, index, "ZZ" if index == 1 else station.locator)


def zone_and_serials(rules, station):
    shift_times(station.contacts, 180)
    planting.change_serials(rules, station.contacts, lambda serial: serial + 1)


def call_and_clock(rules, station):
    shift_times(station.contacts, -17)
    wrong_call(rules, station)


def serials(part, change):
    return lambda rules, station: planting.change_serials(rules, part(station), change)


def times(part, minutes):
    return lambda rules, station: shift_times(part(station), minutes)


def whole(station):
    return station.contacts


CABRILLO = [it for it in SHIPPED_IDS if it != "south-russia-2016"]
# Belarus forgives a run of wrong times by its own rules, and South Russia missing serials.
NO_RUNS = [it for it in SHIPPED_IDS if it != "belarus-2021"]
SLIPS = {
    "clock": (times(whole, 7), {"clock"}, SHIPPED_IDS),
    "zone": (times(whole, -60), {"time-zone"}, SHIPPED_IDS),
    "date": (times(whole, -31 * 1440), {"date"}, SHIPPED_IDS),
    "clock from half-way": (times(later_half, 12), {"clock"}, NO_RUNS),
    "zone for a stretch": (times(middle, 60), {"time-zone"}, NO_RUNS),
    "call": (wrong_call, {"own-call"}, SHIPPED_IDS),
    "another call": (former_call, {"own-call"}, SHIPPED_IDS),
    "band": (wrong_band, {"band"}, CABRILLO),
    "mode": (wrong_mode, {"mode"}, ["kuban-2019", "cherkasy-2018", "belarus-2021"]),
    "district": (wrong_place, {"sent-field"}, ["belarus-2021"]),
    "locator": (wrong_place, {"own-locator"}, ["south-russia-2016"]),
    "zeros": (serials(whole, lambda _: 0), {"serials-missing"}, CABRILLO),
    "one up": (serials(whole, lambda it: it + 1), {"serials-shifted"}, SHIPPED_IDS),
    "one down from half-way": (serials(later_half, lambda it: it - 1), {"serials-shifted"}, SHIPPED_IDS),
    "columns": (planting.swap_columns, {"columns-swapped"}, SHIPPED_IDS),
    "zone and serials": (zone_and_serials, {"time-zone", "serials-shifted"}, SHIPPED_IDS),
    "call and clock": (call_and_clock, {"own-call", "clock"}, SHIPPED_IDS),
}


def codes(item):
    return {item.code, *(clue.code for clue in item.also)}


def confirmed(results):
    return sum(line.credit for sheet in results.sheets.values() for line in sheet.lines)


@pytest.mark.parametrize(("name", "contest_id"), [(name, it) for name, (*_, ids) in SLIPS.items() for it in ids])
def test_a_slip_is_laid_to_its_log_and_mended(name, contest_id):
    rules, (plant, wanted, _) = contest(contest_id), SLIPS[name]
    stations, culprit = running(rules, faults=0.08, absent=0.08)
    clean = judge(rules, entries_of(rules, stations))
    plant(rules, culprit)
    entries = entries_of(rules, stations)
    before, items = reviewed(rules, entries)

    assert [(item.call, codes(item)) for item in items] == [(culprit.call, wanted)]
    if items[0].values.get("excused"):
        # The rules have ruled on a systematic error, so nothing is proposed for it.
        assert rules.systematic
        assert items[0].repairs == tuple(repair for clue in items[0].also for repair in clue.repairs)
        return
    after, left = reviewed(rules, entries, items[0].repairs)
    # A frequency on the wrong band leaves no exact one, which a prize rule may ask for.
    assert [item for item in left if item.code != "prize-rule"] == []
    assert confirmed(after) - confirmed(before) >= 0.8 * (confirmed(clean) - confirmed(before)) > 0


@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_ordinary_miscopies_and_missing_logs_raise_nothing(contest_id, seed):
    rules = contest(contest_id)
    stations, _ = running(rules, seed, stations=40, qsos=50, faults=0.1, absent=0.3 * (seed - 1))
    assert reviewed(rules, entries_of(rules, stations))[1] == []


def two_culprits():
    rules = contest("kuban-2019")
    stations, one = running(rules)
    other = max((it for it in stations if it is not one), key=lambda it: len(it.contacts))
    shift_times(one.contacts, 9)
    planting.change_serials(rules, other.contacts, lambda serial: serial + 1)
    return rules, entries_of(rules, stations)


def test_the_stated_effect_is_what_accepting_that_one_item_gives():
    rules, entries = two_culprits()
    untouched = copy.deepcopy(entries)
    before, items = reviewed(rules, entries)
    assert len(items) == 2
    assert entries == untouched
    for item in items:
        after = judge(rules, entries, item.repairs)
        was, now, effect = before.sheets[item.call], after.sheets[item.call], item.effect
        assert (effect.score_before, effect.score_after) == (was.score.total, now.score.total)
        assert (effect.place_before, effect.place_after) == (was.place, now.place)
        assert effect.regained == now.score.confirmed - was.score.confirmed
        gainers = {call for call, score in scores(after).items() if score > scores(before)[call]}
        assert set(effect.partners) == gainers - {item.call}
        assert item.changes_award
        assert not effect.jointly


def test_past_the_limit_all_proposals_are_tried_together(monkeypatch):
    monkeypatch.setattr(trials, "MOST_LINES_TRIED", 100)
    rules, entries = two_culprits()
    _, items = reviewed(rules, entries)
    after = judge(rules, entries, [repair for item in items for repair in item.repairs])
    assert [(it.effect.jointly, it.effect.score_after) for it in items] == [
        (True, scores(after)[it.call]) for it in items
    ]
    assert len(items) == 2


def test_the_key_outlasts_the_arrival_of_more_logs():
    rules = contest("kuban-2019")
    stations, culprit = running(rules)
    shift_times(culprit.contacts, 60)
    entries = entries_of(rules, stations)
    early = [it for number, it in enumerate(entries) if number % 4 == 0 or it.call == culprit.call]
    (first,), (last,) = (reviewed(rules, it)[1] for it in (early, entries))
    assert first.values["partners"] < last.values["partners"]
    assert first.key == last.key != replace(last, repairs=(replace(last.repairs[0], value="-59"),)).key


def test_logs_that_share_a_slip_do_not_outvote_one_that_is_right():
    rules = contest("kuban-2019")
    stations, right = running(rules, stations=7, qsos=20)
    wrong = [it for it in stations if it is not right][:4]
    for station in wrong:
        shift_times(station.contacts, 180)
    named = {item.call for item in reviewed(rules, entries_of(rules, stations))[1] if item.repairs}
    assert named == {it.call for it in wrong}


def test_nobody_is_blamed_on_the_word_of_one_partner():
    rules = contest("kuban-2019")
    stations, culprit = running(rules, stations=2, qsos=12)
    shift_times(culprit.contacts, 7)
    assert [item for item in reviewed(rules, entries_of(rules, stations))[1] if item.repairs] == []


def test_one_file_of_several_on_the_wrong_band():
    rules = contest("south-russia-2016")
    stations, culprit = running(rules, qsos=60)
    entries = entries_of(rules, stations)
    clean = judge(rules, entries)
    entry = next(it for it in entries if it.call == culprit.call)
    at = next(at for at, log in enumerate(entry.logs) if log.band == "432")
    entry.logs[at] = replace(planting.with_qsos(entry, band="50").logs[at], band="50")
    (item,) = reviewed(rules, entries)[1]
    assert [(it.item, it.value, it.band, it.line) for it in item.repairs] == [("band", "432", "50", 0)]
    assert scores(judge(rules, entries, item.repairs)) == scores(clean)


def test_calls_swapped_along_with_the_exchanges():
    rules = contest("kuban-2019")
    stations, culprit = running(rules)
    clean = judge(rules, entries_of(rules, stations))
    planting.swap_columns(rules, culprit)
    entries = entries_of(rules, stations)
    for qso in next(it for it in entries if it.call == culprit.call).logs[0].qsos:
        qso.own, qso.worked = qso.worked, qso.own
    (item,) = reviewed(rules, entries)[1]
    assert (item.call, item.code) == (culprit.call, "columns-swapped")
    assert scores(judge(rules, entries, item.repairs)) == scores(clean)


def test_missing_serials_that_cost_nothing_are_still_a_breach():
    rules = contest("south-russia-2016")
    stations, culprit = running(rules)
    planting.change_serials(rules, culprit.contacts, lambda _: 0)
    assert [(it.call, it.code) for it in reviewed(rules, entries_of(rules, stations))[1]] == [
        (culprit.call, "no-serials")
    ]


def test_a_short_run_that_the_rules_forgive_is_left_to_them():
    rules = contest("belarus-2021")
    stations, culprit = running(rules)
    shift_times(culprit.contacts[5:12], 4)
    results, items = reviewed(rules, entries_of(rules, stations))
    assert results.sheets[culprit.call].excuses
    assert items == []


def test_a_few_partners_who_miscopy_alike_do_not_outvote_the_rest():
    rules = contest("south-russia-2016")
    stations, sender = running(rules)
    for contact in [it for it in sender.contacts if it.band == "144"][2:7]:
        partner = next(it for it in stations if it.call == contact.worked)
        copy_of_it = next(it for it in partner.contacts if it.received == contact.sent and it.band == "144")
        copy_of_it.received = [*contact.sent[:-1], "KO11AA"]
    assert reviewed(rules, entries_of(rules, stations))[1] == []


@pytest.mark.parametrize("seed", range(12))
def test_a_fast_clock_is_not_taken_for_the_next_tour(seed):
    rules = contest("cherkasy-2018")
    stations, _ = running(rules, seed, stations=9, qsos=34)
    hasty = max(stations, key=lambda it: (rules.categories[it.category].sends == "code", len(it.contacts)))
    shift_times(hasty.contacts, 8)
    _, items = reviewed(rules, entries_of(rules, stations))
    assert [(it.call, it.value) for item in items for it in item.repairs] == [(hasty.call, "-8")]
