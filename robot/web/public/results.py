"""The results site and the public protocol, as the robot has written them."""

import re
from pathlib import PurePosixPath

from flask import Blueprint, Response, abort, request, url_for
from markupsafe import Markup

from robot.service.portal.public.board import public_protocol, site_file
from robot.web.downloads import download
from robot.web.guards import POLICY
from robot.web.public.home import served
from robot.wording import Wording

blueprint = Blueprint("public_results", __name__, url_prefix="/contests/<contest_id>")
_KINDS = {".html": "text/html", ".css": "text/css", ".png": "image/png", ".jpg": "image/jpeg", ".svg": "image/svg+xml"}
# From the page's own policy, above any entrant's text: the script may be that of an earlier release.
_SCRIPT_HASH = re.compile(rb"script-src ('sha256-[A-Za-z0-9+/]{43}=')")


@blueprint.get("/results/")
@blueprint.get("/results/<path:name>")
def site(contest_id: str, name: str = "index.html") -> Response:
    robot, contest = served(contest_id)
    kind = _KINDS.get(PurePosixPath(name).suffix)
    content = site_file(robot, contest, name) if kind else None
    if content is None:
        abort(404)
    script = _SCRIPT_HASH.search(content.partition(b"<title>")[0])
    if kind == "text/html":
        content = _with_ways_back(content, contest_id, robot.words(contest))
    response = Response(content, mimetype=kind)
    response.headers["Content-Security-Policy"] = POLICY.format(scripts=script[1].decode() if script else "'none'")
    response.headers["Cache-Control"] = "no-cache"
    response.add_etag()
    response.make_conditional(request)
    return response


@blueprint.get("/protocol.xlsx")
def protocol(contest_id: str) -> Response:
    content = public_protocol(*served(contest_id))
    if content is None:
        abort(404)
    return download(f"{contest_id}-protocol.xlsx", content)


def _with_ways_back(page: bytes, contest_id: str, words: Wording) -> bytes:
    back, desk = url_for("home.contest", contest_id=contest_id), url_for("overview.contests")
    link = Markup('<p class="on-screen"><a href="{}">{}</a></p>')
    to_contest = link.format(back, f"← {words.say('public.to-contest')}").encode()
    page = re.sub(rb"<main\b[^>]*>", lambda found: found[0] + to_contest, page, count=1)
    return page.replace(b"</footer>", link.format(desk, words.say("web.desk")).encode() + b"</footer>", 1)
