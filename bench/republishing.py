"""How soon the published results are current after one decision, against merely judging the same logs."""

import csv
import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import timedelta
from functools import partial
from pathlib import Path

import tomli_w

from bench import jobs
from bench.jobs import KUBAN, ROBOT
from bench.measuring import Job, Measure, Row, side_by_side
from robot.decisions.table import KINDS
from robot.demo.log_files import address_of, log_file
from robot.demo.post import mail_from
from robot.demo.servers import Certificates, SmtpServer
from robot.demo.simulation import simulate
from robot.demo.story import write_home
from robot.radio.calls import file_stem
from robot.rules.rulebook import Rulebook
from robot.rules.terms import finish
from robot.service.context import Robot
from robot.service.inbox.polling import store_message
from robot.service.jobs import run_once
from tests.servers import start_imap

WORK = jobs.WORK / "republishing"
CONTEST = Rulebook().get(KUBAN)
RELEASED = CONTEST.deadline + timedelta(days=3)
NOW = RELEASED + timedelta(days=2)  # protests are still taken, and the day's cap on mail is untouched
# Each sends the leader down, which moves nearly everyone. The second also changes the score of every partner.
DECISIONS = {
    "a penalty": {"kind": "penalty", "points": "90%"},
    "a shifted clock": {"kind": "shift", "time": "+7 min"},
}
# By the lines in a log. Long logs take minutes, so they get only the decision that changes most.
TIMED = {70: list(DECISIONS), 500: ["a shifted clock"]}


def logs(stations: int, lines: int) -> Path:
    """A folder of logs with a fault in 5% of the QSOs, made once."""
    folder = WORK / f"logs-{stations}-{lines}"
    if not folder.exists():
        draft = _emptied(WORK / "draft-logs")
        for station in simulate(CONTEST, stations, lines):
            name, data = log_file(CONTEST, station)
            (draft / name).write_bytes(data)
        draft.rename(folder)
    return folder


@contextmanager
def mail_servers(home: Path) -> Iterator[SmtpServer]:
    """Sets the home up for an empty mailbox on loopback, which has the same address each time."""
    certificates = Certificates(home / "tls")
    with start_imap(certificates) as imap, SmtpServer(certificates) as smtp:
        write_home(home, CONTEST, imap, smtp)
        yield smtp


def served_home(stations: int = 1000, lines: int = 70) -> Path:
    """A home whose contest has these logs and has released its UBNs, made once. Change only a copy; its time is NOW."""
    home = WORK / f"home-{stations}-{lines}"
    if home.exists():
        return home
    draft, arrived = _emptied(WORK / "draft-home"), finish(CONTEST) + timedelta(minutes=30)
    with mail_servers(draft), closing((robot := Robot(draft, RELEASED)).store) as store:
        mailbox = robot.config.mailboxes[0].address
        # Fetching and sending are left out, since they would take longer than all the rest.
        with store.transaction():
            for station in simulate(CONTEST, stations, lines):
                mail = mail_from(address_of(station), mailbox, arrived, [log_file(CONTEST, station)])
                store_message(store, mailbox, mail, arrived)
        failures = run_once(robot, with_sending=False)
        assert not failures and robot.state(CONTEST.id).released_at, f"the UBNs were not released: {failures}"
        with store.transaction():
            for queued in store.outbox.find(state="queued"):
                store.outbox.update(queued, state="sent", attempts=1, sent_at=RELEASED)
    return draft.rename(home)


