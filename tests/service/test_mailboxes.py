import pytest

from robot.demo.post import mail_from
from robot.demo.servers import DROP, PASSWORD, Certificates
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only
from tests.servers import FlakyProxy, require_dovecot

A, B, C = map(address, TRIO)


def test_spam_folder_and_subfolders_are_read_and_nothing_is_touched(rig):
    for call, folder in zip(TRIO, ("Спам", "INBOX/Social", "Trash"), strict=True):
        rig.deliver(address(call), rig.log(call), folder=folder)
    assert sorted(mail.recipient for mail in rig.run()) == [A, B]
    assert rig.imap.messages_with_flags(rig.mailbox) == []


def test_moved_or_renumbered_mail_brings_no_second_receipt(rig):
    require_dovecot(rig.imap, "way to change UIDVALIDITY")
    rig.deliver(A, rig.log("R6AAA"), folder="Спам")
    rig.enter("R6BBB")
    assert len(rig.run()) == 2
    rig.imap.move(rig.mailbox, "Спам", "INBOX")
    assert rig.run() == []
    rig.imap.reset_uidvalidity(rig.mailbox)
    rig.enter("R6CCC")
    assert only(rig.run()).recipient == C


def test_old_mail_is_not_downloaded(rig):
    old = mail_from(A, rig.mailbox, rig.now - 400 * DAY, text="x" * 5000)
    rig.imap.deliver_many(rig.mailbox, [(b"X-Number: %d\r\n" % n + old, rig.now - 400 * DAY) for n in range(300)])
    rig.enter("R6AAA")
    with FlakyProxy(rig.settings[0]["imap"]) as proxy:
        rig.configure(imap=proxy.url)
        assert kinds(rig.run()) == ["accepted"]
        assert proxy.bytes_passed < 300 * len(old) / 10


def test_adding_an_earlier_contest_reads_its_mail_after_all(make_rig):
    rig = make_rig(rules='[early]\nextends = "kuban-2019"\nstart = 2019-12-18')
    name, text = rig.log("R6AAA")
    rig.deliver(A, (name, text.replace("12-20", "12-18")), at=rig.now - DAY)
    assert rig.run() == []
    rig.configure(contests=["kuban-2019", "early"])
    assert only(rig.run(), to=A).kind == "accepted"


def test_a_hanging_mailbox_stops_no_other(make_rig):
    rig = make_rig(mailboxes=2)
    rig.deliver(A, rig.log("R6AAA"), to=rig.mailboxes[1])
    with FlakyProxy(rig.settings[0]["imap"]) as proxy:
        rig.configure(imap=proxy.url, timeout=0.3)
        proxy.hang()
        assert kinds(rig.run(status=1)) == ["accepted"]


def test_wrong_password_is_explained_and_never_shown(rig):
    (rig.home / "password.txt").write_text("wrong-secret")
    rig.run(status=2)
    shown = rig.last.err + rig.cli("status").out + rig.cli("doctor", clock=False).out
    assert "password" in rig.last.err
    assert "wrong-secret" not in shown
    assert not any(b"wrong-secret" in path.read_bytes() for path in (rig.home / "var").glob("robot.*"))


def test_untrusted_certificate_is_refused(rig, tmp_path):
    rig.enter("R6AAA")
    rig.configure(ca_file=str(Certificates(tmp_path / "other").ca_file))
    assert rig.run(status=2) == []
    assert "certificate" in rig.last.err


def test_password_comes_from_the_environment_or_a_systemd_credential(rig, monkeypatch, tmp_path):
    rig.configure(password_file=None, password_env="ROBOT_TEST_PASSWORD")
    rig.run(status=2)
    assert "ROBOT_TEST_PASSWORD is not set" in rig.last.err
    monkeypatch.setenv("ROBOT_TEST_PASSWORD", PASSWORD)
    rig.run()
    monkeypatch.delenv("ROBOT_TEST_PASSWORD")
    monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(tmp_path))
    name = rig.cli("systemd", clock=False).out.split("LoadCredential=")[1].split(":")[0]
    (tmp_path / name).write_text(PASSWORD + "\n")
    rig.run()


