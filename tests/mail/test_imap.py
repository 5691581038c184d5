import logging
import traceback
from datetime import UTC, datetime, timedelta, timezone

import pytest
from msgspec.structs import replace

from robot.demo.servers import Certificates
from robot.mail.parsing import fingerprint
from robot.mail.servers import imap as imap_module
from robot.mail.servers.errors import MailError
from robot.mail.servers.imap import Inbox
from tests.mail.samples import NOON, aimed_at, mail, numbered, text_part
from tests.servers import FlakyProxy, require_dovecot


def read(account, folder="INBOX", max_bytes=10**6):
    with Inbox(account) as inbox:
        inbox.select(folder)
        return [raw for _, raw in inbox.fetch(inbox.new_messages(0), max_bytes)]


def failure(account):
    with pytest.raises(MailError) as caught:
        read(account)
    return caught.value


def fill(imap, account, count):
    mails = [numbered(number) for number in range(count)]
    imap.deliver_many(account.address, [(raw, NOON) for raw in mails])
    return mails


def test_empty_mailbox(account):
    assert read(account) == []


def test_batches_come_whole_and_in_order(imap, account, monkeypatch):
    monkeypatch.setattr(imap_module, "LISTING_BATCH", 70)
    mails = fill(imap, account, 230)
    with Inbox(account) as inbox:
        inbox.select("INBOX")
        fetched = list(inbox.fetch(inbox.new_messages(0)[::-1], 10**6))
    assert [(listed.size, raw) for listed, raw in fetched] == [(len(raw), raw) for raw in mails]


def test_arrival_is_in_utc_whatever_the_season(imap, account):
    imap.deliver(account.address, mail(), datetime(2019, 7, 1, 23, 59, tzinfo=timezone(timedelta(hours=3))))
    with Inbox(account) as inbox:
        inbox.select("INBOX")
        [listed] = inbox.new_messages(0)
    assert (listed.received, listed.received.tzinfo) == (datetime(2019, 7, 1, 20, 59, tzinfo=UTC), UTC)


def test_last_message_is_not_new_twice_and_the_next_is_seen_at_once(imap, account):
    fill(imap, account, 2)
    with Inbox(account) as inbox:
        inbox.select("INBOX")
        last = inbox.new_messages(0)[-1].uid
        assert inbox.new_messages(last) == []
        imap.deliver(account.address, numbered(9), NOON)
        assert [raw for _, raw in inbox.fetch(inbox.new_messages(last), 10**6)] == [numbered(9)]


def test_reading_sets_no_flag(imap, account):
    mails = fill(imap, account, 2)
    assert read(account) == mails
    assert len(read(account, max_bytes=1)) == 2
    assert imap.messages_with_flags(account.address) == []
    with imap.connect(account.address) as owner:
        owner.select_folder("INBOX")
        owner.add_flags(owner.search("ALL")[:1], ["\\Seen"])
    assert [flags for _, _, flags in imap.messages_with_flags(account.address)] == [("\\Seen",)]
    assert read(account) == mails


def test_oversized_message_gives_its_header_only(imap, account):
    large = mail(text_part("a long line\r\n" * 1000))
    imap.deliver_many(account.address, [(numbered(1), NOON), (large, NOON), (numbered(2), NOON)])
    assert read(account, max_bytes=5000) == [numbered(1), large[: large.index(b"\r\n\r\n") + 4], numbered(2)]


def test_listing_downloads_no_bodies_and_fetching_is_lazy(imap, account, monkeypatch):
    monkeypatch.setattr(imap_module, "FETCH_BATCH_BYTES", 150_000)
    imap.deliver_many(account.address, [(mail(text_part(("x" * 98 + "\r\n") * 1000)), NOON)] * 10)
    with FlakyProxy(imap.url) as proxy, Inbox(aimed_at(account, proxy.url)) as inbox:
        inbox.select("INBOX")
        listed = inbox.new_messages(0)
        assert (len(listed), proxy.bytes_passed < 20_000) == (10, True)
        next(inbox.fetch(listed, 10**6))
        assert proxy.bytes_passed < 150_000


def test_message_deleted_after_listing_is_skipped(imap, account):
    mails = fill(imap, account, 3)
    with Inbox(account) as inbox, imap.connect(account.address) as owner:
        inbox.select("INBOX")
        listed = inbox.new_messages(0)
        owner.select_folder("INBOX")
        owner.delete_messages([listed[1].uid])
        owner.expunge()
        fetched = [raw for _, raw in inbox.fetch(listed, 10**6)]
    assert fetched in ([mails[0], mails[2]], mails)  # pymap still serves it to a connection that knew it


