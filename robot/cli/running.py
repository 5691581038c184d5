"""Commands that set the robot to work."""

import logging
import tempfile
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import Timeout

from robot.cli.serving import served_contest
from robot.cli.terminal import print_table, start_log, warn
from robot.errors import ConfigError, RefusedError
from robot.mail.addresses import safe_address
from robot.mail.servers.errors import MailError
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.daemon import run_forever, stop_on_signals
from robot.service.inbox import ingesting
from robot.service.inbox.redating import follow_dates, refused_messages
from robot.service.inbox.sorting import handle_new
from robot.service.jobs import run_once
from robot.service.outbox import undelivered
from robot.service.outbox.waiting import hasten, held_up
from robot.service.register.versions import versions_of
from robot.service.upkeep.status import notices
from robot.store.database import DATABASE, copy_database
from robot.store.rows import OutgoingMail, StoredMessage

log = logging.getLogger(__name__)
_MAIL_FOLLOWS = "Replies go out with the robot's next run."


@contextmanager
def _started(options: Namespace, var: Path | None = None) -> Iterator[Robot]:
    robot = Robot(options.home, options.now, var)
    start_log(options.quiet)
    # A missing password stops the robot at once only if there is no other mailbox to serve.
    if len(robot.config.mailboxes) == 1:
        robot.config.mailboxes[0].account()
    for notice in notices(robot):
        log.warning("%s", notice)
    with closing(robot.store), stop_on_signals(robot):
        yield robot


def _exit_status(failures: Sequence[Exception]) -> int:
    def is_misconfigured(error: Exception) -> bool:
        return isinstance(error, ConfigError) or (isinstance(error, MailError) and error.kind in ("login", "tls"))

    return 2 if any(map(is_misconfigured, failures)) else int(bool(failures))


def run_due(options: Namespace, with_digest: bool = True) -> int:
    with _started(options) as robot:
        return _exit_status(run_once(robot, with_digest=with_digest))


def run(options: Namespace) -> int:
    if options.dry_run:
        return _rehearse(options)
    if options.once:
        return run_due(options)
    if options.now:
        raise ConfigError("--now stops the clock, so it needs --once or --dry-run.")
    try:
        with _started(options) as robot, robot.store.lock("daemon", timeout=0):
            run_forever(robot)
    except Timeout:
        raise RefusedError(f"Another daemon already serves {options.home.absolute()}.") from None
    return 0


