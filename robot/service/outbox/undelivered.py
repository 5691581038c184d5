"""Mail that did not arrive: which it is, whether the judges know, and sending it again."""

from datetime import datetime

from msgspec import Struct

from robot.mail.composing import readdressed
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.provenance.stamps import stamped_message_id
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import working_mailbox
from robot.store.rows import OutgoingMail

LOST = ["failed", "bounced"]
UNKNOWN = "?"  # the call, and maybe the address, in the note on a bounce that matches no mail


class MissedUbn(Struct, frozen=True):
    """An entrant's latest UBN, which did not arrive."""

    mail: OutgoingMail
    had_none: bool  # nor did any earlier one
    told_at: datetime | None  # when a judge's mail server took the warning


def senders_of(robot: Robot, contest: Contest) -> list[str]:
    return [mailbox.address for mailbox in robot.config.mailboxes_of(contest.id)]


def undelivered(robot: Robot, contest: Contest, **filters: object) -> list[OutgoingMail]:
    """What failed, came back, or waits in a mailbox that no longer serves the contest.

    No outdated UBN is among it, and no link to confirm an upload, whose address anyone may have made up.
    """
    filters = {"purpose__not": Purpose.CONFIRM_UPLOAD, **filters}
    outbox, senders = robot.store.outbox, senders_of(robot, contest)
    mails = outbox.find(order="id", limit=-1, contest=contest.id, state=LOST, **filters)
    for former in robot.store.mailboxes.find():
        if former.address not in senders:
            mails += outbox.find(
                order="id", limit=-1, contest=contest.id, state="queued", mailbox=former.address, **filters
            )
    return [mail for mail in mails if mail.kind != "ubn" or _is_current(robot, mail)]


def _is_current(robot: Robot, ubn: OutgoingMail) -> bool:
    store, entry = robot.store, {"contest": ubn.contest, "call": ubn.call}
    is_replaced = store.outbox.count(kind="ubn", id__after=ubn.id, **entry)
    return not is_replaced and bool(store.results.count(summary__not="", **entry))


def missed_ubns(robot: Robot, contest: Contest) -> list[MissedUbn]:
    outbox, mails = robot.store.outbox, undelivered(robot, contest, kind="ubn")
    if not mails:
        return []
    told: dict[str, datetime | None] = {}
    for warning in outbox.find(contest=contest.id, purpose=Purpose.UNDELIVERED, state="sent", order="sent_at DESC"):
        told |= dict.fromkeys(warning.occasion.split(), warning.sent_at)
    has_judges = bool(robot.config.judges_of(contest.id))  # without any, only `status` can tell of it
    return [
        MissedUbn(
            mail,
            had_none=not outbox.count(contest=contest.id, state="sent", kind="ubn", call=mail.call),
            told_at=told.get(str(mail.id)) if has_judges else mail.queued_at,
        )
        for mail in mails
    ]


def ubns_are_accounted_for(robot: Robot, contest: Contest) -> bool:
    """Whether each UBN has left, or the judges have been told that it has not arrived."""
    if robot.store.outbox.count(contest=contest.id, state="queued", kind="ubn", mailbox=senders_of(robot, contest)):
        return False
    return all(missed.told_at for missed in missed_ubns(robot, contest))


def latest_ubn(robot: Robot, contest: Contest, call: str) -> OutgoingMail | None:
    """The mail with the entry's result as it was last released, preliminary or final."""
    if not robot.store.results.count(contest=contest.id, call=call, summary__not=""):
        return None
    purposes = [Purpose.FIRST_UBN, Purpose.LATER_UBN, Purpose.FINAL]
    return robot.store.outbox.first(contest=contest.id, call=call, purpose=purposes, order="id DESC")


def resend(robot: Robot, mail: OutgoingMail, recipient: str = "") -> OutgoingMail:
    """Queues a copy under a new Message-ID, since some providers drop a mail whose ID they have seen."""
    store, contest, now = robot.store, robot.contest(mail.contest), robot.now()
    sender, recipient = working_mailbox(robot, contest, mail.mailbox).address, recipient or mail.recipient
    message_id = stamped_message_id(robot, sender, contest.id, mail.kind, mail.call)
    raw = readdressed(
        store.content(mail.blob),
        sender=sender,
        sender_name=robot.words(contest, mail.call).title(contest),
        recipient=recipient,
        message_id=message_id,
        date=now,
    )
    # A further copy for one who has had a UBN gives nobody more time to protest.
    purpose = Purpose.LATER_UBN if mail.state == "sent" and mail.purpose == Purpose.FIRST_UBN else mail.purpose
    about = (contest.id, sender, recipient.lower(), mail.kind, purpose, mail.call, mail.subject)
    with store.transaction():
        if mail.state != "sent":
            store.outbox.update(mail, state="outdated")
        copy = OutgoingMail(
            *about,
            mail.priority,
            message_id,
            store.keep(raw),
            now,
            now,
            occasion=mail.occasion,
            protest_by=mail.protest_by,
        )
        return store.outbox.add(copy)
