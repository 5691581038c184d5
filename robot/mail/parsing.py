"""From a mail's bytes to a Message."""

import logging

from msgspec.structs import replace

from robot.mail.addresses import message_ids, parse_mailbox
from robot.mail.authentication import is_forged
from robot.mail.dates import parse_date
from robot.mail.identity import fingerprint
from robot.mail.limits import MAX_REFERENCES
from robot.mail.message import Attachment, Bounce, Message
from robot.mail.reading.automatic import is_auto_reply, is_automatic
from robot.mail.reading.bounces import is_report, read_bounce
from robot.mail.reading.charsets import decode_words, one_line
from robot.mail.reading.contents import read_contents
from robot.mail.reading.headers import Headers
from robot.mail.reading.lists import hidden_author, list_address, relay_of
from robot.mail.reading.mime import Part, Splitter
from robot.mail.reading.quoting import forwarded_authors, own_text

__all__ = ["Attachment", "Bounce", "Message", "fingerprint", "is_forged", "parse_message"]

logger = logging.getLogger(__name__)


def parse_message(raw: bytes) -> Message:
    """Read whatever can be read of any bytes. `problem` says if something was left out."""
    message = Message()
    try:
        splitter = Splitter()
        root = splitter.split(raw)
        message = _from_headers(root.headers)
        return _with_contents(message, root, splitter)
    except Exception:  # one mail must not stop the others; what its header gave lets the sender be told
        logger.exception("A message could not be read")
        return replace(message, problem="unreadable")


def _from_headers(headers: Headers) -> Message:
    name, sender = parse_mailbox(headers.text("from"))
    relay, named_by = relay_of(headers), ""
    if relay and relay.is_list(sender):
        named_by = sender
        name, sender = hidden_author(headers, relay)
    # A list's Return-Path is its own.
    reply_to = sender or ("" if relay else parse_mailbox(headers.text("return-path"))[1])
    subject = one_line(decode_words(headers.text("subject")))
    auto_reply = is_auto_reply(headers, subject)
    return Message(
        sender=sender,
        sender_name=name,
        reply_to=reply_to,
        subject=subject,
        message_id=next(iter(message_ids(headers.text("message-id"))), ""),
        in_reply_to=next(iter(message_ids(decode_words(headers.text("in-reply-to")))), ""),
        references=tuple(message_ids(decode_words(headers.text("references")))[-MAX_REFERENCES:]),
        date=parse_date(headers.text("date")),
        automatic=auto_reply or is_automatic(headers, reply_to),
        auto_reply=auto_reply,
        from_robot="x-contest-robot" in headers,
        authentication_results=one_line(headers.text("authentication-results")),
        via_list=list_address(headers, relay) if relay else "",
        named_by=named_by,
    )


def _with_contents(message: Message, root: Part, splitter: Splitter) -> Message:
    contents = read_contents(root, splitter)
    text = "\n\n".join(filter(None, (contents.text, contents.forwarded_text)))
    if is_report(root, message.sender):
        return replace(message, text=text, automatic=True, bounce=read_bounce(root), problem=splitter.problem)
    return replace(
        message,
        text=text,
        own_text=own_text(contents.text),
        attachments=contents.attachments,
        cloud_links=contents.cloud_links,
        forwarded_from=(*contents.forwarded_from, *forwarded_authors(contents.text)),
        problem=splitter.problem,
    )
