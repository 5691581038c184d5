"""Which log counts when holds, rivals, transcripts and moved dates meet."""

import pytest

from tests.builders import edi
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only
from tests.service.test_closing import SCAN, TABLE
from tests.service.test_crashes import break_reading_of

A, B, C = map(address, TRIO)
STRANGER = "stranger@example.org"
MENDED = [TRIO["R6CCC"][0], TRIO["R6CCC"][1].replace("020", "002")]


def ubns(mails):
    return {mail.recipient for mail in mails if mail.kind == "ubn"}


def test_a_log_held_after_closing_counts_for_nothing_and_delays_the_final_results(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.close()
    before, end = rig.results(), rig.now + 3 * DAY
    rig.deliver(A, rig.log("R6CCC"), at=end - HOUR, dated=rig.contest.start + DAY)
    sent = rig.run(end + HOUR)
    assert kinds(sent) == ["digest", "held", "notice"]
    assert only(sent, "notice", JUDGE).links("admit")
    assert "Окончательные" in only(rig.run(end + 48 * HOUR), "results").text
    assert rig.results() == before


def test_a_log_that_is_only_held_gets_no_ubn_and_a_scans_sender_is_told(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(C, TABLE)
    rig.deliver(address("R6DDD"), SCAN, text="Отчёт на бумаге.")
    sent = rig.run(rig.contest.deadline + 3 * DAY)
    assert ubns(sent) == {A, B}
    assert "не учитывался" in only(sent, "notice", address("R6DDD")).text
    assert only(sent, "results").links("transcript")
    assert "Отчёт на бумаге." in only(sent, "digest").text


def test_a_scan_neither_claims_a_call_nor_is_replaced(rig):
    rig.deliver(STRANGER, ("card.pdf", SCAN[1]), subject="TNX R6AAA")
    rig.deliver(B, ("scan.pdf", SCAN[1]), subject="От R6BBB: отчёт соседа")
    rig.enter("R6AAA", "R6BBB")
    sent = rig.run(rig.now + DAY)
    assert kinds(sent) == ["accepted", "accepted", "digest", "held", "held"]
    assert "Ждут вашего решения: 2" in only(sent, "digest").text


def band(name, call="R6AAA"):
    return f"{call}_{name}.edi", edi(call, "LN05IK", name, ["2205 R6BBB 001 001 KN95MA"])


@pytest.fixture
def vhf(make_rig):
    return make_rig(("south-russia-2016",))


def test_each_held_band_needs_its_own_decision(vhf):
    for name in (144, 432):
        vhf.deliver(A, band(name), at=vhf.contest.deadline + HOUR / 2, dated=vhf.contest.deadline)
    vhf.close()
    assert "receipt number: 1, 2" in vhf.cli("decide", "admit", "R6AAA").err
    vhf.decide("admit", "2")
    assert "results" not in kinds(vhf.run())
    vhf.decide("admit", "1")
    vhf.run()
    assert vhf.results()["R6AAA"] == "SOMB-MIX,scored,1,2,2,208.5"


def test_a_transcript_keeps_the_other_bands_and_a_verdict_finds_its_band(vhf, tmp_path):
    vhf.deliver(A, band(144))
    vhf.deliver(A, ("scan.pdf", SCAN[1]))
    vhf.run()
    (tmp_path / "typed.edi").write_text(band(432)[1], encoding="utf-8")
    vhf.decide("transcript", "2", tmp_path / "typed.edi")
    assert "as in 144:11" in vhf.cli("decide", "verdict", "R6AAA", "11", "ok").err
    vhf.decide("verdict", "R6AAA", "432:11", "ok")
    vhf.close()
    assert vhf.results()["R6AAA"] == "SOMB-MIX,scored,1,2,2,347.5"


def test_undoing_a_transcript_gives_the_log_its_own_call_back(rig, tmp_path):
    rig.deliver(C, rig.log("R6CCX", TRIO["R6CCC"]))
    rig.run()
    (tmp_path / "typed.txt").write_text(TABLE[1])
    rig.decide("transcript", "1", tmp_path / "typed.txt")
    rig.close()
    assert list(rig.results()) == ["R6CCC"]
    rig.decide("undo", "1")
    rig.run()
    assert list(rig.results()) == ["R6CCX"]


def test_an_extension_lets_nobody_mend_a_log_by_the_ubn(rig):
    rig.enter()
    rig.close()
    before = rig.results()
    rig.decide("extend", "2019-12-30")
    rig.deliver(C, rig.log("R6CCC", MENDED))
    assert only(rig.run(), to=C).kind == "held"
    assert rig.results() == before


def test_an_extension_gives_no_stranger_a_late_entry(rig):
    rig.now = rig.contest.deadline + HOUR
    rig.enter("R6CCC")
    rig.deliver(STRANGER, rig.log("R6CCC", MENDED))
    rig.run()
    rig.decide("extend", "2019-12-24")
    assert ubns(rig.run(rig.now + 4 * DAY)) == {C}


def test_a_later_deadline_in_the_rules_outlasts_an_extension(rig):
    rig.enter()
    rig.decide("extend", "2019-12-24")
    (rig.home / "contests.toml").write_text("[kuban-2019]\ndeadline = 2019-12-30")
    assert "results" not in kinds(rig.run(rig.contest.deadline + 3 * DAY))


def test_an_impostor_who_came_first_cannot_keep_the_entry_by_resending(rig):
    for sender in (STRANGER, A, STRANGER):
        rig.deliver(sender, rig.log("R6AAA"))
    rig.run()
    assert "receipt number: 2, 3" in rig.cli("decide", "checklog", "R6AAA").err
    rig.decide("admit", "R6AAA")
    assert ubns(rig.run(rig.contest.deadline + 3 * DAY)) == {A}


def test_admitting_does_not_pretend_to_lift_a_ruling(rig):
    rig.enter("R6AAA")
    rig.run()
    rig.decide("checklog", "R6AAA")
    assert "Undo it first" in rig.cli("decide", "admit", "R6AAA").err


def test_a_reply_to_a_penalty_is_a_protest(rig):
    rig.enter()
    rig.close()
    rig.decide("penalty", "R6AAA", "1")
    rig.reply(only(rig.run(), "notice", A), "За что?")
    assert "Протест № 1" in only(rig.run(), to=A).text


def test_a_set_aside_message_delays_the_final_results(rig, monkeypatch):
    rig.enter()
    rig.close()
    break_reading_of(monkeypatch, A, KeyError("boom"))
    rig.enter("R6AAA")
    assert "results" not in kinds(rig.run(rig.now + 3 * DAY + HOUR))


def test_a_cup_that_changes_hands_is_a_changed_result(rig):
    rig.deliver(A, rig.log("R6AAA", category="SOAB-CW"))
    rig.enter("R6BBB", "R6CCC")
    rig.close()
    rig.decide("penalty", "R6AAA", "5")
    sent = rig.run()
    assert "R6BBB: + Кубок" in only(sent, "results").text
    assert ubns(sent) == {A, B, C}


def test_last_years_log_is_answered_by_this_years_contest(make_rig):
    rig = make_rig(("next", "kuban-2019"), '[next]\nextends = "kuban-2019"\nstart = 2020-12-18')
    name, text = rig.log("R6AAA")
    rig.deliver(A, (name, text.replace("2020-12-18", "2019-12-20")))
    assert "за другой год" in only(rig.run(), "rejected").text


EDITION = '[next]\nextends = "kuban-2019"\nstart = {}'


@pytest.mark.parametrize("mistyped", ["2020-11-18", "2019-12-18", "2021-12-18"])
def test_correcting_a_mistyped_start_loses_no_log(make_rig, mistyped):
    rig = make_rig(("next",), EDITION.format("2020-12-18"))
    rules, true_now = rig.home / "contests.toml", rig.now
    rules.write_text(EDITION.format(mistyped))
    for days in (20, 10):
        rig.run(true_now - days * DAY)
    rig.now = true_now
    rig.enter()
    assert "accepted" not in kinds(rig.run())
    rules.write_text(EDITION.format("2020-12-18"))
    assert [mail.kind for mail in rig.run() if mail.recipient != JUDGE] == ["accepted"] * 3
    assert ubns(rig.close()) == {A, B, C}


def test_a_judged_contests_id_cannot_be_used_again(rig):
    rig.enter()
    rig.close()
    (rig.home / "contests.toml").write_text("[kuban-2019]\nstart = 2020-12-18")
    assert rig.run(status=2) == []
    assert "needs an ID of its own" in rig.last.err


def test_a_refused_message_can_be_replayed_under_corrected_rules(rig):
    rig.deliver(A, rig.log("R6AAA", CLUB=None))
    rig.run()
    (rig.home / "contests.toml").write_text('[kuban-2019.log]\nrequired = ["NAME"]')
    assert rig.cli("replay", "1").status == 0
    assert only(rig.run()).kind == "accepted"
    assert rig.cli("replay", "1").status == 1
