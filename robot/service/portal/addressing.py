"""Where the pages listen, and the address by which people reach them."""

import ipaddress
import re
from typing import NamedTuple
from urllib.parse import urlsplit

from robot.errors import ConfigError

_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_LISTEN = re.compile(r"(?:(?:\[(?P<bracketed>[0-9A-Fa-f:.]+)\]|(?P<host>[A-Za-z0-9.-]*)):)?(?P<port>[0-9]{1,5})")
_HOST_HEADER = re.compile(r"(?:\[(?P<bracketed>[0-9a-f:.]+)\]|(?P<host>[a-z0-9.-]+))(?::[0-9]{1,5})?")


class Place(NamedTuple):
    host: str
    port: int
    url: str = ""  # behind a proxy; without a closing slash

    @property
    def base(self) -> str:
        """For links in mail and on the terminal, which never trust a request's Host header."""
        host = "127.0.0.1" if self.host in ("0.0.0.0", "::") else self.host
        return self.url or f"http://{f'[{host}]' if ':' in host else host}:{self.port}"

    @property
    def is_loopback(self) -> bool:
        return self.host in _LOOPBACK_NAMES or self.host.startswith("127.")

    @property
    def is_secure(self) -> bool:
        return self.url.startswith("https:")

    @property
    def prefix(self) -> str:
        return urlsplit(self.url).path

    def answers_to(self, host_header: str) -> bool:
        """Any other name may be a stranger's own, pointed at this computer to get round the browser's guards."""
        found = _HOST_HEADER.fullmatch(host_header.lower())
        if not found:
            return False
        name = (found["bracketed"] or found["host"]).removesuffix(".")
        if name in (*_LOOPBACK_NAMES, self.host.lower(), urlsplit(self.url).hostname):
            return True
        return not self.is_loopback and not self.url and _is_numeric(name)


def place_of(listen: str, url: str = "") -> Place:
    found = _LISTEN.fullmatch(listen.strip())
    if not found or int(found["port"]) > 65535:
        raise ConfigError(f"`{listen}` is no address to listen on. Write it as 127.0.0.1:8080")
    return Place(found["bracketed"] or found["host"] or "127.0.0.1", int(found["port"]), _checked_url(url.strip()))


def _checked_url(url: str) -> str:
    if not url:
        return ""
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna").decode()
        port = f":{parts.port}" if parts.port else ""
        is_plain = not (parts.query or parts.fragment or parts.username)
    except ValueError:
        host, is_plain = "", False
    if not (host and is_plain and parts.scheme in ("http", "https")):
        raise ConfigError(f'web.url: `{url}` is no web address. Write it as url = "https://logs.example.org"')
    return f"{parts.scheme}://{f'[{host}]' if ':' in host else host}{port}{parts.path.rstrip('/')}"


def _is_numeric(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
