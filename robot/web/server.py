"""Serves the application with waitress."""

import copy
import logging
import socket
from collections.abc import Callable
from typing import Any

from flask import Flask
from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from robot.errors import RefusedError
from robot.formats.limits import MAX_FILE_BYTES, MEGABYTE
from robot.service.portal.portal import Portal
from robot.web.app import create_app
from robot.web.context import visitor

_THREADS = 8
_IDLE_SECONDS = 30
# Both lie above what the views take, so that a file that is somewhat too large gets a page that says so.
_LARGEST_FROM_STRANGER = 16 * MEGABYTE
_LARGEST_FROM_JUDGE = 2 * MAX_FILE_BYTES


def open_server(portal: Portal) -> Any:
    """Listens at once; `run` serves. With port 0 the system chooses one, and the portal learns it."""
    place = portal.place
    try:
        family = socket.AF_INET6 if ":" in place.host else socket.AF_INET
        listener = socket.create_server((place.host, place.port), family=family)
    except OSError as error:
        cause = f"{error.strerror}".partition(" (")[0]
        raise RefusedError(f"Cannot listen on {place.host}:{place.port}: {cause}. --listen names another.") from None
    portal.place = place._replace(port=listener.getsockname()[1])
    options: dict[str, Any] = {}
    if proxy := portal.settings.proxy or (listener.getsockname()[0] if place.url and place.is_loopback else ""):
        options |= {"trusted_proxy": proxy, "trusted_proxy_headers": {"x-forwarded-for"}}
    app = create_app(portal)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns of every request that waits a moment
    server: Any = create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        ident="contest-robot",
        url_prefix=place.prefix,
        url_scheme="https" if place.is_secure else "http",
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=_IDLE_SECONDS // 3,
        max_request_header_size=32 * 1024,
        max_request_body_size=_LARGEST_FROM_STRANGER,
        **options,
    )
    server.channel_class = _channel_with_room_for(_is_judges_cookie(app), server.adj)
    return server


def _is_judges_cookie(app: Flask) -> Callable[[str], bool]:
    def is_judges(cookie: str) -> bool:
        with app.test_request_context(environ_overrides={"HTTP_COOKIE": cookie}):
            return visitor() is not None

    return is_judges


def _channel_with_room_for(is_judges: Callable[[str], bool], usual: Adjustments) -> type[HTTPChannel]:
    """waitress stores a request before any view sees it, under one limit for all. Strangers would fill the disk."""
    roomy = copy.copy(usual)
    roomy.max_request_body_size = _LARGEST_FROM_JUDGE

    class Parser(HTTPRequestParser):
        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            is_large = self.chunked or self.content_length >= _LARGEST_FROM_STRANGER
            if is_large and is_judges(self.headers.get("COOKIE", "")):
                self.adj = roomy

    class Channel(HTTPChannel):
        parser_class = Parser

    return Channel
