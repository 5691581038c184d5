"""A judge's contests."""

from flask import Blueprint, Response, redirect, request, url_for
from werkzeug import Response as Answer

from robot.service.dockets.dropped import DroppedDocket
from robot.service.portal.shelf import Shelf
from robot.web.context import portal, shared
from robot.web.desk import folders
from robot.web.desk.scope import judge
from robot.web.guards import takes
from robot.web.pages import render

blueprint = Blueprint("overview", __name__, url_prefix="/desk")


@blueprint.get("/")
def contests() -> Answer:
    """With one contest in hand, straight to what waits in it."""
    dockets, troubles = shared(Shelf).all_of(judge())
    live = [it for it in dockets if not it.is_final and not (isinstance(it, DroppedDocket) and it.journal.is_put_away)]
    if len(live or dockets) == 1 and not troubles and (live or dockets[0].has_mail):
        return redirect(url_for("waiting.page", key=(live or dockets)[0].key), 303)
    return listing()


@blueprint.get("/contests")
def listing(mistake: str = "") -> Response:
    dockets, troubles = shared(Shelf).all_of(judge())
    values = {"dockets": dockets, "troubles": troubles, "judge": judge(), "mistake": mistake, "typed": request.form}
    rulebook = portal().rulebook()
    rules = folders.rules_to_choose_from(rulebook)
    values["usual_rules"] = rulebook.own_ids[0] if len(rulebook.own_ids) == 1 else ""
    return render("desk/contests.html", None, 400 if mistake else 200, rules=rules, largest=folders.LARGEST, **values)


@blueprint.post("/contests")
@takes(folders.LARGEST, folders.MOST_PARTS)
def begin_folder() -> Answer:
    key, mistake = folders.begin()
    return redirect(url_for("waiting.page", key=key), 303) if key else listing(mistake)
