"""Mail that came back undelivered."""

from robot.mail.message import Bounce
from robot.service.context import Robot


def take_bounce(robot: Robot, bounce: Bounce) -> str:
    """Returns the contest of the mail that bounced, if it is one of ours."""
    outbox = robot.store.outbox
    mail = outbox.first(message_id=list(bounce.message_ids), order="id DESC") or outbox.first(
        recipient=[address.lower() for address in bounce.recipients], state="sent", order="sent_at DESC, id DESC"
    )
    if mail is None:
        return ""
    if bounce.permanent:
        outbox.update(mail, state="bounced", error=bounce.reason)
        robot.note(mail.contest, "bounce", mail.recipient, f"{mail.subject}\n{bounce.reason}", mail.call)
    return mail.contest
