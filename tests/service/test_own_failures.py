"""A failure of ours, or of the machine, is never a verdict on a log."""

import os
import signal
import sys
from datetime import UTC, datetime

import psutil
import pytest

from robot.formats import plain, reading
from robot.formats.containers import parent_process
from robot.mail import parsing
from tests.formats.samples import seven_zip, zipped
from tests.rig import DAY, HOUR, JUDGE, address, command, edition_starting, kinds, only, wait_for

A, B = address("R6AAA"), address("R6BBB")
KILLED_BY_POISON = """
import os, sys
sys.path[:] = sys.argv[3:]
from robot.formats.containers.walking import Unpacking
parts = Unpacking.parts
Unpacking.parts = lambda self, name, data: os.kill(os.getpid(), 9) if "poison" in name else parts(self, name, data)
"""


@pytest.fixture(autouse=True)
def fresh_child(monkeypatch):
    workers = {}
    monkeypatch.setattr(parent_process, "_WORKERS", workers)
    yield
    for worker in workers.values():
        worker.stop()


def packed(rig, call, name="log.zip"):
    return name, zipped(dict([rig.log(call)]))


def answers(mails):
    return [(mail.recipient, mail.kind) for mail in mails if mail.recipient != JUDGE]


def test_a_daemon_stopped_with_its_whole_group_while_it_unpacks(make_rig):
    rig = make_rig(("live",), edition_starting(datetime.now(UTC) - DAY), top="poll_seconds = 1")
    rig.now = datetime.now(UTC) - HOUR
    rig.deliver(A, ("log.7z", seven_zip(dict([rig.log("R6AAA")]))))
    daemon = rig.spawn("run", start_new_session=True)

    def unpackers():
        return [it for it in psutil.Process(daemon.pid).children() if "child_process" in " ".join(it.cmdline())]

    try:
        wait_for(unpackers)
        unpackers()[0].suspend()
        assert [message.state for message in rig.rows("messages")] == ["new"]
    finally:
        os.killpg(daemon.pid, signal.SIGTERM)
        os.killpg(daemon.pid, signal.SIGCONT)
        log = daemon.communicate(timeout=120)[1]
    assert daemon.returncode == 0, log
    assert rig.cli("run", "--once", clock=False).status == 0
    assert answers(rig.new_mail()) == [(A, "accepted")]


def test_mail_keeps_its_place_while_no_child_can_start(rig, monkeypatch, tmp_path):
    rig.deliver(A, packed(rig, "R6AAA"))
    rig.enter("R6BBB")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(tmp_path / "absent"))
        assert rig.run(status=1) == []
        assert "Message 1 stays first in line" in rig.last.err
        assert "log.zip: the unpacking process cannot start" in rig.last.err
    assert answers(rig.run()) == [(A, "accepted"), (B, "accepted")]


def test_a_file_that_always_kills_the_child_goes_to_the_judges_and_frees_the_queue(rig, monkeypatch):
    rig.enter("R6CCC")
    raw = rig.deliver(A, packed(rig, "R6AAA", "poison.zip"))
    rig.deliver(B, packed(rig, "R6BBB"))
    with monkeypatch.context() as patch:
        patch.setattr(parent_process, "_BOOT", KILLED_BY_POISON + parent_process._BOOT)
        assert answers(rig.run(status=1) + rig.run(status=1)) == [(address("R6CCC"), "accepted")]
        sent = rig.run()
    assert answers(sent) == [(B, "accepted")]
    notice = only(sent, "notice", JUDGE)
    assert notice.files["message-2.eml"] == raw
    assert "killed by signal 9" in " ".join(notice.text.split())
    parent_process._stop()
    assert rig.cli("replay", "2").status == 0
    assert answers(rig.run()) == [(A, "accepted")]


@pytest.mark.parametrize("form", ["attached", "packed", "pasted", "the mail itself"])
def test_a_bug_in_a_reader_sets_the_mail_aside(rig, monkeypatch, form):
    if form == "pasted":
        rig.deliver(A, text=rig.log("R6AAA")[1])
    else:
        rig.deliver(A, packed(rig, "R6AAA") if form == "packed" else rig.log("R6AAA"))
    broken = (parsing, "read_contents") if form == "the mail itself" else (reading, "read_plain")
    with monkeypatch.context() as patch:
        patch.setattr(*broken, lambda *_: 1 / 0)
        sent = rig.run()
    assert (kinds(sent), answers(sent), rig.rows("submissions")) == (["notice"], [], [])
    assert "the robot failed while" in rig.cli("status").out
    rig.cli("replay", "1")
    assert [row.call for row in rig.rows("submissions")] == ["R6AAA"]


def test_a_bug_in_a_reader_costs_no_stored_log_and_blames_no_export(rig, monkeypatch, tmp_path):
    rig.enter()
    rig.run()
    monkeypatch.setattr(reading, "read_plain", lambda *_: 1 / 0)
    rig.close()
    assert [line.split(",")[3] for line in rig.results().values()] == ["2", "2", "2"]

    logs = tmp_path / "logs"
    logs.mkdir()
    (logs / "R6AAA.cbr").write_text(rig.log("R6AAA")[1], encoding="utf-8")
    judge = ("--home", rig.home, "judge", "--contest", rig.contest.id, "--out", tmp_path / "out", "--logs")
    for ran in (command("check", logs / "R6AAA.cbr"), command(*judge, logs)):
        assert (ran.status, ran.out, "the robot failed while reading R6AAA.cbr" in ran.err) == (1, "", True)
    with monkeypatch.context() as patch:
        patch.setattr(reading, "read_plain", plain.read_plain)
        assert command(*judge, logs, "--publish").status == 0
    (manifest,) = (tmp_path / "out").rglob("decisions.json")
    assert command(*judge, manifest.parent).status == 0
    assert manifest.is_file()
    (manifest.parent / "logs" / "R6AAA.cbr").write_text(rig.log("R6AAA")[1] + "\n", encoding="utf-8")
    refused = command(*judge, manifest.parent)
    assert "That is no fault of" in refused.err
    assert (refused.status, "the robot failed while reading R6AAA.cbr" in refused.err) == (1, True)
