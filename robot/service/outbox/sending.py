"""Empties the outbox, gently enough for a free mailbox."""

import logging
from datetime import UTC, datetime, timedelta

from filelock import Timeout

from robot.mail.servers.errors import MailError
from robot.mail.servers.smtp import Sender
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.purposes import BULK
from robot.store.rows import MailboxState, OutgoingMail

log = logging.getLogger(__name__)
_DAY = timedelta(days=1)
_WAIT_FOR_OTHER_SENDER = 30  # seconds; one that is busy for longer will find our mail itself
_SHARE_FOR_BULK = 0.9  # the rest of the daily cap is kept for receipts
_DROPS_IN_A_ROW = 3
_FIRST_DELAY, _LONGEST_DELAY = timedelta(minutes=5), timedelta(hours=4)
_MOST_ATTEMPTS = 24  # about three days of delays
_SUSPECT_AFTER = 3  # attempts that broke the connection or drew a spam block


def send(robot: Robot, mailbox: Mailbox) -> MailError | None:
    """Sends what may go now. A failure of the whole account is recorded and returned."""
    try:
        with robot.store.lock(f"send {mailbox.address}", _WAIT_FOR_OTHER_SENDER):
            return _send_queue(robot, mailbox)
    except Timeout:
        return None


def _send_queue(robot: Robot, mailbox: Mailbox) -> MailError | None:
    store, state = robot.store, robot.mailbox_state(mailbox)
    if state.paused_until and state.paused_until > robot.now():
        log.debug("%s sends nothing until %s", mailbox.address, state.paused_until)
        return None
    contests = [state.contest for state in store.contests.find(may_send=True, contest=list(mailbox.contests))]
    room = mailbox.daily_cap - store.outbox.count(mailbox=mailbox.address, sent_at__after=robot.now() - _DAY)
    reserve = int(mailbox.daily_cap * (1 - _SHARE_FOR_BULK))
    drops = 0

    def next_mail() -> OutgoingMail | None:
        due = {"mailbox": mailbox.address, "state": "queued", "contest": contests, "not_before__upto": robot.now()}
        mail = store.outbox.first(order="priority, attempts, id", **due)
        return mail if mail and room > (reserve if mail.priority >= BULK else 0) else None

    with Sender(mailbox.account()) as sender:
        while not robot.stopping.is_set() and (mail := next_mail()):
            if (pause := _pause_needed(state, mailbox)) > 0:
                # A receipt may be queued meanwhile, so the choice is made again.
                robot.rest(pause)
                state.sent_by_wall_clock = None
                continue
            # This write takes all earlier ones to the disk. On a full disk it fails, and the mail stays.
            store.outbox.update(mail, attempts=mail.attempts + 1)
            try:
                sender.send(mail.recipient, store.content(mail.blob))
            except MailError as error:
                drops += error.kind == "connection"
                worth_retrying = error.kind == "connection" and not error.pause and drops < _DROPS_IN_A_ROW
                if not _record_failure(robot, state, mail, error) and not worth_retrying:
                    return error
            else:
                room, drops = room - 1, 0
                _record_success(robot, state, mail)
    return None


def _pause_needed(state: MailboxState, mailbox: Mailbox) -> float:
    if state.sent_by_wall_clock is None:
        return 0
    since = (datetime.now(UTC) - state.sent_by_wall_clock).total_seconds()
    return mailbox.send_interval - max(since, 0)


def _record_success(robot: Robot, state: MailboxState, mail: OutgoingMail) -> None:
    with robot.store.unhurried_transaction():
        robot.store.outbox.update(mail, state="sent", sent_at=robot.now(), error="")
        healthy = {"paused_until": None, "send_failing_since": None, "send_error": ""}
        robot.store.mailboxes.update(state, sent_by_wall_clock=datetime.now(UTC), **healthy)
    log.info("sent %s to %s", mail.kind, mail.recipient)


def _record_failure(robot: Robot, state: MailboxState, mail: OutgoingMail, error: MailError) -> bool:
    """Says whether the trouble is this mail's alone."""
    store, now = robot.store, robot.now()
    refused = error.kind in ("recipient-refused", "message-refused")
    own_trouble = refused or error.kind == "deferred"
    suspect = error.maybe_sent or error.kind == "spam-block"
    attempts = mail.attempts if own_trouble or suspect else mail.attempts - 1
    with store.transaction():
        store.outbox.update(mail, attempts=attempts, error=str(error))
        store.mailboxes.update(state, sent_by_wall_clock=datetime.now(UTC))
        if refused or attempts >= (_SUSPECT_AFTER if error.kind == "spam-block" else _MOST_ATTEMPTS):
            store.outbox.update(mail, state="failed")
            robot.note(mail.contest, "undelivered", mail.recipient, str(error), mail.call)
        elif error.kind == "deferred" or (suspect and attempts >= _SUSPECT_AFTER):
            store.outbox.update(mail, not_before=now + min(_FIRST_DELAY * 2 ** (attempts - 1), _LONGEST_DELAY))
        if not own_trouble:
            paused_until = now + error.pause if error.pause else None
            since = state.send_failing_since or now
            store.mailboxes.update(
                state, paused_until=paused_until, send_failing_since=since, send_error=error.explanation
            )
    log.error("mail to %s was not sent: %s", mail.recipient, error.explanation)
    return own_trouble
