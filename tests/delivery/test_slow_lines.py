"""Slow lines, late answers and kills."""

import asyncio

import pytest

from robot.demo.servers import DROP, HANG, SmtpServer
from robot.mail.servers.errors import MailError
from robot.mail.servers.smtp import Sender, timeout_at
from robot.rules.rulebook import Rulebook
from robot.service.config import load_config
from tests.mail.samples import mail
from tests.rig import DAY, HOUR, address, kinds, only, wait_for
from tests.servers import FlakyProxy

A = address("R6AAA")
LARGE = mail((b"." + b"x" * 900 + b"\r\n") * 3000)


def account_of(rig):
    return load_config(rig.home, Rulebook()).mailboxes[0].account()


@pytest.mark.parametrize("implicit_tls", [True, False])
def test_an_upload_may_take_longer_than_the_timeout(rig, certificates, implicit_tls):
    with SmtpServer(certificates, implicit_tls=implicit_tls) as smtp, FlakyProxy(smtp.url) as proxy:
        rig.configure(smtp=proxy.url, timeout=1.5)
        proxy.bytes_per_second = len(LARGE) / 3
        with Sender(account_of(rig)) as sender:
            sender.send(A, LARGE)
    assert [each.raw for each in smtp.received] == [LARGE]


@pytest.mark.parametrize("fault", ["stall", "drop"])
def test_an_upload_that_stops_cannot_have_been_delivered(rig, fault):
    with FlakyProxy(rig.smtp.url) as proxy:
        rig.configure(smtp=proxy.url, timeout=1)
        getattr(proxy, "drop_after" if fault == "drop" else "stall")(200_000)
        with Sender(account_of(rig)) as sender, pytest.raises(MailError) as caught:
            sender.send(A, LARGE)
    assert (caught.value.maybe_sent, caught.value.cut_short, rig.smtp.received) == (False, True, [])


def test_a_download_may_take_longer_than_the_timeout(rig):
    rig.deliver(A, rig.log("R6AAA"), text="73! " * 400_000)
    with FlakyProxy(rig.settings[0]["imap"]) as proxy:
        rig.configure(imap=proxy.url, timeout=1.5)
        proxy.bytes_per_second = 700_000
        assert kinds(rig.run()) == ["accepted"]


def test_a_late_answer_to_the_whole_mail_is_waited_for(rig):
    answer = rig.smtp.handle_DATA

    async def answer_late(*arguments):
        reply = await answer(*arguments)
        await asyncio.sleep(2)
        return reply

    rig.smtp.handle_DATA = answer_late
    rig.configure(timeout=1)
    rig.enter("R6AAA")
    assert kinds(rig.run()) == ["accepted"]


def test_the_steps_wait_as_the_standard_asks_unless_timeout_is_given(rig):
    def waits():
        stages = ("connect", "sender", "recipient", "data-command", "upload", "data")
        return [timeout_at(stage, account_of(rig)) for stage in stages]

    assert waits() == [300, 300, 300, 120, 180, 600]
    rig.configure(timeout=20)
    assert waits() == [20, 20, 20, 20, 20, 200]


def test_a_mail_that_is_never_confirmed_is_repeated_twice(rig):
    rig.smtp.hook = lambda stage, to: DROP if (stage, to) == ("STORED", A) else None
    rig.enter("R6AAA", "R6BBB")
    for _ in range(6):
        rig.cli("run", "--once")
        rig.now += HOUR
    assert sorted(each.recipient for each in rig.new_mail() if each.kind == "accepted") == [A, A, A, address("R6BBB")]
    assert "may have arrived" in rig.cli("status").out
    assert "Возможно, оно дошло" in only(rig.run(rig.now + DAY), "digest").text


def test_kills_repeat_a_mail_twice_at_most(rig):
    rig.smtp.hook = lambda stage, _: HANG if stage == "STORED" else None
    rig.enter("R6AAA")
    for count in (1, 2, 3):
        process = rig.spawn("run", "--once", "--now", rig.now.isoformat())
        wait_for(lambda count=count: len(rig.smtp.received) == count)
        process.kill()
        process.communicate()
    rig.smtp.hook = lambda *_: None
    assert len(rig.run()) == 3


def test_failures_before_the_mails_end_use_up_no_repeat(rig):
    rig.smtp.script("RCPT", DROP, times=6)
    rig.smtp.script("DATA", "451 4.3.0 Local error", times=3)
    rig.enter("R6AAA")
    for _ in range(7):
        rig.cli("run", "--once")
        rig.now += HOUR
    assert only(rig.new_mail(), to=A).kind == "accepted"
