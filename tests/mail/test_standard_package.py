"""Why each hand-written piece stays: an input on which the standard `email` package goes wrong, and the right value.

docs/architecture.md lists them. If a new Python mends one, its test fails here, and the piece may be able to go.
"""

import base64
import email
import email.policy
import mailbox
import random
from contextlib import closing
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import EmailMessage
from email.parser import HeaderParser
from email.utils import formataddr, make_msgid, parseaddr, parsedate_to_datetime

import pytest

from robot.mail.composing import new_message_id
from robot.mail.parsing import parse_message
from robot.mail.saved import read_saved_mail
from tests.mail.samples import LOG, NOON, base64_part, file_part, mail, multipart, part, text_part
from tests.mail.test_attachments import ONE_LOG, files, uuencoded
from tests.mail.test_bounces import report
from tests.mail.test_composing import by_stdlib, composed
from tests.mail.test_hostile import nested

WITH_LOG = multipart("mixed", text_part("73"), file_part())


@pytest.fixture(params=["compat32", "default"])
def standard(request):
    """The standard parser, under each of its policies."""
    return lambda raw: email.message_from_bytes(raw, policy=getattr(email.policy, request.param))


def payloads(message):
    return [each.get_payload(decode=True) for each in message.walk()]


def encoded_log(encoding, body):
    return part("Content-Type: text/plain; name=R6ZZA.cbr", f"Content-Transfer-Encoding: {encoding}", body=body)


LOST_LOGS = {
    "unfolded line": b"X-Note: a line\r\nthat was not folded\r\n" + WITH_LOG,
    "space before a colon": b"X-Odd : space\r\n" + WITH_LOG,
    "wrong boundary": WITH_LOG.replace(b'boundary="b"', b'boundary="other"'),
    "forward in base64": base64_part("Content-Type: message/rfc822", data=mail(file_part())),
    "base64 padded on every line": encoded_log(
        "base64", b"\r\n".join(base64.b64encode(LOG[at : at + 50]) for at in range(0, len(LOG), 50))
    ),
    "uuencode without trailing blanks": encoded_log("x-uuencode", uuencoded(LOG)),
    "uuencode in the text": text_part(b"Hello\r\n" + uuencoded(LOG, backtick=True)),
}


@pytest.mark.parametrize("content", LOST_LOGS.values(), ids=LOST_LOGS)
def test_lost_log(standard, content):
    assert LOG not in payloads(standard(mail(content)))
    assert files(content) == ONE_LOG


def test_deep_nesting(standard):
    content = multipart("mixed", file_part(), nested(3000))
    with pytest.raises(RecursionError):
        standard(mail(content))
    assert files(content) == ONE_LOG


def test_type_without_a_semicolon(standard):
    raw = mail(part("Content-Type: text/plain charset=koi8-r", body="Привет".encode("koi8-r")))
    assert standard(raw).get_content_type() == "text/plain charset=koi8-r"
    assert parse_message(raw).text == "Привет"


@pytest.mark.parametrize(
    ("disposition", "name"),
    [
        ('attachment filename="a.log"', "a.log"),
        ("attachment; filename=fallback.log; filename*=utf-8''%D0%AF.log", "Я.log"),
    ],
)
def test_file_name(standard, disposition, name):
    content = base64_part(f"Content-Disposition: {disposition}")
    assert standard(mail(content)).get_filename() != name
    assert files(content) == [(name, LOG)]


def test_apostrophes_in_a_continued_name():
    content = base64_part("""Content-Disposition: attachment; filename*0="O'Neil's"; filename*1*=%2Elog""")
    assert email.message_from_bytes(content).get_filename() == "s.log"
    assert files(content) == [("O'Neil's.log", LOG)]


def test_encoded_word_that_was_cut_short():
    subject = "=?utf-8?b?0J7RgtGH0?="
    with pytest.raises(HeaderParseError):
        decode_header(subject)
    raw = mail(WITH_LOG, f"Subject: {subject}")
    assert (by_stdlib(raw)["Subject"], parse_message(raw).subject) == ("0J7RgtGH0", "Отч")


