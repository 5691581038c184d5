"""Every page of one contest finds that contest here, and only if it is the visitor's."""

from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar, cast

from flask import Blueprint, Response, abort, g, request, url_for

from robot.reports import review
from robot.service.dockets.docket import Docket
from robot.service.dockets.dropped import DroppedDocket
from robot.service.dockets.served import ServedDocket
from robot.service.portal.access import Visitor
from robot.service.portal.shelf import Shelf
from robot.web.context import portal, shared, visitor
from robot.web.desk import forms, marking
from robot.web.downloads import is_picture
from robot.web.pages import render

Row = TypeVar("Row")
NUMBER = "int(max=999999999999)"  # in a route; a longer one would overflow SQLite


class Page(NamedTuple, Generic[Row]):
    rows: Sequence[Row]
    number: int
    last: int
    total: int
    name: str  # of the query's value that chooses it


def contest_blueprint(name: str) -> Blueprint:
    blueprint = Blueprint(name, __name__, url_prefix="/desk/contest/<key>")

    @blueprint.url_value_preprocessor
    def take_key(_: str | None, values: dict[str, Any] | None) -> None:
        g.key = (values or {}).pop("key")

    @blueprint.url_defaults
    def add_key(_: str, values: dict[str, Any]) -> None:
        values.setdefault("key", g.get("key"))

    @blueprint.before_request
    def find_docket() -> None:
        g.docket = shared(Shelf).open(judge(), g.key) or abort(404)

    return blueprint


def judge() -> Visitor:
    return visitor() or abort(403)


def docket() -> Docket:
    return cast(Docket, g.docket)


def served() -> ServedDocket:
    return g.docket if isinstance(g.docket, ServedDocket) else abort(404)


def dropped() -> DroppedDocket:
    return g.docket if isinstance(g.docket, DroppedDocket) else abort(404)


def is_behind() -> bool:
    """Whether the last judging is out of date. If so the next is asked for, and nothing waits for it."""
    shown = docket()
    is_done = shown.is_current() and (not isinstance(shown, DroppedDocket) or shown.is_published())
    if not is_done:
        portal().errands.refresh(shown.key)
    return not is_done or portal().errands.is_busy(shown.key)


def show(template: str, tab: str, status: int = 200, /, **values: Any) -> Response:
    shown = docket()
    common = {
        "docket": shown,
        "tab": tab,
        "judge": judge(),
        "is_behind": is_behind(),
        "failure": portal().errands.failure(shown.key),
        "root": url_for("waiting.page"),
        "here": request.script_root + request.full_path.removesuffix("?") if request.method == "GET" else "",
        "forms": forms,
        "is_picture": is_picture,
        "marked": marking.marked,
        "review": review,
    }
    return render(f"desk/{template}", shown.contest, status, **common | values)


def paged(rows: Sequence[Row], size: int, name: str = "page", holding: int = 0) -> Page[Row]:
    """The page that the query names, or else the one that holds that row."""
    last = max(1, -(-len(rows) // size))
    number = min(max(request.args.get(name, holding // size + 1, int), 1), last)
    return Page(rows[(number - 1) * size : number * size], number, last, len(rows), name)
