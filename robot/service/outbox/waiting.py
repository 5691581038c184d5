"""Mail that is still queued because the server refused or returned it, or because its account cannot send."""

from datetime import datetime

from robot.radio.minutes import utc_text
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.outcomes import is_blocked, is_paused
from robot.store.rows import OutgoingMail

_MOST_NAMED = 10


def held_up(robot: Robot, mailbox: Mailbox) -> list[OutgoingMail]:
    queued = robot.store.outbox.find(mailbox=mailbox.address, state="queued", contest=list(mailbox.contests))
    if robot.mailbox_state(mailbox).send_failing_since:
        return queued
    return [mail for mail in queued if mail.error]


def next_attempt(robot: Robot, mailbox: Mailbox, mails: list[OutgoingMail]) -> datetime:
    """When the last of them is due."""
    now = robot.now()
    return max(now, robot.mailbox_state(mailbox).paused_until or now, *(mail.not_before for mail in mails))


def setbacks(robot: Robot, mailbox: Mailbox) -> list[str]:
    """What waits though the account is not known to fail. It may be blocked all the same."""
    mails = held_up(robot, mailbox)
    groups = {
        "Refused mail": [mail for mail in mails if mail.refusals and not mail.returns],
        "Mail that came back": [mail for mail in mails if mail.returns],
    }
    said = []
    for title, group in groups.items():
        if group:
            until, last = utc_text(next_attempt(robot, mailbox, group)), group[-1]
            said.append(
                f"{title} waits in {mailbox.address} to be tried again: {len(group)}, until {until}.{_ubns(group)} "
                f"To {last.recipient}, {last.error}"
            )
    return said


def _ubns(mails: list[OutgoingMail]) -> str:
    calls = [mail.call for mail in mails if mail.kind == "ubn"]
    more = f" and {len(calls) - _MOST_NAMED} more" if len(calls) > _MOST_NAMED else ""
    return f" The UBN has not reached {', '.join(calls[:_MOST_NAMED])}{more}." if calls else ""


def hasten(robot: Robot, mailbox: Mailbox, mails: list[OutgoingMail]) -> str:
    """Ends the pause and these mails' delays, unless the provider would take that amiss. Says what it did."""
    state, until = robot.mailbox_state(mailbox), utc_text(next_attempt(robot, mailbox, mails))
    waits = f"Mail that waits in {mailbox.address}: {len(mails)}"
    if is_blocked(robot, state):
        return (
            f"{waits}. Sending stays paused until {utc_text(state.paused_until or robot.now())}, since an earlier "
            f"attempt may prolong the provider's block: {state.send_error}"
        )
    lifted = "The pause is lifted, and it" if is_paused(robot, state) else "It"
    with robot.store.transaction():
        robot.store.mailboxes.update(state, paused_until=None)
        for mail in mails:
            robot.store.outbox.update(mail, not_before=min(mail.not_before, robot.now()))
    cause = state.send_error or mails[-1].error
    return f"{waits}, until {until}. {lifted} is tried with the robot's next run. The last failure: {cause}"
