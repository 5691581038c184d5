import traceback
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from msgspec.structs import replace

from robot.demo.servers import DROP, HANG, PASSWORD, Certificates, Delivered, SmtpServer
from robot.mail.servers.account import Account, parse_endpoint
from robot.mail.servers.errors import MailError
from robot.mail.servers.smtp import Sender
from tests.mail.samples import aimed_at, mail, numbered
from tests.servers import FlakyProxy

TO = "ivan@example.org"
MINUTE, DAY = timedelta(minutes=1), timedelta(hours=24)


@pytest.fixture
def account(smtp, certificates):
    endpoint = parse_endpoint(smtp.url, "smtp")
    return Account("contest@example.org", "contest", PASSWORD, endpoint, endpoint, certificates.ca_file)


@pytest.fixture
def sender(account):
    with Sender(account) as sender:
        yield sender


def refusal(sender, recipient=TO):
    with pytest.raises(MailError) as caught:
        sender.send(recipient, mail())
    return caught.value


def failure(account):
    with Sender(account) as sender:
        return refusal(sender)


@pytest.mark.parametrize("implicit_tls", [True, False])
def test_many_mails_share_a_connection_and_arrive_unchanged(certificates, account, implicit_tls):
    mails = [numbered(1), mail(b"\r\n.\r\n..dots\r\n"), numbered(3)]
    with SmtpServer(certificates, implicit_tls=implicit_tls) as smtp, Sender(aimed_at(account, smtp.url)) as sender:
        assert smtp.connections == 0
        for raw in mails:
            sender.send(TO, raw)
    assert smtp.received == [Delivered(TO, raw, account.address) for raw in mails]
    assert (smtp.connections, smtp.logins) == (1, ["contest"])


def test_check_only_logs_in(smtp, sender):
    sender.check()
    assert (smtp.logins, smtp.received) == (["contest"], [])


def test_threads_take_turns(smtp, sender):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: sender.send(TO, numbered(number)), range(20)))
    assert sorted(each.raw for each in smtp.received) == sorted(map(numbered, range(20)))
    assert smtp.connections == 1


@pytest.mark.parametrize(
    ("stage", "reply", "kind", "least_pause"),
    [
        ("DATA", "451 Ratelimit exceeded for mailbox contest@example.org. Try again later.", "rate-limit", MINUTE),
        ("DATA", "550 spam message rejected. Please visit http://example.org/notspam-support/", "spam-block", MINUTE),
        (
            "DATA",
            "554 5.7.1 [2] Message rejected under suspicion of SPAM; https://example.org",
            "spam-block",
            DAY + MINUTE,
        ),
        ("DATA", "554 5.7.1 Message rejected under suspicion of SPAM", "spam-block", DAY + MINUTE),
        ("DATA", "550 5.4.5 Daily sending quota exceeded", "rate-limit", DAY),
        ("RCPT", "550-5.4.5 Other words\r\n550 5.4.5 on two lines", "rate-limit", DAY),
        ("MAIL", "421 4.7.0 Try again later, closing connection.", "rate-limit", MINUTE),
        ("RCPT", "452 4.5.3 Too many recipients", "rate-limit", MINUTE),
        ("MAIL", "550 Too many messages from you", "rate-limit", MINUTE),
        ("AUTH", "454 4.7.0 Too many login attempts", "rate-limit", MINUTE),
        ("AUTH", "454 4.7.0 Temporary authentication failure", "connection", None),
        ("AUTH", "535 5.7.0 NEOBHODIM parol prilozheniya / Application password is REQUIRED", "login", None),
        ("MAIL", "530 5.7.0 Authentication required", "login", None),
        ("MAIL", "553 5.7.1 Sender address rejected: not owned by auth user.", "sender-refused", None),
        ("MAIL", "550 not local sender over smtp", "sender-refused", None),
        ("RCPT", "550 not local sender over smtp", "sender-refused", None),
        ("RCPT", "550 5.1.1 No such user", "recipient-refused", None),
        ("RCPT", "550 5.1.1 <spam@example.org> unknown at 192.5.4.5", "recipient-refused", None),
        ("RCPT", "450 4.7.1 Greylisted", "deferred", None),
        ("RCPT", "452 4.2.2 Mailbox full", "deferred", None),
        ("RCPT", "451 4.5.1 The recipient has exceeded their message rate limit", "deferred", None),
        ("DATA", "451 4.3.0 Local error", "deferred", None),
        ("DATA", "552 5.3.4 Message too big", "message-refused", None),
        ("MAIL", "552 5.3.4 Message size exceeds the limit", "message-refused", None),
    ],
)
def test_reply(smtp, sender, stage, reply, kind, least_pause):
    smtp.script(stage, reply)
    error = refusal(sender)
    assert (error.kind, error.maybe_sent) == (kind, False)
    assert error.pause >= least_pause if least_pause else error.pause is None
    assert reply[-10:] in str(error)
    assert error.advice
    sender.send(TO, numbered(2))
    assert [each.raw for each in smtp.received] == [numbered(2)]


