"""A served contest's mail, in and out, as its judges may see it."""

from robot.mail.message import Message
from robot.mail.parsing import parse_message
from robot.radio.calls import station_of
from robot.service.dockets.served import ServedDocket
from robot.service.outbox import undelivered
from robot.service.outbox.purposes import Purpose
from robot.store.rows import OutgoingMail, StoredMessage

# Whoever reads one of these could act in its recipient's name.
WITH_SECRET_LINKS = (Purpose.SIGN_IN, Purpose.CONFIRM_UPLOAD)
STATES = ("queued", "sent", "failed", "bounced", "outdated")


def incoming(docket: ServedDocket, number: int) -> StoredMessage | None:
    """Only one that this contest's records name. A bounce is left out, since it quotes a mail and its links."""
    store = docket.robot.store
    message = store.messages.first(id=number, kind__not="bounce")
    about = {"message": number, "contest": docket.key}
    is_named = store.submissions.count(**about) or store.protests.count(**about)
    is_set_aside = message and (message.state, message.contest) == ("set-aside", docket.key)
    return message if is_named or is_set_aside else None


def outgoing(docket: ServedDocket, number: int) -> OutgoingMail | None:
    mail = docket.robot.store.outbox.first(id=number, contest=docket.key)
    return mail if mail and mail.purpose not in WITH_SECRET_LINKS else None


def opened(docket: ServedDocket, blob: int) -> Message:
    return parse_message(docket.robot.store.content(blob))


def handle_again(docket: ServedDocket, message: StoredMessage) -> None:
    if message.state == "set-aside":
        docket.robot.store.messages.update(message, state="new")


def send_again(docket: ServedDocket, mail: OutgoingMail) -> bool:
    """Says whether it did. What is still queued, or has been replaced by a later mail, is not sent twice."""
    with docket.robot.store.transaction():
        mail = docket.robot.store.outbox.get(mail.id)
        if not may_send_again(docket, mail):
            return False
        undelivered.resend(docket.robot, mail, _present_address(docket, mail))
    return True


def may_send_again(docket: ServedDocket, mail: OutgoingMail) -> bool:
    if mail.kind == "ubn":
        latest = undelivered.latest_ubn(docket.robot, docket.contest, mail.call)
        if latest is None or latest.id != mail.id:
            return False
    return mail.state not in ("queued", "outdated")


def _present_address(docket: ServedDocket, mail: OutgoingMail) -> str:
    """A result goes where the entry is registered now; any other mail where it went before."""
    parts = docket.entries.get(station_of(mail.call)) if mail.kind == "ubn" or mail.purpose == Purpose.FINAL else None
    return parts[0].submission.sender if parts else ""
