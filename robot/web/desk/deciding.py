"""Making decisions, and the list of those made."""

import re
from collections.abc import Sequence

from flask import Response, abort, flash, redirect, request, url_for
from werkzeug import Response as Answer

from robot.decisions.kind import Kind
from robot.decisions.lists import as_ranges
from robot.decisions.orders import AttachmentFailedError, ItemError, OrderError
from robot.formats.limits import MAX_LOG_BYTES
from robot.reports.phrases import decision_line
from robot.service.dockets.crossing import CrossedError
from robot.store.rows import Decision
from robot.web.context import portal
from robot.web.desk import forms
from robot.web.desk.scope import contest_blueprint, docket, judge, paged, show
from robot.web.guards import takes
from robot.web.pages import words_for
from robot.wording import Wording, printable

blueprint = contest_blueprint("deciding")
_PLAIN_PATH = re.compile(r"[\w/.%?&=#+:,~*-]+", re.ASCII)


@blueprint.get("/decisions")
def listing() -> Response:
    return show("decisions.html", "decisions", page=paged(docket().decisions[::-1], 40))


@blueprint.get("/decide/<name>")
def form(name: str) -> Response:
    return _form(_kind(name))


@blueprint.post("/decide/<name>")
@takes(MAX_LOG_BYTES)
def decide(name: str) -> Answer:
    kind, words = _kind(name), words_for(docket().contest)
    try:
        orders = forms.orders_in(kind, request.form, request.files.getlist("files"), judge().name)
        idle = docket().without_proposal(orders)
        orders = [it for it in orders if it not in idle] or orders
        made = docket().decide(orders, portal().now(), request.form.get("seen", type=int))
    except CrossedError as error:
        return _form(kind, words.say("desk.crossed"), error.earlier)
    except OrderError as error:
        cause = _worded(words, error)
        if error.key == "desk.cannot-none-ticked":
            flash(cause, "error")
            return redirect(_way_back(), 303)
        return _form(kind, cause)
    except AttachmentFailedError as error:
        return _form(kind, str(error))
    flash(_confirmation(words, made), "good")
    if idle:
        flash(words.say("desk.without-proposal", count=len(idle)), "")
    portal().errands.catch_up(docket().key)
    return redirect(_way_back(), 303)


def _worded(words: Wording, error: OrderError) -> str:
    """The desk has its own words where those of a mail would speak of links."""
    if isinstance(error, ItemError):
        return words.say(error.key, item=error.values["item"], cause=_worded(words, error.cause))
    own_key = f"desk.instead-{error.key.replace('.cannot', '')}"
    return words.say(own_key, **error.values) if words.has(own_key) else error.worded(words)


def _kind(name: str) -> type[Kind]:
    return docket().kinds.get(name) or abort(404)


def _form(kind: type[Kind], mistake: str = "", crossed: Sequence[Decision] = ()) -> Response:
    """After a mistake it holds all that was typed and ticked."""
    picks = request.values.getlist("pick")[:200]
    values = {"kind": kind, "picks": picks, "typed": request.values, "back": _way_back(), "mistake": mistake}
    return show("decide.html", "decisions", 400 if mistake else 200, crossed=crossed, **values)


def _way_back() -> str:
    """Only to a page of this contest."""
    root, wanted = url_for("waiting.page"), request.values.get("back", "")
    return wanted if wanted.startswith(root) and _PLAIN_PATH.fullmatch(wanted) and "/.." not in wanted else root


def _confirmation(words: Wording, made: list[Decision]) -> str:
    """Short, since it travels in a cookie."""
    if len(made) > 1:
        return words.say("lists.decided", numbers=as_ranges([it.id for it in made])) + "."
    return f"{words.say('judges.decided', number=made[0].id)}: {printable(decision_line(words, made[0]))}."
