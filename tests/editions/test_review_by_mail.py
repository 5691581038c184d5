import pytest

from robot.demo.log_files import log_file
from robot.service.desk import reviewing
from tests.builders import contest
from tests.review.planting import entries_of, reviewed, running, shift_times
from tests.rig import DAY, HOUR, JUDGE, address, kinds, only


def enter_with_fast_clock(rig, spoil=lambda station: shift_times(station.contacts, 7)):
    """The winner of a class has a fast clock, and so loses a medal."""
    stations, _ = running(rig.contest, stations=12, qsos=20)
    results, _ = reviewed(rig.contest, entries_of(rig.contest, stations))
    winner = max(results.tables, key=lambda table: len(table.rows)).rows[0].sheet
    culprit = next(it for it in stations if it.call == winner.call)
    rig.sound_log, rig.true_confirmed = log_file(rig.contest, culprit), winner.score.confirmed
    spoil(culprit)
    for station in stations:
        rig.deliver(address(station.call), log_file(rig.contest, station))
    rig.partners = [it.call for it in stations if it is not culprit]
    return culprit.call


def confirmed(rig, call):
    return int(rig.results()[call].split(",")[4])


def test_one_link_in_the_digest_mends_a_clock_and_tells_the_entrant_nothing_of_partners(rig):
    call = enter_with_fast_clock(rig)
    digest = only(rig.run(rig.now + DAY), "digest")
    assert "Предлагается" in digest.text
    assert "Что изменится" in digest.text
    (link,) = digest.links("accept")
    rig.click(link)
    sent = rig.run()
    notice = only(sent, to=address(call))
    assert "7 мин" in notice.text
    assert [it for it in rig.partners if it in notice.text + notice.html] == []
    assert "корреспондент" not in notice.text
    assert len(rig.rows("decisions")) == 1
    assert kinds(rig.close()).count("ubn") == 12
    assert confirmed(rig, call) == rig.true_confirmed


def test_a_repair_of_several_slips_is_one_decision_and_one_undo(rig):
    def spoil(station):
        shift_times(station.contacts, 7)
        for contact in station.contacts:
            contact.sent = [*contact.sent[:-1], f"{int(contact.sent[-1]) + 1:03}"]

    call = enter_with_fast_clock(rig, spoil)
    rig.click(only(rig.close(), "results").links("accept")[0])
    sent = rig.run()
    assert only(sent, "notice", address(call)).text.count(f"отчёт {call}") == 2
    assert confirmed(rig, call) == rig.true_confirmed
    rig.click(only(sent, "notice", JUDGE).links("undo")[0])
    assert only(rig.run(), "results").links("accept")
    assert confirmed(rig, call) == 0


def test_a_proposal_is_refused_once_the_entrant_has_mended_the_log(rig):
    call = enter_with_fast_clock(rig)
    (link,) = only(rig.run(rig.now + DAY), "digest").links("accept")
    rig.deliver(address(call), rig.sound_log)
    rig.click(link)
    assert "с тех пор изменились" in only(rig.run(), "notice", JUDGE).text
    assert rig.rows("decisions") == []


def test_an_item_that_is_left_is_not_raised_again_and_holds_nothing(rig):
    call = enter_with_fast_clock(rig)
    digest = only(rig.run(rig.now + DAY), "digest")
    rig.click(next(it for it in digest.links("leave") if call in it.subject))
    assert only(rig.run()).recipient == JUDGE
    rig.click(digest.links("accept")[0])
    assert "оставлено как есть" in only(rig.run()).text
    sent = rig.close()
    assert kinds(sent).count("ubn") == 12
    assert not any(mail.links("accept") for mail in sent)


@pytest.mark.parametrize("ending", ["accept", "leave", "release", "time"])
def test_ubns_wait_for_a_repair_that_would_change_a_medal(rig, monkeypatch, ending):
    enter_with_fast_clock(rig)
    sent = rig.close()
    assert "ubn" not in kinds(sent)
    results = only(sent, "results")
    assert results.text.index("Предлагается") < results.text.index("protocol-judges.xlsx")
    assert "would change an award" in rig.cli("status").out
    with monkeypatch.context() as patch:
        patch.setattr(reviewing, "judge", lambda *_: pytest.fail("judged afresh"))
        assert kinds(rig.run(rig.contest.deadline + 47 * HOUR)) == ["digest"]
    if ending == "time":
        rig.now += HOUR
    else:
        rig.click(results.links(ending)[0])
    assert kinds(rig.run()).count("ubn") == 12
    assert "would change an award" not in rig.cli("status").out


def test_waiting_ubns_stay_in_until_an_extended_deadline(rig):
    enter_with_fast_clock(rig)
    rig.click(only(rig.close(), "results").links("accept")[0])
    rig.decide("extend", f"{rig.contest.deadline + 5 * DAY:%Y-%m-%d}")
    assert "ubn" not in kinds(rig.run())
    assert kinds(rig.run(rig.now + 7 * DAY)).count("ubn") == 12


def test_a_failing_review_stops_neither_digest_nor_closing(rig, monkeypatch):
    monkeypatch.setattr(reviewing, "review", lambda *_: 1 / 0)
    rig.enter()
    sent = rig.close()
    assert kinds(sent).count("ubn") == 3
    assert all("не удалось составить замечания" in only(sent, kind).text for kind in ("digest", "results"))


def test_a_fault_that_the_rules_rule_on_has_no_repair():
    rules = contest("belarus-2021")
    stations, culprit = running(rules)
    shift_times(culprit.contacts, 4)
    (item,) = (it for it in reviewed(rules, entries_of(rules, stations))[1] if it.code == "clock")
    assert item.values["excused"]
    assert (item.repairs, item.changes_award) == ((), False)


@pytest.mark.parametrize("kind", ["checklog", "reject", "admit"])
def test_a_log_is_still_known_by_the_call_that_was_corrected(rig, kind):
    rig.enter()
    rig.run()
    rig.decide("set", "R6AAA", "call", "R6AAB")
    assert "R6AAB" in rig.decide(kind, "R6AAA").out
