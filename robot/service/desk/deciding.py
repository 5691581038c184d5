"""Records a judge's decision, and tells the entrants whom it touches."""

from robot.decisions.correspondence import AboutMail
from robot.decisions.kind import AboutLog, Kind
from robot.decisions.kinds.undo import Undo
from robot.decisions.orders import Order, OrderError, number_in
from robot.decisions.table import KINDS, as_columns, from_columns
from robot.radio.calls import station_of
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.records import ServedRecords
from robot.service.desk.tokens import Matter, spend
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import queue
from robot.service.register.versions import Version, standing, versions_of
from robot.store.rows import Decision


def carry_out(robot: Robot, contest: Contest, order: Order) -> Decision:
    """To be called inside a transaction, which an OrderError must roll back."""
    if robot.state(contest.id).final_at and not _is_about_mail(robot, order):
        raise OrderError("final")
    before = versions_of(robot.store, contest)
    records = ServedRecords(robot, contest, before)
    decided = KINDS[order.kind].check(order, records)
    row = Decision(contest.id, judge=order.judge, at=robot.now(), reason=order.reason, **as_columns(decided))
    robot.store.decisions.add(row)
    decided.enact(order, records, row.id)
    if isinstance(decided, AboutLog):
        spend(robot.store, contest.id, Matter.of_log(decided.settles))
    if _is_told(robot, decided):
        _tell_entrants(robot, robot.contest(contest.id), row, before)
    return row


def _is_about_mail(robot: Robot, order: Order) -> bool:
    kind = KINDS[order.kind]
    if kind is Undo and (undone := robot.store.decisions.first(id=number_in(order.given("decision")))):
        kind = KINDS[undone.kind]
    return issubclass(kind, AboutMail)


def _is_told(robot: Robot, decided: Kind) -> bool:
    """What was done in silence is undone in silence."""
    if isinstance(decided, Undo):
        return from_columns(robot.store.decisions.get(decided.decision)).tells_entrants
    return decided.tells_entrants


def _tell_entrants(robot: Robot, contest: Contest, decision: Decision, before: list[Version]) -> None:
    """Writes to the sender of each log whose standing changed, and of the entry that the decision names."""
    store = robot.store
    after = versions_of(store, contest)
    was = {version.submission.id: version.decision for version in before}
    counting = standing(after, robot.state(contest.id).closed_at)
    counted = standing(before)
    decided = from_columns(decision)
    undone = store.decisions.get(decided.decision) if isinstance(decided, Undo) else None
    subject = from_columns(undone) if undone else decided
    receipt = subject.receipt if isinstance(subject, AboutLog) else 0
    touched = [it for it in after if it.decision != was[it.submission.id] or it.submission.id == receipt]
    station = station_of(decision.call)
    # The first address learns how a rival's claim to its call has ended.
    touched = [*counted.get(station, [])[:1], *counting.get(station, [])[:1], *touched] if station else touched
    for version in {(it.submission.sender, it.submission.station): it for it in touched}.values():
        submission = version.submission
        current = counting.get(submission.station, [None])[0]
        letter = write_letter(
            robot.words(contest, submission.call),
            "ruled",
            contest=contest,
            decision=decision,
            undone=undone,
            call=submission.call,
            standing=current if current and current.submission.sender == submission.sender else None,
        )
        call, mailbox = submission.call, submission.mailbox
        queue(robot, contest, submission.sender, "notice", letter, purpose=Purpose.RULED, call=call, mailbox=mailbox)