@pytest.mark.parametrize("label", ["win-1251", "utf-8"])
def test_charset_label(label):
    text = "Отчёт за кубок"
    raw = mail(part(f"Content-Type: text/plain; charset={label}", body=text.encode("cp1251")))
    with pytest.raises((LookupError, UnicodeDecodeError)):
        by_stdlib(raw).get_content(errors="strict")
    assert parse_message(raw).text == text


@pytest.mark.parametrize("name", ["Petrov, Ivan", "judge@example.org"])
def test_sender(name):
    header = f"{name} <a@example.org>"
    raw = mail(WITH_LOG, f"From: {header}")
    assert parseaddr(header)[1] != "a@example.org"
    assert by_stdlib(raw)["From"].addresses[0].addr_spec != "a@example.org"
    assert parse_message(raw).sender == "a@example.org"


def test_message_id_with_a_remark(standard):
    raw = mail(WITH_LOG, "Message-ID: <a@example.org> (added by relay)")
    assert standard(raw)["Message-ID"] == "<a@example.org> (added by relay)"
    assert parse_message(raw).message_id == "<a@example.org>"


def test_date_without_a_zone():
    date = "21 Dec 2019 12:00 -0000"
    assert parsedate_to_datetime(date).tzinfo is None
    assert parse_message(mail(WITH_LOG, f"Date: {date}")).date == NOON


def test_mbox_that_does_not_escape(tmp_path):
    raw = mail(text_part(b"\r\nFrom Krasnodar\r\n" + LOG))
    (tmp_path / "box").write_bytes(b"From - Sat Dec 21 12:00:00 2019\r\n" + raw)
    with closing(mailbox.mbox(tmp_path / "box")) as box:
        assert len(box) == 2
    assert list(read_saved_mail(tmp_path / "box")) == [(raw, NOON)]


def test_delivery_status_with_an_unfolded_line():
    verdict = "Diagnostic-Code: smtp; 550 No such\r\nuser here\r\nAction: failed"
    assert HeaderParser().parsestr(verdict)["Action"] is None
    raw = report("delayed").replace(b"Action: delayed", verdict.encode())
    bounce = parse_message(raw).bounce
    assert (bounce.recipients, bounce.permanent) == (("gone@example.org",), True)


def written_by_stdlib(name, value):
    message = EmailMessage(email.policy.SMTP)
    message[name] = value
    return message.as_bytes()


def test_writing_a_long_message_id():
    parent = f"<{'a' * 95}@example.org>"
    assert parent.encode() not in written_by_stdlib("In-Reply-To", parent)
    assert f"In-Reply-To: {parent}".encode() in composed(in_reply_to=parent)


def test_writing_text_that_looks_encoded():
    subject = "=?utf-8?q?a?="
    assert by_stdlib(written_by_stdlib("Subject", subject))["Subject"] == "a"
    assert by_stdlib(composed(subject=subject))["Subject"] == subject


def test_writing_a_long_display_name():
    name, longest_word = "Робот судейской коллегии соревнований", 75  # RFC 2047
    assert max(map(len, formataddr((name, "a@example.org")).split())) > longest_word
    header = composed(sender_name=name).partition(b"\r\n\r\n")[0]
    assert max(map(len, header.split())) <= longest_word


def test_writing_a_long_file_name():
    name, longest_line = "я" * 200, 998  # RFC 5321
    message = email.message.Message()
    message.add_header("Content-Disposition", "attachment", filename=name)
    assert max(map(len, message.as_bytes().splitlines())) > longest_line
    assert max(map(len, composed(attachments=[(name, LOG)]).splitlines())) <= longest_line


def test_new_message_id_cannot_be_foreseen():
    state = random.getstate()
    standard_id, own_id = make_msgid(domain="example.org"), new_message_id("a@example.org")
    random.setstate(state)
    assert f".{random.getrandbits(64)}@" in standard_id
    random.setstate(state)
    make_msgid(domain="example.org")
    assert new_message_id("a@example.org") != own_id
