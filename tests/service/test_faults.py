"""The robot is killed, cut off and refused at random, and must end where an undisturbed one does.

FAULT_MESSAGES and FAULT_KILLS make it longer, and FAULT_SEED makes it different.
"""

import multiprocessing
import os
import random
import signal
import time
from collections import Counter
from contextlib import closing
from datetime import timedelta

from robot.demo.log_files import address_of, log_file
from robot.demo.post import mail_from
from robot.demo.servers import DROP, SmtpServer
from robot.demo.simulation import simulate
from robot.store.database import Store
from tests.killed_run import run_once
from tests.rig import DAY, HOUR, JUDGE, Rig
from tests.servers import FlakyProxy

MESSAGES = int(os.environ.get("FAULT_MESSAGES", "40"))
KILLS = int(os.environ.get("FAULT_KILLS", "8"))
SEED = int(os.environ.get("FAULT_SEED", "1"))
PATIENCE = 0.15  # mean seconds before a kill
STEP = min(HOUR / 6, DAY / KILLS)  # of the robot's clock, so that every log comes in time
# Python takes longer to start than the robot is left to live.
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["robot.cli.running", "robot.reports.site.pages", "jinja2", "babel", "tests.killed_run"])
REFUSALS = {
    "MAIL": [DROP],
    "RCPT": ["450 4.2.0 Greylisted", DROP],
    "DATA": ["451 Ratelimit exceeded for mailbox. Try again later.", DROP],
    "STORED": [DROP],
}


def mails_for(rig, chance):
    """Logs, then resends, faulty logs and letters, with their times and folders."""
    stations = simulate(rig.contest, MESSAGES * 4 // 5, 30, seed=SEED)
    files = [(address_of(station), [log_file(rig.contest, station)]) for station in stations]
    for number, station in enumerate(chance.sample(stations, MESSAGES - len(stations))):
        del station.contacts[-1]
        name, data = log_file(rig.contest, station)
        files.append((address_of(station), [[(name, data)], [("log.txt", data)], []][number % 3]))
    times = [rig.now + timedelta(seconds=number) for number in range(len(files))]
    return [
        (mail_from(sender, "contest@example.org", at, attached), at, chance.choice(["INBOX", "INBOX", "Spam"]))
        for (sender, attached), at in zip(files, times, strict=True)
    ]


def outcome(rig):
    """What each address was told and how often, the decisions, and the results."""
    letters = {mail.headers["Message-ID"]: mail for mail in rig.new_mail() if mail.recipient != JUDGE}
    decisions = sorted((it.received, it.call, it.timely_decision) for it in rig.rows("submissions"))
    files = [(rig.folder / name).read_bytes() for name in ("results.csv", "qsos.csv", "awards.csv")]
    return Counter((mail.recipient, mail.kind) for mail in letters.values()), decisions, files


def test_kills_drops_and_refusals_change_nothing(tmp_path, imap, smtp, certificates):
    chance, smtp_chance, faults = random.Random(SEED), random.Random(SEED), Counter()
    rig = Rig(tmp_path / "troubled", imap, smtp)
    (tmp_path / "errors").touch()
    mails, patience = mails_for(rig, chance), PATIENCE

    def misbehave(stage, _):
        if stage in REFUSALS and smtp_chance.random() < 0.02:
            reply = smtp_chance.choice(REFUSALS[stage])
            faults["after storing" if stage == "STORED" else "drops" if reply == DROP else "refusals"] += 1
            return reply
        return None

    def progress():
        with closing(Store(rig.home / "var")) as store:
            return store.messages.count(state="done"), store.outbox.count(), store.outbox.count(state="queued")

    def run_and_kill():
        nonlocal patience
        before, connections = progress(), proxy.connections
        process = FORKS.Process(target=run_once, args=(rig.home, rig.now, tmp_path / "errors"))
        process.start()
        # Counted from the first connection, so that the kill falls in the work and not in the start.
        while proxy.connections == connections and process.is_alive():
            time.sleep(0.005)
        process.join(chance.expovariate(1 / patience))
        process.kill()
        process.join()
        killed = process.exitcode == -signal.SIGKILL
        faults["kills"] += killed
        assert "Traceback" not in (tmp_path / "errors").read_text()
        # Kills come ever later until a step is done, so they fall all through a long one, such as closing.
        patience = patience * 1.4 if killed and progress() == before else PATIENCE
        rig.now += STEP

    with FlakyProxy(rig.settings[0]["imap"]) as proxy:
        rig.configure(imap=proxy.url)
        proxy.drop_at_random(SEED, max_bytes=60_000, share=0.5)
        smtp.hook = misbehave
        for step in range(KILLS):
            for raw, at, folder in mails[step * MESSAGES // KILLS : (step + 1) * MESSAGES // KILLS]:
                imap.deliver(rig.mailbox, raw, at, folder)
            run_and_kill()
        rig.now = rig.contest.deadline + HOUR
        faults["kills before closing"] = faults["kills"]
        for _ in range(KILLS * 2):
            is_closing = not rig.rows("outbox", kind="ubn") or rig.rows("outbox", kind="ubn", state="queued")
            if is_closing or faults["kills"] < KILLS:
                run_and_kill()
        rig.now = max(rig.now, rig.contest.deadline + DAY)
        for _ in range(100):
            if rig.cli("run", "--once").status == 0 and not rig.rows("outbox", state="queued"):
                break
            rig.now += HOUR / 2
        faults["IMAP drops"] = proxy.faults
    repeats = len(smtp.received) - len({mail.raw for mail in smtp.received})

    with SmtpServer(certificates) as calm_smtp:
        calm = Rig(tmp_path / "calm", imap, calm_smtp)
        for raw, at, folder in mails:
            imap.deliver(calm.mailbox, raw, at, folder)
        calm.now = calm.contest.deadline + HOUR
        assert calm.cli("run", "--once").status == 0
        assert outcome(rig) == outcome(calm)
    print(f"\n{MESSAGES} messages, {len(smtp.received)} mails, {repeats} repeats, {dict(faults)}")
    assert [message.state for message in rig.rows("messages")] == ["done"] * MESSAGES
    assert faults["kills"] >= KILLS
    assert repeats <= faults["kills"] + faults["after storing"]
