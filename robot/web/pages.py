"""Renders a page in the reader's language."""

from typing import Any, get_args
from urllib.parse import urlencode

from flask import Response, g, get_flashed_messages, request, url_for
from flask_wtf.csrf import generate_csrf
from markupsafe import Markup

from robot.reports import phrases
from robot.rules.schema import Contest, Language
from robot.web.context import portal
from robot.wording import Wording, wording

LANGUAGES: tuple[str, ...] = get_args(Language)
LANGUAGE_COOKIE = "language"
_YEAR_SECONDS = 365 * 24 * 3600


def words_for(contest: Contest | None = None) -> Wording:
    """The language that the reader chose; or the contest's, if the browser takes it; or the browser's."""
    usual = contest.language if contest else g.get("language") or _usual_language()
    g.language = usual
    taken = [tag.partition("-")[0].lower() for tag, quality in request.accept_languages if quality]
    wishes = [request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE), usual if usual in taken else "", *taken]
    return wording(next((it for it in wishes if it in LANGUAGES), usual), portal().home)


def render(template: str, contest: Contest | None = None, status: int = 200, /, **values: Any) -> Response:
    words = words_for(contest)
    common = {
        "contest": contest,
        "url_for": url_for,
        "form_guard": _form_guard,
        "this_page": this_page,
        "flashed": get_flashed_messages,
        "languages": LANGUAGES if request.method == "GET" else (),  # the answer to a form cannot be fetched again
        "phrases": phrases,
        "now": portal().now(),
    }
    response = Response(words.render(f"web/{template}", **common | values).encode("utf-8", "replace"), status)
    if request.args.get("lang") in LANGUAGES:
        response.set_cookie(LANGUAGE_COOKIE, words.language, max_age=_YEAR_SECONDS, samesite="Lax", httponly=True)
    return response


def this_page(**changes: object) -> str:
    """A link to the page that is shown, with some of its query changed; None takes a value out."""
    query: dict[str, object] = {name: values for name, values in request.args.lists() if name != "lang"}
    query |= changes
    return "?" + urlencode({name: value for name, value in query.items() if value is not None}, doseq=True)


def _form_guard() -> Markup:
    if "form_guard" not in g:
        g.form_guard = Markup('<input type="hidden" name="csrf_token" value="{}">').format(generate_csrf())
    return Markup(g.form_guard)


def _usual_language() -> str:
    served = portal().served_ids
    return portal().rulebook().get(served[-1]).language if served else "en"
