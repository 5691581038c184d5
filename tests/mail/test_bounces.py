import pytest

from robot.mail.parsing import Bounce, parse_message
from tests.mail.samples import LOG, base64_part, file_part, mail, multipart, part, text_part

DAEMON = ("From: mailer-daemon@example.org", "Auto-Submitted: auto-replied", "Message-ID: <bounce@example.org>")
RETURNED = mail(
    multipart("mixed", text_part("Your report"), file_part("ubn.txt"), boundary="returned"),
    "From: contest@example.org",
    "Message-Id:\r\n <ubn@example.org>",
)


def report(action="failed", returned=None):
    status = (
        "Reporting-MTA: dns; mx.example.org\r\n\r\n"
        "Final-Recipient: rfc822; fine@example.org\r\nAction: delivered\r\n\r\n"
        f"Final-Recipient: rfc822;Gone@example.org\r\nAction: {action}\r\nStatus: 5.1.1\r\n"
        "Diagnostic-Code: smtp; 550 5.1.1 No such\r\n  user\r\n"
    )
    parts = text_part("Письмо не доставлено"), part("Content-Type: message/delivery-status", body=status)
    returned = returned or part("Content-Type: message/rfc822", body=RETURNED)
    return mail(multipart("report; report-type=delivery-status", *parts, returned), *DAEMON)


@pytest.mark.parametrize(
    "returned",
    [None, base64_part("Content-Type: text/rfc822-headers", data=RETURNED.partition(b"\r\n\r\n")[0])],
    ids=["whole mail", "header only"],
)
def test_delivery_report(returned):
    message = parse_message(report(returned=returned))
    assert message.bounce == Bounce(("gone@example.org",), ("<ubn@example.org>",), "550 5.1.1 No such user", True)
    assert (message.automatic, message.attachments, message.own_text) == (True, [], "")


def test_delay_is_not_permanent():
    assert parse_message(report("delayed")).bounce.permanent is False


def test_notice_of_success_is_no_bounce():
    message = parse_message(report("relayed"))
    assert (message.bounce, message.automatic, message.attachments) == (None, True, [])


@pytest.mark.parametrize("fields", [["X-Failed-Recipients: gone@example.org"], []])
def test_plain_text_bounce(fields):
    notice = (
        "Ваше письмо не доставлено.\r\n\r\n  gone@example.org\r\n    host mx.example.org [192.0.2.1]:\r\n"
        "    550 Message was not accepted --\r\n    invalid mailbox\r\n\r\n"
        "------ This is a copy of the message, including all the headers. ------\r\n\r\n"
    )
    message = parse_message(mail(text_part(notice.encode() + RETURNED), *DAEMON, *fields))
    reason = "550 Message was not accepted -- invalid mailbox"
    assert message.bounce == Bounce(("gone@example.org",), ("<ubn@example.org>",), reason, True)
    assert (message.automatic, message.attachments) == (True, [])


def test_plain_text_warning():
    notice = "A message to slow@example.org has not yet been delivered."
    bounce = parse_message(mail(text_part(notice), *DAEMON, "In-Reply-To: <ubn@example.org>")).bounce
    assert bounce == Bounce(("slow@example.org",), ("<ubn@example.org>",), notice, False)


def test_read_receipt():
    receipt = part("Content-Type: message/disposition-notification", body="Disposition: manual-action; displayed")
    message = parse_message(mail(multipart("report; report-type=disposition-notification", text_part("Read"), receipt)))
    assert (message.automatic, message.bounce, message.attachments) == (True, None, [])


def test_entrant_forwards_the_bounce_of_a_misaddressed_log():
    forwarded = part("Content-Type: message/rfc822", body=report())
    message = parse_message(mail(multipart("mixed", text_part("second try"), forwarded, boundary="outer")))
    assert (message.automatic, message.bounce) == (False, None)
    assert [each.data for each in message.attachments] == [LOG]