def test_refused_recipient_keeps_the_connection(smtp, sender):
    smtp.script("RCPT", "550 No such user", address="gone@example.org")
    sender.send(TO, mail())
    assert refusal(sender, "gone@example.org").kind == "recipient-refused"
    sender.send(TO, mail())
    assert (len(smtp.received), smtp.connections) == (2, 1)


def test_rate_limit_on_a_used_connection_is_not_tried_again(smtp, sender):
    sender.send(TO, mail())
    smtp.script("MAIL", "421 4.7.0 Try again later, closing connection.")
    assert refusal(sender).kind == "rate-limit"
    assert smtp.connections == 1


@pytest.mark.parametrize("recipient", ["иван@example.org", "a@example.org\r\nRCPT TO:<b@example.org>", "", "a b@c"])
def test_unusable_recipient(smtp, sender, recipient):
    assert refusal(sender, recipient).kind == "recipient-refused"
    assert smtp.connections == 0


def test_international_domain(smtp, sender):
    sender.send("ivan@пример.example.org", mail())
    assert smtp.received[0].recipient == "ivan@xn--e1afmkfd.example.org"


@pytest.mark.parametrize(
    "farewell", ["", "421 4.4.2 Error: timeout exceeded", "451 4.4.2 Timeout - closing connection"]
)
def test_idle_connection_is_replaced(smtp, sender, farewell):
    sender.send(TO, numbered(1))
    smtp.drop_connections(farewell)
    sender.send(TO, numbered(2))
    assert ([each.raw for each in smtp.received], smtp.connections) == ([numbered(1), numbered(2)], 2)


@pytest.mark.parametrize("stage", ["MAIL", "RCPT"])
def test_reconnects_only_once(smtp, sender, stage):
    sender.send(TO, mail())
    smtp.script(stage, DROP, times=5)
    error = refusal(sender)
    assert (error.kind, error.maybe_sent, smtp.connections) == ("connection", False, 2)


@pytest.mark.parametrize("fault", [DROP, HANG])
def test_never_resends_after_data(smtp, account, fault):
    with Sender(replace(account, timeout=0.4)) as sender:
        sender.send(TO, numbered(1))
        smtp.script("STORED", fault)
        error = refusal(sender)
        assert (error.kind, error.maybe_sent, len(smtp.received)) == ("connection", True, 2)
        sender.send(TO, numbered(3))
    assert len(smtp.received) == 3


def test_wrong_password_is_tried_once(smtp, account):
    error = failure(replace(account, password="неверный"))
    assert (error.kind, "app password" in error.advice, smtp.logins) == ("login", True, ["contest"])


def test_echoed_password_is_hidden(smtp, account):
    smtp.script("AUTH", f"535 {PASSWORD} is wrong")
    assert PASSWORD not in "".join(traceback.format_exception(failure(account)))


def test_no_starttls_no_password(certificates, account):
    with SmtpServer(certificates, implicit_tls=False, starttls=False) as smtp:
        error = failure(aimed_at(account, smtp.url))
    assert (error.kind, "STARTTLS" in str(error), smtp.logins) == ("tls", True, [])


@pytest.mark.parametrize("implicit_tls", [True, False])
def test_untrusted_certificate(account, tmp_path, implicit_tls):
    with SmtpServer(Certificates(tmp_path), implicit_tls=implicit_tls) as smtp:
        error = failure(aimed_at(account, smtp.url))
    assert (error.kind, "ca_file" in error.advice, smtp.logins) == ("tls", True, [])


@pytest.mark.parametrize(("implicit_tls", "scheme", "kind"), [(True, "smtp", "connection"), (False, "smtps", "tls")])
def test_wrong_scheme(certificates, account, implicit_tls, scheme, kind):
    with SmtpServer(certificates, implicit_tls=implicit_tls) as smtp:
        url = f"{scheme}:{smtp.url.partition(':')[2]}"
        error = failure(aimed_at(account, url, timeout=0.2 if implicit_tls else 30))
    assert (error.kind, "scheme" in error.advice) == (kind, True)


@pytest.mark.parametrize("fault", ["refuse", "hang"])
def test_unreachable_server(smtp, account, fault):
    with FlakyProxy(smtp.url) as proxy:
        getattr(proxy, fault)()
        assert failure(aimed_at(account, proxy.url, timeout=0.2)).kind == "connection"


@pytest.mark.parametrize("implicit_tls", [True, False])
def test_a_drop_at_any_byte_is_temporary_and_never_doubles_a_mail(certificates, account, implicit_tls):
    sent, doubtful, kinds = set(), set(), set()
    with (
        SmtpServer(certificates, implicit_tls=implicit_tls) as smtp,
        FlakyProxy(smtp.url) as proxy,
        Sender(aimed_at(account, proxy.url)) as sender,
    ):
        proxy.drop_at_random(2, max_bytes=5000)
        for raw in map(numbered, range(60)):
            try:
                sender.send(TO, raw)
                sent.add(raw)
            except MailError as error:
                kinds.add(error.kind)
                doubtful |= {raw} if error.maybe_sent else set()
    received = [each.raw for each in smtp.received]
    assert kinds == {"connection"}
    assert len(received) == len(set(received))
    assert set() < sent <= set(received) <= sent | doubtful
