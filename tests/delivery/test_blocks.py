"""Blocks that pass for bad addresses or name no mail, and what the operator's commands say of them."""

import re

import pytest

from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only

CALLS = [f"R6A{letter}A" for letter in "ABCDEFGH"]
LIMIT = "You have reached a limit for sending mail. Your message was not sent."
SUSPENDED = "550 Outgoing mail from this customer is suspended"
DAEMON = "mailer-daemon@example.org"


def recipients(mails, kind):
    return sorted(mail.recipient for mail in mails if mail.kind == kind)


def refuse(rig, calls):
    dead = sorted(map(address, calls))
    rig.smtp.hook = lambda stage, to: "550 5.1.1 No such user" if stage == "RCPT" and to in dead else None
    return dead


@pytest.mark.parametrize("bad", [CALLS[:5], CALLS[-3:], CALLS])
def test_dead_addresses_in_a_row_fail_once_a_mail_gets_through(rig, bad):
    rig.enter(*CALLS)
    rig.run(rig.contest.deadline)
    dead = refuse(rig, bad)
    sent = rig.run(rig.contest.deadline + HOUR, status=1)
    assert rig.rows("outbox", state="failed") == []
    for _ in range(4):
        rig.now += HOUR
        rig.cli("run", "--once")
    sent += rig.new_mail()
    assert recipients(sent, "ubn") == sorted(set(map(address, CALLS)) - set(dead))
    assert sorted(mail.recipient for mail in rig.rows("outbox", state="failed")) == dead
    assert rig.rows("mailboxes")[0].send_failing_since is None
    assert any(re.search(r"contest-robot resend\s*$", mail.text, re.M) for mail in sent)


def test_a_daily_quota_in_the_words_of_a_bad_address_loses_nothing(rig):
    rig.enter(*CALLS)
    rig.run(rig.contest.deadline)
    for _ in range(5):
        quota = len(rig.smtp.received) + 5
        rig.smtp.hook = lambda stage, _, quota=quota: (
            "550 5.2.1 Account disabled" if stage == "RCPT" and len(rig.smtp.received) >= quota else None
        )
        for hours in (1, 1, 1, 21):
            rig.now += hours * HOUR
            rig.cli("run", "--once")
    assert recipients(rig.new_mail(), "ubn") == sorted(map(address, CALLS))


@pytest.mark.parametrize("words", [LIMIT, SUSPENDED])
def test_bounces_that_name_no_mail_pause_and_send_the_last_mail_again(rig, words):
    rig.enter()
    rig.run()
    rig.close()
    for _ in TRIO:
        rig.deliver(DAEMON, text=words)
    assert rig.run(status=1) == []
    status = rig.cli("status")
    assert (status.status, words in status.out, "paused until" in status.out) == (1, True, True)
    sent = rig.run(rig.now + 4 * DAY)
    assert recipients(sent, "ubn") == sorted(map(address, TRIO))
    assert words in only(sent, "digest", JUDGE).text
    assert "results" not in kinds(sent + rig.run(rig.now + 2.9 * DAY))


def test_any_other_bounce_that_matches_no_mail_is_shown_and_stops_nothing(rig):
    rig.enter("R6AAA")
    rig.run()
    rig.deliver(DAEMON, text="550 5.1.1 <stranger@example.org> unknown")
    rig.enter("R6BBB")
    assert only(rig.run()).recipient == address("R6BBB")
    assert "match none of the robot's mail" in rig.cli("status").out
    assert "stranger@example.org" in only(rig.run(rig.now + DAY), "digest", JUDGE).text
    assert rig.cli("status").status == 0


def test_returned_ubns_that_wait_are_a_problem_and_resend_hastens_them(rig):
    rig.enter()
    rig.run()
    for mail in rig.close():
        if mail.kind == "ubn":
            rig.deliver(DAEMON, text=SUSPENDED, in_reply_to=mail.headers["Message-ID"])
    rig.run(status=1)
    assert kinds(rig.run(rig.now + HOUR)) == ["notice"]
    status = rig.cli("status")
    assert (status.status, "has not reached R6AAA, R6BBB, R6CCC" in status.out) == (1, True)
    assert ": 3, until " in rig.cli("resend").out
    assert kinds(rig.run()) == ["ubn"] * 3
    assert rig.cli("status").status == 0


def test_doctor_reports_the_refusal_and_resend_lifts_the_pause(rig):
    rig.enter()
    rig.smtp.script("MAIL", "554 5.7.0 Under review")
    rig.run(status=1)
    assert "The pause is lifted" in rig.cli("resend").out
    doctor = rig.cli("doctor")
    assert (doctor.status, "Under review" in doctor.out, "ok    SMTP" in doctor.out) == (1, True, False)
    assert kinds(rig.run()) == ["accepted"] * 3
    assert "ok    SMTP" in rig.cli("doctor").out


def test_doctor_is_content_once_a_refused_login_works(rig):
    rig.enter()
    rig.smtp.script("AUTH", "535 5.7.8 Wrong password")
    rig.run(status=2)
    assert "ok    SMTP" in rig.cli("doctor").out


def test_resend_leaves_a_block_that_a_retry_would_prolong(rig):
    rig.enter()
    rig.smtp.script("DATA", "554 5.7.1 Message rejected under suspicion of SPAM")
    rig.run(status=1)
    rig.deliver(DAEMON, text=LIMIT)
    rig.run()
    assert ": 3. Sending stays paused until" in rig.cli("resend").out
    assert rig.run(rig.now + HOUR) == []


def test_a_microsoft_address_with_other_servers_gets_no_advice_on_app_passwords(rig):
    rig.configure(address="cup@outlook.com")  # the servers stay on loopback
    rig.smtp.script("AUTH", "535 5.7.8 Wrong password")
    shown = rig.cli("doctor").out
    assert ("not supported" in shown, "want an app password" in shown) == (True, False)
