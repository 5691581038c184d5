"""How things stand, for people and for monitoring."""

from collections import Counter
from datetime import UTC, datetime, timedelta
from typing import Literal

from msgspec import Struct

from robot.radio.minutes import utc_text
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.protests import open_protests, protests_end
from robot.service.desk.reviewing import review_wait_ends
from robot.service.outbox.undelivered import UNKNOWN, missed_ubns, undelivered
from robot.service.outbox.waiting import setbacks
from robot.service.register.files import keep_missing_readings
from robot.service.register.versions import standing, versions_of, waiting
from robot.service.results.closing import unread_mailboxes
from robot.store.rows import MailboxState

Phase = Literal["ahead", "open", "closing", "judged", "preliminary", "final"]
_SILENCE = timedelta(minutes=30)


class MailboxStatus(Struct):
    address: str
    last_read: datetime | None
    messages: int
    queued: int
    sent: int
    undelivered: int
    paused_until: datetime | None


class ContestStatus(Struct):
    id: str
    phase: Phase
    deadline: datetime
    protests_end: datetime | None
    accepted: int
    checklogs: int
    held: int
    rejected: int
    open_protests: int
    may_send: bool


class UndeliveredMail(Struct):
    number: int
    contest: str
    call: str
    recipient: str
    kind: str
    state: str
    cause: str


class Status(Struct):
    ok: bool
    problems: list[str]
    notices: list[str]
    mailboxes: list[MailboxStatus]
    contests: list[ContestStatus]
    undelivered: list[UndeliveredMail] = []


def notices(robot: Robot) -> list[str]:
    """What the operator should know, though nothing is broken."""
    contests = [robot.contest(contest_id) for contest_id in robot.config.contest_ids]
    said = []
    if all(contest.deadline < robot.now() for contest in contests):
        last = max(contests, key=lambda contest: contest.deadline)
        state = robot.state(last.id)
        advice = f"To add the next edition: contest-robot init --contest {last.id} --start YYYY-MM-DD"
        follows = (
            f"{last.id} is served until its results are final."
            if state.id and state.may_send and not state.final_at
            else advice
        )
        said.append(
            f"No configured contest is open or ahead: the last deadline was {last.deadline:%Y-%m-%d}. {follows}"
        )
    said += [
        f"{contest.id} closed more than 30 days before the robot first served it, so its mail is read but nothing "
        f"is sent. To let it send: contest-robot allow {contest.id}"
        for contest in contests
        if not robot.state(contest.id).may_send
    ]
    said += [
        f"{it.id} has no judges in robot.toml: nobody gets its digest."
        for it in contests
        if not robot.config.judges_of(it.id)
    ]
    return said


def is_silent(robot: Robot, mailbox: MailboxState) -> bool:
    """Whether nothing has read it for long."""
    silence = max(_SILENCE, timedelta(seconds=3 * robot.config.settings.poll_seconds))
    return mailbox.read_by_wall_clock is None or datetime.now(UTC) - mailbox.read_by_wall_clock > silence


def status(robot: Robot) -> Status:
    store, problems, mailboxes = robot.store, [], []
    for mailbox in robot.config.mailboxes:
        state, address = robot.mailbox_state(mailbox), mailbox.address
        if state.read_failing_since:
            problems.append(f"{address} cannot be read since {utc_text(state.read_failing_since)}: {state.read_error}")
        elif state.read_by_wall_clock is None:
            problems.append(f"{address} has never been read. Start `contest-robot run`.")
        elif is_silent(robot, state):
            problems.append(f"{address} was last read at {utc_text(state.read_by_wall_clock)}. Is the robot running?")
        if state.folders_failing_since:
            problems.append(f"{address}, since {utc_text(state.folders_failing_since)}: {state.folders_error}")
        if not state.send_failing_since:
            problems += setbacks(robot, mailbox)
        else:
            pause = f" Sending is paused until {utc_text(state.paused_until)}." if state.paused_until else ""
            problems.append(
                f"{address} cannot send since {utc_text(state.send_failing_since)}: {state.send_error}{pause}"
            )
        mails = [store.outbox.count(mailbox=address, state=it) for it in ("queued", "sent", ["failed", "bounced"])]
        mailboxes.append(
            MailboxStatus(
                address,
                state.read_at,
                store.messages.count(mailbox=address),
                mails[0],
                mails[1],
                mails[2],
                state.paused_until,
            )
        )
    problems += [
        f"Message {message.id} is set aside: {message.error.strip().splitlines()[-1]}. "
        f"`contest-robot replay {message.id}` tries it again."
        for message in store.messages.find(state="set-aside")
    ]
    if stuck := store.messages.count(state="new", received__upto=robot.now() - _SILENCE):
        problems.append(f"{stuck} stored messages are not handled yet. The robot's log says why.")
    served = {(mailbox.address, name) for mailbox in robot.config.mailboxes for name in mailbox.contests}
    queued = store.outbox.find(state="queued", contest=robot.config.contest_ids)
    stranded = Counter(mail.mailbox for mail in queued if (mail.mailbox, mail.contest) not in served)
    problems += [
        f"{count} mails wait in {address}, which no longer serves their contest. `contest-robot resend` moves them."
        for address, count in stranded.items()
    ]
    states = map(robot.state, robot.config.contest_ids)
    problems += [f"{state.contest} cannot be judged: {state.error}" for state in states if state.error]
    contests = [_contest_status(robot, robot.contest(contest_id)) for contest_id in robot.config.contest_ids]
    waits = [
        f"{it.id} waits to close until {address} has been read."
        for it in contests
        if it.phase == "closing"
        for address in unread_mailboxes(robot, robot.contest(it.id), it.deadline)
    ]
    lost = []
    for contest in map(robot.contest, robot.config.contest_ids):
        problems += _losses(robot, contest)
        waits += _waits_for_judges(robot, contest)
        lost += [
            UndeliveredMail(mail.id, mail.contest, mail.call, mail.recipient, mail.kind, mail.state, mail.error)
            for mail in ([] if robot.is_history(contest.id) else undelivered(robot, contest))
        ]
    return Status(not problems, problems, [*notices(robot), *waits], mailboxes, contests, lost)


