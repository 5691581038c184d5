"""A block of the whole account, in any words and by any way, loses no mail."""

import pytest

from robot.rules.rulebook import Rulebook
from robot.service.config import load_config
from tests.rig import DAY, HOUR, TRIO, address, kinds, only

A, B, C = map(address, TRIO)
CALLS = [f"R6A{letter}A" for letter in "ABCDEFGH"]
GMAIL_LIMIT = "You have reached a limit for sending mail. Your message was not sent."


def recipients(mails, kind):
    return sorted(mail.recipient for mail in mails if mail.kind == kind)


def bounce(rig, mail, text):
    rig.deliver("mailer-daemon@example.org", text=text, in_reply_to=mail.headers["Message-ID"])


@pytest.mark.parametrize(
    ("stage", "reply"),
    [
        ("DATA", "550 Failure sending mail. Try again later"),
        ("RCPT", "552 Message would take you over your relay quota"),
        ("DATA", "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException"),
        ("RCPT", "550 5.7.1 Konto gesperrt"),
        ("MAIL", "550 Konto gesperrt"),
        ("DATA", "451 Nicht jetzt"),
        ("RCPT", "550 5.2.1 Account disabled"),
        ("RCPT", "550 5.1.1 Sending account does not exist"),
        ("DATA", "552 5.2.2 Mailbox size limit exceeded, sending disabled"),
        ("RCPT", "450 4.2.2 Over quota"),
    ],
)
def test_a_blocked_account_pauses_and_every_ubn_arrives_with_time_to_protest(rig, stage, reply):
    rig.enter(*CALLS)
    rig.run(rig.contest.deadline)
    tries = []
    rig.smtp.hook = lambda at, _: (tries.append(at) or reply) if at == stage else None
    assert rig.run(rig.contest.deadline + HOUR, status=1) == []
    assert rig.run() == []
    assert len(tries) <= 3
    status = rig.cli("status")
    assert (status.status, reply in status.out, "paused until" in status.out) == (1, True, True)
    for _ in range(5):
        rig.run(rig.now + DAY, status=1)
    assert rig.rows("outbox", state="failed") == []
    rig.smtp.hook = lambda *_: None
    sent = rig.run(rig.now + HOUR)
    assert recipients(sent, "ubn") == sorted(map(address, CALLS))
    ubn = only(sent, "ubn", A)
    assert f"{rig.now + 3 * DAY:%d.%m.%Y %H:%M} UTC" in ubn.text
    assert "R6AAA" in ubn.files["R6AAA.txt"].decode()
    assert rig.cli("status").status == 0
    assert "results" not in kinds(rig.run(rig.now + 2.9 * DAY))
    assert "results" in kinds(rig.run(rig.now + 0.2 * DAY))


def test_a_quota_that_takes_only_the_last_mail_loses_nothing(rig):
    rig.enter()
    rig.smtp.hook = lambda stage, _: "550 Nein" if stage == "DATA" and len(rig.smtp.received) == 2 else None
    assert len(rig.run(status=1)) == 2
    for _ in range(3):
        rig.run(rig.now + 3 * HOUR, status=1)
    assert rig.cli("status").status == 1
    rig.smtp.hook = lambda *_: None
    assert recipients(rig.run(rig.now + 14 * HOUR), "accepted") == [C]


def test_two_plainly_bad_addresses_pause_nothing(rig):
    rig.enter(*CALLS)
    rig.smtp.script("RCPT", "550 5.1.1 No such user", times=2)
    assert len(rig.run()) == 6
    status = rig.cli("status")
    assert (status.status, status.out.count("550 5.1.1 No such user")) == (1, 2)
    assert rig.cli("resend").status == 0
    assert len(rig.run()) == 2
    assert rig.cli("status").status == 0
    assert rig.cli("resend").out == "No mail is undelivered.\n"


@pytest.mark.parametrize("bad", [CALLS[:1], CALLS[:4], CALLS[-3:]])
def test_bad_addresses_in_unknown_words_stall_nothing_and_fail_in_the_end(rig, bad):
    dead = sorted(map(address, bad))
    rig.smtp.hook = lambda stage, to: "550 Nein" if stage == "RCPT" and to in dead else None
    rig.enter(*CALLS)
    for _ in range(2):
        rig.cli("run", "--once")
        rig.now += HOUR
    assert recipients(rig.new_mail(), "accepted") == sorted(set(map(address, CALLS)) - set(dead))
    for _ in range(10):
        rig.cli("run", "--once")
        rig.now += 5 * HOUR
    assert sorted(mail.recipient for mail in rig.rows("outbox", state="failed")) == dead
    assert rig.rows("mailboxes")[0].send_failing_since is None


def test_a_limit_that_comes_as_a_bounce_pauses_and_requeues(rig):
    rig.enter("R6AAA", "R6BBB")
    for receipt in rig.run() * 2:
        bounce(rig, receipt, GMAIL_LIMIT)
    rig.enter("R6CCC")
    assert rig.run(status=1) == []
    assert GMAIL_LIMIT in rig.cli("status").out
    sent = rig.run(rig.now + DAY)
    assert recipients(sent, "accepted") == [A, B, C]
    assert "вернулось" not in only(sent, "digest").text


@pytest.mark.parametrize(("text", "copies"), [(GMAIL_LIMIT, 5), ("550 Nein", 3), ("550 5.1.1 No such user", 1)])
def test_mail_that_always_comes_back_is_given_up(rig, text, copies):
    rig.enter()
    receipts = []
    for _ in range(14):
        rig.cli("run", "--once")
        for mail in rig.new_mail():
            if mail.kind == "accepted":
                receipts.append(mail)
                bounce(rig, mail, text)
        rig.now += DAY
    assert recipients(receipts, "accepted") == sorted([A, B, C] * copies)
    assert len(rig.rows("outbox", state="bounced")) == 3


def test_an_unknown_provider_is_spared_unless_the_operator_says_otherwise(rig):
    def pace():
        (mailbox,) = load_config(rig.home, Rulebook()).mailboxes
        return mailbox.send_interval, mailbox.daily_cap

    assert pace() == (0, 5000)
    rig.configure(send_interval=None)
    assert pace() == (20, 500)
    assert "500 mails a day, 20 s apart" in rig.cli("doctor").out
