import base64
import binascii
import io
import random
from urllib.parse import quote

import pytest
from PIL import Image

from robot.mail.parsing import Attachment, parse_message
from tests.mail.samples import LOG, as_bytes, base64_part, file_part, mail, multipart, part, text_part, word

NAME = "Отчёт R6ZZA.log"
WORD = word(NAME)
ONE_LOG = [("R6ZZA.cbr", LOG)]


def files(content, *fields):
    return [(each.name, each.data) for each in parse_message(mail(content, *fields)).attachments]


@pytest.mark.parametrize(
    ("parameter", "name"),
    [
        (f'filename="{WORD}"', NAME),
        (f"filename={WORD}", NAME),
        (f'filename="{word("Отчёт ")}\r\n {word("R6ZZA.log")}"', NAME),
        (f'filename="{word(NAME, "cp1251", "win-1251")}"', NAME),
        (f"filename*=utf-8''{quote(NAME)}", NAME),
        (f"filename=fallback.log; filename*=koi8-r'ru'{quote(NAME, encoding='koi8-r')}", NAME),
        (f"filename*1*={quote(NAME)[9:]}; filename*0*=utf-8''{quote(NAME)[:9]}", NAME),
        (f'filename*0="{WORD[:15]}"; filename*1="{WORD[15:]}"', NAME),
        (f'filename="{NAME}"', NAME),
        (f'filename="{NAME}"'.encode("cp1251"), NAME),
        (f'filename="{NAME}"'.encode("koi8-r"), NAME),
        (f'filename="{NAME}"'.encode("cp866"), NAME),
        ("FILENAME = my log.txt; size=5", "my log.txt"),
        (r'filename="a;\"b\".log"', 'a;"b".log'),
        ('filename="unclosed.log', "unclosed.log"),
        (r'filename="C:\logs\new.cbr"', "new.cbr"),
        ('filename="../../new.cbr"', "new.cbr"),
        ("filename*=utf-8''a%0D%0A%00b.log", "a b.log"),
        (f'filename="{"a" * 500}.cbr"', f"{'a' * 196}.cbr"),
        ('filename=".."', "attachment-1.txt"),
        ("filename*", "attachment-1.txt"),
    ],
)
def test_file_name(parameter, name):
    disposition = b"Content-Disposition: attachment; " + as_bytes(parameter)
    assert files(multipart("mixed", text_part("73"), base64_part(disposition))) == [(name, LOG)]


def test_whole_message_is_one_attachment():
    message = parse_message(mail(file_part()))
    assert (message.attachments, message.text) == ([Attachment("R6ZZA.cbr", LOG, "application/octet-stream")], "")


def test_named_text_is_an_attachment_even_inline():
    named = part("Content-Type: text/plain; name=R6ZZA.cbr", "Content-Disposition: inline", body=LOG)
    assert files(multipart("mixed", text_part("73"), named)) == ONE_LOG


def test_unnamed_parts_get_distinct_names():
    parts = [base64_part(f"Content-Type: application/{subtype}") for subtype in ("zip", "x-thing", "ms-tnef")]
    assert [name for name, _ in files(multipart("mixed", *parts))] == [
        "attachment-1.zip",
        "attachment-2.bin",
        "winmail.dat",
    ]


def test_empty_file_is_kept():
    assert files(file_part(data=b"")) == [("R6ZZA.cbr", b"")]


def test_attachment_inside_the_html_alternative():
    html = multipart("mixed", text_part("<p>73</p>", "html"), file_part(), boundary="b2")
    assert files(multipart("alternative", text_part("73"), html)) == ONE_LOG


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda raw: raw.replace(b"\r\n", b"\n"), id="LF"),
        pytest.param(lambda raw: raw.replace(b"\r\n", b"\r"), id="CR"),
        pytest.param(lambda raw: raw.replace(b"--b--\r\n", b""), id="no closing delimiter"),
        pytest.param(lambda raw: raw.replace(b'; boundary="b"', b""), id="no boundary"),
        pytest.param(lambda raw: raw.replace(b'boundary="b"', b'boundary="other"'), id="wrong boundary"),
        pytest.param(lambda raw: raw.replace(b'; boundary="b"', b" BOUNDARY=b"), id="no semicolon"),
        pytest.param(lambda raw: raw.replace(b"--b\r\n", b"--b \t\r\n"), id="padded delimiter"),
        pytest.param(lambda raw: raw.replace(b"charset=utf-8", b"name*"), id="parameter without value"),
        pytest.param(lambda raw: b"\xef\xbb\xbfFrom - Sat Dec 21 12:00:00 2019\r\n" + raw, id="saved"),
    ],
)
def test_damaged_structure(spoil):
    message = parse_message(spoil(mail(multipart("mixed", text_part("73"), file_part()))))
    assert (message.text, [(each.name, each.data) for each in message.attachments]) == ("73", ONE_LOG)


