"""Reads the receiving provider's verdict on a sender (RFC 8601)."""

import re

from robot.mail.addresses import is_within
from robot.mail.message import Message
from robot.mail.servers.account import Account
from robot.mail.servers.providers import provider_of

_TOKEN = re.compile(r'\\.|[()"]|[^\\()"]+', re.S)
_PAIR = re.compile(r"(?<![\w./-])([\w.-]{1,40})(?:/\d)? ?= ?([^\s;]*)")


def is_forged(message: Message, account: Account) -> bool:
    """Whether the mailbox's own provider says that the From domain did not send this. Silence proves nothing.

    Anyone can pose as a list and name any author, so only the word of the account's own groups is taken.
    """
    if message.named_by and message.named_by not in account.groups:
        return True
    author, *clauses = _without_remarks(message.authentication_results.lower()).split(";")
    domain = (message.named_by or message.sender).rpartition("@")[2]
    if not domain or not any(is_within(next(iter(author.split()), ""), own) for own in _own_ids(account)):
        return False
    results = [(pairs[0][0], pairs[0][1], dict(pairs)) for clause in clauses if (pairs := _PAIR.findall(clause))]
    dmarc = [
        verdict
        for method, verdict, details in results
        if method == "dmarc" and verdict != "none" and _aligned(details.get("header.from") or domain, domain)
    ]
    if dmarc:
        return "fail" in dmarc
    spf_failed = any(method == "spf" and verdict in ("fail", "hardfail") for method, verdict, _ in results)
    return spf_failed and not any(
        method == "dkim" and verdict == "pass" and _aligned(details.get("header.d") or details.get("header.i"), domain)
        for method, verdict, details in results
    )


def _own_ids(account: Account) -> tuple[str, ...]:
    if provider := provider_of(account.address, account.imap.host):
        return provider.authentication_ids
    return account.imap.host.lower(), account.address.rpartition("@")[2].lower()


def _aligned(identity: str | None, domain: str) -> bool:
    other = (identity or "").rpartition("@")[2]  # mail.ru gives a whole address for a domain
    return "." in other and (is_within(other, domain) or is_within(domain, other))


def _without_remarks(header: str) -> str:
    """Drop comments and disarm quoted strings: both repeat the sender's words, which could pose as a result."""
    kept, depth, quoted = [], 0, False
    for token in _TOKEN.findall(header):
        if token == '"' and not depth:
            quoted = not quoted
        elif quoted:
            kept.append(re.sub(r"[;=\s]", "_", token))
        elif token in ("(", ")"):
            depth = depth + 1 if token == "(" else max(0, depth - 1)
            kept.append(" ")
        elif not depth:
            kept.append(token)
    return "".join(kept)
