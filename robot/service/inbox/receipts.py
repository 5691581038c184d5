"""What the records add to a receipt, and a receipt that is asked for again."""

from msgspec.structs import replace

from robot.intake.decision import Outcome, examine
from robot.intake.subject import Arrival
from robot.judging.repairs.calls import TrueCalls
from robot.mail.message import Message
from robot.reports.letters import Letter
from robot.reports.receipts import Registration, receipt
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.purposes import REPLY, Purpose
from robot.service.outbox.queueing import queue
from robot.service.register.decisions import rulings_of
from robot.service.register.files import logs_of
from robot.service.register.versions import Version, standing
from robot.store.rows import MailKind, Submission


def write_receipt(
    robot: Robot,
    contest: Contest,
    outcome: Outcome,
    submission: Submission,
    parts: list[Version],
    parts_before: list[Version],
) -> tuple[MailKind, Letter]:
    """`parts` stand for the station now, and `parts_before` did until this log came."""
    record = _registration(submission, parts, parts_before)
    if outcome.decision == "accepted":
        rulings = rulings_of(robot.store, contest)
        station = TrueCalls(rulings).station
        for ruling in rulings:
            if ruling.kind in ("checklog", "disqualify") and station(ruling.call) == station(submission.call):
                record = replace(record, ruling=ruling.kind)
                outcome = replace(outcome, decision="checklog")
    if outcome.call and outcome.decision != "rejected" and robot.now() <= contest.deadline:
        record = replace(record, withdraw_at=submission.mailbox)
    return outcome.decision, receipt(robot.words(contest, submission.call), contest, outcome, record)


def queue_receipt_again(
    robot: Robot, contest: Contest, versions: list[Version], submission: Submission, asking: Message | None
) -> None:
    """It is written anew, since the first may never have been sent, or judges may have decided since."""
    version = next(it for it in versions if it.submission.id == submission.id)
    logs = logs_of(robot.store, [version])
    entry = examine(logs, contest, Arrival(submission.received, submission.dated)).entry if logs else None
    is_mended = version.by_judge and version.decision == "accepted"
    outcome = Outcome(version.decision, logs, [] if is_mended else version.findings, entry)
    parts = standing(versions).get(submission.station, [])
    kind, letter = write_receipt(robot, contest, outcome, submission, parts, [])
    queue(
        robot,
        contest,
        submission.sender,
        kind,
        letter,
        purpose=Purpose.RECEIPT_AGAIN,
        priority=REPLY,
        call=submission.call,
        mailbox=submission.mailbox,
        answering=asking,
    )


def _registration(submission: Submission, parts: list[Version], parts_before: list[Version]) -> Registration:
    current = parts[0].submission if parts else None
    if current is None or current.sender != submission.sender:
        return Registration(submission.id, submission.received, None, private=current is not None)
    replaces = parts_before[0].submission.id if parts_before and current.id == submission.id else None
    kept = {band for version in parts[1:] for band in version.bands} - parts[0].bands
    counting = (current.id, current.received)
    return Registration(submission.id, submission.received, counting, replaces, ", ".join(sorted(kept)))
