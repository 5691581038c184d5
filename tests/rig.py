"""The real robot, by its command line, between real mail servers."""

import io
import json
import logging
import os
import subprocess
import sys
import time
from contextlib import closing, redirect_stderr, redirect_stdout
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from robot.cli.main import run
from robot.demo.post import Received, mail_from
from robot.demo.servers import PASSWORD
from robot.rules.rulebook import Rulebook
from robot.rules.terms import finish
from robot.store.database import Store
from tests.builders import cabrillo

JUDGE = "judge@example.org"
ROBOT = [sys.executable, "-m", "robot"]
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
# Three Kuban stations whose QSOs all agree, but for a serial that R6CCC miscopies on its line 10.
TRIO = {
    "R6AAA": ["3520 CW 1601 599 001 R6BBB 599 001", "3520 CW 1605 599 002 R6CCC 599 001"],
    "R6BBB": ["3520 CW 1601 599 001 R6AAA 599 001", "3520 CW 1610 599 002 R6CCC 599 002"],
    "R6CCC": ["3520 CW 1605 599 001 R6AAA 599 002", "3520 CW 1610 599 002 R6BBB 599 020"],
}


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def command(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True), io.StringIO()
    handlers = logging.getLogger().handlers[:]
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = run([str(argument) for argument in arguments])
        except SystemExit as error:
            status = error.code
    logging.getLogger().handlers[:] = handlers
    return Ran(status, out.buffer.getvalue().decode("utf-8", "replace"), err.getvalue())


def address(call):
    return f"{call.lower().replace('/', '-')}@example.org"


def kinds(mails):
    return sorted(mail.kind for mail in mails)


def only(mails, kind=None, to=None):
    (mail,) = (mail for mail in mails if kind in (None, mail.kind) and to in (None, mail.recipient))
    return mail


class Rig:
    """`now` is the robot's clock, and the time at which mail arrives unless a test says otherwise."""

    def __init__(self, home, imap, smtp, contests=("kuban-2019",), rules="", mailboxes=1, top="", **settings):
        self.home, self.imap, self.smtp = home, imap, smtp
        home.mkdir(exist_ok=True)
        (home / "password.txt").write_text(PASSWORD)
        (home / "password.txt").chmod(0o600)
        if rules:
            (home / "contests.toml").write_text(rules, encoding="utf-8")
        self.contest = Rulebook.of_home(home).get(contests[0])
        self.now = finish(self.contest) + timedelta(minutes=10)
        self.mailboxes = [imap.add_mailbox()[0] for _ in range(mailboxes)]
        self.mailbox = self.mailboxes[0]
        common = {"password_file": "password.txt", "contests": list(contests), "judges": [JUDGE], "smtp": smtp.url}
        common |= {"ca_file": str(imap.certificates.ca_file), "send_interval": 0}
        self.settings = [{"address": it, "imap": imap.url_for(it)} | common | settings for it in self.mailboxes]
        self._top, self._seen = top, 0
        self.configure()

    def configure(self, mailbox=0, **changes):
        self.settings[mailbox] |= changes
        lines = [self._top]
        for box in self.settings:
            lines += ["[[mailbox]]", *(f"{key} = {json.dumps(it)}" for key, it in box.items() if it is not None)]
        (self.home / "robot.toml").write_text("\n".join(lines), encoding="utf-8")

    def deliver(self, sender, *files, at=None, dated=None, to=None, folder="INBOX", headers="", **letter):
        at, to = at or self.now, to or self.mailbox
        attached = [(name, data.encode() if isinstance(data, str) else data) for name, data in files]
        raw = headers.encode() + mail_from(sender, to, dated or at, attached, **letter)
        self.imap.deliver(to, raw, at, folder)
        self.now += timedelta(seconds=1)
        return raw

    def log(self, call, qsos=None, category=None, **headers):
        qsos = TRIO.get(call, TRIO["R6AAA"]) if qsos is None else qsos
        return f"{call.replace('/', '-')}.cbr", cabrillo(self.contest, call, qsos, category, **headers)

    def enter(self, *calls):
        for call in calls or TRIO:
            self.deliver(address(call), self.log(call))

    def reply(self, mail, text, sender=None):
        self.deliver(sender or mail.recipient, text=text, subject="Re: it", in_reply_to=mail.headers["Message-ID"])

    def click(self, link, *answers, sender=JUDGE, files=(), **options):
        """Sends a link's mail, with the answers typed after its labels."""
        first, *blanks = link.body.splitlines()
        filled = [blank + answer for blank, answer in zip(blanks, [*answers, *[""] * len(blanks)], strict=False)]
        self.deliver(sender, *files, text="\n".join([first, *filled]), subject=link.subject, **options)

    def cli(self, *arguments, clock=True):
        return command("--home", self.home, *arguments, *(["--now", self.now.isoformat()] if clock else []))

    def run(self, at=None, status=0, how=("run", "--once")):
        """One run; gives the mail that it sent."""
        self.now = at or self.now
        self.last = self.cli(*how)
        assert self.last.status == status, self.last.err
        return self.new_mail()

    def close(self):
        return self.run(self.contest.deadline + HOUR)

    def decide(self, *arguments):
        ran = self.cli("decide", *arguments, "--judge", "chief")
        assert ran.status == 0, ran.err
        return ran

    def spawn(self, *arguments, **options):
        environment = os.environ | options.pop("env", {})
        arguments = [*ROBOT, "--home", self.home, *arguments]
        return subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, env=environment, **options)

    def new_mail(self):
        fresh = self.smtp.received[self._seen :]
        self._seen += len(fresh)
        return [Received.of(delivered) for delivered in fresh]

    def rows(self, table, **filters):
        with closing(Store(self.home / "var")) as store:
            return getattr(store, table).find(**filters)

    @property
    def folder(self):
        return self.home / "var" / "results" / self.contest.id

    def results(self):
        """Each call's category, status, place, QSOs, confirmed QSOs and score."""
        lines = (self.folder / "results.csv").read_text(encoding="utf-8").splitlines()[1:]
        return dict(line.split(",", 1) for line in lines)


def edition_starting(moment):
    """Rules for a Kuban Cup at another time, for tests that run by the real clock."""
    return f'[live]\nextends = "kuban-2019"\nstart = {moment.astimezone(UTC):%Y-%m-%d}\n'


def wait_for(condition, seconds=60):
    deadline = datetime.now(UTC) + timedelta(seconds=seconds)
    while not condition():
        assert datetime.now(UTC) < deadline, "it never happened"
        time.sleep(0.02)
