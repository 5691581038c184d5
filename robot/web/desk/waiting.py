"""What waits for the judges."""

from flask import Response, jsonify

from robot.service.dockets.evidence import evidence_of
from robot.service.dockets.served import ServedDocket
from robot.service.dockets.troubles import troubles_of
from robot.service.portal.public.unconfirmed import pending_uploads
from robot.service.portal.public.uploads import Uploads
from robot.web.context import portal, shared
from robot.web.desk.scope import contest_blueprint, docket, is_behind, paged, show

blueprint = contest_blueprint("waiting")


@blueprint.get("/")
def page() -> Response:
    shown = docket()
    values: dict[str, object] = {"items": paged(shown.open_items(), 30, "review")}
    if isinstance(shown, ServedDocket):
        held = paged(shown.held, 30, "held")
        values |= {
            "held": held,
            "evidence": [evidence_of(shown, version) for version in held.rows],
            "letters": paged(shown.letters, 15, "letters"),
            "state": shown.robot.state(shown.key),
            "troubles": troubles_of(shown),
            "uploads": pending_uploads(shared(Uploads), shown),
        }
    return show("waiting.html", "waiting", **values)


@blueprint.get("/doubts")
def doubts() -> Response:
    return show("doubts.html", "waiting", page=paged(docket().summary().doubts, 25))


@blueprint.get("/progress")
def progress() -> Response:
    """The page's script asks this until the judging is over."""
    has_failed = portal().errands.failure(docket().key) and not portal().errands.is_busy(docket().key)
    return jsonify(behind=is_behind() and not has_failed)