class Trial:
    """Before each run, puts the results back as they were with no decision, and takes the one."""

    def __init__(self, undecided: Path, copy: Path, results: str, decide: Callable[[], object]) -> None:
        self._undecided, self._copy, self._results, self._decide = undecided, copy, results, decide
        self._began = 0.0
        self.seconds_until_current: list[float] = []

    def prepare(self) -> None:
        shutil.copytree(self._undecided, _emptied(self._copy), dirs_exist_ok=True)
        if hasattr(os, "sync"):
            os.sync()  # a file that has reached the disk takes longer to replace
        self._began = time.time()
        self._decide()

    def verify(self) -> None:
        old, new = self._undecided / self._results, self._copy / self._results
        old_places, places = _overall_places(old), _overall_places(new)
        leader = next(iter(old_places))
        moved = [call for call, place in old_places.items() if places.get(call) != place]
        assert leader in moved and len(moved) > len(old_places) / 2, f"only {len(moved)} places changed"
        names = ["site/index.html", "protocol.xlsx", "protocol-judges.xlsx", "results.csv", "export/decisions.json"]
        for stem in map(file_stem, moved):
            names += [f"site/calls/{stem}.html", f"ubn/{stem}.txt"]
        for name in names:
            assert (new / name).read_bytes() != (old / name).read_bytes(), f"the decision did not reach {name}"
        last_written = max(path.stat().st_mtime for path in new.rglob("*"))
        self.seconds_until_current.append(last_written - self._began)


def republish() -> Iterator[Row]:
    for lines in TIMED:
        yield from rows(1000, lines)


def rows(stations: int, lines: int) -> Iterator[Row]:
    """A folder's time is the whole command's. A home's runs from the start of `decide` to the last file written."""
    judge = [ROBOT, "--home", WORK, "judge", "--contest", CONTEST.id, "--logs", logs(stations, lines), "--out"]
    undecided_out, out, judged = _emptied(WORK / "undecided-out"), WORK / "published", WORK / "judged"
    subprocess.run([*judge, undecided_out, "--publish"], check=True, capture_output=True)
    leader = next(iter(_overall_places(undecided_out)))

    home = shutil.copytree(served_home(stations, lines), _emptied(WORK / "home"), dirs_exist_ok=True)
    judge_due: list[str | Path] = [ROBOT, "--home", home, "judge", "--due", "--now", NOW.isoformat()]
    results = f"results/{CONTEST.id}"
    with mail_servers(home):
        shutil.rmtree(home / "var" / results)  # an earlier version of the code may have made them
        subprocess.run(judge_due, check=True, capture_output=True)
        undecided_var = shutil.copytree(home / "var", _emptied(WORK / "undecided-var"), dirs_exist_ok=True)
        for name in TIMED[lines]:
            decision = DECISIONS[name] | {"call": leader}
            of_folder = Trial(undecided_out, out, "", partial(_write_decision, out, decision))
            of_home = Trial(undecided_var, home / "var", results, partial(_decide, home, decision))
            judging, from_folder, with_mail = side_by_side(
                Job([*judge, judged], partial(_begin_with_decision, judged, decision)),
                Job([*judge, out, "--publish"], of_folder.prepare, of_folder.verify),
                Job(judge_due, of_home.prepare, of_home.verify),
            )
            work = f"{name} among {stations:,} logs of {lines} lines"
            yield f"{work}, from a folder", from_folder, "merely judging them", judging, 2
            current = Measure(statistics.median(of_home.seconds_until_current), with_mail.megabytes)
            whole_run = f"`judge --due` with its mail takes {with_mail.seconds:.2f} s"
            yield f"{work}, from a mailbox ({whole_run})", current, "merely judging them", judging, 2


def _begin_with_decision(out: Path, decision: dict[str, str]) -> None:
    """The baseline judges under the same decision."""
    _write_decision(_emptied(out), decision)


def _write_decision(out: Path, decision: dict[str, str]) -> None:
    text = tomli_w.dumps({"decision": [decision | {"reason": "Timing"}]})
    (out / "decisions.toml").write_text(text, encoding="utf-8")


def _decide(home: Path, decision: dict[str, str]) -> None:
    values = [decision[it.name] for it in KINDS[decision["kind"]].arguments if it.name in decision]
    words = ["decide", decision["kind"], *values, "--reason", "Timing", "--now", NOW.isoformat()]
    subprocess.run([ROBOT, "--home", home, *words], check=True, capture_output=True)


def _overall_places(out: Path) -> dict[str, str]:
    """The leader comes first."""
    with (out / "standings.csv").open(encoding="utf-8") as file:
        return {row["call"]: row["place"] for row in csv.DictReader(file) if row["standing"] == "overall"}


def _emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder
