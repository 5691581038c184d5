"""What an attempt to send means for its mail, and for the account.

Providers word a block of the account as they please, even as a bad address. So refusals in a row pause the account and
keep their mail, whatever they say. A mail is given up when it is refused while other mail is taken: at once if the
words blame it, and otherwise when that happens again and again.
"""

import logging
from datetime import UTC, datetime, timedelta

from robot.mail.reading.refusals import blames_the_mail
from robot.mail.servers.diagnosis import RATE_LIMIT_PAUSE, retry_may_prolong
from robot.mail.servers.errors import MailError
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.requeueing import requeue
from robot.store.rows import MailboxState, NoteKind, OutgoingMail

log = logging.getLogger(__name__)
IN_A_ROW = 3  # different recipients
MOST_DOUBTS = 3  # so a mail that may have been delivered is repeated twice at most
_FIRST_DELAY, _LONGEST_DELAY = timedelta(minutes=5), timedelta(hours=4)
_BEFORE_LAST_REPEAT = timedelta(hours=1)
_MOST_ATTEMPTS = 24  # about three days of delays
_SUSPECT_AFTER = 3  # attempts that broke the connection or drew a spam block
_LEAST_REFUSALS = 3
_MOST_ATTEMPTS_AT_A_LINK = 5
_ABOUT_ONE_MAIL = ("recipient-refused", "message-refused", "deferred")
_SAME_MOMENT = timedelta(minutes=5)  # too short for a block to have been lifted
_LONGER_THAN_A_QUOTA = timedelta(hours=25)
_LONGEST_REFUSED = timedelta(days=10)


def is_paused(robot: Robot, state: MailboxState) -> bool:
    return state.paused_until is not None and state.paused_until > robot.now()


def is_blocked(robot: Robot, state: MailboxState) -> bool:
    """Whether the pause must run its course."""
    return is_paused(robot, state) and retry_may_prolong(state.send_error)


def record_account_failure(robot: Robot, state: MailboxState, error: MailError) -> None:
    """A pause that is running is never cut short, nor is a block forgotten while it lasts."""
    now = robot.now()
    ends = [end for end in (state.paused_until, now + error.pause if error.pause else None) if end and end > now]
    robot.store.mailboxes.update(
        state,
        paused_until=max(ends, default=None),
        send_failing_since=state.send_failing_since or now,
        send_error=state.send_error if is_blocked(robot, state) else error.explanation,
    )


def _was_blamed(mail: OutgoingMail) -> bool:
    return mail.refusals > 0 and blames_the_mail(mail.error, names_recipient=True)


def _may_be_the_accounts(mail: OutgoingMail, error: MailError, state: MailboxState) -> bool:
    """A mail that was refused while the account worked tells nothing of the account when it is refused again."""
    if error.unclear:
        return mail.state == "queued" and not (mail.singled_out and mail.refusals > 1)
    if not error.blames_mail or mail.singled_out:
        return False
    is_first_word = error.kind != "deferred" and not state.send_failing_since
    return mail.state == "queued" or is_first_word