@pytest.mark.parametrize(
    ("reply", "hours"),
    [
        ("451 Ratelimit exceeded for mailbox contest@example.org. Try again later.", 0.4),
        ("550 spam message rejected.", 2),
        ("554 5.7.1 [2] Message rejected under suspicion of SPAM", 24),
        ("550 5.4.5 Daily sending quota exceeded", 23),
    ],
)
def test_a_block_pauses_the_whole_account_across_restarts(rig, reply, hours):
    rig.enter()
    rig.smtp.script("DATA", reply)
    assert rig.run(status=1) == []
    connections = rig.smtp.connections
    assert rig.run(rig.now + hours * HOUR) == []
    assert "paused" in rig.cli("doctor").out
    assert rig.smtp.connections == connections
    assert sorted(mail.recipient for mail in rig.run(rig.now + 2 * HOUR) if mail.kind == "accepted") == [A, B, C]


def test_a_refused_recipient_stops_only_that_mail_and_reaches_the_digest(rig):
    rig.enter()
    rig.smtp.script("RCPT", "550 5.1.1 No such user", address=A)
    assert [mail.recipient for mail in rig.run()] == [B, C]
    assert f"R6AAA ({A}) не удалось отправить" in only(rig.run(rig.now + DAY)).text


def test_a_deferred_mail_is_tried_again_later(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.smtp.script("RCPT", "450 4.2.0 Greylisted", address=A)
    assert only(rig.run()).recipient == B
    assert only(rig.run(rig.now + HOUR)).recipient == A


def test_a_retry_keeps_its_message_id(rig):
    rig.enter("R6AAA")
    rig.smtp.script("STORED", DROP)
    first, second = rig.run()
    assert first.headers["Message-ID"] == second.headers["Message-ID"]


def test_daily_cap_and_receipts_before_bulk(make_rig):
    rig = make_rig(daily_cap=6)
    rig.enter()
    assert [mail.kind for mail in rig.close()] == ["accepted"] * 3 + ["results", "digest", "ubn"]
    rig.enter("R6DDD")
    assert rig.run(rig.now + HOUR) == []
    assert [mail.kind for mail in rig.run(rig.now + DAY)] == ["rejected", "digest", "ubn", "ubn"]
    # The protest period runs from the last UBN.
    assert "results" not in kinds(rig.run(rig.now + 2.9 * DAY))


def test_mail_is_paced(make_rig, monkeypatch):
    rig, events = make_rig(send_interval=3000), []
    rig.smtp.hook = lambda stage, _: events.append("sent") if stage == "STORED" else None
    monkeypatch.setattr("robot.service.context.Robot.rest", lambda _, seconds: events.append(round(seconds, -3)))
    rig.enter()
    rig.run()
    rig.enter("R6DDD")
    rig.run()
    assert events == ["sent", 3000, "sent", 3000, "sent", 3000, "sent"]


@pytest.mark.parametrize("by_message_id", [True, False])
def test_a_bounce_is_matched_to_its_entry_and_not_answered(rig, by_message_id):
    rig.enter("R6AAA")
    receipt = only(rig.run())
    returned = f"\n\nMessage-ID: {receipt.headers['Message-ID']}" if by_message_id else ""
    headers = f"X-Failed-Recipients: {A}\r\nAuto-Submitted: auto-replied\r\n"
    rig.deliver("mailer-daemon@example.org", text=f"550 5.1.1 user not found{returned}", headers=headers)
    digest = only(rig.run(rig.now + DAY), "digest", JUDGE)
    assert f"R6AAA ({A}) вернулось" in digest.text
    assert [mail.state for mail in rig.rows("outbox", kind="accepted")] == ["bounced"]


def test_the_robots_own_mail_in_its_mailbox_is_ignored(rig):
    rig.enter("R6AAA")
    rig.deliver("other@example.org", rig.log("R6AAA", TRIO["R6AAA"][:1]))
    rig.run(rig.now + DAY)
    for delivered in list(rig.smtp.received):
        rig.imap.deliver(rig.mailbox, delivered.raw, rig.now)
    assert rig.run() == []
    assert len(rig.rows("submissions")) == 2
