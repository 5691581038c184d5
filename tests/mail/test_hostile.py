import random
import subprocess
import sys
from pathlib import Path

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.mail import limits, parsing
from robot.mail.addresses import safe_address
from robot.mail.parsing import fingerprint, parse_message
from robot.mail.saved import is_saved_mail
from tests.mail.samples import LOG, file_part, mail, multipart, part, text_part, word

MB = 1024 * 1024
RICH = mail(
    multipart(
        "mixed",
        multipart("alternative", text_part("Привет\r\n> a"), text_part("<p>&#1055;<br></p>", "html"), boundary="c"),
        part("Content-Type: message/rfc822", body=mail(file_part(word("Отчёт.log")))),
        text_part("begin 644 a\r\n#86)C\r\n`\r\nend"),
    ),
    "Message-ID: <1@example.org>",
)
PIECES = [
    *(b"\r\n", b"\r\n\r\n", b"\r", b"\0", b"\xff", b'"', b"<", b">", b"@", b";", b"=", b"--b\r\n", b"*0*=utf-7''+2AA-"),
    *(b"=?utf-16?b?2A?=", b"=?utf-7?q?+2AA-?=", b"From: mailer-daemon@example.org\r\n", b"; format=flowed"),
    *(b"Content-Type: multipart/report\r\n", b"Content-Transfer-Encoding: base64\r\n", b"&#xD800;", b"\x89PNG"),
]


@st.composite
def damaged_mails(draw):
    raw = RICH
    for _ in range(draw(st.integers(1, 6))):
        at = draw(st.integers(0, len(raw)))
        raw = raw[:at] + draw(st.sampled_from(PIECES) | st.binary(max_size=4)) + raw[at + draw(st.integers(0, 30)) :]
    return raw


@settings(max_examples=400)
@given(st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join) | damaged_mails())
def test_no_bytes_crash_the_reader(raw):
    message = parse_message(raw)
    assert message.problem == ""
    assert msgspec.json.encode(message)  # refuses lone surrogates, as a database would
    assert message.reply_to == safe_address(message.reply_to)
    assert len(fingerprint(raw)) == 64
    assert is_saved_mail(raw) in (True, False)


def test_a_fault_in_the_reader_still_gives_the_sender(monkeypatch):
    monkeypatch.setattr(parsing, "read_contents", lambda *_: 1 / 0)
    message = parse_message(RICH)
    assert (message.problem, message.reply_to) == ("unreadable", "ivan@example.org")


def nested(depth):
    opening = "".join(f"Content-Type: multipart/mixed; boundary={n}x\r\n\r\n--{n}x\r\n" for n in range(depth))
    return opening.encode() + text_part("deep")


def named(name):
    return part(b"Content-Type: a/b; " + name, body="x")


def noise(size, seed):
    return bytes(random.Random(seed).choices([32] * 20 + [*range(128, 256)], k=size))


HOSTILE = {
    "nesting": (lambda: nested(20_000), "too-deep"),
    "forwards": (lambda: b"Content-Type: message/rfc822\r\n\r\n" * 50_000, "too-deep"),
    "parts": (lambda: multipart("mixed", *[b"\r\nx"] * 200_000, boundary="c"), "too-many-parts"),
    "near-delimiters": (lambda: multipart("mixed", b"\r\n--cx" * MB, boundary="c"), "too-many-parts"),
    "uuencoded files": (lambda: text_part("begin 644 a\n`\nend\n" * 100_000), "too-many-parts"),
    "fields": (lambda: b"A: b\r\n" * MB + text_part("x"), "huge-header"),
    "one field": (lambda: part("Content-Type: text/plain" + '; a="' * MB), "huge-header"),
    "lines": (lambda: text_part("a:\n" * MB), "huge-text"),
    "one line": (lambda: text_part("a" * 5 * MB), "huge-text"),
    "tags": (lambda: text_part("<blockquote>a" * MB, "html"), "huge-text"),
    "open tags": (lambda: text_part("<a " * (MB // 2), "html"), ""),
    "open comments": (lambda: text_part("<!--" * (MB // 4), "html"), ""),
    "entity": (lambda: text_part("&#" + "9" * MB, "html"), ""),
    "separators": (lambda: text_part(("-" * 300 + "@:\n") * 5000), ""),
    "padding": (lambda: part("Content-Type: a/b", "Content-Transfer-Encoding: base64", body="A=" * MB), ""),
    "encoded words": (lambda: multipart("mixed", *[named(b"name=" + b"=?a?q?=FF?=." * 300)] * 900, boundary="c"), ""),
    "undeclared names": (
        lambda: multipart("mixed", *[named(b"name=" + noise(3000, n)) for n in range(900)], boundary="c"),
        "",
    ),
    "undeclared text": (lambda: part(body=noise(MB, 0)), ""),
    "name pieces": (lambda: multipart("mixed", *[named(b"name*1*=%41;" * 2000)] * 200, boundary="c"), ""),
}

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (600 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from robot.mail.parsing import fingerprint, parse_message
raw = sys.stdin.buffer.read()
fingerprint(raw)
message = parse_message(raw)
sys.stdout.buffer.write(message.problem.encode() + b"|" + message.attachments[0].data)
"""


@pytest.mark.parametrize(("build", "problem"), HOSTILE.values(), ids=HOSTILE)
def test_hostile_part_under_a_cap_on_memory_and_time_costs_no_log(build, problem):
    raw = mail(multipart("mixed", file_part(), build()))
    root = Path(__file__).parents[2]
    result = subprocess.run([sys.executable, "-c", CAPPED], input=raw, capture_output=True, cwd=root, check=False)
    assert (result.stdout, result.stderr) == (problem.encode() + b"|" + LOG, b"")


def test_limits_themselves_are_allowed():
    assert parse_message(mail(nested(limits.MAX_DEPTH))).text == "deep"
    message = parse_message(mail(multipart("mixed", *[file_part()] * (limits.MAX_PARTS - 1))))
    assert (len(message.attachments), message.problem) == (limits.MAX_PARTS - 1, "")


def test_sender_and_log_are_found_below_a_flood_of_fields():
    message = parse_message(b"Received: x\r\n" * 5000 + mail(file_part()))
    assert (message.problem, message.sender, message.attachments[0].data) == ("huge-header", "ivan@example.org", LOG)
