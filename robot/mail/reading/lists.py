"""Mail that a group or mailing list has passed on, as when the contest's address is one."""

import re

from msgspec import Struct

from robot.mail.addresses import parse_mailbox, safe_address
from robot.mail.reading.headers import Headers

_MAILTO = re.compile(r"mailto:([^>?\s,]+)", re.I)
_LIST_ID = re.compile(r"<([^<>\s]+)>")
_LIST_ROBOT = re.compile(r"^owner-|[-+](?:bounces?|request|owners?|admin|help|(?:un)?subscribe|confirm)(?:\+.*)?$")
# Where a list keeps the author when DMARC makes it put its own address into From.
_AUTHOR_FIELDS = ("x-original-from", "x-original-sender", "x-mailfrom", "reply-to")


class Relay(Struct, frozen=True):
    addresses: frozenset[str]  # the list's own
    name: str  # its List-Id, which is mostly its address with a dot for the @

    def is_list(self, address: str) -> bool:
        return address in self.addresses or (bool(address) and address.replace("@", ".") == self.name)

    def is_person(self, address: str) -> bool:
        return bool(address) and not self.is_list(address) and not _LIST_ROBOT.search(address.partition("@")[0])


def relay_of(headers: Headers) -> Relay | None:
    """None for direct mail and for a newsletter, to which nobody can post."""
    posting = [safe_address(found).lower() for found in _MAILTO.findall(headers.text("list-post"))]
    is_newsletter = "list-post" in headers or headers.token("precedence") == "bulk"
    if not posting and ("list-id" not in headers or is_newsletter):
        return None
    name = _LIST_ID.search(headers.text("list-id"))
    addresses = {*posting, parse_mailbox(headers.text("x-beenthere"))[1]} - {""}
    return Relay(frozenset(addresses), (name[1] if name else headers.text("list-id")).strip().lower())


def hidden_author(headers: Headers, relay: Relay) -> tuple[str, str]:
    """The name and address of who wrote a mail whose From is the list; empty if the list does not say."""
    for field in _AUTHOR_FIELDS:
        name, address = parse_mailbox(headers.text(field))
        if relay.is_person(address):
            return name, address
    return "", ""


def list_address(headers: Headers, relay: Relay) -> str:
    recipient = parse_mailbox(headers.text("to"))[1]
    return recipient if relay.is_list(recipient) else min(relay.addresses, default=relay.name or "list")
