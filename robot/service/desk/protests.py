"""The protest period, and which protests are open."""

from datetime import datetime, timedelta

from robot.decisions.kinds.answer import Answer
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose
from robot.service.register.decisions import in_force
from robot.store.rows import Protest


def protests_end(robot: Robot, contest: Contest) -> datetime | None:
    """The period runs from the last of the first UBNs, which a daily cap or a late admission may put off."""
    released, outbox = robot.state(contest.id).released_at, robot.store.outbox
    if released is None:
        return None
    last = outbox.first(contest=contest.id, purpose=Purpose.FIRST_UBN, sent_at__not=None, order="sent_at DESC")
    senders = [mailbox.address for mailbox in robot.config.mailboxes_of(contest.id)]
    unsent = outbox.count(contest=contest.id, purpose=Purpose.FIRST_UBN, state="queued", mailbox=senders)
    began = max(released, last.sent_at if last and last.sent_at else released, robot.now() if unsent else released)
    return max(began, contest.deadline) + timedelta(days=contest.publishing.protest_days)


def open_protests(robot: Robot, contest: Contest) -> list[Protest]:
    answered = {it.what.protest for it in in_force(robot.store, contest.id, Answer)}
    return [protest for protest in robot.store.protests.find(contest=contest.id) if protest.id not in answered]