class Outcomes:
    """For one mailbox, while its sending lock is held."""

    def __init__(self, robot: Robot, mailbox: Mailbox) -> None:
        self._robot, self._mailbox, self._outbox = robot, mailbox, robot.store.outbox
        self.refused_in_a_row = self._outbox.find(
            mailbox=mailbox.address, state=["queued", "failed"], last_refused_at__not=None
        )

    def sent(self, mail: OutgoingMail) -> None:
        robot, now = self._robot, self._robot.now()
        just_now = now - _SAME_MOMENT - timedelta(seconds=self._mailbox.send_interval)
        with robot.store.unhurried_transaction():
            was_blamed = _was_blamed(mail)
            self._outbox.update(mail, state="sent", sent_at=now, error="")
            for refused in self.refused_in_a_row:
                if refused.last_refused_at and refused.last_refused_at >= just_now:
                    self._outbox.update(refused, singled_out=True)
            self._reconsider_row(mail.recipient)
            self._end_row()
            state = self._note_attempt()
            if state.send_failing_since and not is_paused(robot, state):
                robot.store.mailboxes.update(state, paused_until=None, send_failing_since=None, send_error="")
                for refused in self._outbox.find(mailbox=mail.mailbox, state="queued", refusals__after=0, returns=0):
                    self._outbox.update(refused, not_before=now)
            self._review_blamed(words_misled=was_blamed)
        log.info("sent %s to %s", mail.kind, mail.recipient)

    def failed(self, mail: OutgoingMail, error: MailError) -> MailError | None:
        """Returns the account's trouble; None if it is this mail's alone, as far as is known."""
        log.error("mail to %s was not sent: %s", mail.recipient, error.explanation)
        with self._robot.store.transaction():
            state = self._note_attempt()
            self._outbox.update(mail, error=str(error))
            if mail.purpose == Purpose.CONFIRM_UPLOAD and error.kind in _ABOUT_ONE_MAIL:
                self._decide_on_link(mail, error)
                return None
            self._decide_on_mail(mail, error, state)
            trouble: MailError | None = error
            if error.kind in _ABOUT_ONE_MAIL:
                trouble = self._count_in_row(mail, error) if _may_be_the_accounts(mail, error, state) else None
            if trouble:
                record_account_failure(self._robot, state, trouble)
        return trouble

    def stop_repeating(self, mail: OutgoingMail) -> None:
        cause = f"the server was given the mail {mail.doubts} times and never confirmed it, so it may have arrived"
        log.error("mail to %s is not repeated: %s", mail.recipient, cause)
        with self._robot.store.transaction():
            self._outbox.update(mail, error=cause)
            self._give_up(mail, "unconfirmed")

    def _review_blamed(self, words_misled: bool) -> None:
        """A mail was taken, so those that the server has blamed get the attempt that decides.

        If it had blamed that mail too, its words were about the account, and count against no mail.
        """
        for mail in self._outbox.find(mailbox=self._mailbox.address, state="queued", refusals__after=0):
            if not _was_blamed(mail):
                continue
            if words_misled:
                self._outbox.update(mail, singled_out=False, refusals=0, first_refused_at=None)
            elif not mail.singled_out:
                self._outbox.update(mail, singled_out=True, not_before=self._robot.now())

    def _note_attempt(self) -> MailboxState:
        state = self._robot.mailbox_state(self._mailbox)
        self._robot.store.mailboxes.update(state, sent_by_wall_clock=datetime.now(UTC))
        return state

    def _decide_on_link(self, mail: OutgoingMail, error: MailError) -> None:
        """Anyone can type bad addresses into the upload form, so their refusals say nothing of the account."""
        if error.kind == "deferred" and mail.attempts < _MOST_ATTEMPTS_AT_A_LINK:
            self._put_off(mail, _FIRST_DELAY, mail.attempts)
        else:
            self._give_up(mail)

    def _decide_on_mail(self, mail: OutgoingMail, error: MailError, state: MailboxState) -> None:
        now = self._robot.now()
        is_refused = error.kind in ("recipient-refused", "message-refused")
        is_open_to_doubt = error.unclear or (is_refused and error.blames_mail and bool(state.send_failing_since))
        if is_open_to_doubt:
            self._outbox.update(mail, refusals=mail.refusals + 1, first_refused_at=mail.first_refused_at or now)
        if error.maybe_sent:
            if mail.doubts >= MOST_DOUBTS:
                self.stop_repeating(mail)
            elif mail.doubts > 1:
                self._outbox.update(mail, not_before=now + _BEFORE_LAST_REPEAT)
        elif is_refused and (not is_open_to_doubt or self._is_at_fault(mail, state)):
            self._give_up(mail)
        elif is_refused:
            self._outbox.update(mail, attempts=mail.attempts - 1)
            self._put_off(mail, RATE_LIMIT_PAUSE, mail.refusals)
        elif error.kind not in ("deferred", "spam-block") and not error.cut_short:
            self._outbox.update(mail, attempts=mail.attempts - 1)
        elif mail.attempts >= (_SUSPECT_AFTER if error.kind == "spam-block" else _MOST_ATTEMPTS):
            self._give_up(mail)
        elif error.kind == "deferred" or mail.attempts >= _SUSPECT_AFTER:
            self._put_off(mail, _FIRST_DELAY, mail.attempts)

    def _is_at_fault(self, mail: OutgoingMail, state: MailboxState) -> bool:
        now = self._robot.now()
        refused_for = now - (mail.first_refused_at or now)
        if mail.refusals < _LEAST_REFUSALS:
            return False
        if state.send_failing_since:
            return refused_for > _LONGEST_REFUSED
        return mail.singled_out or refused_for > _LONGER_THAN_A_QUOTA

    def _put_off(self, mail: OutgoingMail, first_delay: timedelta, tries: int) -> None:
        delay = min(first_delay * 2 ** min(tries - 1, 10), _LONGEST_DELAY)
        self._outbox.update(mail, not_before=self._robot.now() + delay)

    def _give_up(self, mail: OutgoingMail, kind: NoteKind = "undelivered") -> None:
        self._outbox.update(mail, state="failed")
        if mail.purpose != Purpose.CONFIRM_UPLOAD:
            self._robot.note(mail.contest, kind, mail.recipient, mail.error, mail.call)

    def _count_in_row(self, mail: OutgoingMail, error: MailError) -> MailError | None:
        self._outbox.update(mail, last_refused_at=self._robot.now())
        self.refused_in_a_row.append(mail)
        if len({each.recipient for each in self.refused_in_a_row}) < IN_A_ROW:
            return None
        self._keep_row()
        self._end_row()
        advice = (
            f"Mail to {IN_A_ROW} addresses in a row was refused, so the provider may be blocking the account. "
            "The mail stays queued, and sending resumes after a pause. If it lasts, look into the provider's web mail, "
            "and lengthen send_interval or lower daily_cap."
        )
        log.error("%s: %s", self._mailbox.address, advice)
        return MailError("rate-limit", str(error), advice, RATE_LIMIT_PAUSE)

    def _reconsider_row(self, reached: str) -> None:
        """If an address in the row takes mail after all, the others may have been refused for the account too."""
        if any(mail.recipient == reached for mail in self.refused_in_a_row):
            others = [mail.id for mail in self.refused_in_a_row if mail.recipient != reached]
            for mail in self._outbox.find(id=others, state="failed"):
                requeue(self._robot, mail, self._robot.now())

    def _keep_row(self) -> None:
        """What was given up on the server's word goes back into the queue."""
        now = self._robot.now()
        for mail in self.refused_in_a_row:
            stored = self._outbox.get(mail.id)  # `resend` may have replaced it
            self._outbox.update(stored, refusals=stored.refusals or 1, first_refused_at=stored.first_refused_at or now)
            if stored.state == "failed":
                requeue(self._robot, stored, now + RATE_LIMIT_PAUSE)

    def _end_row(self) -> None:
        for mail in self.refused_in_a_row:
            self._outbox.update(mail, last_refused_at=None)
        self.refused_in_a_row = []
