"""The style sheets and the script. They are templates, so that the user's own are laid over them too."""

from flask import Blueprint, Response, abort, request

from robot.web.context import portal
from robot.wording import wording

blueprint = Blueprint("assets", __name__)
_MADE_FROM = {
    "pages.css": ("text/css", "site/site.css", "web/web.css", "web/public/public.css", "web/desk/desk.css"),
    "pages.js": ("text/javascript", "web/web.js"),
    "desk.js": ("text/javascript", "web/desk/desk.js"),
    "search.js": ("text/javascript", "site/search.js"),
}


@blueprint.get("/assets/<name>")
def asset(name: str) -> Response:
    if name not in _MADE_FROM:
        abort(404)
    kind, *templates = _MADE_FROM[name]
    response = Response("\n".join(map(wording("en", portal().home).render, templates)), mimetype=kind)
    response.headers["Cache-Control"] = "max-age=300"
    response.add_etag()
    response.make_conditional(request)
    return response
