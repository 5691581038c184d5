import email
import email.policy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.mail.composing import compose, new_message_id
from robot.mail.parsing import parse_message
from robot.mail.reading.charsets import one_line, without_surrogates
from tests.mail.samples import LOG, NOON

HOSTILE = st.lists(
    st.text(st.characters(), max_size=5)
    | st.sampled_from(
        ["\r\nBcc: x@example.org", "\n\n", "=?utf-8?q?a=0A?=", "\udcff", '"', "\0", "<a@b.c>", "Я", "; ("]
    ),
    max_size=4,
).map("".join)


def composed(**changes):
    usual = {
        "sender": "contest@example.org",
        "sender_name": "Робот судейской коллегии",
        "recipient": "ivan@example.org",
        "subject": "Принят",
        "text": "Отчёт принят.\n73",
        "message_id": "<1@example.org>",
        "date": NOON,
        "auto": "auto-replied",
    }
    return compose(**usual | changes)


def by_stdlib(raw):
    return email.message_from_bytes(raw, policy=email.policy.default)


def test_another_reader_understands_everything():
    subject, name = "Отчёт R6ZZA принят: " * 5 + "73", "Отчёт о проверке R6ZZA за 2019 год.txt"
    files = [(name, "Итог".encode()), ("R6ZZA.CBR", LOG), ("a.pdf", b"%PDF\xff"), ("old.txt", b"\xff"), ("x", b"")]
    raw = composed(subject=subject, html="<p>Принят</p>", attachments=files, headers={"X-Contest-Robot": "accepted"})
    message = by_stdlib(raw)
    assert (message["Subject"], message["Date"].datetime, message["X-Contest-Robot"]) == (subject, NOON, "accepted")
    assert (message["To"], message["From"].addresses[0].addr_spec) == ("ivan@example.org", "contest@example.org")
    assert message["From"].addresses[0].display_name.split() == ["Робот", "судейской", "коллегии"]
    assert message.get_body(["plain"]).get_content().splitlines() == ["Отчёт принят.", "73"]
    assert message.get_body(["html"]).get_content() == "<p>Принят</p>"
    attachments = list(message.iter_attachments())
    assert [(each.get_filename(), each.get_payload(decode=True)) for each in attachments] == files
    assert [(each.get_content_type(), each.get_content_charset()) for each in attachments] == [
        *[("text/plain", "utf-8")] * 2,
        ("application/pdf", None),
        *[("application/octet-stream", None)] * 2,
    ]
    assert not any(part.defects for part in message.walk())


def test_long_message_id_is_threaded_verbatim():
    parent = f"<{'a' * 95}@example.org>"
    raw = composed(in_reply_to=parent, references=["<0@example.org>", "rubbish\r\n", parent])
    assert f"\r\nIn-Reply-To: {parent}\r\nReferences: <0@example.org>\r\n {parent}\r\n".encode() in raw


def test_long_thread_keeps_its_first_and_latest():
    thread = [f"<{number}@example.org>" for number in range(100)]
    references = parse_message(composed(in_reply_to=thread[-1], references=thread[:-1])).references
    assert references == (thread[0], *thread[-19:])


@pytest.mark.parametrize(("auto", "header"), [("auto-replied",) * 2, ("auto-generated",) * 2, ("no", None)])
def test_auto_submitted(auto, header):
    message = by_stdlib(composed(auto=auto))
    assert (message["Auto-Submitted"], message["In-Reply-To"], message["References"]) == (header, None, None)


def test_new_message_ids_differ_and_are_valid():
    first = new_message_id("contest@пример.example.org")
    assert first != new_message_id("contest@пример.example.org")
    assert parse_message(composed(message_id=first)).message_id == first


@pytest.mark.parametrize(
    "changes",
    [
        {"recipient": "a@example.org\r\nBcc: b@example.org"},
        {"sender": "nobody"},
        {"message_id": "<1@example.org>\r\nBcc: b"},
        {"headers": {"X\r\nBcc": "b"}},
        {"headers": {"to": "b@example.org"}},
    ],
)
def test_unusable_argument(changes):
    with pytest.raises(ValueError, match=r"not a|cannot add"):
        composed(**changes)


@pytest.mark.parametrize("letter", ["a", "я", "📻"])
def test_no_line_is_too_long_for_smtp(letter):
    long = letter * 5000
    raw = composed(subject=long, sender_name=long, text=long, attachments=[(long, b"")], headers={"X-Note": long})
    assert max(map(len, raw.split(b"\r\n"))) <= 998


@given(HOSTILE, st.binary(max_size=100))
def test_hostile_text_stays_text(text, data):
    raw = composed(
        subject=text,
        sender_name=text,
        text=f"[{text}]",
        html=text,
        attachments=[(f"a{text}.bin", data)],
        headers={"X-Note": text},
        in_reply_to=text,
    )
    assert raw.isascii()
    other = by_stdlib(raw)
    assert set(other) - {"In-Reply-To", "References"} == {*by_stdlib(composed(html="73")), "X-Note"}
    assert other["Subject"] == other["X-Note"] == one_line(text)
    message = parse_message(raw)
    assert (message.sender, message.subject, message.sender_name) == ("contest@example.org", *[one_line(text)] * 2)
    assert message.text == without_surrogates(f"[{text}]").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    name = one_line(f"a{text}.bin").replace("/", "_").replace("\\", "_")
    assert [(each.name, each.data) for each in message.attachments] == [(name, data)]
