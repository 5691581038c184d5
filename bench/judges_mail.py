"""The size of the judges' mail in a large contest: `python -m bench.judges_mail FOLDER [LOGS]`.

One log in 40 has a fast clock, and one in 30 comes again from another address. The mails' HTML is left in FOLDER.
"""

import sys
from datetime import datetime, timedelta
from pathlib import Path

from robot.demo.log_files import address_of, log_file
from robot.demo.post import Received, mail_from
from robot.demo.servers import Certificates, Delivered, SmtpServer
from robot.demo.simulation import simulate
from robot.demo.story import write_home
from robot.rules.rulebook import Rulebook
from robot.rules.terms import finish
from robot.service.context import Robot
from robot.service.jobs import run_once
from tests.servers import start_imap


def report(home: Path, now: datetime, kind: str) -> None:
    robot = Robot(home, now)
    if failures := run_once(robot, with_sending=False):
        raise failures[0]
    queued = robot.store.outbox.find(kind=kind)[-1]
    raw = robot.store.content(queued.blob)
    mail = Received.of(Delivered(queued.recipient, raw))
    (home / f"{kind}.html").write_text(mail.html, encoding="utf-8")
    lists = sum(len(data) for name, data in mail.files.items() if name.startswith("full-lists"))
    sizes = {"HTML": len(mail.html.encode()), "text": len(mail.text.encode()), "full lists": lists, "mail": len(raw)}
    print(f"{kind}: " + ", ".join(f"{name} {size // 1000} kB" for name, size in sizes.items()), flush=True)
    robot.store.close()


def main(home: Path, logs: int) -> None:
    contest = Rulebook().get(Rulebook().ids[0])
    at = finish(contest) + timedelta(hours=1)
    with start_imap(Certificates(home / "tls")) as imap, SmtpServer(imap.certificates) as smtp:
        mailbox = write_home(home, contest, imap, smtp)
        for number, station in enumerate(simulate(contest, logs, 20)):
            for contact in station.contacts if number % 40 == 0 else ():
                contact.minute += 7
            senders = [address_of(station), *([f"other{number}@example.org"] if number % 30 == 0 else [])]
            for sender in senders:
                imap.deliver(mailbox, mail_from(sender, mailbox, at, [log_file(contest, station)]), at)
        report(home, at + timedelta(days=1), "digest")
        report(home, contest.deadline + timedelta(days=3), "results")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 1800)
