"""Results do not become final behind the back of an entrant who has had no UBN."""

import json

import pytest

from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only

A, B, C = map(address, TRIO)
NEW = "new@example.org"


def refuse(rig, *dead):
    rig.smtp.hook = lambda stage, to: "550 5.1.1 No such user" if stage == "RCPT" and to in dead else None


def is_final(rig):
    return rig.rows("contests")[0].final_at is not None


@pytest.fixture
def entered(rig):
    rig.enter()
    rig.run()
    return rig


def test_judges_are_told_at_once_and_the_results_then_become_final(entered):
    rig = entered
    refuse(rig, C)
    warning = only(rig.close(), "notice", JUDGE)
    assert f"R6CCC ({C})" in warning.text
    assert list(warning.files) == ["R6CCC.txt"]
    ran = rig.cli("status", "--json")
    assert ran.status == 1
    assert [(it["call"], it["state"]) for it in json.loads(ran.out)["undelivered"]] == [("R6CCC", "failed")]
    assert kinds(rig.run(rig.now + DAY)) == ["digest"]
    assert "так и не дошёл до этих участников: R6CCC" in only(rig.run(rig.now + 2 * DAY + HOUR), "results").text
    assert is_final(rig)


def test_nothing_is_final_until_a_judge_has_got_the_warning(entered):
    rig = entered
    refuse(rig, C, JUDGE)
    rig.close()
    rig.run(rig.now + 10 * DAY)
    assert "wait until the judges have been told" in rig.cli("status").out
    refuse(rig, C)
    assert "R6CCC" in only(rig.run(rig.now + DAY), "notice", JUDGE).text
    rig.run(rig.now + 2.9 * DAY)
    assert not is_final(rig)
    rig.run(rig.now + 0.2 * DAY)
    assert is_final(rig)


def test_a_late_bounce_and_a_resend_give_the_whole_time_to_protest(entered):
    rig = entered
    lost = only(rig.close(), "ubn", C)
    rig.now += 2 * DAY
    rig.deliver("mailer-daemon@example.org", text="550 5.1.1 unknown", in_reply_to=lost.headers["Message-ID"])
    assert "R6CCC" in only(rig.run(rig.now + 2 * DAY), "notice", JUDGE).text
    rig.now += 2 * DAY
    assert NEW in rig.cli("resend", "r6ccc", "--to", NEW).out
    ubn = only(rig.run(), "ubn", NEW)
    assert (ubn.files, ubn.headers["To"], ubn.headers["Subject"]) == (lost.files, NEW, lost.headers["Subject"])
    assert ubn.headers["Message-ID"] != lost.headers["Message-ID"]
    assert f"{rig.now + 3 * DAY:%d.%m.%Y %H:%M} UTC" in ubn.text
    assert rig.cli("status").status == 0
    rig.now += 2.9 * DAY
    rig.reply(ubn, "Строка 10 верна.")
    assert "Протест № 1 зарегистрирован" in only(rig.run(), "notice", NEW).text


def test_a_changed_ubn_that_is_still_queued_holds_the_final_results(entered):
    rig = entered
    rig.close()
    rig.now += 2.9 * DAY
    rig.smtp.script("RCPT", "450 4.2.0 Greylisted", address=A, times=4)
    rig.decide("penalty", "R6AAA", "1")
    rig.run()
    rig.run(rig.now + 0.2 * DAY)
    assert not is_final(rig)
    assert only(rig.run(rig.now + HOUR), "ubn").recipient == A
    rig.run()
    assert is_final(rig)


def test_a_returned_ubn_is_not_sent_after_a_newer_one(entered):
    rig = entered
    old = only(rig.close(), "ubn", A)
    rig.now += 2 * DAY
    rig.decide("penalty", "R6AAA", "1")
    rig.run()
    limit = "You have reached a limit for sending mail."
    rig.deliver("mailer-daemon@example.org", text=limit, in_reply_to=old.headers["Message-ID"])
    rig.run(status=1)
    assert "ubn" not in kinds(rig.run(rig.now + 2 * DAY))
    assert not is_final(rig)


def test_ubns_in_a_mailbox_that_is_given_up_are_reported_and_moved(make_rig):
    rig = make_rig(mailboxes=2, daily_cap=5)
    rig.enter()
    assert "ubn" not in kinds(rig.close())
    del rig.settings[0]
    rig.configure(daily_cap=None)
    assert "R6AAA" in only(rig.run(rig.now + 4 * DAY), "notice", JUDGE).text
    rig.cli("resend")
    assert rig.mailboxes[1] in only(rig.run(), "ubn", A).headers["From"]


def test_resend_repeats_a_delivered_mail_and_refuses_what_it_cannot_do(entered):
    rig = entered
    for arguments, status in ((["R6ZZZ"], 1), (["9" * 30], 1), (["--to", NEW], 2), (["R6AAA", "--to", "x"], 2)):
        assert rig.cli("resend", *arguments).status == status
    assert rig.cli("resend", "R6BBB", "1").status == 0
    assert sorted(mail.recipient for mail in rig.run()) == [A, B]
