"""The outbox, the mailboxes' health, and single mails."""

from datetime import timedelta

from flask import Response, abort, flash, redirect, request, url_for
from werkzeug import Response as Answer

from robot.service.dockets import post
from robot.service.dockets.troubles import health_of
from robot.web.context import portal
from robot.web.desk.scope import NUMBER, contest_blueprint, paged, served, show
from robot.web.downloads import download
from robot.web.pages import words_for

blueprint = contest_blueprint("post")


@blueprint.get("/mail")
def outbox() -> Response:
    robot, key = served().robot, served().key
    table, state = robot.store.outbox, request.args.get("state", "")
    counts = {it: table.count(contest=key, state=it) for it in post.STATES}
    page = paged(table.ids(contest=key, state=[state] if state in counts else list(counts)), 40)
    mailboxes = [health_of(robot, mailbox) for mailbox in robot.config.mailboxes_of(key)]
    since = robot.now() - timedelta(days=1)
    return show(
        "outbox.html",
        "mail",
        page=page,
        mails=table.find(id=list(page.rows), order="id DESC"),
        counts=counts,
        chosen=state,
        mailboxes=[(it, table.count(mailbox=it.mailbox.address, sent_at__after=since)) for it in mailboxes],
        state=robot.state(key),
        secret=post.WITH_SECRET_LINKS,
    )


@blueprint.get(f"/mail/<{NUMBER}:number>")
def sent(number: int) -> Response:
    mail = post.outgoing(served(), number) or abort(404)
    may_repeat = post.may_send_again(served(), mail)
    return show("sent.html", "mail", mail=mail, message=post.opened(served(), mail.blob), may_repeat=may_repeat)


@blueprint.post(f"/mail/<{NUMBER}:number>")
def send_again(number: int) -> Answer:
    is_queued = post.send_again(served(), post.outgoing(served(), number) or abort(404))
    words = words_for(served().contest)
    flash(words.say("desk.queued-again" if is_queued else "desk.not-queued-again"), "good" if is_queued else "error")
    portal().errands.send()
    return redirect(url_for("post.outbox"), 303)


@blueprint.get(f"/mail/<{NUMBER}:number>/<{NUMBER}:index>")
def sent_file(number: int, index: int) -> Response:
    return _attachment((post.outgoing(served(), number) or abort(404)).blob, index)


@blueprint.get(f"/message/<{NUMBER}:number>")
def message(number: int) -> Response:
    stored = post.incoming(served(), number) or abort(404)
    if "whole" in request.args:
        return download(f"message-{number}.eml", served().robot.store.content(stored.blob))
    # One that the robot failed on is not taken apart here.
    opened = None if stored.state == "set-aside" else post.opened(served(), stored.blob)
    return show("message.html", "mail", stored=stored, message=opened)


@blueprint.post(f"/message/<{NUMBER}:number>")
def handle_again(number: int) -> Answer:
    post.handle_again(served(), post.incoming(served(), number) or abort(404))
    flash(words_for(served().contest).say("desk.handled-again"), "good")
    portal().errands.catch_up(served().key)
    return redirect(url_for("waiting.page"), 303)


@blueprint.get(f"/message/<{NUMBER}:number>/<{NUMBER}:index>")
def message_file(number: int, index: int) -> Response:
    return _attachment((post.incoming(served(), number) or abort(404)).blob, index)


def _attachment(blob: int, index: int) -> Response:
    attachments = post.opened(served(), blob).attachments
    return download(attachments[index].name, attachments[index].data) if index < len(attachments) else abort(404)
