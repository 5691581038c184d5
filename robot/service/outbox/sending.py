"""Empties the outbox, gently enough for a free mailbox."""

import logging
from datetime import UTC, datetime, timedelta
from functools import partial

from filelock import Timeout

from robot.mail.composing import reworded
from robot.mail.servers.errors import MailError
from robot.mail.servers.smtp import Sender
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.outcomes import MOST_DOUBTS, Outcomes, is_paused
from robot.service.outbox.purposes import BULK, Purpose
from robot.store.rows import MailboxState, OutgoingMail

log = logging.getLogger(__name__)
_DAY = timedelta(days=1)
_WAIT_FOR_OTHER_SENDER = 30  # seconds; one that is busy for longer will find our mail itself
_SHARE_FOR_BULK = 0.9  # the rest of the daily cap is kept for receipts
_DROPS_IN_A_ROW = 3
_LATE = timedelta(hours=1)


def send(robot: Robot, mailbox: Mailbox) -> MailError | None:
    """Sends what may go now. A failure that is, or may be, the whole account's is recorded and returned."""
    try:
        with robot.store.lock(f"send {mailbox.address}", _WAIT_FOR_OTHER_SENDER):
            return _send_queue(robot, mailbox)
    except Timeout:
        return None


def _send_queue(robot: Robot, mailbox: Mailbox) -> MailError | None:
    store = robot.store
    contests = [state.contest for state in store.contests.find(may_send=True, contest=list(mailbox.contests))]
    room = mailbox.daily_cap - store.outbox.count(mailbox=mailbox.address, sent_at__after=robot.now() - _DAY)
    reserve = int(mailbox.daily_cap * (1 - _SHARE_FOR_BULK))
    outcomes = Outcomes(robot, mailbox)
    unexplained: MailError | None = None
    drops, has_rested = 0, False

    def next_mail(state: MailboxState) -> OutgoingMail | None:
        due = {"mailbox": mailbox.address, "state": "queued", "contest": contests, "not_before__upto": robot.now()}
        if room <= reserve:
            due["priority__upto"] = BULK - 1
        # Only a mail that has not been refused can show whether the account works.
        in_doubt = outcomes.refused_in_a_row or state.send_failing_since
        order = "refusals, priority, attempts, id" if in_doubt else "priority, attempts, id"
        return store.outbox.first(order=order, **due) if room > 0 else None

    with Sender(mailbox.account()) as sender:
        while not robot.stopping.is_set():
            state = robot.mailbox_state(mailbox)  # anew, since a bounce may pause the account at any time
            if is_paused(robot, state) or not (mail := next_mail(state)):
                break
            if not has_rested and (pause := _pause_needed(state, mailbox)) > 0:
                # A receipt may be queued meanwhile, so the choice is made again.
                robot.rest(pause)
                has_rested = True
                continue
            has_rested = False
            if mail.doubts >= MOST_DOUBTS:  # the robot was killed each time
                outcomes.stop_repeating(mail)
            elif error := _hand_over(robot, sender, mail):
                drops += error.kind == "connection"
                worth_retrying = error.kind == "connection" and not error.pause and drops < _DROPS_IN_A_ROW
                if (trouble := outcomes.failed(mail, error)) and not worth_retrying:
                    return trouble
                is_refused = error.kind in ("recipient-refused", "message-refused")
                if is_refused and mail.state == "queued" and not mail.singled_out:
                    unexplained = error
            else:
                room, drops, unexplained = room - 1, 0, None
                outcomes.sent(mail)
    return unexplained


def _hand_over(robot: Robot, sender: Sender, mail: OutgoingMail) -> MailError | None:
    outbox, doubts = robot.store.outbox, mail.doubts
    with robot.store.unhurried_transaction():
        _keep_protest_time_true(robot, mail)
        outbox.update(mail, attempts=mail.attempts + 1)
    # This write takes all earlier ones to the disk, and outlasts a kill. On a full disk it fails, and the mail stays.
    note_doubt = partial(outbox.update, mail, doubts=doubts + 1)
    try:
        sender.send(mail.recipient, robot.store.content(mail.blob), before_end=note_doubt)
    except MailError as error:
        if not error.maybe_sent:
            outbox.update(mail, doubts=doubts)
        return error
    return None


def _keep_protest_time_true(robot: Robot, mail: OutgoingMail) -> None:
    """A first UBN that leaves late puts the end of protests off, and must not name a time that may be past."""
    if mail.purpose != Purpose.FIRST_UBN or mail.protest_by is None or mail.doubts:
        return
    contest = robot.contest(mail.contest)
    end = robot.now() + timedelta(days=contest.publishing.protest_days)
    if end - mail.protest_by > _LATE and not robot.state(contest.id).final_at:
        words = robot.words(contest, mail.call)
        old, new = words.moment(mail.protest_by, contest.time_zone), words.moment(end, contest.time_zone)
        blob = robot.store.blobs.get(mail.blob)
        robot.store.blobs.update(blob, data=reworded(blob.data, old, new))
        robot.store.outbox.update(mail, protest_by=end)


def _pause_needed(state: MailboxState, mailbox: Mailbox) -> float:
    if state.sent_by_wall_clock is None:
        return 0
    since = (datetime.now(UTC) - state.sent_by_wall_clock).total_seconds()
    return mailbox.send_interval - max(since, 0)
