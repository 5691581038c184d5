"""A mail with logs in it: a decision and a receipt for each station."""

import logging
from collections.abc import Sequence

import msgspec
from msgspec.structs import replace

from robot.formats.model import Log
from robot.intake.decision import Outcome, as_answered, examine, examine_without_log, lines_hash
from robot.intake.entry import split_by_entry
from robot.intake.routing import route
from robot.intake.subject import Arrival, Contested
from robot.mail.message import Attachment, Message
from robot.radio.calls import station_of
from robot.reports.letters import Letter, write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.inbox.letters.filing import note_remarks
from robot.service.inbox.letters.forwards import entrants_address
from robot.service.inbox.letters.mentions import ordinary_call_in, signature_of
from robot.service.inbox.message import Contents, Incoming
from robot.service.inbox.receipts import write_receipt
from robot.service.inbox.unconfigured import day_of_later_contest, keep_for_later
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import queue, reply, was_queued
from robot.service.register.files import keep_logs, logs_of
from robot.service.register.versions import History, Version, owner_of, standing
from robot.store.rows import MailKind, StoredFile, Submission

log = logging.getLogger(__name__)


class _Histories:
    """Those of the stations in one mail, each fetched once."""

    def __init__(self, robot: Robot) -> None:
        self._store = robot.store
        self._fetched: dict[tuple[str, str], History] = {}

    def versions(self, contest: Contest, station: str) -> list[Version]:
        """None for a log with no call, since two such are not known to be one station's."""
        if not station:
            return []
        if (contest.id, station) not in self._fetched:
            self._fetched[contest.id, station] = History(self._store, contest, station)
        return self._fetched[contest.id, station].versions

    def add(self, submission: Submission) -> None:
        if history := self._fetched.get((submission.contest, submission.station)):
            history.add(submission)


def take_logs(robot: Robot, incoming: Incoming, contents: Contents) -> Contest | None:
    """Returns the contest of the last log taken, or None if all came before their contest began."""
    reading, received = contents.reading, incoming.stored.received
    histories = _Histories(robot)
    if not reading.logs:
        contest = incoming.current
        outcome = examine_without_log(reading.findings, reading.scans, contest, _arrival(robot, incoming, contest))
        _register(robot, incoming, contest, outcome, histories, contents.scans)
        return contest
    outcomes: dict[str, list[Outcome]] = {}
    contests = {contest.id: contest for contest in incoming.contests}
    for logs in split_by_entry(reading.logs):
        contest = _contest_for(robot, incoming, logs)
        versions = histories.versions(contest, station_of(logs[0].call))
        # A mail is handled again for the sake of its refused logs alone.
        was_taken = any(it.submission.message == incoming.stored.id and it.decision != "rejected" for it in versions)
        if received >= contest.start and not was_taken:
            outcome = _examine(robot, incoming, contest, logs, versions, contents.pasted)
            outcomes.setdefault(contest.id, []).append(outcome)
    for contest_id, examined in outcomes.items():
        for outcome in as_answered(examined, reading):
            _register(robot, incoming, contests[contest_id], outcome, histories)
    return contests[list(outcomes)[-1]] if outcomes else None


def _arrival(robot: Robot, incoming: Incoming, contest: Contest) -> Arrival:
    final = robot.state(contest.id).final_at is not None
    return Arrival(incoming.stored.received, incoming.message.date, results_final=final)


def _contest_for(robot: Robot, incoming: Incoming, logs: list[Log]) -> Contest:
    """Last year's log, sent while this year's contest is open, must be answered by this year's."""
    routed, current = route(logs, incoming.contests) or incoming.current, incoming.current
    state = robot.state(routed.id)
    is_over = state.final_at or not state.may_send
    return current if is_over and incoming.stored.received <= current.deadline else routed


def _examine(
    robot: Robot, incoming: Incoming, contest: Contest, logs: list[Log], versions: list[Version], pasted: bool
) -> Outcome:
    station = station_of(logs[0].call)
    owner = owner_of(versions)
    contested: Contested = ""
    if owner and not incoming.stored.handed_over:
        sender = entrants_address(robot, incoming, contest, logs, owner)
        is_other = owner.sender != sender or not incoming.message.reply_to
        contested = "other-address" if is_other else "forged" if incoming.forged else ""
        # With the deadline extended past the UBNs, an entrant could copy the partners' lines from them.
        released, received = robot.state(contest.id).released_at, incoming.stored.received
        if not contested and released and released <= received <= contest.deadline and standing(versions):
            contested = "after-results"
    arrival = replace(_arrival(robot, incoming, contest), pasted=pasted, contested=contested)
    if contested in ("other-address", "forged") or not versions:
        return examine(logs, contest, arrival)
    earlier = logs_of(robot.store, standing(versions).get(station, [])) if logs[0].band else []
    sent_now = lines_hash(logs)
    same_lines = [it.lines_arrived for it in versions if it.submission.lines_hash == sent_now]
    return examine(logs, contest, arrival, earlier, min([*same_lines, arrival.received]))


