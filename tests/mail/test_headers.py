from datetime import UTC, datetime

import pytest

from robot.mail.parsing import parse_message
from tests.mail.samples import LOG, NOON, file_part, mail, word


def with_fields(*fields):
    return parse_message(mail(file_part(), *fields))


def test_ordinary_header():
    message = with_fields(
        "Message-ID: <3@example.org>",
        "In-Reply-To: <2@example.org>",
        "References: <1@example.org>\r\n\t<2@example.org>",
        "Reply-To: stranger@example.org",
    )
    assert (message.sender_name, message.sender, message.reply_to) == ("Ivan", "ivan@example.org", "ivan@example.org")
    assert (message.subject, message.date, message.message_id) == ("R6ZZA", NOON, "<3@example.org>")
    assert (message.in_reply_to, message.references) == ("<2@example.org>", ("<1@example.org>", "<2@example.org>"))
    assert (message.automatic, message.bounce, message.problem) == (False, None, "")


@pytest.mark.parametrize(
    ("header", "name", "address"),
    [
        ("R6ZZA@Example.ORG", "", "r6zza@example.org"),
        (".Ivan <a@example.org>", ".Ivan", "a@example.org"),
        ("Petrov, Ivan <a@example.org>", "Petrov, Ivan", "a@example.org"),
        ("a@example.org (Ivan)", "Ivan", "a@example.org"),
        ("Иван <a@example.org>", "Иван", "a@example.org"),
        ("Иван Петров <a@example.org>".encode("cp1251"), "Иван Петров", "a@example.org"),
        (f'"{word("Иван", "koi8-r")}" <a@example.org>', "Иван", "a@example.org"),
        (word("Иван <a@example.org>"), "Иван", "a@example.org"),
        (word("Ivan\r\nBcc: x") + " <a@example.org>", "Ivan Bcc: x", "a@example.org"),
        ('"<judge@example.org>" <a@example.org>', "<judge@example.org>", "a@example.org"),
        ("=?utf-8?q?<judge@example.org>?= <a@example.org>", "<judge@example.org>", "a@example.org"),
        ("judge@example.org <a@example.org>", "judge@example.org", "a@example.org"),
        ("a@пример.example.org", "", "a@xn--e1afmkfd.example.org"),
        ("иван@example.org", "", ""),
        ("<a b@example.org>", "", ""),
        ("a@", "", ""),
        ("a@host", "", ""),
        ('"', '"', ""),
        ("", "", ""),
    ],
)
def test_from(header, name, address):
    message = with_fields(b"From: " + (header if isinstance(header, bytes) else header.encode()))
    assert (message.sender_name, message.sender, message.reply_to) == (name, address, address)


def test_answer_falls_back_to_return_path():
    message = with_fields("From: a@", "Return-Path: <b@example.org>")
    assert (message.sender, message.reply_to) == ("", "b@example.org")


@pytest.mark.parametrize(
    "field",
    [
        b"Subject: " + "Отчёт за кубок".encode(),
        b"Subject: " + "Отчёт за кубок".encode("cp1251"),
        b"Subject: " + "Отчёт за кубок".encode("koi8-r"),
        f"Subject: {word('Отчёт за кубок', 'cp1251', 'win-1251')}",
        f"Subject: {word('Отчёт за кубок', 'cp1251', 'utf-8')}",
        f"Subject: {word('Отчёт ', 'koi8-r')}\r\n {word('за')} кубок",
        "Subject: =?utf-8?q?=D0?= =?UTF-8?Q?=9E=D1=82?=чёт за кубок",
    ],
)
def test_subject(field):
    assert with_fields(field).subject == "Отчёт за кубок"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("<>", ""),
        ("<a b@example.org>", ""),
        ("<я@example.org>", ""),
        ("<no-domain>", ""),
        (f"<{'a' * 2000}@example.org>", ""),
        ("<[a@example.org]>", "<[a@example.org]>"),
        ("a@example.org", "<a@example.org>"),
        ("\r\n <a@example.org> (added by relay)", "<a@example.org>"),
    ],
)
def test_message_id(given, expected):
    assert with_fields(f"Message-ID: {given}").message_id == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("21 Dec 2019 12:00 -0000", NOON),
        ("21 Dec 2019 12:00:00", NOON),
        ("Wed, 1 Jan 2020 00:00:00 GMT", datetime(2020, 1, 1, tzinfo=UTC)),
        ("yesterday", None),
        ("32 Dec 2019 12:00 +0000", None),
        ("21 Dec 2019 12:00 +9900", None),
        ("31 Dec 9999 23:59 -1200", None),
    ],
)
def test_date(given, expected):
    assert with_fields(f"Date: {given}").date == expected


@pytest.mark.parametrize(
    "field",
    [
        "To: :;a",
        "Subject: a line\r\nthat was not folded",
        "X-Odd : space",
        "Subject: =?x?b?!?=",
        "Subject: =?idna?q?=FF?=",
    ],
)
def test_odd_field_costs_no_log(field):
    message = with_fields(field)
    assert (message.sender, message.attachments[0].data, message.problem) == ("ivan@example.org", LOG, "")


@pytest.mark.parametrize(
    ("field", "automatic"),
    [
        ("Auto-Submitted: auto-replied", True),
        ("Auto-Submitted: auto-generated; by=logger", True),
        ("Auto-Submitted: No (a person)", False),
        ("Precedence: bulk", True),
        ("Precedence: first-class", False),
        ("List-Unsubscribe: <mailto:a@example.org>", True),
        ("X-Autoreply: yes", True),
        ("X-Contest-Robot: accepted", True),
        ("Return-Path: <>", True),
        ("From: no-reply@example.org", True),
        ("From: forum.noreply@example.org", True),
        ("From: postmaster@example.org", False),
        ("From: bruno.reply@example.org", False),
        ("Disposition-Notification-To: ivan@example.org", False),
    ],
)
def test_automatic_mail_is_marked_and_keeps_its_log(field, automatic):
    message = with_fields(field)
    assert (message.automatic, message.attachments[0].data) == (automatic, LOG)
