"""The robot as it was at an earlier moment, and what it had sent by then."""

from collections import defaultdict
from copy import copy
from datetime import datetime, timedelta

from msgspec.structs import replace

from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.store.rows import MailboxState, StoredMessage
from robot.store.table import Table

_DAY = timedelta(days=1)
_SHARE_OF_CAP = 0.9  # as for UBNs


class _ArrivedMessages(Table[StoredMessage]):
    def __init__(self, messages: Table[StoredMessage], before: datetime) -> None:
        vars(self).update(vars(messages))
        self._before = before

    def count(self, **filters: object) -> int:
        return super().count(**{"received__upto": self._before - timedelta(microseconds=1), **filters})


class PastRobot(Robot):
    """It shares the robot's data. Mail that came later keeps nothing waiting."""

    def __init__(self, robot: Robot, moment: datetime, read_at: datetime | None = None) -> None:
        """Nothing that is due after `read_at` happens, since the mailboxes seem unread from then on."""
        vars(self).update(vars(robot))
        self._now, self._read_at = moment, read_at or moment
        self.store = copy(robot.store)
        self.store.messages = _ArrivedMessages(robot.store.messages, moment)

    def mailbox_state(self, mailbox: Mailbox) -> MailboxState:
        state = super().mailbox_state(mailbox)
        return replace(state, read_at=min(self._read_at, state.read_at) if state.read_at else None)


class PastPost:
    """Counts queued mail as sent if it had time to leave, at the mailbox's pace, while the robot still worked."""

    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._sent: dict[str, list[datetime]] = defaultdict(list)

    def send(self, contest_id: str, until: datetime) -> None:
        store = self._robot.store
        if not self._robot.state(contest_id).may_send:
            return
        for mailbox in self._robot.config.mailboxes_of(contest_id):
            due = {"contest": contest_id, "mailbox": mailbox.address, "state": "queued", "not_before__upto": until}
            with store.unhurried_transaction():
                for mail in store.outbox.find(order="priority, id", limit=-1, **due):
                    sent_at = self._next_turn(mailbox, mail.not_before)
                    if sent_at > until:
                        break
                    store.outbox.update(mail, state="sent", sent_at=sent_at, attempts=mail.attempts + 1)
                    self._sent[mailbox.address].append(sent_at)

    def _next_turn(self, mailbox: Mailbox, earliest: datetime) -> datetime:
        sent, cap = self._sent[mailbox.address], max(int(mailbox.daily_cap * _SHARE_OF_CAP), 1)
        turns = [earliest]
        if sent:
            turns.append(sent[-1] + timedelta(seconds=mailbox.send_interval))
        if len(sent) >= cap:
            turns.append(sent[-cap] + _DAY)
        return max(turns)
