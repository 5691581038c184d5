"""Where a mailbox lives and how to log in to it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from msgspec import Struct

Protocol = Literal["imap", "smtp"]

DEFAULT_PORTS = {"imaps": 993, "imap": 143, "smtps": 465, "smtp": 587}


class Endpoint(Struct, frozen=True):
    """A server. Without implicit TLS it must offer STARTTLS."""

    host: str
    port: int
    implicit_tls: bool

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class Account(Struct, frozen=True):
    address: str
    login: str
    password: str
    imap: Endpoint
    smtp: Endpoint
    ca_file: Path | None = None  # trusted instead of the system's authorities
    timeout: float = 60
    rfc_timeouts: bool = False  # each step of SMTP waits as long as RFC 5321 asks, whatever `timeout` is
    groups: tuple[str, ...] = ()  # the lists that are known to pass entrants' mail on to it

    def __rich_repr__(self) -> Iterator[tuple[str, object]]:  # type: ignore[override]
        return ((name, getattr(self, name)) for name in self.__struct_fields__ if name != "password")

    def __repr__(self) -> str:
        return f"Account({', '.join(f'{name}={value!r}' for name, value in self.__rich_repr__())})"


def parse_endpoint(url: str, protocol: Protocol) -> Endpoint:
    """Read `imaps://host:port` and its like. No error repeats the URL, which may hold a password."""
    example = f"{protocol}s://{protocol}.example.org"
    if "@" in url:
        raise ValueError(f"a login or password does not belong in the server's address; write it like {example}")
    try:
        parts = urlsplit(url.strip())
    except ValueError:
        raise ValueError(f"the server's address cannot be read; write it like {example}") from None
    if parts.scheme not in (protocol, f"{protocol}s"):
        raise ValueError(f"the server's address must begin with {protocol}s:// (TLS) or {protocol}:// (STARTTLS)")
    if not parts.hostname or any(character.isspace() for character in parts.hostname):
        raise ValueError(f"the server's address names no usable host; write it like {example}")
    if parts.path.strip("/") or parts.query or parts.fragment:
        raise ValueError(f"nothing may follow the host and port; write it like {example}")
    try:
        port = parts.port
    except ValueError:
        port = 0
    if port == 0:
        raise ValueError("the port must be a number from 1 to 65535")
    return Endpoint(parts.hostname, port or DEFAULT_PORTS[parts.scheme], implicit_tls=parts.scheme != protocol)
