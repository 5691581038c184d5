from msgspec.structs import replace

from robot.demo.log_files import cabrillo_text
from robot.intake.entry import make_entry
from robot.judging.model import Ruling
from robot.review import Refused, review
from tests.builders import cabrillo, contest, read
from tests.review.planting import entries_of, reviewed, running, with_qsos

KUBAN, BELARUS = contest("kuban-2019"), contest("belarus-2021")


def named(items):
    return [(item.call, item.code) for item in items]


def rewritten(rules, stations, station, old, new):
    """The entries, with some text of one log changed."""
    text = cabrillo_text(rules, station)
    assert old in text
    others = entries_of(rules, [it for it in stations if it is not station])
    return [*others, make_entry([read(text.replace(old, new))], rules)]


def renamed(stations, station, call):
    for contact in (contact for it in stations for contact in it.contacts if contact.worked == station.call):
        contact.worked = call
    station.call = call


def test_a_special_call_is_named_until_the_judges_decide():
    stations, winner = running(BELARUS)
    renamed(stations, winner, "EV100ZZ")
    entries = entries_of(BELARUS, stations)
    _, (item,) = reviewed(BELARUS, entries)
    assert (item.code, item.repairs, item.changes_award) == ("special-call", (Ruling("checklog", "EV100ZZ"),), True)
    assert (item.effect.place_before, item.effect.place_after, item.effect.score_after) == (1, None, None)
    for decision in (item.repairs, [Ruling("category", "EV100ZZ", winner.category)]):
        assert reviewed(BELARUS, entries, decision)[1] == []


def test_a_class_of_another_country_is_offered_its_own():
    rules = contest("first-flight-2021")
    stations, _ = running(rules)
    guest = next(it for it in stations if it.category == "C-MIX")
    guest.category = "A-MIX"
    _, (item,) = reviewed(rules, entries_of(rules, stations))
    assert (item.call, item.code, item.repairs) == (
        guest.call,
        "wrong-class",
        (Ruling("category", guest.call, "C-MIX"),),
    )


def test_a_category_that_scores_few_of_the_qsos():
    stations, busiest = running(KUBAN)
    true_category, busiest.category = busiest.category, "SO-160-CW"
    _, (item,) = reviewed(KUBAN, entries_of(KUBAN, stations))
    assert (item.code, item.repairs[0].value) == ("class-contradicted", true_category)


def test_too_many_operators():
    stations, _ = running(BELARUS, stations=40)
    team = next(it for it in stations if it.category == "MO")
    third = "OPERATORS: Третьяков Пётр Ильич, 1970, 1, EW1ZZZ, 1\r\nADDRESS:"
    assert named(reviewed(BELARUS, rewritten(BELARUS, stations, team, "ADDRESS:", third))[1]) == [
        (team.call, "operator-count")
    ]


def test_a_ranked_log_with_no_location():
    stations, busiest = running(KUBAN)
    entries = rewritten(KUBAN, stations, busiest, "LOCATION:", "SOAPBOX:")
    assert named(reviewed(KUBAN, entries)[1]) == [(busiest.call, "no-location")]


def test_a_local_code_under_a_call_from_elsewhere():
    calls = ["R6AZA", "R6AZB", "R6AZC", "R6AZD", "R6AZE", "R6AZF", "R6AZG", "R6AZH", "UA9AZZ/6", "UA3AZZ"]
    entries = [
        make_entry([read(cabrillo(KUBAN, it, [f"3520 CW 160{n} 599 1 R6BXX 599 {n + 1}"]))], KUBAN)
        for n, it in enumerate(calls)
    ]
    assert named(reviewed(KUBAN, entries)[1]) == [("UA3AZZ", "outside-area")]


def test_only_winners_are_named_for_leaving_the_recommended_segments():
    stations, _ = running(KUBAN)
    for contact in (contact for it in stations for contact in it.contacts if contact.band == "80m"):
        contact.khz = 3799
    results, items = reviewed(KUBAN, entries_of(KUBAN, stations))
    winners = {prize.sheet.call for prize in results.prizes if prize.award.places}
    assert {item.code for item in items} == {"outside-segments"}
    assert {item.call for item in items} <= winners < set(results.sheets)


def test_a_place_changed_by_the_prize_rule():
    stations, winner = running(BELARUS)
    entries = [with_qsos(it, khz=0.0) if it.call == winner.call else it for it in entries_of(BELARUS, stations)]
    _, (item,) = reviewed(BELARUS, entries)
    assert (item.call, item.code, item.values["by_score"], item.values["place"]) == (winner.call, "prize-rule", 1, 5)


def test_joined_teams():
    logs = [cabrillo(KUBAN, call, LOCATION=code) for call, code in (("R6AZA", "KR01"), ("R6AZB", "KR02"))]
    _, (item,) = reviewed(KUBAN, [make_entry([read(it)], KUBAN) for it in logs])
    assert (item.call, item.code, item.values["subject"]) == ("", "teams-joined", "KR01, KR02")


def test_one_log_sent_under_two_calls():
    stations, busiest = running(KUBAN)
    entries = entries_of(KUBAN, [*stations, replace(busiest, call=busiest.call + "X")])
    _, (item,) = reviewed(KUBAN, entries)
    assert (item.call, item.code, item.values["subject"]) == (busiest.call + "X", "same-log", busiest.call)
    assert [it.code for it in reviewed(KUBAN, entries, item.repairs)[1]] == []


def test_one_station_ranked_from_two_places():
    stations, busiest = running(KUBAN)
    renamed(stations, next(it for it in stations if it is not busiest), busiest.call + "/7")
    assert named(reviewed(KUBAN, entries_of(KUBAN, stations))[1]) == [(busiest.call + "/7", "same-station")]


def test_a_refused_log_matters_only_if_none_stands():
    stations, busiest = running(KUBAN)
    entries = entries_of(KUBAN, [it for it in stations if it is not busiest])
    refused = [
        Refused(busiest.call, "late"),
        Refused(entries[0].call, "late"),
        Refused("", "a", "a.doc"),
        Refused("", "b", "b.doc"),
    ]
    items = review(reviewed(KUBAN, entries)[0], entries, refused=refused)
    assert named(items) == [(busiest.call, "refused"), ("", "refused"), ("", "refused")]
    assert items[0].values["logs"] == len({contact.worked for contact in busiest.contacts})
    assert len({item.key for item in items}) == 3


def test_a_low_score_that_no_slip_explains():
    stations, busiest = running(KUBAN)
    for number, contact in enumerate(busiest.contacts[3:]):
        contact.received = ["599", str(500 + number * 7)]
    assert named(reviewed(KUBAN, entries_of(KUBAN, stations))[1]) == [(busiest.call, "below-claim")]


def test_a_claim_that_the_lines_cannot_make_up():
    stations, busiest = running(KUBAN)
    entries = rewritten(KUBAN, stations, busiest, "CLUB:", "CLAIMED-SCORE: 1 500\r\nCLUB:")
    _, (item,) = reviewed(KUBAN, entries)
    assert (item.call, item.code, item.values["claimed"]) == (busiest.call, "claim-unfounded", 1500)
