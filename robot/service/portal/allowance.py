"""How much mail the pages may cause. Anyone can fill in a form, and must flood no address nor spend the daily cap."""

from datetime import timedelta

from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose

_DAY = timedelta(days=1)


def mails_to(robot: Robot, address: str, purpose: Purpose, within: timedelta = _DAY) -> int:
    return robot.store.outbox.count(recipient=address, purpose=purpose, queued_at__after=robot.now() - within)


def is_share_spent(robot: Robot, mailbox: Mailbox, purpose: Purpose, share: float) -> bool:
    """Each purpose has a share of its own, so that a flood of one form does not shut the other."""
    today = robot.store.outbox.count(
        contest=list(mailbox.contests), purpose=purpose, mailbox=mailbox.address, queued_at__after=robot.now() - _DAY
    )
    return today >= max(1, int(mailbox.daily_cap * share))
