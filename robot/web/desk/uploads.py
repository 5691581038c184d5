"""Logs that were uploaded on the public page and never confirmed."""

import logging

from flask import Response, abort, flash, redirect, url_for
from werkzeug import Response as Answer

from robot.service.portal.public.unconfirmed import link_state, pending_uploads
from robot.service.portal.public.uploads import Upload, Uploads
from robot.web.context import shared
from robot.web.desk.scope import NUMBER, contest_blueprint, judge, paged, served, show
from robot.web.downloads import download
from robot.web.pages import words_for

log = logging.getLogger(__name__)
blueprint = contest_blueprint("uploads")


@blueprint.get("/uploads")
def listing() -> Response:
    docket = served()
    page = paged(pending_uploads(shared(Uploads), docket), 20)
    link_states = [link_state(docket, pending.upload) for pending in page.rows]
    return show("uploads.html", "waiting", page=page, link_states=link_states)


@blueprint.get(f"/uploads/<fingerprint>/<{NUMBER}:index>")
def file(fingerprint: str, index: int) -> Response:
    upload = _pending(fingerprint) or abort(404)
    files = shared(Uploads).files_of(upload)
    return download(*files[index]) if index < len(files) else abort(404)


@blueprint.post("/uploads/<fingerprint>")
def enter(fingerprint: str) -> Answer:
    """As if its sender had followed the link. A decision can reject it afterwards."""
    upload, words = _pending(fingerprint), words_for(served().contest)
    if upload is None or served().is_final or not shared(Uploads).files_of(upload):
        flash(words.say("desk.upload-gone"), "error")
    else:
        shared(Uploads).confirm(upload)
        log.info("%s entered the unconfirmed upload of %s", judge().name, upload.address)
        flash(words.say("desk.upload-entered", address=upload.address), "good")
    return redirect(url_for("uploads.listing"), 303)


def _pending(fingerprint: str) -> Upload | None:
    docket = served()
    uploads = [pending.upload for pending in pending_uploads(shared(Uploads), docket)]
    return next((upload for upload in uploads if upload.fingerprint == fingerprint), None)
