"""The entries, each with its QSOs, versions and mail."""

from flask import Response, abort, redirect, request, url_for
from werkzeug import Response as Answer

from robot.radio.calls import file_stem, fold, station_of
from robot.service.dockets import dossiers
from robot.service.dockets.dropbox import version_key
from robot.service.dockets.evidence import evidence_of
from robot.service.dockets.served import ServedDocket
from robot.web.desk.scope import NUMBER, contest_blueprint, docket, paged, served, show
from robot.web.downloads import download

blueprint = contest_blueprint("entries")
_STATUSES = ("held", "rejected", "checklog", "disqualified")


@blueprint.get("/entries")
def listing() -> Answer:
    typed, status = request.args.get("q", "").strip()[:100], request.args.get("status", "")
    rows = [row for row in docket().entry_rows() if row.status == status or status not in _STATUSES]
    if typed:
        call, name = fold(typed).replace(" ", ""), typed.casefold()
        rows = [row for row in rows if call in row.call or name in row.name.casefold()]
        if len(rows) == 1:
            return redirect(url_for("entries.entry", call=rows[0].station), 303)
    return show("entries.html", "entries", page=paged(rows, 100), typed=typed, status=status, statuses=_STATUSES)


@blueprint.get("/entry")
def entry() -> Response:
    shown = docket()
    station = dossiers.present_station(shown, station_of(fold(request.args.get("call", "")[:100])))
    rows = [row for row in shown.entry_rows() if row.station == station]
    decisions = dossiers.decisions_about(shown, station)
    if not rows and not decisions:
        abort(404)
    sheet = shown.snapshot.sheet(station)
    every = sheet.rows if sheet else []
    flawed = [row for row in every if row.verdict != "ok" or row.is_overruled]
    minute = request.args.get("near", type=int)
    shows_all = "all" in request.args or minute is not None or not flawed
    lines = every if shows_all else flawed
    nearest = dossiers.nearest_row(lines, minute, request.args.get("line", 0, int))
    qsos = paged(lines, 50, holding=nearest or 0)
    return show(
        "entry.html",
        "entries",
        station=station,
        call=rows[0].call if rows else station,
        rows=rows,
        sheet=sheet,
        qsos=qsos,
        sought=None if nearest is None else lines[nearest],
        shows_all=shows_all,
        flawed=len(flawed),
        items=[item for item in shown.open_items() if item.call and station_of(item.call) == station],
        decisions=decisions,
        mail=dossiers.mail_of(shown, station) if isinstance(shown, ServedDocket) else None,
        sources=[] if shown.has_mail else [(log.file, version_key(log.source)) for log in shown.snapshot.logs(station)],
        spares=[it for it in shown.spare_versions() if station_of(str(it.values["call"])) == station],
        has_ubn=bool(rows) and (shown.results_folder / "ubn" / f"{file_stem(rows[0].call)}.txt").is_file(),
        stem=file_stem(rows[0].call) if rows else "",
    )


@blueprint.get(f"/receipt/<{NUMBER}:number>")
def version(number: int) -> Response:
    found = served().by_receipt.get(number) or abort(404)
    evidence = evidence_of(served(), found)
    changes = paged(evidence.difference.qsos if evidence.difference else [], 200)
    return show("version.html", "entries", evidence=evidence, changes=changes, findings=found.findings[:100])


@blueprint.get(f"/file/<{NUMBER}:number>")
def file(number: int) -> Response:
    store = served().robot.store
    stored = store.files.first(id=number)
    if stored is None or stored.submission not in served().by_receipt:
        abort(404)
    return download(stored.name, store.content(stored.blob))


@blueprint.get("/source")
def source() -> Response:
    """A dropped log, also out of an archive."""
    logs = docket().snapshot.logs(request.args.get("call", ""))
    found = next((log for log in logs if log.file == request.args.get("name")), None) or abort(404)
    return download(found.file, found.source)
