"""The providers' own IMAP replies."""

import base64
from datetime import UTC, datetime

import pytest
from msgspec.structs import replace

from robot.mail.servers.account import Account, parse_endpoint
from robot.mail.servers.errors import MailError, UndeliveredError
from robot.mail.servers.imap import Inbox
from tests.mail.samples import aimed_at, numbered
from tests.mail.scripted_imap import ScriptedImap


@pytest.fixture
def server(certificates):
    with ScriptedImap(certificates) as server:
        server.messages = {uid: numbered(uid) for uid in (3, 5, 8)}
        yield server


@pytest.fixture
def account(server, certificates):
    endpoint = parse_endpoint(server.url, "imap")
    return Account("contest@example.org", "contest@example.org", "hunter2", endpoint, endpoint, certificates.ca_file)


@pytest.fixture
def inbox(account):
    with Inbox(account) as inbox:
        inbox.select("INBOX")
        yield inbox


def login_failure(account):
    with pytest.raises(MailError) as caught, Inbox(account):
        pass
    return caught.value


def fetched_uids(inbox):
    return [listed.uid for listed, _ in inbox.fetch(inbox.new_messages(0), 10**6)]


@pytest.mark.parametrize(
    ("reply", "kind"),
    [
        ("TAG NO [AUTHENTICATIONFAILED] LOGIN invalid credentials or IMAP is disabled", "login"),
        ("TAG NO [AUTHENTICATIONFAILED] NEOBHODIM parol prilozheniya / Application password is REQUIRED", "login"),
        ('TAG BAD cannot parse LOGIN contest@example.org "hunter2"', "login"),
        ("TAG NO [UNAVAILABLE] LOGIN Backend error", "connection"),
        ("TAG NO [ALERT] Too many simultaneous connections. (Failure)", "connection"),
        ("* BYE shutting down\r\nTAG NO sorry", "connection"),
        (None, "connection"),
    ],
)
def test_login_reply(server, account, reply, kind):
    server.script("^LOGIN", reply)
    error = login_failure(account)
    assert error.kind == kind
    assert ("enable IMAP" in error.advice) == (kind == "login")
    assert "hunter2" not in str(error)


@pytest.mark.parametrize("password", ["пароль", "two\r\nlines"])
def test_password_that_login_cannot_carry(server, account, password):
    with Inbox(replace(account, password=password)):
        sent = base64.b64decode(server.commands[-1].removeprefix("AUTHENTICATE PLAIN "))
    assert sent.decode() == f"\0{account.login}\0{password}"


@pytest.mark.parametrize("greeting", ["* OK ready", "* PREAUTH come in"])
def test_no_starttls_no_password(certificates, account, greeting):
    with ScriptedImap(certificates, tls=False, greeting=greeting) as server:
        error = login_failure(aimed_at(account, server.url))
    assert (error.kind, "STARTTLS" in str(error)) == ("tls", True)
    assert set(server.commands) == {"CAPABILITY"}


def test_not_an_imap_server(certificates, account):
    with ScriptedImap(certificates, greeting="220 smtp.example.org ESMTP") as server:
        error = login_failure(aimed_at(account, server.url))
    assert (error.kind, "port" in error.advice) == ("connection", True)


@pytest.mark.parametrize(
    ("listing", "expected"),
    [
        pytest.param(
            [r'(\Inbox) "/" INBOX', r'(\Spam) "/" Unwanted', r'() "/" INBOX/Social', r'(\Sent) "/" Out'],
            ["INBOX/Social", "Unwanted"],
            id="mail.ru",
        ),
        pytest.param(
            [r'() "|" INBOX', r'(\Junk) "|" "&BCEEPwQwBDw-"', r'() "|" "INBOX|2019"', r'() "|" "INBOX/2"'],
            ["INBOX/2", "INBOX|2019", "Спам"],
            id="Yandex",
        ),
        pytest.param(
            [r'(\Noselect) "/" "[Gmail]"', r'(\All) "/" "[Gmail]/All Mail"', r'(\Junk) "/" "[Gmail]/Pourriel"'],
            ["[Gmail]/All Mail", "[Gmail]/Pourriel"],
            id="Gmail",
        ),
        pytest.param(
            ["() NIL Inbox", "() NIL Spam", "() NIL 2019", "() NIL Inboxes"], ["2019", "Inboxes", "Spam"], id="no flags"
        ),
        pytest.param(
            [
                *(r'(\Trash) "." INBOX.Old', '() "." INBOX.Old.Spam', '() "." INBOX.Drafts', r'(\Sent) "." INBOX.Mine'),
                *(r'(\NoSelect) "." INBOX.Cups', '() "." INBOX.Cups.Winter', '() "." INBOX.Junk'),
            ],
            ["INBOX.Cups.Winter", "INBOX.Junk"],
            id="all under INBOX",
        ),
    ],
)
def test_folders(server, inbox, listing, expected):
    server.script("^LIST", "".join(f"* LIST {line}\r\n" for line in listing) + "TAG OK done")
    assert inbox.folders() == ["INBOX", *expected]


