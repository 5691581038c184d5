"""Standings, the rules, the steps to final results, and downloads."""

from flask import Response, abort, request

from robot.folders.results import zipped
from robot.reports.rules_letter import rules_letter
from robot.service.desk.protests import protests_end
from robot.service.dockets.served import ServedDocket
from robot.service.results.closing import unread_mailboxes
from robot.web.context import portal
from robot.web.desk.scope import contest_blueprint, docket, paged, show
from robot.web.downloads import download
from robot.web.pages import words_for

blueprint = contest_blueprint("results")
_TABLES = ("results.csv", "standings.csv")  # provisional ones come from the last judging
_FILES = ("protocol.xlsx", "protocol-judges.xlsx", *_TABLES, "awards.csv", "qsos.csv", "review.csv")
_FOLDERS = ("ubn", "site", "certificates", "export")


@blueprint.get("/standings")
def standings() -> Response:
    tables = docket().summary().standings
    chosen = request.args.get("table", -1, int)
    if 0 <= chosen < len(tables):
        return show("standings.html", "standings", table=tables[chosen], page=paged(tables[chosen].rows, 100))
    return show("standings.html", "standings", table=None, page=paged(list(enumerate(tables)), 12))


@blueprint.get("/rules")
def rules() -> Response:
    contest = docket().contest
    return show("rules.html", "rules", letter=rules_letter(contest, words_for(contest).language, portal().home))


@blueprint.get("/results")
def page() -> Response:
    shown = docket()
    values: dict[str, object] = {"downloads": _downloads(), "stamp": shown.signing_stamp()}
    if isinstance(shown, ServedDocket):
        robot, contest = shown.robot, shown.contest
        state = robot.state(shown.key)
        values |= {
            "state": state,
            "is_signed": bool(values["stamp"]) and shown.is_signed(),
            "protests_end": protests_end(robot, contest),
            "unread": [] if state.closed_at else unread_mailboxes(robot, contest, contest.deadline),
        }
    return show("results.html", "results", **values)


@blueprint.get("/download/<name>")
def file(name: str) -> Response:
    if name not in _downloads():
        abort(404)
    path, prefix = docket().results_folder / name, docket().contest.id
    if name.endswith(".zip"):
        return download(f"{prefix}-{name}", zipped(path.with_suffix("")))
    return download(f"{prefix}-{name}", path.read_bytes() if _is_published() else docket().snapshot.table(name) or b"")


@blueprint.get("/ubn/<stem>")
def ubn(stem: str) -> Response:
    folder = docket().results_folder / "ubn"
    path = next((it for it in folder.glob("*.txt") if it.stem == stem), None) or abort(404)
    return download(path.name, path.read_bytes())


def _is_published() -> bool:
    return (docket().results_folder / "results.csv").is_file()


def _downloads() -> list[str]:
    folder = docket().results_folder
    if not _is_published():
        return list(_TABLES) if docket().summary().entries else []
    names = [name for name in _FILES if (folder / name).is_file()]
    return names + [f"{name}.zip" for name in _FOLDERS if next((folder / name).glob("*"), None)]