def _waits_for_judges(robot: Robot, contest: Contest) -> list[str]:
    state = robot.state(contest.id)
    if state.waits_for == "review" and state.closed_at:
        return [
            f"{contest.id}: the UBNs wait for the judges until {utc_text(review_wait_ends(contest))}, since a repair "
            "that the review proposes would change an award. `contest-robot decide accept`, `leave` or `release` "
            "ends the wait."
        ]
    if state.edition > 1 and not state.final_at:
        return [f"{contest.id} is reopened. `contest-robot decide sign` makes the corrected edition."]
    if state.waits_for == "signature":
        return [f"{contest.id}: the final results wait for a judge. `contest-robot decide sign` signs them off."]
    return []


def _losses(robot: Robot, contest: Contest) -> list[str]:
    problems = [
        f"{contest.id}: the stored log of {it.submission.call} cannot be read since the upgrade. "
        f"`contest-robot decide transcript {it.submission.id} FILE` enters it again."
        for it in keep_missing_readings(robot.store, contest)
    ]
    missed = [] if robot.state(contest.id).final_at else missed_ubns(robot, contest)
    if missed:
        calls = ", ".join(it.mail.call for it in missed)
        told = "" if all(it.told_at for it in missed) else " The final results wait until the judges have been told."
        problems.append(
            f"{contest.id}: the UBN has not reached {calls}.{told} `contest-robot resend` tries again, and "
            "`contest-robot resend CALL --to ADDRESS` uses another address."
        )
    news = robot.store.notes.find(contest=contest.id, kind=["undelivered", "unconfirmed"], digested=False)
    failed = {mail.recipient for mail in undelivered(robot, contest)} - {it.mail.recipient for it in missed}
    if recipients := sorted(failed & {note.address for note in news}):
        problems.append(
            f"{contest.id}: mail to {', '.join(recipients)} has failed since the last digest. "
            "`contest-robot resend` tries again."
        )
    unmatched = robot.store.notes.find(contest=contest.id, kind="bounce", call=UNKNOWN, digested=False)
    if unmatched and robot.state(contest.id).may_send and not robot.is_history(contest.id):
        reason = unmatched[-1].detail.partition("\n")[2]
        problems.append(
            f"{contest.id}: bounces that match none of the robot's mail since the last digest: {len(unmatched)}. "
            f"`contest-robot message` lists them. The last says: {reason}"
        )
    return problems


def _contest_status(robot: Robot, contest: Contest) -> ContestStatus:
    state, versions = robot.state(contest.id), versions_of(robot.store, contest)
    entries = Counter(parts[0].decision for parts in standing(versions).values())
    phases: dict[Phase, object] = {
        "final": state.final_at,
        "preliminary": state.released_at,
        "judged": state.closed_at,
        "closing": robot.now() > contest.deadline,
        "open": robot.now() >= contest.start,
    }
    return ContestStatus(
        id=contest.id,
        phase=next((phase for phase, reached in phases.items() if reached), "ahead"),
        deadline=contest.deadline,
        protests_end=None if state.final_at else protests_end(robot, contest),
        accepted=entries["accepted"],
        checklogs=entries["checklog"],
        held=len(waiting(versions)),
        rejected=sum(version.decision == "rejected" for version in versions),
        open_protests=len(open_protests(robot, contest)),
        may_send=state.may_send,
    )