def _register(
    robot: Robot,
    incoming: Incoming,
    contest: Contest,
    outcome: Outcome,
    histories: _Histories,
    scans: Sequence[Attachment] = (),
) -> None:
    store, stored, message = robot.store, incoming.stored, incoming.message
    names = "\n".join([*(scan.name for scan in scans), message.subject])
    if message.sender not in robot.config.judges_of(contest.id):
        names += f"\n{signature_of(message.sender_name, message.sender)}"
    call = outcome.call or (ordinary_call_in(names) if scans else "")
    station = station_of(call)
    before = histories.versions(contest, station)
    owner = owner_of(before)
    submission = store.submissions.add(
        Submission(
            contest=contest.id,
            message=stored.id,
            mailbox=stored.mailbox,
            sender=entrants_address(robot, incoming, contest, outcome.logs, owner),
            received=stored.received,
            dated=message.date,
            station=station,
            call=call,
            category=outcome.entry.category if outcome.entry else "",
            qsos=sum(len(it.qsos) for it in outcome.logs),
            bands=" ".join(it.band for it in outcome.logs if it.band),
            lines_hash=lines_hash(outcome.logs) if outcome.logs else "",
            timely_decision=outcome.timely_decision,
            faultless=outcome.faultless,
            findings=msgspec.json.encode(outcome.findings).decode(),
        )
    )
    keep_logs(store, submission.id, outcome.logs)
    for scan in scans:
        store.files.add(StoredFile(submission.id, None, scan.name, False, 0, store.keep(scan.data)))
    log.info("%s: receipt %d, %s %s", contest.id, submission.id, call or "no call", outcome.decision)

    histories.add(submission)
    parts = standing(histories.versions(contest, station)).get(station, [])
    kind, letter = write_receipt(robot, contest, outcome, submission, parts, standing(before).get(station, []))
    later_day = day_of_later_contest(robot, contest, outcome.logs, stored.received)
    if later_day and outcome.decision == "rejected":
        letter = keep_for_later(robot, contest, submission, later_day)
    else:
        note_remarks(robot, submission, outcome)
    is_forward = not stored.handed_over and submission.sender != message.reply_to.lower()
    if is_forward:
        _answer_forward(robot, incoming, contest, submission, kind, letter)
    reply(
        robot,
        contest,
        stored.mailbox,
        Message(reply_to=submission.sender) if is_forward else message,
        kind,
        letter,
        purpose=Purpose.RECEIPT,
        call=call,
        attachments=[outcome.converted] if outcome.converted else [],
    )
    if owner and owner.sender != submission.sender and outcome.timely_decision == "held" and outcome.logs:
        _warn_owner(robot, contest, owner, submission)


def _answer_forward(
    robot: Robot, incoming: Incoming, contest: Contest, submission: Submission, kind: MailKind, receipt: Letter
) -> None:
    """The judge learns whose log it has become, and sees the receipt."""
    values = {"log": submission, "decision": kind, "cases": Cases(robot, contest)}
    letter = write_letter(robot.words(contest), "forwarded", contest=contest, **values)
    letter = replace(letter, blocks=[*letter.blocks, *(block for block in receipt.blocks if block.kind != "links")])
    mailbox, call = incoming.stored.mailbox, submission.call
    reply(robot, contest, mailbox, incoming.message, kind, letter, purpose=Purpose.FORWARDED, call=call)


def _warn_owner(robot: Robot, contest: Contest, owner: Submission, rival: Submission) -> None:
    # Once for each rival address, so that nobody can flood the owner through the robot.
    occasion = f"{rival.station} {rival.sender}"
    if not was_queued(robot, contest, Purpose.CONTESTED, occasion):
        letter = write_letter(robot.words(contest, owner.call), "contested", contest=contest, owner=owner, rival=rival)
        queue(
            robot,
            contest,
            owner.sender,
            "notice",
            letter,
            purpose=Purpose.CONTESTED,
            occasion=occasion,
            call=owner.call,
            mailbox=owner.mailbox,
        )
