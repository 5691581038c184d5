"""Everything that is due, in order. The daemon, cron and a restart after a week all come through here."""

import logging
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from robot.errors import cause_of
from robot.mail.servers.errors import MailError
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.desk.alerts import warn_of_failing_mailboxes, warn_of_lost_logs, warn_of_missed_ubns
from robot.service.desk.digest import digest_if_due
from robot.service.desk.letters import gather_letters_if_due
from robot.service.desk.reviewing import Judging
from robot.service.inbox.polling import poll
from robot.service.inbox.redating import follow_dates
from robot.service.inbox.sorting import handle_new
from robot.service.outbox.provenance.restores import being_replayed
from robot.service.outbox.sending import send
from robot.service.results.closing import advance

log = logging.getLogger(__name__)


def attempt(what: str, job: Callable[[], object]) -> list[Exception]:
    """Runs a job so that its failure stops no other."""
    try:
        outcome = job()
    except Exception as error:
        log.error("%s failed: %s", what, cause_of(error))
        log.debug("%s", "".join(traceback.format_exception(error)))
        return [error]
    return [outcome] if isinstance(outcome, MailError) else []


def handle_mail(robot: Robot) -> list[Exception]:
    """No mail is decided on while a contest's records and its dates disagree."""
    return attempt("following the rules' dates", partial(follow_dates, robot)) or attempt(
        "handling mail", partial(handle_new, robot)
    )


def tend_contests(
    robot: Robot, with_digest: bool = True, judgings: dict[str, Judging] | None = None
) -> list[Exception]:
    """Closing and what follows it, then the judges' digest, which tells of a closing that failed.

    `judgings` is given each contest's judging, for a caller that would otherwise repeat it.
    """
    failures: list[Exception] = []
    with robot.store.lock("work"):
        for contest in map(robot.contest, robot.config.contest_ids):
            if robot.stopping.is_set():
                break
            failures += attempt(f"checking the stored logs of {contest.id}", partial(warn_of_lost_logs, robot, contest))
            # After a restore, what is due comes between the mails that wait to be handled again.
            is_behind = being_replayed(robot.store) and robot.store.messages.count(state="new")
            failed = [] if is_behind else attempt(f"judging {contest.id}", partial(advance, robot, contest, judgings))
            state, cause = robot.state(contest.id), cause_of(failed[0]) if failed else ""
            if state.error != cause:
                robot.store.contests.update(state, error=cause)
            failures += failed + attempt("a warning", partial(warn_of_failing_mailboxes, robot, contest))
            failures += attempt("a warning", partial(warn_of_missed_ubns, robot, contest))
            if with_digest:
                failures += attempt(f"the digest of {contest.id}", partial(digest_if_due, robot, contest))
            failures += attempt(f"the letters of {contest.id}", partial(gather_letters_if_due, robot, contest))
    return failures


def _for_each_mailbox(robot: Robot, what: str, job: Callable[[Robot, Mailbox], object]) -> list[Exception]:
    def run(mailbox: Mailbox) -> list[Exception]:
        return attempt(f"{what} {mailbox.address}", partial(job, robot, mailbox))

    mailboxes = robot.config.mailboxes
    if len(mailboxes) == 1:
        return run(mailboxes[0])
    # Side by side, so that a server that hangs holds up no other.
    with ThreadPoolExecutor(len(mailboxes)) as pool:
        return [failure for failures in pool.map(run, mailboxes) for failure in failures]


def run_once(robot: Robot, *, with_digest: bool = True, with_sending: bool = True) -> list[Exception]:
    """Returns what went wrong, all of which has been logged."""
    robot.begin_serving()
    failures = _for_each_mailbox(robot, "reading", poll)
    pauses = [robot.mailbox_state(mailbox).paused_until for mailbox in robot.config.mailboxes]
    failures += handle_mail(robot)
    for state, earlier in zip(map(robot.mailbox_state, robot.config.mailboxes), pauses, strict=True):
        if state.paused_until and state.paused_until != earlier:  # by a bounce
            failures.append(MailError("rate-limit", state.send_error))
    failures += tend_contests(robot, with_digest)
    if with_sending:
        failures += _for_each_mailbox(robot, "sending from", send) or _tell_of_this_runs_losses(robot)
    return failures


def _tell_of_this_runs_losses(robot: Robot) -> list[Exception]:
    """Under cron the next run may be a day away."""
    warned: list[bool] = []

    def warn() -> None:
        with robot.store.lock("work"):
            warned.extend(warn_of_missed_ubns(robot, robot.contest(name)) for name in robot.config.contest_ids)

    failures = attempt("a warning", warn)
    return _for_each_mailbox(robot, "sending from", send) if any(warned) else failures
