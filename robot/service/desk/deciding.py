"""Records a judge's decision, and tells the entrants whom it touches."""

from robot.decisions.orders import Order, OrderError
from robot.mail.parsing import parse_message
from robot.radio.calls import station_of
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.clerk import Clerk
from robot.service.context import Robot
from robot.service.desk.links import LOG_CHOICES, log_matter, spend_tokens
from robot.service.outbox.queueing import queue
from robot.service.register.versions import Version, keep_logs, standing, versions_of
from robot.store.rows import Decision


def carry_out(robot: Robot, contest: Contest, order: Order) -> Decision:
    """To be called inside a transaction, which an OrderError must roll back."""
    if robot.state(contest.id).final_at:
        raise OrderError("final")
    before = versions_of(robot.store, contest)
    decision = Decision(contest.id, order.kind, order.judge, robot.now(), order.reason)
    clerk = Clerk(robot, contest, order, before, decision)
    clerk.steps[order.kind]()
    robot.store.decisions.add(decision)
    if clerk.transcript:
        keep_logs(robot.store, decision.target, clerk.transcript, decision.id)
    if decision.kind in LOG_CHOICES:
        spend_tokens(robot, contest, log_matter(decision.target))
    if decision.kind == "answer":
        _mail_answer(robot, contest, decision)
    else:
        _tell_entrants(robot, robot.contest(contest.id), decision, before)
    return decision


def _tell_entrants(robot: Robot, contest: Contest, decision: Decision, before: list[Version]) -> None:
    """Writes to the sender of each log whose standing changed, and of the entry that the decision names."""
    store = robot.store
    after = versions_of(store, contest)
    was = {version.submission.id: version.decision for version in before}
    counting = standing(after, robot.state(contest.id).closed_at)
    counted = standing(before)
    subject = store.decisions.get(decision.target) if decision.kind == "undo" else decision
    receipt = subject.target if subject.kind in LOG_CHOICES else 0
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
            undone=subject if subject is not decision else None,
            call=submission.call,
            standing=current if current and current.submission.sender == submission.sender else None,
        )
        call, mailbox = submission.call, submission.mailbox
        queue(robot, contest, submission.sender, "notice", letter, purpose="ruled", call=call, mailbox=mailbox)


def _mail_answer(robot: Robot, contest: Contest, decision: Decision) -> None:
    protest = robot.store.protests.get(decision.target)
    stored = robot.store.messages.get(protest.message)
    letter = write_letter(
        robot.words(contest, protest.call), "answer", contest=contest, protest=protest, decision=decision
    )
    original = parse_message(robot.store.content(stored.blob))
    queue(
        robot,
        contest,
        protest.sender,
        "notice",
        letter,
        purpose="answer",
        call=protest.call,
        mailbox=stored.mailbox,
        answering=original,
    )
