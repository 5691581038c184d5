"""The commands that serve the web pages, and that let somebody in."""

import os
import signal
import sys
import threading
from argparse import Namespace

from robot.cli.terminal import start_log, warn
from robot.errors import ConfigError
from robot.service.portal.access import LINK_LIFETIME, Access, Visitor, contests_of
from robot.service.portal.portal import Portal

_ABOUT_LINK = f"It works once, within {LINK_LIFETIME.seconds // 60} minutes."
_LISTENING = "listening"  # a file that tells `sign-in` the port


def web(options: Namespace) -> None:
    from robot.web.server import open_server

    portal = Portal(options.home, options.now, options.listen)
    start_log(quiet=False)
    server, place = open_server(portal), portal.place
    host = f"[{place.host}]" if ":" in place.host else place.host
    (portal.folder / _LISTENING).write_text(f"{host}:{place.port}", encoding="ascii")
    if not place.is_loopback and not place.is_secure:
        warn("The pages are open to the network without TLS, so a judge's session can be overheard. See docs/web.md.")
    if options.for_daemon:
        threading.Thread(target=_end_with_daemon, daemon=True).start()
    else:
        print(f"Sign in at the judges' desk: {Access(portal).link_for(Visitor())}")
        print(f"{_ABOUT_LINK} `contest-robot sign-in` prints another.")
        print(f"The public pages are at {place.base}/")
        print("Ctrl-C stops the server.", flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        server.run()
    finally:
        portal.errands.stop()


def _end_with_daemon() -> None:
    """The daemon holds the other end of this pipe, which closes however it dies."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    signal.raise_signal(signal.SIGTERM)


def sign_in(options: Namespace) -> None:
    listening = options.home / "var" / "web" / _LISTENING
    portal = Portal(options.home, options.now, listening.read_text(encoding="ascii") if listening.is_file() else "")
    access, visitor = Access(portal), Visitor(options.address.strip().lower())
    if visitor.address and not contests_of(portal, visitor):
        raise ConfigError(f"`{options.address}` is not among the judges in robot.toml.")
    print(access.link_for(visitor))
    warn(_ABOUT_LINK)
