"""A whole contest by mail on loopback servers, with the real robot."""

import json
import re
import shutil
from collections.abc import Callable
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

from robot.demo.log_files import address_of, log_file
from robot.demo.post import Received, mail_from
from robot.demo.servers import ImapServer, SmtpServer
from robot.demo.simulation import Station, simulate
from robot.errors import RobotError, cause_of
from robot.rules.schema import Contest
from robot.rules.terms import finish
from robot.service.config import CONFIG
from robot.service.context import Robot
from robot.service.jobs import run_once

JUDGE = "judge@example.org"
MIDWAY = "midway"
_STATIONS, _QSOS_EACH = 26, 50


def write_home(home: Path, contest: Contest, imap: ImapServer, smtp: SmtpServer) -> str:
    """Sets a robot up for a new mailbox on these servers, and gives the mailbox's address."""
    mailbox, password = imap.add_mailbox()
    home.mkdir(parents=True, exist_ok=True)
    (home / "password.txt").touch(mode=0o600)
    (home / "password.txt").write_text(password, encoding="utf-8")
    settings = {
        "address": mailbox,
        "password_file": "password.txt",
        "contests": [contest.id],
        "judges": [JUDGE],
        "imap": imap.url_for(mailbox),
        "smtp": smtp.url,
        "ca_file": str(imap.certificates.ca_file.absolute()),
        "send_interval": 0,
    }
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items()]
    (home / CONFIG).write_text("\n".join(["[[mailbox]]", *lines, ""]), encoding="utf-8")
    return mailbox


class Story:
    def __init__(self, contest: Contest, home: Path, imap: ImapServer, smtp: SmtpServer) -> None:
        self.contest, self.home = contest, home
        self._imap, self._smtp = imap, smtp
        self.mailbox = write_home(home, contest, imap, smtp)
        self.mail: list[Received] = []
        self.midway_at = contest.start
        stations = simulate(contest, _STATIONS, _QSOS_EACH, faults=0.08, absent=0.08, seed=73)
        self.entrants = [station for station in stations if station.sends_log and station.contacts]
        self.hasty = max(self.entrants[2:], key=lambda station: len(station.contacts))
        self._minutes_fast = contest.cross_check.tolerance_minutes + 5
        for contact in self.hasty.contacts:
            contact.minute += self._minutes_fast

    def play(self, tell: Callable[[str, list[Received]], None]) -> None:
        """`tell` gets each step, with the mail that the robot sent in it."""
        contest, (careless, twice, *others) = self.contest, self.entrants
        soon, next_day = finish(contest) + timedelta(minutes=20), finish(contest) + timedelta(days=1)
        for number, station in enumerate((twice, *others)):
            self._send(address_of(station), soon + timedelta(seconds=number), [log_file(contest, station)])
        self._send(address_of(careless), soon, [self._spoilt(careless)])
        self._send("curious@example.org", soon, text="Where do I send my log?")
        tell(
            f"{len(self.entrants)} logs arrive, one of them faulty, and a letter",
            self._run(soon + timedelta(minutes=1)),
        )

        self._send(address_of(careless), soon + timedelta(minutes=15), [log_file(contest, careless)])
        self._send("second-address@example.org", soon + timedelta(minutes=16), [log_file(contest, twice)])
        sent = self._run(next_day)
        tell(f"{careless.call} sends a mended log, and {twice.call} comes again from another address", sent)

        self._keep_midway(next_day)

        (digest,) = (mail for mail in sent if mail.kind == "digest")
        self._send(JUDGE, next_day, text=digest.links("reject")[0].body + "The first log stands.")
        tell("A judge rejects the second copy by a link in the digest", self._run(next_day + timedelta(minutes=5)))

        fast_clock = f"The digest shows that the clock of {self.hasty.call} was {self._minutes_fast} minutes fast"
        if repairs := [link for link in digest.links("accept") if self.hasty.call in link.subject.split()]:
            self._send(JUDGE, next_day + timedelta(minutes=6), text=repairs[0].body)
            tell(f"{fast_clock}, and one link mends it", self._run(next_day + timedelta(minutes=10)))

        closed = max(contest.deadline, next_day) + timedelta(hours=1)
        sent = self._run(closed)
        for release in next(it for it in sent if it.kind == "results").links("release"):
            self._send(JUDGE, closed, text=release.body)
            sent += self._run(closed)
        tell("The deadline passes, and the robot cross-checks and scores", sent)
        over = closed + timedelta(days=contest.publishing.protest_days, hours=1)
        sent = self._run(over)
        if signatures := [link for mail in sent for link in mail.links("sign")]:
            self._send(JUDGE, over, text=signatures[0].body)
            sent += self._run(over)
        tell("Nobody protests, and the results become final", sent)

    def _keep_midway(self, now: datetime) -> None:
        """A copy of the home in which the judges still have things to decide."""
        shutil.copytree(self.home, self.home / MIDWAY, ignore=shutil.ignore_patterns(MIDWAY, "sent", "tls"))
        self.midway_at = now

    def _spoilt(self, station: Station) -> tuple[str, bytes]:
        """Local time for UTC and no category; or, of an archive, only a part."""
        name, data = log_file(self.contest, station)
        if name.endswith(".zip"):
            return name, data[: len(data) // 8]
        data = re.sub(rb"(?<=\d-\d\d )\d\d(?=\d\d )", lambda hour: b"%02d" % ((int(hour[0]) + 3) % 24), data)
        return name, re.sub(rb"(?<=CATEGORY-OPERATOR: )\S+", b"SINGLE-OP", data)

    def _send(self, sender: str, at: datetime, files: list[tuple[str, bytes]] | None = None, text: str = "73!") -> None:
        self._imap.deliver(self.mailbox, mail_from(sender, self.mailbox, at, files or (), text), at)

    def _run(self, now: datetime) -> list[Received]:
        robot, before = Robot(self.home, now), len(self.mail)
        with closing(robot.store):
            if failures := run_once(robot):
                raise RobotError(f"The demo failed: {cause_of(failures[0])}")
        folder = self.home / "sent"
        folder.mkdir(exist_ok=True)
        for delivered in self._smtp.received[before:]:
            self.mail.append(mail := Received.of(delivered))
            (folder / f"{len(self.mail):03}-{mail.kind}-{mail.recipient}.eml").write_bytes(delivered.raw)
        return self.mail[before:]
