"""Works through the stored messages, each in one transaction with the replies that it causes."""

import logging
import sqlite3
import traceback
from contextlib import closing

from msgspec.structs import replace

from robot.errors import ConfigError, RobotError
from robot.formats.model import Reading
from robot.intake.routing import current_contest
from robot.mail.parsing import parse_message
from robot.reports.letters import write_letter
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.desk.protests import takes_protests
from robot.service.inbox.bounces import take_bounce
from robot.service.inbox.commands import take_decision
from robot.service.inbox.letters.forwards import as_its_authors
from robot.service.inbox.letters.mentions import names_contest
from robot.service.inbox.letters.misdirected import return_to_judge
from robot.service.inbox.letters.origin import Origin, origin_of
from robot.service.inbox.letters.signs.machines import is_machines, tells_of_absence
from robot.service.inbox.letters.taking import take_writing
from robot.service.inbox.letters.withdrawing import receipt_in_link
from robot.service.inbox.letters.writing import read_writing
from robot.service.inbox.logs import take_logs
from robot.service.inbox.message import Contents, Incoming, UnpackingFailedError, read_contents
from robot.service.inbox.protests import brings_evidence, hold_other_contests
from robot.service.inbox.restoring.replaying import in_their_time
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import tell_judges
from robot.store.rows import LONGEST_SHOWN, MessageKind, StoredMessage
from robot.wording import printable

log = logging.getLogger(__name__)
# A message that kills the whole process is first in line after every restart.
_MOST_RESTARTS = 10
# A file that kills the unpacking process holds up the mail behind it for so many turns.
_MOST_UNPACKING_TURNS = 3


def handle_new(robot: Robot) -> None:
    store, mailboxes = robot.store, {mailbox.address: mailbox for mailbox in robot.config.mailboxes}
    with store.lock("work"):
        new = store.messages.find(order="received, id", state="new", mailbox=list(mailboxes))
        with closing(in_their_time(robot, new)) as turns:
            for handler, stored in turns:
                if robot.stopping.is_set():
                    return
                if stored is new[0]:
                    store.messages.update(stored, attempts=stored.attempts + 1)
                if not _take_turn(handler, stored, mailboxes[stored.mailbox]):
                    return


def _take_turn(robot: Robot, stored: StoredMessage, mailbox: Mailbox) -> bool:
    """Says whether the message was dealt with."""
    store = robot.store
    try:
        if stored.attempts > _MOST_RESTARTS:
            raise RuntimeError("the robot died again and again while it handled this message")
        # The message itself is safe on disk, and no reply leaves before this is too.
        with store.unhurried_transaction():
            _handle(robot, stored, mailbox)
    except (sqlite3.OperationalError, OSError, ConfigError):
        # A full disk or a broken template is not this message's fault: it stays first in line.
        store.messages.update(stored, attempts=0)
        raise
    except UnpackingFailedError as error:
        if robot.stopping.is_set():
            store.messages.update(stored, attempts=0)
            return False
        if stored.attempts < _MOST_UNPACKING_TURNS:
            # Only the first in line has had this turn counted.
            store.messages.update(stored, attempts=max(stored.attempts, 1))
            raise RobotError(f"Message {stored.id} stays first in line for the next run: {error}.") from error
        _set_aside(robot, stored, mailbox, error)
    except Exception as error:
        _set_aside(robot, stored, mailbox, error)
    return True


def _handle(robot: Robot, stored: StoredMessage, mailbox: Mailbox) -> None:
    message = parse_message(robot.store.content(stored.blob))
    if stored.handed_over and message.sender == mailbox.address:
        message = replace(message, sender="", reply_to="")
    ids = [stored.contest] if stored.handed_over and stored.contest in mailbox.contests else mailbox.contests
    contests = [robot.contest(contest_id) for contest_id in ids]
    incoming = Incoming(stored, message, mailbox, contests, current_contest(contests, stored.received))
    kind, contest_id = _dispatch(robot, incoming)
    known = {"sender": message.sender, "subject": printable(message.subject)}
    robot.store.messages.update(stored, state="done", kind=kind, contest=contest_id, error="", **known)


def _dispatch(robot: Robot, incoming: Incoming) -> tuple[MessageKind, str]:
    """Acts on the message. Returns what it was, and for which contest."""
    stored, message, current = incoming.stored, incoming.message, incoming.current
    if message.bounce:
        return "bounce", take_bounce(robot, message.bounce, stored)
    if stored.received < current.start:
        return "early", ""
    if message.automatic and any(message.sender == mailbox.address for mailbox in robot.config.mailboxes):
        return "own", ""
    if twin := _twin_contest(robot, incoming):
        return "copy", twin
    if not message.automatic and not stored.handed_over and (contest := take_decision(robot, incoming)):
        return "decision", contest.id
    contents = read_contents(incoming)
    authors = as_its_authors(robot, incoming)
    if not message.automatic or _has_persons_words(robot, authors, contents):
        kind, contest_id = _take_persons_mail(robot, incoming, authors, contents)
        filed = robot.store.protests.first(message=stored.id)
        if contest_id:
            hold_other_contests(robot, authors, contents, filed.contest if filed else contest_id)
        return kind, contest_id
    if not contents.reading.logs:
        return "automatic", current.id
    contest = take_logs(robot, incoming, contents)
    return ("log", contest.id) if contest else ("early", "")


