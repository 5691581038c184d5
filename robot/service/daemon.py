"""Runs the jobs on a schedule until it is told to stop."""

import logging
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial

from robot.mail.servers.errors import MailError
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.inbox.polling import poll
from robot.service.jobs import attempt, handle_mail, tend_contests
from robot.service.outbox.sending import send
from robot.service.web_process import WebProcess

log = logging.getLogger(__name__)
_GRACE_SECONDS = 8
_WATCH_PAGES_SECONDS = 60
_POLLS_AFTER_REFUSED_LOGIN = 9


@contextmanager
def stop_on_signals(robot: Robot) -> Iterator[None]:
    """Jobs end after the message or mail in hand. One that hangs on a server is abandoned, which loses nothing."""

    def stop(*_: object) -> None:
        robot.stopping.set()
        timer = threading.Timer(_GRACE_SECONDS, os._exit, [0])
        timer.daemon = True
        timer.start()

    earlier = {number: signal.signal(number, stop) for number in (signal.SIGTERM, signal.SIGINT)}
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


def run_forever(robot: Robot) -> None:
    from apscheduler.executors.pool import ThreadPoolExecutor
    from apscheduler.schedulers.background import BackgroundScheduler

    # A long job skips its next turns by design, which the scheduler would warn of each time.
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
    robot.begin_serving()
    mailboxes = robot.config.mailboxes
    scheduler = BackgroundScheduler(
        timezone=UTC,
        executors={"default": ThreadPoolExecutor(2 * len(mailboxes) + 1)},
        job_defaults={"coalesce": True, "max_instances": 1, "misfire_grace_time": None},
    )
    # Each wakes a sender as soon as there may be new mail for it, so that receipts wait for no timer.
    wake = {mailbox.address: threading.Event() for mailbox in mailboxes}

    def wake_senders() -> None:
        for event in wake.values():
            event.set()

    def rest_after(failures: list[Exception]) -> None:
        # Providers lock a mailbox that keeps getting a wrong password.
        if any(isinstance(failure, MailError) and failure.kind == "login" for failure in failures):
            robot.rest(_POLLS_AFTER_REFUSED_LOGIN * robot.config.settings.poll_seconds)

    def read(mailbox: Mailbox) -> None:
        attempt("reading the rules", robot.refresh_rules)
        failures = attempt(f"reading {mailbox.address}", partial(poll, robot, mailbox))
        handle_mail(robot)
        wake_senders()
        attempt("judging", partial(tend_contests, robot))
        wake_senders()
        rest_after(failures)

    def keep_sending(mailbox: Mailbox) -> None:
        while not robot.stopping.is_set():
            wake[mailbox.address].clear()
            if failures := attempt(f"sending from {mailbox.address}", partial(send, robot, mailbox)):
                rest_after(failures)
                return  # until the next turn, so that a failing server is not hammered
            wake[mailbox.address].wait(robot.config.settings.poll_seconds)

    for mailbox in mailboxes:
        for job in (read, keep_sending):
            seconds, first = robot.config.settings.poll_seconds, datetime.now(UTC)
            scheduler.add_job(job, "interval", [mailbox], seconds=seconds, next_run_time=first)
    pages = WebProcess(robot.home)
    if robot.config.settings.web:
        watch = ["serving the web pages", pages.keep_running]
        scheduler.add_job(attempt, "interval", watch, seconds=_WATCH_PAGES_SECONDS, next_run_time=datetime.now(UTC))
    log.info("serving %s", ", ".join(robot.config.contest_ids))
    scheduler.start()
    # In short waits, since on Windows a long one is deaf to Ctrl-C.
    while not robot.stopping.wait(1):
        pass
    wake_senders()
    scheduler.shutdown()
    pages.stop()
    log.info("stopped")
