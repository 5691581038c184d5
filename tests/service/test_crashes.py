import resource
import signal
from collections import Counter
from datetime import UTC, datetime

import pytest

from robot.demo.servers import HANG
from robot.service.inbox import sorting
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, edition_starting, kinds, only, wait_for
from tests.servers import FlakyProxy

A = address("R6AAA")


def break_reading_of(monkeypatch, sender, error):
    original = sorting.take_logs

    def take_logs(robot, incoming, contents):
        taken = original(robot, incoming, contents)
        if incoming.message.sender == sender:
            raise error
        return taken

    monkeypatch.setattr(sorting, "take_logs", take_logs)


def test_a_message_that_crashes_is_set_aside_reported_and_replayed(rig, monkeypatch):
    raw = rig.deliver(A, rig.log("R6AAA"))
    rig.enter("R6BBB")
    with monkeypatch.context() as patch:
        break_reading_of(patch, A, KeyError("boom"))
        sent = rig.run()
    assert kinds(sent) == ["accepted", "notice"]
    assert only(sent, to=JUDGE).files["message-1.eml"] == raw
    assert [row.call for row in rig.rows("submissions")] == ["R6BBB"]
    status = rig.cli("status")
    assert status.status == 1
    assert "Message 1 is set aside: KeyError" in status.out
    assert "results" not in kinds(rig.close())
    assert rig.cli("replay", "1").status == 0
    assert kinds(rig.run()) == ["accepted", "results", "ubn", "ubn"]


def test_a_message_that_keeps_killing_the_process_is_set_aside(rig, monkeypatch):
    rig.enter("R6AAA", "R6BBB")
    break_reading_of(monkeypatch, A, SystemExit(137))
    for _ in range(10):
        assert rig.run(status=137) == []
    assert kinds(rig.run()) == ["accepted", "notice"]


def test_a_broken_template_sets_nothing_aside(rig):
    rig.enter("R6AAA")
    template = rig.home / "templates" / "mail" / "receipt.j2"
    template.parent.mkdir(parents=True)
    template.write_text("{% if %}")
    assert rig.run(status=2) == []
    assert "receipt.j2, line 1" in rig.last.err
    template.write_text("{{ mail.subject('Спасибо') }}{{ mail.text(outcome.call) }}", encoding="cp1251")
    mail = only(rig.run())
    assert (mail.headers["Subject"], mail.text) == ("Спасибо", "R6AAA\n")


@pytest.mark.parametrize("room", [0, 150_000, 300_000, 600_000])
def test_a_full_disk_loses_nothing(rig, room):
    rig.run()
    calls = [f"R6A{letter}A" for letter in "ABCDEFGHIJKL"]
    rig.enter(*calls)

    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    process = rig.spawn("run", "--once", "--now", rig.now.isoformat(), preexec_fn=fill_disk)
    errors = process.communicate()[1]
    assert process.returncode == 1
    assert "Traceback" not in errors
    assert "disk" in errors
    counts = Counter(mail.recipient for mail in rig.run())
    assert set(counts) == set(map(address, calls))
    assert counts.total() <= len(calls) + 1
    assert len(rig.rows("submissions")) == len(calls)


@pytest.fixture
def live(make_rig):
    rig = make_rig(("live",), edition_starting(datetime.now(UTC) - DAY), top="poll_seconds = 1")
    rig.now = datetime.now(UTC) - HOUR
    return rig


def receipts(rig):
    return [mail.recipient for mail in rig.smtp.received if mail.recipient != JUDGE]


def test_daemon_and_cron_together_send_nothing_twice_and_sigterm_ends_cleanly(live):
    calls = [f"R6{first}{second}A" for first in "ABCDE" for second in "ABCDEF"]
    live.enter(*calls[1:])
    daemon, *crons = [live.spawn("run"), live.spawn("run", "--once"), live.spawn("judge", "--due")]
    try:
        assert [(cron.communicate()[1].count("Traceback"), cron.returncode) for cron in crons] == [(0, 0)] * 2
        live.enter(calls[0])
        wait_for(lambda: len(receipts(live)) >= len(calls))
        second = live.spawn("run")
        assert "Another daemon" in second.communicate()[1]
        assert live.cli("backup", live.home / "backup.zip", clock=False).status == 0
        assert "is running" in live.cli("restore", live.home / "backup.zip", "--force", clock=False).err
    finally:
        daemon.terminate()
        log = daemon.communicate()[1]
    assert daemon.returncode == 0
    assert log.endswith("stopped\n")
    assert sorted(receipts(live)) == sorted(map(address, calls))


def test_sigterm_ends_a_daemon_that_hangs_on_a_server(live):
    with FlakyProxy(live.settings[0]["imap"]) as proxy:
        live.configure(imap=proxy.url, timeout=600)
        proxy.hang()
        daemon = live.spawn("run")
        wait_for(lambda: proxy.connections)
        daemon.terminate()
        assert "Traceback" not in daemon.communicate(timeout=120)[1]
    assert daemon.returncode == 0


def test_a_kill_repeats_only_the_mail_in_flight(rig):
    rig.enter()
    rig.smtp.script("STORED", HANG, address=address("R6BBB"))
    process = rig.spawn("run", "--once", "--now", rig.now.isoformat())
    wait_for(lambda: len(rig.smtp.received) == 2)
    process.kill()
    process.communicate()
    sent = rig.run()
    assert Counter(mail.recipient for mail in sent) == dict(zip(map(address, TRIO), (1, 2, 1), strict=True))
    assert len({mail.headers["Message-ID"] for mail in sent}) == 3


def test_the_daemon_follows_an_edit_of_the_rules(live):
    daemon, rules = live.spawn("run"), live.home / "contests.toml"
    try:
        live.enter("R6AAA")
        wait_for(lambda: receipts(live))
        rules.write_text(rules.read_text() + "points = 10\n")
        # The second is sent only after the first was read, so a whole turn has begun since the edit.
        for count, call in enumerate(("R6BBB", "R6CCC"), 2):
            live.enter(call)
            wait_for(lambda count=count: len(receipts(live)) == count)
    finally:
        daemon.terminate()
        daemon.communicate()
    assert "20 + 2 × 3 = 26" in only(live.new_mail(), to=address("R6CCC")).text