def _has_persons_words(robot: Robot, incoming: Incoming, contents: Contents) -> bool:
    """Of mail that is marked as automatic. An entrant's automatic reply is only noted for the digest."""
    message, origin = incoming.message, origin_of(robot, incoming)
    writing = read_writing(robot, incoming, origin, contents)
    if not is_machines(message, writing.direct):
        is_named = bool(writing.call) or names_contest(writing.text, origin.contest)
        return bool(contents.reading.logs or origin.own or origin.answered) or (is_named and not message.via_list)
    # After the final results a note would cause a digest of its own.
    is_idle = message.from_robot or (robot.state(origin.contest.id).final_at and tells_of_absence(writing.direct))
    is_judges = message.sender in robot.config.judges_of(origin.contest.id)
    if origin.own and writing.says_something and not is_idle and not is_judges:
        robot.note(origin.contest.id, "auto-reply", message.sender, writing.text[:LONGEST_SHOWN], writing.call)
    return False


def _take_persons_mail(robot: Robot, sent: Incoming, incoming: Incoming, contents: Contents) -> tuple[MessageKind, str]:
    """Its logs first, and then whatever else it says. `incoming` differs from `sent` if a judge has forwarded it."""
    linked, received = receipt_in_link(robot, incoming), incoming.stored.received
    origin = origin_of(robot, incoming, robot.contest(linked.contest) if linked else None)
    if not contents.reading.logs and robot.is_history(origin.contest.id):
        return "letter", origin.contest.id
    has_log_file = contents.reading.logs and not contents.pasted
    if not has_log_file and (kind := _take_as_letter(robot, incoming, origin, contents)):
        return kind, origin.contest.id

    has_no_log = not contents.reading.logs
    if has_no_log and (received <= origin.contest.deadline or received > incoming.current.deadline):
        sent = replace(sent, current=origin.contest)
    contest = take_logs(robot, sent, contents)
    if contest is None:
        return "early", ""
    if has_no_log and robot.store.submissions.count(message=incoming.stored.id, timely_decision="held"):
        # The judges get a held scan with its case.
        contents = replace(contents, others=[file for file in contents.others if file not in contents.scans])
    may_protest = (has_no_log or bool(origin.answered)) and takes_protests(robot, origin.contest, received)
    origin = origin_of(robot, incoming, origin.contest if may_protest else contest)
    if not robot.is_history(origin.contest.id):
        take_writing(robot, incoming, read_writing(robot, incoming, origin, contents), contents, has_receipt=True)
    return "log", contest.id


def _take_as_letter(robot: Robot, incoming: Incoming, origin: Origin, contents: Contents) -> MessageKind | None:
    """None, with nothing done, if the mail is an attempt at a log."""
    writing = read_writing(robot, incoming, origin, contents)
    if not contents.reading.logs and return_to_judge(robot, incoming, writing):
        return "letter"
    is_evidence = brings_evidence(robot, incoming, writing, contents)
    is_strangers_file = contents.scans and not contents.reading.logs and not writing.is_tied
    if contents and not is_evidence and not is_strangers_file:
        return None
    if contents.pasted:
        writing = read_writing(robot, incoming, origin, replace(contents, reading=Reading(), pasted=False))
    return "protest" if take_writing(robot, incoming, writing, contents, has_receipt=False) else "letter"


def _twin_contest(robot: Robot, incoming: Incoming) -> str:
    """One mail sent to several of a contest's mailboxes is answered once, unless only this copy came in time."""
    stored, contests = incoming.stored, {contest.id: contest for contest in incoming.contests}
    for twin in robot.store.messages.find(fingerprint=stored.fingerprint, state="done", contest=list(contests)):
        is_original = twin.id != stored.id and twin.kind != "copy"
        if is_original and twin.received <= max(stored.received, contests[twin.contest].deadline):
            return twin.contest
    return ""


def _set_aside(robot: Robot, stored: StoredMessage, mailbox: Mailbox, error: Exception) -> None:
    cause = printable(f"{type(error).__name__}: {error}")
    log.error("message %d is set aside: %s. `contest-robot replay %d` tries again.", stored.id, cause, stored.id)
    contest = current_contest([robot.contest(contest_id) for contest_id in mailbox.contests], stored.received)
    with robot.store.transaction():
        trace = "".join(traceback.format_exception(error))
        robot.store.messages.update(stored, state="set-aside", contest=contest.id, error=trace, attempts=0)
        letter = write_letter(robot.words(contest), "set-aside", contest=contest, message=stored, cause=cause)
        original = [(f"message-{stored.id}.eml", robot.store.content(stored.blob))]
        tell_judges(robot, contest, "notice", letter, Purpose.SET_ASIDE, original)
