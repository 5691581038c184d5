"""Mail that came back undelivered."""

import logging
from datetime import timedelta
from itertools import takewhile

from robot.mail.message import Bounce
from robot.mail.reading.refusals import blames_the_mail, tells_of_sending_limit
from robot.mail.servers.diagnosis import RATE_LIMIT_PAUSE
from robot.mail.servers.errors import MailError
from robot.service.context import Robot
from robot.service.outbox.outcomes import IN_A_ROW, is_paused, record_account_failure
from robot.service.outbox.purposes import Purpose
from robot.store.rows import MailboxState, OutgoingMail

log = logging.getLogger(__name__)
# How long a mail waits after each return. Gmail lifts its limit after 1 to 24 hours.
_WAITS = (timedelta(hours=3), timedelta(hours=24), timedelta(hours=24), timedelta(hours=24))
_MOST_UNEXPLAINED_RETURNS = 2
_NEIGHBOURS = 1000


def take_bounce(robot: Robot, bounce: Bounce) -> str:
    """Returns the contest of the mail that bounced, if it is one of ours."""
    outbox = robot.store.outbox
    mail = outbox.first(message_id=list(bounce.message_ids), order="id DESC") or outbox.first(
        recipient=[address.lower() for address in bounce.recipients], state="sent", order="sent_at DESC, id DESC"
    )
    if mail is None:
        return ""
    is_dealt_with = mail.state in ("bounced", "outdated") or (mail.state == "queued" and mail.returns)
    if not bounce.permanent or is_dealt_with:
        return mail.contest
    outbox.update(mail, state="bounced", error=bounce.reason)
    robot.note(mail.contest, "bounce", mail.recipient, f"{mail.subject}\n{bounce.reason}", mail.call)
    account = robot.store.mailboxes.first(address=mail.mailbox)
    if account is None:
        return mail.contest
    if tells_of_sending_limit(bounce.reason) and mail.returns < len(_WAITS):
        # One correspondent's word, which anyone can fake, stops the account for the shortest wait only.
        others = outbox.count(mailbox=mail.mailbox, state="queued", returns__after=0, recipient__not=mail.recipient)
        _send_again(robot, account, [mail], _WAITS[mail.returns if others else 0])
    elif _is_unexplained(mail):
        row = _bounces_in_a_row(robot, mail)
        if is_paused(robot, account) or len({each.recipient for each in row}) >= IN_A_ROW:
            _send_again(robot, account, row, RATE_LIMIT_PAUSE)
    return mail.contest


def _is_unexplained(mail: OutgoingMail) -> bool:
    may_return = mail.state == "bounced" and mail.returns < _MOST_UNEXPLAINED_RETURNS
    return may_return and not blames_the_mail(mail.error, names_recipient=True)


def _bounces_in_a_row(robot: Robot, mail: OutgoingMail) -> list[OutgoingMail]:
    """The mail, and those sent just before and after it that came back too."""
    order = "sent_at DESC, id DESC"
    sent = robot.store.outbox.find(mailbox=mail.mailbox, sent_at__not=None, order=order, limit=_NEIGHBOURS)
    if mail not in sent:
        return [mail]
    place = sent.index(mail)
    return [*takewhile(_is_unexplained, reversed(sent[:place])), *takewhile(_is_unexplained, sent[place:])]


def _send_again(robot: Robot, account: MailboxState, mails: list[OutgoingMail], pause: timedelta) -> None:
    store = robot.store
    for mail in mails:
        due = robot.now() + _WAITS[mail.returns]
        untried = {"sent_at": None, "attempts": 0, "doubts": 0}
        store.outbox.update(mail, state="queued", not_before=due, returns=mail.returns + 1, **untried)
        _yield_to_newer_ubn(robot, mail)
        about = {"contest": mail.contest, "address": mail.recipient, "detail": f"{mail.subject}\n{mail.error}"}
        for note in store.notes.find(kind="bounce", digested=False, order="id", limit=-1, **about):
            store.notes.update(note, digested=True)  # it is no longer true
    advice = "The account may have reached a limit. The mail is queued again, and sending resumes after a pause."
    error = MailError("rate-limit", f"mail came back undelivered: {mails[-1].error}", advice, pause)
    log.error("%s: %s", account.address, error.explanation)
    record_account_failure(robot, account, error)


def _yield_to_newer_ubn(robot: Robot, mail: OutgoingMail) -> None:
    """An old result must not arrive after the new one, which is then the entrant's first."""
    outbox = robot.store.outbox
    newer = outbox.first(contest=mail.contest, kind="ubn", call=mail.call, id__after=mail.id, order="id DESC")
    if mail.kind == "ubn" and newer:
        outbox.update(mail, state="outdated")
        if mail.purpose == Purpose.FIRST_UBN:
            outbox.update(newer, purpose=Purpose.FIRST_UBN)
