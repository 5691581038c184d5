"""Signing in and out."""

from flask import Blueprint, Response, redirect, request, session, url_for
from werkzeug import Response as Answer

from robot.mail.addresses import safe_address
from robot.service.portal.access import LINK_LIFETIME, Access
from robot.web.context import SESSION, portal, shared, visitor
from robot.web.guards import limit_rate, open_to_all
from robot.web.pages import render

blueprint = Blueprint("sign_in", __name__, url_prefix="/desk")


def turn_stranger_away() -> Answer:
    if request.method in ("GET", "HEAD"):
        return redirect(url_for("sign_in.form"), 303)
    return _page("ask", 403, trouble="signed-out")


@blueprint.get("/sign-in")
@open_to_all
def form() -> Answer:
    return redirect(url_for("overview.contests"), 303) if visitor() else _page("ask")


@blueprint.post("/sign-in")
@open_to_all
def ask() -> Response:
    limit_rate("sign-in", "10 per 10 minutes")
    typed = request.form.get("address", "").strip()[:300]
    if not (address := safe_address(typed)):
        return _page("ask", 400, trouble="no-address", address=typed)
    shared(Access).mail_link(address.lower())
    return _page("mailed", address=address)


@blueprint.get("/sign-in/<secret>")
@open_to_all
def offer(secret: str) -> Answer:
    """Only the button spends the link, since mail scanners open every link that they see."""
    if shared(Access).invited(secret):
        return _page("enter")
    return _page("ask", 410, trouble="link-spent")


@blueprint.post("/sign-in/<secret>")
@open_to_all
def enter(secret: str) -> Answer:
    if (new_session := shared(Access).sign_in(secret)) is None:
        return _page("ask", 410, trouble="link-spent")
    shared(Access).sign_out(session.get(SESSION, ""))
    session.clear()
    session[SESSION], session.permanent = new_session, True
    return redirect(url_for("overview.contests"), 303)


@blueprint.post("/sign-out")
def leave() -> Answer:
    shared(Access).sign_out(session.pop(SESSION))
    session.clear()
    return redirect(url_for("sign_in.form"), 303)


def _page(step: str, status: int = 200, trouble: str = "", address: str = "") -> Response:
    values = {"has_mail": portal().robot is not None, "minutes": LINK_LIFETIME.seconds // 60}
    return render("sign-in.html", None, status, step=step, trouble=trouble, address=address, **values)
