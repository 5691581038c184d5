"""Mail that was thought sent, or lost, goes back into the queue."""

from datetime import datetime

from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose
from robot.store.rows import OutgoingMail


def requeue(robot: Robot, mail: OutgoingMail, due: datetime) -> None:
    store = robot.store
    store.outbox.update(mail, state="queued", not_before=due, sent_at=None, attempts=0)
    _yield_to_newer_ubn(robot, mail)
    details = [mail.error, f"{mail.subject}\n{mail.error}"]
    about = {"contest": mail.contest, "address": mail.recipient, "call": mail.call, "detail": details}
    for note in store.notes.find(kind=["bounce", "undelivered"], digested=False, order="id", limit=-1, **about):
        store.notes.update(note, digested=True)  # it is no longer true


def _yield_to_newer_ubn(robot: Robot, mail: OutgoingMail) -> None:
    """An old result must not arrive after the new one, which is then the entrant's first."""
    outbox = robot.store.outbox
    newer = outbox.first(contest=mail.contest, kind="ubn", call=mail.call, id__after=mail.id, order="id DESC")
    if mail.kind == "ubn" and newer:
        outbox.update(mail, state="outdated")
        if mail.purpose == Purpose.FIRST_UBN:
            outbox.update(newer, purpose=Purpose.FIRST_UBN)
