"""Tells entrants of the judges' decisions: one mail to each, however many decisions of an order touch him."""

from msgspec.structs import replace

from robot.decisions.kind import AboutLog
from robot.decisions.kinds.address import Address
from robot.decisions.kinds.undo import Undo
from robot.decisions.table import from_columns
from robot.radio.calls import station_of
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import queue
from robot.service.register.versions import Version, standing
from robot.store.rows import Decision


class Notices:
    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._touches: list[tuple[int, Decision]] = []  # a receipt, and a decision that bears on it
        self._left: list[tuple[str, Decision]] = []  # an address that an entry has been moved from

    def add(self, contest: Contest, decision: Decision, before: list[Version], after: list[Version]) -> None:
        """It touches each log whose standing changed, and the entry that it names."""
        subject = from_columns(self._undone_by(decision) or decision)
        if not subject.tells_entrants:
            return  # what was done in silence is undone in silence
        if isinstance(subject, Address):
            self._left.append((subject.address if self._undone_by(decision) else subject.former, decision))
        receipts = []
        if station := station_of(decision.call):
            # The first address learns how a rival's claim to its call has ended.
            for entries in (standing(before), standing(after, self._robot.state(contest.id).closed_at)):
                receipts += [it.submission.id for it in entries.get(station, [])[:1]]
        was = {version.submission.id: version.decision for version in before}
        named = subject.receipt if isinstance(subject, AboutLog) else 0
        receipts += [
            it.submission.id for it in after if it.decision != was[it.submission.id] or it.submission.id == named
        ]
        self._touches += [(receipt, decision) for receipt in receipts]

    def send(self, contest: Contest, versions: list[Version]) -> None:
        """`versions` are as the decisions left them: one may have changed a log's call or address."""
        robot = self._robot
        submissions = {version.submission.id: version.submission for version in versions}
        latest, decisions = {}, dict[tuple[str, str], dict[int, Decision]]()
        for receipt, decision in self._touches:
            entrant = (submissions[receipt].sender, submissions[receipt].station)
            latest[entrant] = submissions[receipt]
            decisions.setdefault(entrant, {})[decision.id] = decision
        for address, decision in self._left:
            moved = [it for it in submissions.values() if it.station == station_of(decision.call)]
            if address and moved:
                entrant = (address, moved[0].station)
                latest[entrant] = replace(moved[0], sender=address)
                decisions.setdefault(entrant, {})[decision.id] = decision
        counting = standing(versions, robot.state(contest.id).closed_at)
        for entrant, submission in latest.items():
            told = [(decision, self._undone_by(decision)) for decision in decisions[entrant].values()]
            current = counting.get(submission.station, [None])[0]
            call, mailbox = submission.call, submission.mailbox
            letter = write_letter(
                robot.words(contest, call),
                "ruled" if len(told) == 1 else "ruled-list",
                contest=contest,
                decision=told[0][0],
                undone=told[0][1],
                decisions=told,
                call=call,
                standing=current if current and current.submission.sender == submission.sender else None,
            )
            queue(
                robot, contest, submission.sender, "notice", letter, purpose=Purpose.RULED, call=call, mailbox=mailbox
            )

    def _undone_by(self, decision: Decision) -> Decision | None:
        decided = from_columns(decision)
        return self._robot.store.decisions.get(decided.decision) if isinstance(decided, Undo) else None
