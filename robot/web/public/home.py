"""The first page, and a contest's page."""

from datetime import UTC
from typing import Any

from flask import Blueprint, Response, abort
from markupsafe import Markup

from robot.formats.limits import MEGABYTE
from robot.intake.entry import prize_deadline
from robot.radio.calls import fold
from robot.reports.public import contest_days
from robot.reports.rules_letter import rules_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.portal.public.board import Board, has_public_results
from robot.service.portal.public.checks import LARGEST, MOST_FILES
from robot.service.portal.public.uploads import takes_uploads
from robot.web.context import portal, shared
from robot.web.pages import render, words_for

blueprint = Blueprint("home", __name__)
LIMITS: dict[str, Any] = {"largest": LARGEST, "megabytes": LARGEST // MEGABYTE, "most_files": MOST_FILES}


def served(contest_id: str) -> tuple[Robot, Contest]:
    robot = portal().robot
    if robot is None or contest_id not in robot.config.contest_ids:
        abort(404)
    return robot, robot.contest(contest_id)


@blueprint.get("/")
def index() -> Response:
    robot = portal().robot
    if robot and len(robot.config.contest_ids) == 1:
        return contest(robot.config.contest_ids[0])
    contests = shared(Board).contests()
    with_results = [it.id for it in contests if robot and has_public_results(robot, it)]
    may_submit = any(robot and takes_uploads(robot, it) for it in contests)
    values = {"has_mail": robot is not None, "with_results": with_results, "may_submit": may_submit}
    return render("public/index.html", None, contests=contests, **values, **LIMITS)


@blueprint.get("/contests/<contest_id>/")
def contest(contest_id: str) -> Response:
    robot, rules = served(contest_id)
    board, words, state = shared(Board), words_for(rules), robot.state(contest_id)
    logs = board.logs(robot, rules)

    def list_of_logs() -> Markup:
        pattern = words.say("terms.time-format")
        rows = [log._asdict() | {"received": f"{log.received.astimezone(UTC):{pattern}}", "path": ""} for log in logs]
        return Markup(words.render("web/public/logs.html", logs=rows, fold=fold))

    return render(
        "public/contest.html",
        rules,
        days=contest_days(rules, words),
        mailboxes=[mailbox.address for mailbox in robot.config.mailboxes_of(contest_id)],
        prize_limit=prize_deadline(rules),
        has_others=len(robot.config.contest_ids) > 1,
        has_results=has_public_results(robot, rules),
        is_final=state.final_at is not None,
        is_reopened=state.edition > 1 and not state.final_at,
        may_submit=takes_uploads(robot, rules),
        rules=board.kept(
            ("rules", contest_id, words.language), rules, lambda: rules_letter(rules, words.language, robot.home)
        ),
        logs=board.kept(("list", contest_id, words.language), logs, list_of_logs),
        **LIMITS,
    )
