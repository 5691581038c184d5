"""Caps on automatic replies, so that no loop of two robots and no flood spends the mailbox's daily limit."""

from datetime import timedelta

from robot.service.context import Robot
from robot.service.outbox.purposes import REPLY, Purpose
from robot.store.rows import MailKind

_HELP_REPLIES_A_DAY = 3
_FIRST_RECEIPTS_A_DAY = 100
_ANSWERS_TO_A_JUDGE_A_DAY = 200


def is_capped(robot: Robot, address: str, kind: MailKind, purpose: str, call: str) -> bool:
    def today(**filters: object) -> int:
        since = robot.now() - timedelta(days=1)
        return robot.store.outbox.count(recipient=address, queued_at__after=since, priority=REPLY, **filters)

    if purpose in (Purpose.DECIDED, Purpose.FORWARDED):
        return today(purpose=purpose) >= _ANSWERS_TO_A_JUDGE_A_DAY
    if purpose == Purpose.HELP and today(purpose=Purpose.HELP) >= _HELP_REPLIES_A_DAY:
        return True
    replies = today(purpose__not=Purpose.DECIDED)
    if replies < robot.config.settings.max_replies:
        return False
    # News is no loop: a club's secretary sends and corrects many logs, and a struggling entrant succeeds at last.
    has_own_room = bool(call) and today(call=call) < robot.config.settings.max_replies
    is_news = purpose == Purpose.RECEIPT and (has_own_room or not today(call=call, kind=kind))
    return not is_news or replies >= _FIRST_RECEIPTS_A_DAY