def _rehearse(options: Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        if (real := options.home / "var" / DATABASE).is_file():
            copy_database(real, Path(scratch, DATABASE))
        with _started(options, Path(scratch)) as robot:
            failures = run_once(robot, with_sending=False)
            waiting = robot.store.outbox.find(order="priority, id", state="queued")
            rows = [(mail.recipient, mail.kind, mail.subject) for mail in waiting]
    print_table("Mail that would be queued", ("to", "kind", "subject"), rows)
    print("This was a dry run: nothing was stored or sent.")
    return _exit_status(failures)


def allow(options: Namespace) -> None:
    robot = Robot(options.home, options.now)
    contest = served_contest(robot, options.contest)
    robot.begin_serving()
    robot.store.contests.update(robot.state(contest.id), may_send=True)
    queued = robot.store.outbox.count(contest=contest.id, state="queued")
    print(f"{contest.id} may now send. {queued} mails wait for the robot's next run, and the UBNs will follow.")


def resend(options: Namespace) -> None:
    robot = Robot(options.home, options.now)
    if options.to and not safe_address(options.to):
        raise ConfigError(f"--to: `{options.to}` is not a mail address.")
    if options.to and len(options.mails) != 1:
        raise ConfigError("--to needs one call or mail number, so that nobody gets another entrant's mail.")
    names = [options.contest] if options.contest else robot.config.contest_ids
    contests = [served_contest(robot, name) for name in names]
    robot.begin_serving()
    with robot.store.transaction():
        lost = [mail for it in contests if not robot.is_history(it.id) for mail in undelivered.undelivered(robot, it)]
        # The final results have taken the place of a UBN.
        lost = [mail for mail in lost if mail.kind != "ubn" or not robot.state(mail.contest).final_at]
        named = {mail.id: mail for word in options.mails for mail in _mail_meant(robot, contests, lost, word)}
        copies = [undelivered.resend(robot, mail, safe_address(options.to)) for mail in list(named.values()) or lost]
    if copies:
        rows = [(mail.id, mail.call, mail.recipient, mail.kind) for mail in copies]
        print_table("Queued again", ("number", "call", "to", "kind"), rows)
    wanted, asked_for = {contest.id for contest in contests}, {mail.id for mail in copies}
    waits = []
    for mailbox in robot.config.mailboxes:
        mails = [mail for mail in held_up(robot, mailbox) if mail.contest in wanted]
        if mails := [mail for mail in mails if mail.id in asked_for or not options.mails]:
            waits.append(hasten(robot, mailbox, mails))
    print("\n".join(waits) or ("It goes out with the robot's next run." if copies else "No mail is undelivered."))


def _mail_meant(robot: Robot, contests: list[Contest], lost: list[OutgoingMail], word: str) -> list[OutgoingMail]:
    outbox, served = robot.store.outbox, [contest.id for contest in contests]
    if word.isdecimal():
        mail = outbox.first(id=int(word), contest=served, state__not="outdated") if len(word) < 18 else None
    elif of_entrant := [mail for mail in lost if mail.call == word.upper()]:
        return of_entrant
    else:
        mail = outbox.first(call=word.upper(), contest=served, state__not="outdated", order="id DESC")
    if mail is None or not word:
        raise RefusedError(f"There is no mail for `{word}`. `contest-robot status` lists what is undelivered.")
    return [mail]


def ingest(options: Namespace) -> int:
    robot = Robot(options.home, options.now)
    if options.sender and not safe_address(options.sender):
        raise ConfigError(f"--sender: `{options.sender}` is not a mail address.")
    is_named = options.contest or len(robot.config.mailboxes) > 1
    contest_id = served_contest(robot, options.contest).id if is_named else ""
    mailbox = robot.config.mailboxes_of(contest_id)[0] if contest_id else robot.config.mailboxes[0]
    robot.begin_serving()
    new, known = ingesting.ingest(robot, mailbox, options.files, options.sender, options.received, contest_id)
    if known:
        print(f"{known} of the messages were stored already, and are not taken twice.")
    if not options.sender and any(message.handed_over for message in new):
        warn("Without --sender, a bare log gets no receipt, and its UBN is mailed only if the station has written.")
    return _handle_and_report(robot, new)


def replay(options: Namespace) -> int:
    robot = Robot(options.home, options.now)
    messages = robot.store.messages.find(state="set-aside")
    if options.numbers and not options.drop:
        served = map(robot.contest, robot.config.contest_ids)
        messages += {it.id: it for contest in served for it in refused_messages(robot, contest)}.values()
    if unknown := set(options.numbers) - {message.id for message in messages}:
        raise RefusedError(
            f"Message {min(unknown)} is neither set aside nor refused. `contest-robot message` lists all."
        )
    chosen = [message for message in messages if message.id in options.numbers or not options.numbers]
    for message in chosen:
        robot.store.messages.update(
            message, **{"state": "done", "kind": "dropped"} if options.drop else {"state": "new"}
        )
    if not chosen:
        print("No message is set aside.")
    return _handle_and_report(robot, chosen)


def _handle_and_report(robot: Robot, messages: Sequence[StoredMessage]) -> int:
    start_log(quiet=True)
    follow_dates(robot)
    handle_new(robot)
    versions = [it for name in robot.config.contest_ids for it in versions_of(robot.store, robot.contest(name))]
    rows: list[tuple[object, ...]] = []
    for message in (robot.store.messages.get(message.id) for message in messages):
        logs = [it for it in versions if it.submission.message == message.id]
        rows += [(message.id, message.received, it.submission.id, it.submission.call, it.decision) for it in logs]
        rows += [] if logs else [(message.id, message.received, None, None, message.kind or message.state)]
    if rows:
        print_table("Messages", ("message", "received, UTC", "receipt", "call", "outcome"), rows)
        early = "Mail from before the contest's start is not answered; `ingest --received` sets another time."
        print(early if any(row[-1] == "early" for row in rows) else _MAIL_FOLLOWS)
    latest = {(row[0], row[3]): row[-1] for row in rows}
    return any(outcome in ("rejected", "set-aside", "early") for outcome in latest.values())
