"""What has gone wrong with a served contest's mail, as far as its judges need to know."""

from typing import NamedTuple

from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.dockets.served import ServedDocket
from robot.service.outbox.undelivered import missed_ubns
from robot.service.upkeep.status import is_silent
from robot.store.rows import MailboxState, StoredMessage


class Health(NamedTuple):
    mailbox: Mailbox
    state: MailboxState
    is_silent: bool  # nothing reads it

    @property
    def is_sound(self) -> bool:
        state = self.state
        return not (
            self.is_silent or state.read_failing_since or state.send_failing_since or state.folders_failing_since
        )


class Troubles(NamedTuple):
    mailboxes: list[Health]
    set_aside: list[StoredMessage]
    without_ubn: list[str]


def health_of(robot: Robot, mailbox: Mailbox) -> Health:
    state = robot.mailbox_state(mailbox)
    return Health(mailbox, state, not state.read_failing_since and is_silent(robot, state))


def troubles_of(docket: ServedDocket) -> Troubles:
    robot = docket.robot
    if docket.is_final:
        return Troubles([], [], [])
    mailboxes = [health_of(robot, mailbox) for mailbox in robot.config.mailboxes_of(docket.key)]
    return Troubles(
        [health for health in mailboxes if not health.is_sound],
        robot.store.messages.find(contest=docket.key, state="set-aside", limit=20),
        [missed.mail.call for missed in missed_ubns(robot, docket.contest)],
    )