def test_failing_search_and_id_do_no_harm(server, account):
    server.script("SEARCH", "TAG NO [UNAVAILABLE] UID SEARCH Backend error")
    server.script("^ID", "TAG BAD malformed command")
    with Inbox(account) as inbox:
        inbox.select("INBOX")
        assert fetched_uids(inbox) == [3, 5, 8]
    verbs = {command.removeprefix("UID ").split()[0] for command in server.commands}
    assert verbs == {"CAPABILITY", "LOGIN", "EXAMINE", "FETCH", "LOGOUT"}


def test_arrival_with_a_zone_and_a_padded_day(inbox):
    assert inbox.new_messages(5)[0].received == datetime(2019, 7, 1, 20, 59, tzinfo=UTC)


def test_message_without_a_date_is_still_listed(server, inbox):
    server.script("INTERNALDATE", "* 3 FETCH (UID 8 INTERNALDATE NIL RFC822.SIZE 9)\r\nTAG OK done")
    assert [listed.uid for listed in inbox.new_messages(5)] == [8]


@pytest.mark.parametrize("step", [r"\(UID\)", "INTERNALDATE", "BODY"])
def test_passing_backend_error(server, inbox, step):
    server.script(step, "TAG NO [UNAVAILABLE] UID FETCH Backend error", times=2)
    assert fetched_uids(inbox) == [3, 5, 8]


@pytest.mark.parametrize("step", [r"\(UID\)", "INTERNALDATE", "BODY"])
@pytest.mark.parametrize("reply", ["TAG NO [UNAVAILABLE] Backend error", "TAG BAD what", "gibberish", None])
def test_lasting_failure_is_never_an_empty_mailbox(server, inbox, step, reply):
    server.script(step, reply)
    with pytest.raises(MailError) as caught:
        fetched_uids(inbox)
    assert caught.value.kind == "connection"


def test_message_left_out_of_the_listing(server, inbox):
    server.script("INTERNALDATE", "TAG OK done")
    with pytest.raises(UndeliveredError):
        inbox.new_messages(0)


@pytest.mark.parametrize("answer", ["", "* 2 FETCH (UID 5 BODY[] NIL)\r\n", '* 2 FETCH (UID 5 BODY[] "")\r\n'])
def test_withheld_message_stops_the_fetch_at_its_place(server, inbox, answer):
    listed = inbox.new_messages(0)
    server.script(r"\b5\b.*BODY", f"{answer}TAG OK done")
    fetching = inbox.fetch(listed, 10**6)
    assert next(fetching) == (listed[0], numbered(3))
    with pytest.raises(UndeliveredError) as caught:
        next(fetching)
    assert caught.value.uid == 5
    assert list(inbox.fetch(listed[2:], 10**6)) == [(listed[2], numbered(8))]


def test_vanished_message_is_skipped(server, inbox):
    listed = inbox.new_messages(0)
    del server.messages[5]
    assert [each.uid for each, _ in inbox.fetch(listed, 10**6)] == [3, 8]


def test_renumbering_in_mid_session(server, inbox):
    server.script("^EXAMINE", "* 3 EXISTS\r\n* OK [UIDVALIDITY 8] ok\r\nTAG OK done")
    with pytest.raises(MailError, match="renumbered"):
        inbox.new_messages(8)
