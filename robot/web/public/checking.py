"""Checking a log, mending its header, and submitting it."""

from typing import Any

from flask import Blueprint, Response, abort, redirect, request, url_for
from werkzeug import Response as Answer
from werkzeug.exceptions import HTTPException

from robot.intake.mending.rewriting import LONGEST_VALUE, NotAHeaderError, spelt
from robot.reports.receipts import receipt
from robot.rules.schema import Contest
from robot.service.portal.public.board import Board
from robot.service.portal.public.checks import LARGEST, Check, Checker, StoppedError
from robot.service.portal.public.mending import Form, form_for, form_of
from robot.service.portal.public.uploads import Uploads, may_be_submitted
from robot.web.context import portal, shared
from robot.web.downloads import download
from robot.web.guards import limit_rate, takes
from robot.web.pages import render, words_for
from robot.web.public.carrying import carried, packed, uploaded
from robot.web.public.home import LIMITS

blueprint = Blueprint("checking", __name__)
_CHECKS, _SUBMISSIONS = "60 per 10 minutes", ("10/hour", "30/day")  # from one network
_ROOM_FOR_FILES, _ROOM_FOR_CARRIED = LARGEST + LARGEST // 32, LARGEST * 3 // 2
_STATUSES = {"busy": 503, "failed": 500, "too-large": 413, "too-many": 413, "not-taken": 403}
_STATUSES |= dict.fromkeys(("too-often", "address-limit", "full"), 429)


@blueprint.get("/check")
@blueprint.get("/mend")
@blueprint.get("/submit")
def start_again() -> Answer:
    """A phone that wakes a tab asks for it anew, and the files are gone."""
    return redirect(url_for("home.index"), 303)


@blueprint.post("/check")
@takes(_ROOM_FOR_FILES)
def check() -> Response:
    limit_rate("check", _CHECKS)
    files, chosen, checker = uploaded(), _chosen(request.values.get("contest", "")), shared(Checker)
    with checker.turn():
        checked = checker.check(files, chosen, portal().now())
        return _receipt_page(checked, form_for(checker, checked))


@blueprint.post("/mend")
@takes(_ROOM_FOR_CARRIED)
def mend() -> Response:
    """A download button stands in the same form, so that what was just typed is in the file too."""
    limit_rate("check", _CHECKS)
    files, chosen, checker = carried(), _chosen(request.args.get("contest", "")), shared(Checker)
    answers, wanted = request.form.to_dict(flat=False), request.form.get("download", type=int)
    with checker.turn():
        form = form_of(checker.check(files, chosen, portal().now()))
        try:
            mended = form.mended(answers)
        except NotAHeaderError:
            return _receipt_page(form.check, form, 400, trouble="not-a-header", answers=answers)
        if wanted is not None and 0 <= wanted < len(mended):
            return download(*mended[wanted])
        checked = checker.check(mended, chosen, portal().now())
        return _receipt_page(checked, form_of(checked), is_mended=True)


@blueprint.post("/submit")
@takes(_ROOM_FOR_CARRIED)
def submit() -> Response:
    at, address = portal().now(), request.form.get("address", "").strip()[:300]
    for rate in _SUBMISSIONS:
        limit_rate("submit", rate)
    files, chosen, checker = carried(), _chosen(request.args.get("contest", "")), shared(Checker)
    is_mended = "mended" in request.form
    with checker.turn():
        checked, uploads = checker.check(files, chosen, at), shared(Uploads)
        try:
            upload = uploads.submit(checked, address, words_for(checked.contest))
        except StoppedError as error:
            # The page keeps the mended files, which can still be downloaded and mailed.
            values = {"trouble": f"stopped-{error.cause}", "address": address, "is_mended": is_mended}
            return _receipt_page(checked, form_for(checker, checked), _STATUSES.get(error.cause, 400), **values)
    return render("public/submitted.html", checked.contest, upload=upload, is_delayed=uploads.is_mail_delayed(upload))


@blueprint.errorhandler(StoppedError)
def stopped(error: StoppedError) -> Response:
    """Mail works whatever has stopped the page, so the mailboxes are named."""
    robot = portal().robot
    contest = next((it for it in shared(Board).contests() if it.id == request.args.get("contest")), None)
    boxes = (robot.config.mailboxes_of(contest.id) if contest else robot.config.mailboxes) if robot else ()
    values = {"cause": error.cause, "mailboxes": [box.address for box in boxes]}
    return render("public/stopped.html", contest, _STATUSES.get(error.cause, 400), **values, **LIMITS)


@blueprint.errorhandler(413)
@blueprint.errorhandler(429)
def past_a_limit(error: HTTPException) -> Response:
    return stopped(StoppedError("too-large" if error.code == 413 else "too-often"))


def _chosen(contest_id: str) -> Contest | None:
    if not contest_id:
        return None
    return next((it for it in shared(Board).contests() if it.id == contest_id), None) or abort(404)


def _receipt_page(checked: Check, form: Form, status: int = 200, **values: Any) -> Response:
    robot, words = portal().robot, words_for(checked.contest)
    usual = {"trouble": "", "address": "", "is_mended": False, "answers": {}}
    return render(
        "public/receipt.html",
        checked.contest,
        status,
        check=checked,
        receipts=[receipt(words, contest, outcome) for contest, outcome in checked.verdicts],
        form=form,
        downloads=[name for name, _ in form.mended({})] if values.get("is_mended") and form.sections else [],
        may_submit=robot is not None and may_be_submitted(robot, checked),
        packed=packed,
        spelt=spelt,
        longest_value=LONGEST_VALUE,
        **usual | values,
        **LIMITS,
    )
