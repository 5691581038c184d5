"""Checking a log, mending its header, and submitting it."""

from typing import Any

from flask import Blueprint, Response, abort, redirect, request, url_for
from werkzeug import Response as Answer
from werkzeug.exceptions import HTTPException

from robot.intake.mending.rewriting import LONGEST_VALUE, Answers, NotAHeaderError, spelt
from robot.reports.receipts import receipt
from robot.rules.schema import Contest
from robot.service.portal.public.board import Board
from robot.service.portal.public.checks import LARGEST, Check, Checker, StoppedError
from robot.service.portal.public.mending import Form, form_for, form_of
from robot.service.portal.public.uploads import Uploads, may_be_submitted
from robot.web.context import portal, shared
from robot.web.downloads import download
from robot.web.guards import is_within_rate, limit_rate, takes
from robot.web.pages import render, words_for
from robot.web.public.carrying import carried, packed, uploaded
from robot.web.public.home import LIMITS

blueprint = Blueprint("checking", __name__)
_CHECKS, _SUBMISSIONS = "60 per 10 minutes", ("10/hour", "30/day")  # from one network
_ROOM_FOR_FILES, _ROOM_FOR_CARRIED = LARGEST + LARGEST // 32, 3 * LARGEST
_STATUSES = {"busy": 503, "failed": 500, "too-large": 413, "too-many": 413, "not-taken": 403}
_STATUSES |= dict.fromkeys(("too-often", "submits-too-often", "address-limit", "full"), 429)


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
    files, chosen, checker = uploaded(), _chosen(), shared(Checker)
    with checker.turn():
        checked = checker.check(files, chosen, portal().now())
        return _receipt_page(checked, form_for(checker, checked))


@blueprint.post("/mend")
@takes(_ROOM_FOR_CARRIED)
def mend() -> Response:
    """The buttons that download and submit stand in this form too. Neither takes a log that has not been shown."""
    limit_rate("check", _CHECKS)
    files, chosen, checker = carried("carried"), _chosen(), shared(Checker)
    wanted = request.form.get("download", type=int)
    with checker.turn():
        form = form_of(checker.check(files, chosen, portal().now()))
        if wanted is None:
            return _mended_page(form, chosen)
        if form.is_edited(_answers()):
            return _mended_page(form, chosen, "checked-again")
        mended = form.mended({})
    return download(*mended[wanted]) if 0 <= wanted < len(mended) else abort(400)


@blueprint.post("/submit")
@takes(_ROOM_FOR_CARRIED)
def submit() -> Response:
    limit_rate("check", _CHECKS)
    in_form, chosen, checker, uploads = carried("carried"), _chosen(), shared(Checker), shared(Uploads)
    shown = carried("as-sent") if "as-sent" in request.form else in_form
    at, is_mended = uploads.time_of(shown), "mended" in request.form
    with checker.turn():
        form = form_of(checker.check(in_form, chosen, at))
        if form.is_edited(_answers()):
            return _mended_page(form, chosen, "checked-again")
        checked = form.check if shown is in_form else checker.check(shown, chosen, at)
        try:
            if not all(is_within_rate("submit", rate) for rate in _SUBMISSIONS):
                raise StoppedError("submits-too-often")
            upload = uploads.submit(checked, _address(), words_for(checked.contest))
        except StoppedError as error:
            # The page keeps the mended files, which can still be downloaded and mailed.
            status, trouble = _STATUSES.get(error.cause, 400), f"stopped-{error.cause}"
            return _receipt_page(checked, form_for(checker, checked), status, trouble=trouble, is_mended=is_mended)
        return _receipt_page(
            checked,
            form_of(checked),
            template="submitted.html",
            upload=upload,
            is_confirmed=uploads.message_of(upload) is not None,
            is_delayed=uploads.is_mail_delayed(upload),
            is_mended=is_mended,
        )


@blueprint.after_request
def let_back_button_work(response: Response) -> Response:
    """A browser shows the answer to a form again only if it may keep it."""
    response.headers.setdefault("Cache-Control", "private, no-cache")
    return response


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


def _chosen() -> Contest | None:
    contest_id = request.values.get("contest", "")
    if not contest_id:
        return None
    return next((it for it in shared(Board).contests() if it.id == contest_id), None) or abort(404)


def _address() -> str:
    return request.form.get("address", "").strip()[:300]


def _answers() -> Answers:
    return request.form.to_dict(flat=False)


def _mended_page(form: Form, chosen: Contest | None, trouble: str = "") -> Response:
    try:
        mended = form.mended(_answers())
    except NotAHeaderError:
        return _receipt_page(form.check, form, 400, trouble="not-a-header", answers=_answers())
    checked = shared(Checker).check(mended, chosen, portal().now())
    return _receipt_page(checked, form_of(checked), is_mended=True, trouble=trouble)


def _receipt_page(
    checked: Check, form: Form, status: int = 200, template: str = "receipt.html", **values: Any
) -> Response:
    robot, words = portal().robot, words_for(checked.contest)
    usual = {"trouble": "", "address": _address(), "is_mended": False, "answers": {}}
    return render(
        f"public/{template}",
        checked.contest,
        status,
        check=checked,
        receipts=[receipt(words, contest, outcome) for contest, outcome in checked.verdicts],
        form=form,
        downloads=form.names_of_logs() if values.get("is_mended") and form.sections else [],
        may_submit=robot is not None and may_be_submitted(robot, checked),
        packed=packed,
        spelt=spelt,
        longest_value=LONGEST_VALUE,
        **usual | values,
        **LIMITS,
    )
