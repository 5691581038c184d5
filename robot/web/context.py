"""What a view may ask about the server, and about whoever is calling."""

from collections.abc import Callable
from typing import TypeVar, cast

from flask import current_app, g, session

from robot.service.portal.access import Access, Visitor
from robot.service.portal.portal import Portal

SESSION = "desk"  # the cookie's key for the secret of a judge's session
Part = TypeVar("Part")


def portal() -> Portal:
    return cast(Portal, current_app.extensions["portal"])


def shared(maker: Callable[[Portal], Part]) -> Part:
    """The server's one instance of a class that is made from the portal."""
    parts = current_app.extensions["parts"]
    if maker not in parts:
        parts.setdefault(maker, maker(portal()))
    return cast(Part, parts[maker])


def visitor() -> Visitor | None:
    """Who is signed in."""
    if "visitor" not in g:
        g.visitor = shared(Access).visitor(session.get(SESSION, ""))
    return cast(Visitor | None, g.visitor)
