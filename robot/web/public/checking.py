"""Checking a log, mending its header, and submitting it."""

from typing import Any

from flask import Blueprint, Response, abort, redirect, request, url_for
from werkzeug import Response as Answer
from werkzeug.exceptions import HTTPException

from robot.errors import RobotError
from robot.intake.mending.drafts import File
from robot.intake.mending.rewriting import LONGEST_VALUE, NotAHeaderError, spelt
from robot.reports.receipts import receipt
from robot.rules.schema import Contest
from robot.service.portal.public.board import Board
from robot.service.portal.public.checks import LARGEST, Check, Checker, StoppedError
from robot.service.portal.public.mending import Form, form_for, form_of, has_new_faults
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


class _TypedAmissError(RobotError):
    def __init__(self, page: Response) -> None:
        self.page = page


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
    """The buttons that download and submit stand in the same form, so that nothing typed is left behind."""
    if "enter" in request.form and request.form.get("address"):
        return submit()
    limit_rate("check", _CHECKS)
    checker, wanted = shared(Checker), request.form.get("download", type=int)
    files, chosen = carried("carried"), _chosen()
    with checker.turn():
        form = form_of(checker.check(files, chosen, portal().now()))
        mended = checker.check(_mended(form), chosen, form.check.at)
        if wanted is None or not 0 <= wanted < len(mended.files):
            return _receipt_page(mended, form_of(mended), is_mended=True)
        if has_new_faults(mended, form.check):
            return _receipt_page(mended, form_of(mended), is_mended=True, trouble="new-faults")
        return download(*mended.files[wanted])


@blueprint.post("/submit")
@takes(_ROOM_FOR_CARRIED)
def submit() -> Response:
    limit_rate("check", _CHECKS)
    checker, uploads, is_mended = shared(Checker), shared(Uploads), "mended" in request.form
    at, files, chosen = portal().now(), carried("carried"), _chosen()
    as_sent = carried("as-sent") if "as-sent" in request.form else None
    with checker.turn():
        form = form_of(checker.check(files, chosen, at))
        checked = shown = checker.check(as_sent, chosen, at) if as_sent else form.check
        if form.sections and (shown.is_rejected or _mended(form) != form.mended({})):
            checked, is_mended = checker.check(_mended(form), chosen, at), True
        try:
            if has_new_faults(checked, shown):
                return _receipt_page(checked, form_of(checked), is_mended=True, trouble="new-faults")
            if not all(is_within_rate("submit", rate) for rate in _SUBMISSIONS):
                raise StoppedError("submits-too-often")
            upload = uploads.submit(checked, _address(), words_for(checked.contest))
        except StoppedError as error:
            # The page keeps the mended files, which can still be downloaded and mailed.
            status, trouble = _STATUSES.get(error.cause, 400), f"stopped-{error.cause}"
            return _receipt_page(checked, form_for(checker, checked), status, trouble=trouble, is_mended=is_mended)
        values: dict[str, Any] = {
            "upload": upload,
            "is_delayed": uploads.is_mail_delayed(upload),
            "is_mended": is_mended,
        }
        return _receipt_page(checked, form_of(checked), template="submitted.html", **values)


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


@blueprint.errorhandler(_TypedAmissError)
def typed_amiss(error: _TypedAmissError) -> Response:
    return error.page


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


def _mended(form: Form) -> list[File]:
    """Ends the request, with all that was typed, if that cannot stand in a header."""
    answers = request.form.to_dict(flat=False)
    try:
        return form.mended(answers)
    except NotAHeaderError:
        raise _TypedAmissError(_receipt_page(form.check, form, 400, trouble="not-a-header", answers=answers)) from None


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
        downloads=[name for name, _ in form.mended({})] if values.get("is_mended") and form.sections else [],
        may_submit=robot is not None and may_be_submitted(robot, checked),
        packed=packed,
        spelt=spelt,
        longest_value=LONGEST_VALUE,
        **usual | values,
        **LIMITS,
    )
