"""Who is signed in at the desk, and how they get there."""

import getpass
from datetime import datetime, timedelta

from msgspec import Struct

from robot.reports.letters import write_letter
from robot.service.outbox.purposes import TO_JUDGES, Purpose
from robot.service.outbox.queueing import queue, working_mailbox
from robot.service.portal.allowance import is_share_spent, mails_to
from robot.service.portal.portal import Portal
from robot.service.portal.tickets import Tickets

LINK_LIFETIME = timedelta(minutes=30)
SESSION_LIFETIME = timedelta(days=14)
_LINKS_IN_A_LIFETIME, _LINKS_A_DAY = 2, 8  # to one judge
_SHARE_OF_DAILY_CAP = 0.05


class Visitor(Struct, frozen=True):
    address: str = ""  # none for the operator, who has the terminal and so may see everything

    @property
    def name(self) -> str:
        """As a decision records it."""
        try:
            return self.address or getpass.getuser()
        except (KeyError, OSError):
            return "operator"


class _Invitation(Struct, frozen=True):
    visitor: Visitor
    made: datetime  # by the robot's clock, so that a rehearsal can see a link expire


def contests_of(portal: Portal, visitor: Visitor) -> list[str]:
    if portal.robot is None or not visitor.address:
        return portal.served_ids
    return [name for name in portal.served_ids if visitor.address in portal.robot.config.judges_of(name)]


class Access:
    def __init__(self, portal: Portal) -> None:
        self._portal = portal
        self._links = Tickets(portal.folder / "links", _Invitation, LINK_LIFETIME)
        self._sessions = Tickets(portal.folder / "sessions", Visitor, SESSION_LIFETIME)

    def link_for(self, visitor: Visitor) -> str:
        secret = self._links.issue(_Invitation(visitor, self._portal.now()))
        return f"{self._portal.place.base}/desk/sign-in/{secret}"

    def mail_link(self, address: str) -> None:
        """Tells nothing of whether it did, or the form would tell strangers who the judges are."""
        robot, visitor = self._portal.robot, Visitor(address)
        if robot is None or not address:
            return
        contest_id = next((name for name in contests_of(self._portal, visitor) if robot.state(name).may_send), None)
        if contest_id is None:
            return
        contest = robot.contest(contest_id)
        mailbox = working_mailbox(robot, contest)
        robot.begin_serving()
        with robot.store.transaction():
            is_flooded = (
                mails_to(robot, address, Purpose.SIGN_IN, LINK_LIFETIME) >= _LINKS_IN_A_LIFETIME
                or mails_to(robot, address, Purpose.SIGN_IN) >= _LINKS_A_DAY
            )
            has_had_one = mails_to(robot, address, Purpose.SIGN_IN) > 0
            if is_flooded or (has_had_one and is_share_spent(robot, mailbox, Purpose.SIGN_IN, _SHARE_OF_DAILY_CAP)):
                return
            values = {"link": self.link_for(visitor), "minutes": LINK_LIFETIME.seconds // 60}
            letter = write_letter(robot.words(contest), "sign-in", contest=contest, **values)
            queue(
                robot,
                contest,
                address,
                "notice",
                letter,
                purpose=Purpose.SIGN_IN,
                priority=TO_JUDGES,
                mailbox=mailbox.address,
            )
        self._portal.errands.send()

    def invited(self, secret: str) -> Visitor | None:
        """Whom the link is for. Looking does not spend it."""
        return self._if_good(self._links.peek(secret))

    def sign_in(self, secret: str) -> str | None:
        """Spends the link, and gives the secret of a new session."""
        visitor = self._if_good(self._links.spend(secret))
        return self._sessions.issue(visitor) if visitor else None

    def visitor(self, session: str) -> Visitor | None:
        visitor = self._sessions.peek(session) if session else None
        return visitor if visitor and self._is_still_welcome(visitor) else None

    def sign_out(self, session: str) -> None:
        self._sessions.spend(session)

    def _if_good(self, invitation: _Invitation | None) -> Visitor | None:
        if invitation is None or self._portal.now() - invitation.made > LINK_LIFETIME:
            return None
        return invitation.visitor if self._is_still_welcome(invitation.visitor) else None

    def _is_still_welcome(self, visitor: Visitor) -> bool:
        return not visitor.address or bool(contests_of(self._portal, visitor))
