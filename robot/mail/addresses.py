"""Mail addresses and Message-IDs: finding them in headers, and making sure that they are safe to write into one."""

import re

from robot.mail.reading.charsets import ENCODED_WORD, decode_words, one_line

_MAX_ADDRESS = 254
_MAX_HEADER = 2000
_LOCAL_PART = re.compile(r"[\w!#$%&'*+/=?^`{|}~.-]+", re.ASCII)
_DOMAIN = re.compile(r"[a-z0-9][a-z0-9-]{0,62}(?:\.[a-z0-9][a-z0-9-]{0,62})*")
_NOT_ADDRESS = re.compile(rf'{ENCODED_WORD.pattern}|"(?:[^"\\]|\\.)*"|\([^()]*\)')
_IN_BRACKETS = re.compile(r"<([^<>]*)>")
_WORD = re.compile(r"[^\s,;:<>]+")
_MESSAGE_ID = re.compile(r"<[!-;=?A-~]{1,600}@[!-;=?-~]{1,255}>")


def safe_address(address: str) -> str:
    """The address in ASCII, fit for a header and an envelope, or "" if it cannot be made so."""
    local, _, domain = address.strip().rpartition("@")
    if len(address) > _MAX_ADDRESS or not _LOCAL_PART.fullmatch(local) or ENCODED_WORD.search(local):
        return ""
    domain = domain.lower().removesuffix(".")
    if not domain.isascii():
        try:
            domain = domain.encode("idna").decode("ascii")
        except UnicodeError:
            return ""
    return f"{local}@{domain}" if _DOMAIN.fullmatch(domain) else ""


def parse_mailbox(header: str) -> tuple[str, str]:
    """The display name and the lower-cased, safe address in a From-like header; either may be ""."""
    header = header[:_MAX_HEADER]
    if "@" not in header:  # some programs encode the address along with the name
        header = decode_words(header)
    # An address inside the display name must not pass for the real one.
    masked = _NOT_ADDRESS.sub(lambda match: " " * len(match[0]), header)
    candidates = [*_IN_BRACKETS.finditer(masked)] or [*_WORD.finditer(masked)]
    found = next((match for match in candidates if "@" in match[0]), None)
    if found is None:
        return _display_name(header), ""
    address = safe_address(found[0].strip("<>")).lower()
    name = _display_name(header[: found.start()]) or _display_name(header[found.end() :].strip().strip("()"))
    return name, address if "." in address.rpartition("@")[2] else ""


def _display_name(text: str) -> str:
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = re.sub(r"\\(.)", r"\1", text[1:-1])
    return one_line(decode_words(text))


def message_ids(header: str) -> list[str]:
    """Each Message-ID in a header that can be repeated in another, with its angle brackets."""
    if "<" not in header:
        header = f"<{header.strip()}>"
    return [found for found in _MESSAGE_ID.findall(header) if not ENCODED_WORD.search(found)]


def is_within(host: str, domain: str) -> bool:
    return bool(domain) and (host == domain or host.endswith(f".{domain}"))
