"""A second process only saves time: whatever becomes of it, `judge` writes and says the same."""

import subprocess
import sys

import pytest

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.rules.rulebook import Rulebook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux gets a second process")

# In a process of its own, since pytest's may have threads. Each fork leaves a mark in `forks`.
PROGRAM = """
import os, signal, sys, threading
from pathlib import Path
from robot.cli.main import main
from robot.folders import tables

tables._LINES_WORTH_TWO_CORES = 0
os.sched_getaffinity = lambda pid: {0, 1}
os.register_at_fork(after_in_child=lambda: Path("forks", str(os.getpid())).touch())
parent = os.getpid()

def refuse():
    raise BlockingIOError

def in_child(act, after_files):
    opened = []
    def watch(event, arguments):
        if event == "open" and os.getpid() != parent and str(arguments[0]).endswith((".cbr", ".zip", ".txt")):
            opened.append(arguments[0])
            if len(opened) > after_files:
                act()
    sys.addaudithook(watch)

%s
main()
"""
WITHOUT_A_CHILD = {
    "no fork": "del os.fork, os.sched_getaffinity",
    "no process to spare": "os.fork = refuse",
    "a thread": "threading.Thread(target=threading.Event().wait, daemon=True).start()",
}
WITH_A_CHILD = {
    "two cores": "",
    "a child that is killed": "in_child(lambda: os.kill(os.getpid(), signal.SIGKILL), after_files=2)",
    "a child that fails": "in_child(lambda: 1 / 0, after_files=2)",
    "SIGCHLD ignored": "signal.signal(signal.SIGCHLD, signal.SIG_IGN)",
}
ONE_CORE = "os.sched_getaffinity = lambda pid: {0}"


def judged(folder, contest_id, logs, circumstance):
    (folder / "forks").mkdir()
    command = ["--home", ".", "judge", "--contest", contest_id, "--logs", logs, "--out", "out"]
    ran = subprocess.run([sys.executable, "-c", PROGRAM % circumstance, *command], cwd=folder, capture_output=True)
    assert ran.returncode == 0, ran.stderr.decode()
    files = {path.relative_to(folder): path.read_bytes() for path in (folder / "out").rglob("*") if path.is_file()}
    return (files, ran.stdout, ran.stderr), len(list((folder / "forks").iterdir()))


@pytest.fixture(scope="module", params=["kuban-2019", "south-russia-2016"])  # Cabrillo, and archives of EDI
def running(request, tmp_path_factory):
    contest, logs = Rulebook().get(request.param), tmp_path_factory.mktemp("logs")
    for station in simulate(contest, 30, 60, faults=0.2):
        name, data = log_file(contest, station)
        (logs / name).write_bytes(data)
    (logs / "zz-letter.cbr").write_text("Dear judges, the log will follow.")
    outcome, forks = judged(tmp_path_factory.mktemp("alone"), contest.id, logs, ONE_CORE)
    assert forks == 0 and len(outcome[0]) > 30 and b"zz-letter.cbr" in outcome[2]
    return contest.id, logs, outcome


@pytest.mark.parametrize("circumstance", WITH_A_CHILD)
def test_the_results_are_the_same_with_a_second_process(running, tmp_path, circumstance):
    contest_id, logs, on_one_core = running
    outcome, forks = judged(tmp_path, contest_id, logs, WITH_A_CHILD[circumstance])
    assert outcome == on_one_core
    assert forks == 2  # one to read, and one to write


@pytest.mark.parametrize("circumstance", WITHOUT_A_CHILD)
def test_the_results_are_the_same_where_none_can_be_had(running, tmp_path, circumstance):
    contest_id, logs, on_one_core = running
    assert judged(tmp_path, contest_id, logs, WITHOUT_A_CHILD[circumstance]) == (on_one_core, 0)