def test_spam_and_subfolders_are_read_but_not_sent_or_trash(imap, account):
    for folder in ("Спам", "INBOX/Social", "INBOX/Sent", "INBOX/Корзина", "Trash", "Archive"):
        imap.deliver(account.address, numbered(folder), NOON, folder)
    with Inbox(account) as inbox:
        assert inbox.folders() == ["INBOX", "Archive", "INBOX/Social", "Спам"]
    assert read(account, "Спам") == [numbered("Спам")]


def test_missing_folder_does_not_spoil_the_connection(account):
    with Inbox(account) as inbox:
        with pytest.raises(MailError):
            inbox.select("Gone")
        with pytest.raises(MailError, match="no IMAP folder"):
            inbox.new_messages(0)
        assert inbox.select("INBOX") > 0


def test_moved_message_keeps_its_fingerprint(imap, account):
    imap.deliver(account.address, numbered(1), NOON, "Спам")
    [before] = read(account, "Спам")
    imap.move(account.address, "Спам", "INBOX")
    assert read(account, "Спам") == []
    assert [fingerprint(raw) for raw in read(account)] == [fingerprint(before)]


def test_new_uidvalidity_is_reported(imap, account):
    require_dovecot(imap, "way to change UIDVALIDITY")
    mails = fill(imap, account, 3)
    with Inbox(account) as inbox:
        before = inbox.select("INBOX")
    imap.reset_uidvalidity(account.address)
    with Inbox(account) as inbox:
        assert inbox.select("INBOX") != before
    assert read(account) == mails


def test_starttls(pymap, smtp):
    account = pymap.account(pymap.add_mailbox()[0], smtp.url)
    assert not account.imap.implicit_tls
    assert fill(pymap, account, 3) == read(account)


def test_wrong_password(account):
    error = failure(replace(account, password="wrong-secret"))
    assert (error.kind, error.pause) == ("login", None)
    assert "app password" in error.advice
    assert "wrong-secret" not in "".join(traceback.format_exception(error))


def test_debug_log_holds_no_password_or_mail(imap, account, caplog):
    fill(imap, account, 1)
    with caplog.at_level(logging.DEBUG), caplog.at_level(logging.DEBUG, "imapclient"):
        read(account)
    assert account.password not in caplog.text
    assert "log number" not in caplog.text


@pytest.mark.parametrize("server", ["imap", "pymap"])
def test_untrusted_certificate(request, server, account, tmp_path):
    url = request.getfixturevalue(server).url
    for ca_file in (None, Certificates(tmp_path).ca_file):
        error = failure(aimed_at(account, url, ca_file=ca_file))
        assert (error.kind, "ca_file" in error.advice) == ("tls", True)


def test_missing_ca_file(account, tmp_path):
    error = failure(replace(account, ca_file=tmp_path / "absent.pem"))
    assert (error.kind, "absent.pem" in str(error)) == ("tls", True)


def test_tls_to_a_starttls_port(pymap, account):
    error = failure(aimed_at(account, pymap.url.replace("imap:", "imaps:")))
    assert (error.kind, "scheme" in error.advice) == ("tls", True)


def test_starttls_to_a_tls_port(imap, account):
    require_dovecot(imap, "implicit TLS")
    error = failure(aimed_at(account, imap.url.replace("imaps:", "imap:"), timeout=0.2))
    assert (error.kind, "scheme" in error.advice) == ("connection", True)


def test_refused_connection(imap, account):
    with FlakyProxy(imap.url) as proxy:
        proxy.refuse()
        assert failure(aimed_at(account, proxy.url)).kind == "connection"


@pytest.mark.parametrize("after", [0, 1000, 20_000])
def test_hanging_connection(imap, account, after):
    fill(imap, account, 100)
    with FlakyProxy(imap.url) as proxy:
        proxy.hang(after)
        error = failure(aimed_at(account, proxy.url, timeout=0.3))
    assert (error.kind, "did not answer" in str(error)) == ("connection", True)


def test_a_drop_at_any_byte_is_temporary_and_never_shortens_the_result(imap, account):
    mails = fill(imap, account, 5)
    with FlakyProxy(imap.url) as proxy:
        flaky = aimed_at(account, proxy.url)
        assert read(flaky) == mails
        proxy.drop_at_random(1, max_bytes=proxy.bytes_passed * 5 // 4)
        outcomes = set()
        for _ in range(40):
            try:
                outcomes.add(read(flaky) == mails)
            except MailError as error:
                outcomes.add(error.kind)
    assert outcomes == {True, "connection"}