def uuencoded(data, **options):
    lines = [binascii.b2a_uu(data[at : at + 45], **options).rstrip() for at in range(0, len(data) + 45, 45)]
    return b"\r\n".join([b"begin 644 R6ZZA.cbr", *lines, b"end"])


@pytest.mark.parametrize(
    ("encoding", "body"),
    [
        ("base64", base64.b64encode(LOG).rstrip(b"=")),
        ("BASE64 ", b"\r\n".join(base64.b64encode(LOG[at : at + 50]) for at in range(0, len(LOG), 50))),
        ("base64", base64.b64encode(LOG[:-1]) + base64.b64encode(LOG[-1:])),
        ("base64", base64.b64encode(LOG) + b"=\r\n-- \r\nChecked for viruses."),
        ("quoted-printable", LOG.replace(b"QSO:", b"Q=\r\nSO=3A")),
        ("x-uuencode", uuencoded(LOG)),
        ("8bit", LOG),
    ],
)
def test_transfer_encoding(encoding, body):
    content = part("Content-Type: text/plain; name=R6ZZA.cbr", f"Content-Transfer-Encoding: {encoding}", body=body)
    assert files(multipart("mixed", content)) == ONE_LOG


@pytest.mark.parametrize("backtick", [True, False])
def test_uuencoded_files_in_the_body(backtick):
    binary = random.Random(1).randbytes(100) + bytes(50)
    blocks = uuencoded(LOG, backtick=backtick), uuencoded(binary, backtick=backtick)
    message = parse_message(mail(text_part(b"Hello\r\n%s\r\n%s\r\nbegin 599 is my report\r\n73" % blocks)))
    assert [each.data for each in message.attachments] == [LOG, binary]
    assert message.text == "Hello\nbegin 599 is my report\n73"


INNER = mail(multipart("mixed", text_part("my log"), file_part(), boundary="inner"), "From: first@example.org")


@pytest.mark.parametrize(
    "wrapped",
    [
        part("Content-Type: message/rfc822", body=INNER),
        base64_part("Content-Type: message/rfc822", data=INNER),
        file_part("Письмо.EML", INNER),
        part("Content-Type: message/rfc822", body=mail(file_part("again.eml", INNER))),
    ],
)
def test_forwarded_message(wrapped):
    message = parse_message(mail(multipart("mixed", text_part("for a friend"), wrapped)))
    assert [(each.name, each.data) for each in message.attachments] == ONE_LOG
    assert (message.sender, message.own_text) == ("ivan@example.org", "for a friend")
    assert message.text == "for a friend\n\nmy log"


def test_log_that_only_claims_to_be_a_message():
    assert files(file_part("R6ZZA.eml", LOG, "message/rfc822")) == [("R6ZZA.eml", LOG)]


def test_signatures_and_cards_are_dropped_and_winmail_is_untouched():
    tnef = b"\x78\x9f\x3e\x22\r\n\x00"
    parts = [
        file_part("smime.p7s", b"0", "application/pkcs7-signature"),
        file_part("OpenPGP_signature", b"0", "application/pgp-signature"),
        file_part("ivan.vcf", b"BEGIN:VCARD"),
        file_part("winmail.dat", tnef, "application/ms-tnef"),
    ]
    assert files(multipart("signed", *parts)) == [("winmail.dat", tnef)]


def picture(kind, width, height, *, noisy=False):
    pixels = random.Random(0).randbytes(width * height) if noisy else bytes(width * height)
    file = io.BytesIO()
    Image.frombytes("L", (width, height), pixels).save(file, kind)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "shown", "logo"),
    [
        pytest.param(picture("PNG", 300, 200, noisy=True), True, True, id="signature"),
        pytest.param(picture("GIF", 80, 30), False, True, id="small loose logo"),
        pytest.param(picture("JPEG", 600, 90), True, True, id="banner"),
        pytest.param(picture("PNG", 300, 200, noisy=True), False, False, id="attached picture"),
        pytest.param(picture("PNG", 480, 400, noisy=True), True, False, id="heavy inline photo"),
        pytest.param(picture("PNG", 1200, 1700), True, False, id="light inline scan"),
        pytest.param(picture("JPEG", 600, 800), True, False, id="light inline photo"),
        pytest.param(LOG, False, False, id="log labelled as a picture"),
    ],
)
def test_signature_pictures(data, shown, logo):
    html = text_part('<img src="cid:p@example.org">' if shown else "73", "html")
    image = base64_part("Content-Type: image/png", "Content-ID: <p@example.org>", data=data)
    [attachment] = parse_message(mail(multipart("related", html, image))).attachments
    assert (attachment.inline_image, attachment.data) == (logo, data)
