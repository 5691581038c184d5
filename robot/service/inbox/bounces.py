"""Mail that came back undelivered."""

import logging
from datetime import timedelta
from itertools import takewhile

from robot.intake.routing import current_contest
from robot.mail.message import Bounce
from robot.mail.reading.refusals import blames_the_mail, tells_of_sending_limit
from robot.mail.servers.diagnosis import RATE_LIMIT_PAUSE
from robot.mail.servers.errors import MailError
from robot.service.context import Robot
from robot.service.outbox.outcomes import IN_A_ROW, is_paused, record_account_failure
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.requeueing import requeue
from robot.service.outbox.undelivered import UNKNOWN
from robot.store.rows import MailboxState, OutgoingMail, StoredMessage

log = logging.getLogger(__name__)
# How long a mail waits after each return. Gmail lifts its limit after 1 to 24 hours.
_WAITS = (timedelta(hours=3), timedelta(hours=24), timedelta(hours=24), timedelta(hours=24))
_MOST_UNEXPLAINED_RETURNS = 2
_NEIGHBOURS = 1000
_LONGEST_RETURN = timedelta(hours=3)  # the provider's own bounce comes soon after the mail


def take_bounce(robot: Robot, bounce: Bounce, stored: StoredMessage) -> str:
    """Returns the contest of the mail that bounced, or the one whose judges are shown the bounce."""
    outbox = robot.store.outbox
    mail = outbox.first(message_id=list(bounce.message_ids), order="id DESC") or outbox.first(
        recipient=[address.lower() for address in bounce.recipients], state="sent", order="sent_at DESC, id DESC"
    )
    if mail is None and (link := _only_link_sent(robot, bounce)):
        return link.contest
    if mail is None:
        return _take_unmatched(robot, bounce, stored) if bounce.permanent else ""
    is_dealt_with = mail.state in ("bounced", "outdated") or (mail.state == "queued" and mail.returns)
    if not bounce.permanent or is_dealt_with:
        return mail.contest
    outbox.update(mail, state="bounced", error=bounce.reason)
    if mail.purpose == Purpose.CONFIRM_UPLOAD:
        return mail.contest  # anyone may have made its address up, so it troubles neither the judges nor the account
    robot.note(mail.contest, "bounce", mail.recipient, f"{mail.subject}\n{bounce.reason}", mail.call)
    account = robot.store.mailboxes.first(address=mail.mailbox)
    if account is None:
        return mail.contest
    if tells_of_sending_limit(bounce.reason) and mail.returns < len(_WAITS):
        # One correspondent's word, which anyone can fake, stops the account for the shortest wait only.
        others = outbox.count(mailbox=mail.mailbox, state="queued", returns__after=0, recipient__not=mail.recipient)
        _send_again(robot, account, [mail], _WAITS[mail.returns if others else 0], bounce.reason)
    elif _is_unexplained(mail):
        row = _bounces_in_a_row(robot, mail)
        if is_paused(robot, account) or len({each.recipient for each in row}) >= IN_A_ROW:
            _send_again(robot, account, row, RATE_LIMIT_PAUSE, bounce.reason)
    return mail.contest


def _only_link_sent(robot: Robot, bounce: Bounce) -> OutgoingMail | None:
    """A link to confirm an upload that has come back before, if its address was sent nothing else."""
    mails = robot.store.outbox.find(recipient=[address.lower() for address in bounce.recipients])
    return mails[0] if mails and all(mail.purpose == Purpose.CONFIRM_UPLOAD for mail in mails) else None


def _is_unexplained(mail: OutgoingMail) -> bool:
    may_return = mail.state == "bounced" and mail.returns < _MOST_UNEXPLAINED_RETURNS
    return may_return and not blames_the_mail(mail.error, names_recipient=True)


def _bounces_in_a_row(robot: Robot, mail: OutgoingMail) -> list[OutgoingMail]:
    """The mail, and those sent just before and after it that came back too."""
    order = "sent_at DESC, id DESC"
    sent = robot.store.outbox.find(mailbox=mail.mailbox, sent_at__not=None, order=order, limit=_NEIGHBOURS)
    sent = [each for each in sent if each.purpose != Purpose.CONFIRM_UPLOAD]
    if mail not in sent:
        return [mail]
    place = sent.index(mail)
    return [*takewhile(_is_unexplained, reversed(sent[:place])), *takewhile(_is_unexplained, sent[place:])]


def _send_again(robot: Robot, account: MailboxState, mails: list[OutgoingMail], pause: timedelta, reason: str) -> None:
    for mail in mails:
        requeue(robot, mail, robot.now() + _WAITS[mail.returns])
        robot.store.outbox.update(mail, returns=mail.returns + 1, doubts=0)
    advice = "The account may have reached a limit. The mail is queued again, and sending resumes after a pause."
    error = MailError("rate-limit", f"mail came back undelivered: {reason}", advice, pause)
    log.error("%s: %s", account.address, error.explanation)
    record_account_failure(robot, account, error)


def _take_unmatched(robot: Robot, bounce: Bounce, stored: StoredMessage) -> str:
    """The judges see it. If it tells of a limit, or is one of several, the mail sent at that time goes again."""
    store = robot.store
    mailbox = next(it for it in robot.config.mailboxes if it.address == stored.mailbox)
    contest = current_contest([robot.contest(name) for name in mailbox.contests], stored.received)
    if stored.received < contest.start:
        return ""
    named = [address for address in bounce.recipients if address != mailbox.address]
    detail = f"{robot.words(contest).say('delivery.unmatched-bounce')}\n{bounce.reason}"
    robot.note(contest.id, "bounce", named[0] if named else UNKNOWN, detail, UNKNOWN)
    if store.outbox.count(recipient=named):
        return contest.id  # that mail has come back before
    if tells_of_sending_limit(bounce.reason):
        lost, pause = 1, _WAITS[0]
    elif not named and (count := _recent_nameless_bounces(robot, bounce)) >= IN_A_ROW:
        lost, pause = IN_A_ROW if count == IN_A_ROW else 1, RATE_LIMIT_PAUSE
    else:
        return contest.id
    mails = _sent_around(robot, stored, lost)
    for mail in mails:
        store.outbox.update(mail, state="bounced", error=bounce.reason)
    if mails or robot.now() < stored.received + pause:
        again = [mail for mail in mails if mail.returns < len(_WAITS)]
        _send_again(robot, robot.mailbox_state(mailbox), again, pause, bounce.reason)
    return contest.id


def _recent_nameless_bounces(robot: Robot, bounce: Bounce) -> int:
    """Those in the same words as this one, which is among them."""
    since = robot.now() - _LONGEST_RETURN
    notes = robot.store.notes.find(kind="bounce", address=UNKNOWN, at__after=since)
    return sum(note.detail.endswith(bounce.reason) for note in notes)


def _sent_around(robot: Robot, bounce: StoredMessage, before: int) -> list[OutgoingMail]:
    """The last mails before the bounce, and those that followed while the limit held."""
    outbox, at = robot.store.outbox, bounce.received
    sent = {"mailbox": bounce.mailbox, "state": "sent"}
    order = "sent_at DESC, priority DESC, id DESC"
    earlier = outbox.find(order=order, limit=before, sent_at__after=at - _LONGEST_RETURN, sent_at__upto=at, **sent)
    return earlier + outbox.find(order="id", limit=-1, sent_at__after=at, sent_at__upto=at + _WAITS[0], **sent)
