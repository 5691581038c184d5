import mailbox
from datetime import timedelta

import pytest

from robot.errors import RefusedError
from robot.mail.parsing import fingerprint
from robot.mail.saved import is_saved_mail, read_saved_mail
from tests.mail.samples import LOG, NOON, mail, numbered, text_part

RECEIVED = (
    "Received: from a.example.org (a; b)\r\n\tby mx.example.org; Sat, 21 Dec 2019 15:00:00 +0300 (MSK)",
    "Received: by a.example.org; Fri, 20 Dec 2019 01:00:00 +0000",
)
RAW = mail(text_part("Hello\r\n\r\nFrom Krasnodar\r\n"), *RECEIVED, "Message-ID: <1@example.org>")


@pytest.mark.parametrize(
    "copy",
    [
        RAW.replace(b"\r\n", b"\n"),
        RAW + b"\r\n\r\n",
        b"Status: RO\r\nX-UID: 7\r\nX-Keywords: Junk\r\nX-Mozilla-Status: 0001\r\nX-Spam: yes\r\n" + RAW,
        b"From - Sat Dec 21 12:00:00 2019\r\n" + RAW.replace(b"\nFrom K", b"\n>From K"),
        RAW.replace(b"Subject: ", b"Subject:\r\n "),
    ],
)
def test_copy_has_the_same_fingerprint(copy):
    assert fingerprint(copy) == fingerprint(RAW)


@pytest.mark.parametrize(
    ("old", "new"), [(b"Hello", b"Hallo"), (b"<1@", b"<2@"), (b"ivan@", b"petr@"), (b"R6ZZA", b"R6")]
)
def test_other_mail_has_another_fingerprint(old, new):
    assert fingerprint(RAW.replace(old, new)) != fingerprint(RAW)


def test_without_a_message_id_the_delivery_tells_mails_apart():
    assert fingerprint(mail(b"\r\n73", RECEIVED[0])) != fingerprint(mail(b"\r\n73", RECEIVED[1]))


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (RAW, True),
        (mail(b"\r\n" + LOG), True),
        (b"\xef\xbb\xbf" + RAW, True),
        (b"From ivan@example.org Sat Dec 21 12:00:00 2019\n" + RAW, True),
        (LOG, False),
        (b"FROM: r6zza@example.org\r\nDATE: 21 Dec 2019 12:00\r\n" + LOG, False),
        (b"From: r6zza@example.org\r\nSubject: my log\r\n\r\n" + LOG, False),
        (b"From Krasnodar with 73\r\n" + LOG, False),
        (b"PK\x03\x04", False),
        (b"", False),
    ],
)
def test_is_saved_mail(data, expected):
    assert is_saved_mail(data) is expected


@pytest.mark.parametrize(("raw", "received"), [(RAW, NOON), (numbered(1), None)])
def test_eml_never_takes_the_senders_own_date(tmp_path, raw, received):
    (tmp_path / "a.eml").write_bytes(raw)
    assert list(read_saved_mail(tmp_path / "a.eml")) == [(raw, received)]


def test_mbox(tmp_path):
    mails = [raw.replace(b"\r\n", b"\n") for raw in (RAW, numbered(2))]
    box = mailbox.mbox(tmp_path / "box")
    for raw in mails:
        box.add(b"From ivan@example.org Sun Dec 22 12:00:00 2019\n" + raw)
    box.close()
    assert list(read_saved_mail(tmp_path / "box")) == [(mails[0], NOON), (mails[1], NOON + timedelta(days=1))]


@pytest.mark.parametrize(
    ("line", "received"),
    [
        (b"From 1@xxx Sat Dec 21 15:00:00 +0300 2019", NOON),
        (b"From - Sat Dec 21 12:00:00 2019", NOON),
        (b"From ", None),
    ],
)
def test_mbox_that_does_not_escape(tmp_path, line, received):
    raw = mail(text_part("\r\nFrom Krasnodar\r\nCALLSIGN: R6ZZA\r\n"))
    (tmp_path / "box").write_bytes((line + b"\r\n" + raw + b"\r\n") * 2)
    assert list(read_saved_mail(tmp_path / "box")) == [(raw, received)] * 2


def test_missing_file(tmp_path):
    with pytest.raises(RefusedError, match="absent"):
        list(read_saved_mail(tmp_path / "absent"))
