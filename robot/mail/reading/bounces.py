"""Reads reports of failed delivery: multipart/report (RFC 3464), and the plain text that mail.ru and others send."""

import re
from collections.abc import Iterable
from itertools import islice

from robot.mail.addresses import message_ids, safe_address
from robot.mail.message import Bounce
from robot.mail.reading.charsets import one_line, to_text
from robot.mail.reading.html_text import html_to_text
from robot.mail.reading.mime import Part
from robot.mail.reading.refusals import tells_of_sending_limit

_MAX_SCANNED_BYTES = 128 * 1024  # of each part; a returned mail's header comes early
_MAX_SCANNED_PARTS = 10
_MAX_FOUND = 50
_MAX_REASON = 300
_STATUS_TYPES = ("message/delivery-status", "message/global-delivery-status")
_FOLD = re.compile(r"\r?\n[ \t]+")
_RETURNED_ID = re.compile(r"^[> \t]{0,10}(?:x-)?(?:original-)?message-id:\s{0,20}(<[^<>\s]{1,900}>)", re.I | re.M)
_ADDRESS = re.compile(r"(?<![^\s<(\"';,:])[^\s<>()\"';,:@]{1,64}@[\w.-]{1,200}")
_RETURNED_MAIL = re.compile(
    r"^(?:-{2,20} ?(?:this is a copy|below this line|original message)|received:|return-path:|message-id:)", re.I | re.M
)
_SMTP_REPLY = re.compile(r"(?<![\w.-])(?:[45]\d\d[ -](?=\S)|[45]\.\d{1,3}\.\d{1,3}(?![\d.])).*(?:\n[ \t]+\S.*){0,3}")
_DELAYED = re.compile(r"has not yet been delivered|\bdelayed\b|will (?:be retried|retry|continue)|warning only", re.I)
_FAILURE_SUBJECT = re.compile(r"undeliver|delivery|failure|returned mail|не ?доставлен", re.I)


def is_report(root: Part, sender: str) -> bool:
    """Whether a mail system wrote this about another mail, which makes anything attached a returned copy."""
    headers = root.headers
    local = sender.partition("@")[0]
    from_system = local == "postmaster" or headers.raw("return-path") == b"<>"
    return (
        root.content_type == "multipart/report"
        or "x-failed-recipients" in headers
        or local == "mailer-daemon"
        or (not sender and b"mailer-daemon" in headers.raw("from").lower())
        or (from_system and any(child.content_type in _STATUS_TYPES for child in root.children))
        or (from_system and "in-reply-to" not in headers and bool(_FAILURE_SUBJECT.search(headers.text("subject"))))
    )


def read_bounce(root: Part) -> Bounce | None:
    """The failure that a report tells of; None for a read receipt or a notice of success."""
    if root.content_type == "multipart/report" and "delivery" not in (
        root.parameters.word("report-type") or "delivery"
    ):
        return None
    parts = [(part.content_type, _scanned_text(part)) for part in islice(root.leaves(), _MAX_SCANNED_PARTS)]
    notice = _RETURNED_MAIL.split(parts[0][1], maxsplit=1)[0]
    status = _FOLD.sub(" ", "\n".join(text for content_type, text in parts if content_type in _STATUS_TYPES))
    verdicts = [fields for block in status.split("\n\n") if "action" in (fields := _fields(block))]
    failed = [fields for fields in verdicts if fields["action"].lower().startswith("fail")]
    troubled = failed or [fields for fields in verdicts if fields["action"].lower().startswith("delay")]
    if verdicts and not troubled:
        return None
    named = " ".join(f"{each.get('original-recipient', '')} {each.get('final-recipient', '')}" for each in troubled)
    recipients = _addresses(named) or _addresses(root.headers.text("x-failed-recipients")) or _addresses(notice)
    returned = [found[1] for _, text in parts for found in islice(_RETURNED_ID.finditer(text), _MAX_FOUND)]
    return Bounce(
        recipients=recipients,
        message_ids=_distinct(message_ids(" ".join([*returned, root.headers.text("in-reply-to")]))),
        reason=_reason(troubled[0] if troubled else {}, notice),
        permanent=bool(failed) if verdicts else not _DELAYED.search(notice),
    )


def _scanned_text(part: Part) -> str:
    text = to_text(part.content()[:_MAX_SCANNED_BYTES], part.parameters.word("charset")).replace("\r\n", "\n")
    return html_to_text(text) if part.content_type == "text/html" else text


def _fields(block: str) -> dict[str, str]:
    pairs = (line.partition(":") for line in block.split("\n"))
    return {name.strip().lower(): value.strip() for name, _, value in pairs}


def _addresses(text: str) -> tuple[str, ...]:
    return _distinct(safe_address(found[0]).lower() for found in islice(_ADDRESS.finditer(text), _MAX_FOUND))


def _distinct(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, values)))[:_MAX_FOUND]


def _reason(verdict: dict[str, str], notice: str) -> str:
    reply = _SMTP_REPLY.search(notice)
    diagnostic = verdict.get("diagnostic-code", "").split(";", 1)[-1]
    reason = diagnostic or (reply[0] if reply else f"{verdict.get('status', '')} {notice}")
    if not tells_of_sending_limit(reason[:_MAX_REASON]):
        # A provider may name its own limit only in the words for people.
        reason = next(filter(tells_of_sending_limit, notice.split("\n\n")), reason)
    return one_line(" ".join(reason.split()))[:_MAX_REASON]
