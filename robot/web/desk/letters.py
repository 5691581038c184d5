"""Letters and protests."""

from flask import Response, abort

from robot.radio.calls import station_of
from robot.service.dockets import dossiers, post
from robot.web.desk.scope import NUMBER, contest_blueprint, paged, served, show

blueprint = contest_blueprint("letters")


@blueprint.get("/letters")
def listing() -> Response:
    docket = served()
    store = docket.robot.store
    page = paged(store.protests.ids(contest=docket.key), 30)
    letters = store.protests.find(id=list(page.rows), order="id DESC")
    kinds = ["remark", "check-request", "auto-reply", "refused-decision"]
    remarks = paged(store.notes.ids(contest=docket.key, kind=kinds), 20, "remarks")
    notes = store.notes.find(id=list(remarks.rows), order="id DESC")
    still_open = {letter.id for letter in docket.letters}
    return show(
        "letters.html", "letters", page=page, letters=letters, remarks=remarks, notes=notes, still_open=still_open
    )


@blueprint.get(f"/letter/<{NUMBER}:number>")
def letter(number: int) -> Response:
    docket = served()
    found = docket.robot.store.protests.first(id=number, contest=docket.key) or abort(404)
    station = dossiers.present_station(docket, station_of(found.call)) if found.call else ""
    sheet = docket.snapshot.sheet(station)
    named, others = dossiers.rows_in_question(sheet.rows if sheet else [], found.text)
    has_files = found.files or found.holds_results
    stored = docket.robot.store.messages.get(found.message)
    return show(
        "letter.html",
        "letters",
        letter=found,
        station=station,
        is_open=any(it.id == number for it in docket.letters),
        attachments=post.opened(docket, stored.blob).attachments if has_files else [],
        named=named[:25],
        others=others[:25],
        has_more=max(len(named), len(others)) > 25,
        answers=[it for it in docket.decisions if it.kind in ("answer", "send", "close") and it.target == number],
    )
