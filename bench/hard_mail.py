"""How the robot bears a rush of mail, and junk."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import timedelta

from bench import junk as junk_files
from bench.jobs import KUBAN, ROBOT, WORK, script
from bench.measuring import Job, Measure, Row, side_by_side, slowest
from robot.demo.log_files import address_of, log_file
from robot.demo.post import mail_from
from robot.demo.servers import PASSWORD, Certificates, SmtpServer
from robot.demo.simulation import simulate
from robot.demo.story import write_home
from robot.rules.rulebook import Rulebook
from robot.rules.terms import finish
from tests.servers import start_imap


def rush() -> Iterator[Row]:
    contest, home = Rulebook().get(KUBAN), WORK / "rush"
    now = finish(contest) + timedelta(minutes=30)
    certificates = Certificates(WORK / "tls")
    with ExitStack() as stack:
        imap, smtp = stack.enter_context(start_imap(certificates)), stack.enter_context(SmtpServer(certificates))
        mailbox = write_home(home, contest, imap, smtp)
        stations = simulate(contest, 1000, 70)
        mails = [(mail_from(address_of(it), mailbox, now, [log_file(contest, it)]), now) for it in stations]
        imap.deliver_many(mailbox, mails)

        def prepare() -> None:
            shutil.rmtree(home / "var", ignore_errors=True)
            smtp.received.clear()

        def verify() -> None:
            assert len(smtp.received) == len(mails), f"{len(smtp.received)} mails went out"

        bare = script("bare_mail.py", imap.url, smtp.url, mailbox, PASSWORD, certificates.ca_file).command
        robot = [ROBOT, "--home", home, "run", "--once", "--now", now.isoformat()]
        ours, theirs = side_by_side(Job(robot, prepare, verify), Job(bare, prepare, verify))
    yield f"a rush of 1,000 mails, {type(imap).__name__[:-6]}", ours, "a bare fetch and send", theirs, 5


def junk() -> Iterator[Row]:
    """For each way to send junk, the kind that takes longest to refuse."""
    for packing in junk_files.PACKINGS:
        folders = {kind: junk_files.saved(WORK / "junk", kind, packing) for kind in junk_files.KINDS}
        jobs = {kind: Job([sys.executable, "-m", "bench.junk", folder]) for kind, folder in folders.items()}
        kind = slowest(jobs)
        (measure,) = side_by_side(jobs[kind])
        yield f"junk in {packing}; the slowest is {kind}", measure, "the time allowed", Measure(2, 0), 1
