"""The page that the link in a confirmation mail opens."""

from flask import Blueprint, Response, redirect, request, url_for
from werkzeug import Response as Answer

from robot.service.portal.public.uploads import LINK_LIFETIME, Upload, Uploads
from robot.web.context import portal, shared
from robot.web.pages import render
from robot.web.public.home import served

blueprint = Blueprint("confirming", __name__, url_prefix="/uploads")


@blueprint.get("/<secret>")
def offer(secret: str) -> Response:
    """Only the button confirms, since mail scanners open every link that they see."""
    if (upload := _find(secret)) is None:
        return _gone()
    uploads, (_, contest) = shared(Uploads), served(upload.contest)
    message = uploads.message_of(upload)
    versions = uploads.versions(message) if message else []
    is_outdated = any(map(uploads.is_outdated, versions))
    values = {"versions": versions, "is_outdated": is_outdated, "pressed": request.args.get("pressed", "")}
    return render("public/confirm.html", contest, upload=upload, is_confirmed=message is not None, **values)


@blueprint.post("/<secret>")
def confirm(secret: str) -> Answer:
    if (upload := _find(secret)) is None:
        return _gone()
    is_news = shared(Uploads).confirm(upload)
    return redirect(url_for("confirming.offer", secret=secret, pressed="first" if is_news else "again"), 303)


def _find(secret: str) -> Upload | None:
    return shared(Uploads).find(secret) if portal().robot else None


def _gone() -> Response:
    robot = portal().robot
    mailboxes = [mailbox.address for mailbox in robot.config.mailboxes] if robot else []
    return render("public/gone.html", None, 410, days=LINK_LIFETIME.days, mailboxes=mailboxes)
