"""Logs that a judge drops on the page."""

from datetime import date

from flask import Response, abort, flash, redirect, request, url_for
from werkzeug import Response as Answer

from robot.decisions.orders import OrderError
from robot.errors import ConfigError
from robot.formats.limits import MAX_FILE_BYTES, MAX_MEMBERS
from robot.radio.minutes import typed_date
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.service.dockets.dropbox import version_key
from robot.service.dockets.dropped import change_folder, open_folder
from robot.web.context import portal
from robot.web.desk.scope import contest_blueprint, dropped, judge, paged, show
from robot.web.downloads import download
from robot.web.guards import takes
from robot.web.pages import words_for
from robot.wording import printable

blueprint = contest_blueprint("folders")
LARGEST, MOST_PARTS = MAX_FILE_BYTES, MAX_MEMBERS + 10


def rules_to_choose_from(rulebook: Rulebook) -> list[tuple[str, Contest | str]]:
    """The user's own first. One with a mistake in it comes with that mistake."""
    found: list[tuple[str, Contest | str]] = []
    for name in dict.fromkeys([*reversed(rulebook.own_ids), *rulebook.ids]):
        try:
            found.append((name, rulebook.get(name)))
        except ConfigError as error:
            found.append((name, str(error)))
    return found


def begin() -> tuple[str, str]:
    """The new folder's key, or else what is wrong."""
    site = portal()
    try:
        if request.form.get("rules") not in site.rulebook().ids:
            raise OrderError("desk.no-rules")
        box = open_folder(site.home, request.form["rules"], _day(), _sent_files(), judge().address, site.now())
    except OrderError as error:
        return "", error.worded(words_for())
    site.errands.catch_up(box.key)
    return box.key, ""


@blueprint.get("/files")
def files() -> Response:
    wanted = request.args.get("q", "").strip().lower()
    origins = dropped().journal.origins
    names = [name for name in dropped().files if wanted in f"{origins.get(name, '')}/{name}".lower()]
    findings = paged(dropped().summary().findings, 40, "notes")
    return show("files.html", "files", page=paged(names, 100), findings=findings, largest=LARGEST, wanted=wanted)


@blueprint.get("/dropped")
def file() -> Response:
    name = request.args.get("name", "")
    return download(name, (dropped().box.logs / name).read_bytes()) if name in dropped().files else abort(404)


@blueprint.post("/files")
@takes(LARGEST, MOST_PARTS)
def change() -> Answer:
    docket, action = dropped(), request.form.get("action", "add")
    words = words_for(docket.contest)
    try:
        with change_folder(docket.box, even_if_final=action in ("put-away", "bring-back")) as folder:
            if action == "add":
                flash(words.say("desk.files-added", count=folder.add(_sent_files())), "good")
            elif action == "take-out":
                flash(words.say("desk.files-taken-out", count=folder.take_out(request.form.getlist("name"))), "good")
            elif action == "leave-out":
                logs = docket.snapshot.logs(request.form.get("call", ""))
                found = next((log for log in logs if version_key(log.source) == request.form.get("version")), None)
                if found is None:
                    raise OrderError("desk.version-gone")
                folder.leave_out(found.file, found.source)
                flash(words.say("desk.version-left-out", file=printable(found.file)), "good")
            elif action == "take-back":
                folder.take_back(request.form.get("version", ""))
            elif action == "day":
                folder.set_day(_day())
            else:
                folder.put_away(action == "put-away")
    except OrderError as error:
        flash(error.worded(words), "error")
        return redirect(url_for("folders.files"), 303)
    if action == "put-away":
        return redirect(url_for("overview.listing"), 303)
    portal().errands.catch_up(docket.key)
    return redirect(url_for("waiting.page" if action == "day" else "folders.files"), 303)


def _sent_files() -> list[tuple[str, bytes]]:
    sent = [(file.filename, file.read()) for file in request.files.getlist("files") if file.filename]
    if not sent:
        raise OrderError("desk.no-files")
    return sent


def _day() -> date | None:
    typed = request.form.get("day", "").strip()[:40]
    day = typed_date(typed)
    if typed and (type(day) is not date or not 1980 <= day.year <= 2200):
        raise OrderError("date", value=typed)
    return day
