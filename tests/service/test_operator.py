import json
import mailbox
import shutil
import subprocess
import zipfile
from contextlib import closing
from datetime import UTC, datetime

import pytest

from robot.demo.post import mail_from
from robot.demo.servers import PASSWORD
from robot.resources import SHIPPED
from robot.service.upkeep.units import UNITS
from robot.store.database import Store
from tests.rig import DAY, HOUR, TRIO, address, command, kinds, only

A = address("R6AAA")


def test_status_for_people_and_for_monitoring(rig):
    assert "never been read" in rig.cli("status").out
    rig.enter()
    rig.deliver(address("R6DDD"), rig.log("R6DDD", NAME=None))
    rig.run()
    ran = rig.cli("status", "--json")
    found = json.loads(ran.out)
    assert (ran.status, found["ok"], found["problems"], found["notices"]) == (0, True, [], [])
    assert [found["contests"][0][key] for key in ("phase", "accepted", "rejected")] == ["open", 3, 1]
    assert found["mailboxes"][0]["sent"] == 4
    assert "No configured contest is open or ahead" in rig.cli("status", clock=False).out


def test_status_notices_a_robot_that_has_stopped(rig):
    rig.run()
    with closing(Store(rig.home / "var")) as store:
        store.mailboxes.update(store.mailboxes.get(1), read_by_wall_clock=datetime.now(UTC) - HOUR)
    ran = rig.cli("status")
    assert ran.status == 1
    assert "Is the robot running?" in ran.out


def test_doctor_passes_a_sound_installation_and_sends_nothing(rig):
    rig.deliver(A, text="Hello", folder="Spam")
    ran = rig.cli("doctor", clock=False)
    assert ran.status == 0, ran.out
    passed = [line.split()[1].rstrip(":") for line in ran.out.splitlines() if line.startswith("ok")]
    assert passed == ["configuration", "IMAP", "folders", "SMTP", "clock", "disk", "database"]
    assert rig.smtp.received == []


def test_doctor_says_how_to_mend_each_fault(rig, monkeypatch):
    rig.deliver(A, at=datetime.now(UTC) + DAY)
    rig.smtp.script("AUTH", "535 5.7.0 NEOBHODIM parol prilozheniya / Application password is REQUIRED")
    monkeypatch.setattr("robot.service.upkeep.doctor._LEAST_FREE_BYTES", 1 << 60)
    ran = rig.cli("doctor", clock=False)
    assert ran.status == 1
    for advice in ("app password", "automatic time", "Make room"):
        assert advice in ran.out


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_dry_run_changes_and_sends_nothing(rig):
    rig.enter("R6AAA")
    assert rig.run(how=("run", "--dry-run")) == []
    assert f"{A}  accepted" in rig.last.out
    assert not (rig.home / "var").exists()
    rig.run()
    rig.enter("R6BBB")
    before = snapshot(rig.home)
    assert rig.run(rig.contest.deadline + HOUR, how=("run", "--dry-run")) == []
    assert rig.last.out.count(" ubn ") == 2
    assert snapshot(rig.home) == before


def test_ingest_takes_saved_mail_once_and_by_its_servers_time(rig, tmp_path):
    stamp = b"Received: by mx.example.org; Sat, 21 Dec 2019 10:00:00 +0000\r\n"
    raws = [
        stamp + mail_from(address(call), rig.mailbox, rig.now, [(name, text.encode())])
        for call in TRIO
        for name, text in [rig.log(call)]
    ]
    (tmp_path / "one.eml").write_bytes(raws[0])
    box = mailbox.mbox(tmp_path / "all.mbox")
    for raw in raws:
        box.add(raw.replace(b"\r\n", b"\n"))
    box.close()
    rig.imap.deliver(rig.mailbox, raws[1], rig.now)
    rig.now = rig.contest.deadline + DAY
    ran = rig.cli("ingest", tmp_path / "one.eml", tmp_path / "all.mbox")
    assert (ran.status, ran.out.count("accepted")) == (0, 3)
    assert kinds(rig.run()).count("accepted") == 3


def test_ingest_takes_a_bare_log(rig, tmp_path):
    for call in ("R6AAA", "R6BBB"):
        (tmp_path / f"{call}.cbr").write_text(rig.log(call)[1], encoding="cp1251")
    in_time = rig.now.isoformat()
    rig.now = rig.contest.deadline + HOUR
    assert rig.cli("ingest", tmp_path / "R6AAA.cbr", "--sender", A, "--received", in_time).status == 0
    assert rig.cli("ingest", tmp_path / "R6BBB.cbr").status == 1
    assert "no receipt" in rig.cli("ingest", tmp_path / "R6BBB.cbr", "--received", in_time).err
    assert [mail.kind for mail in rig.run() if "judge" not in mail.recipient] == ["accepted", "ubn"]
    assert list(rig.results()) == ["R6AAA", "R6BBB"]


def test_raw_mail_can_be_had_back(rig):
    raw = rig.deliver(A, rig.log("R6AAA"))
    rig.run()
    assert A in rig.cli("message", clock=False).out
    assert rig.cli("message", "1", clock=False).out.encode() == raw


def test_restored_backup_carries_on_where_it_was_made(rig, tmp_path):
    rig.enter("R6AAA", "R6BBB")
    rig.run()
    rig.decide("penalty", "R6AAA", "1")
    rig.run()
    backup = tmp_path / "backup.zip"
    assert rig.cli("backup", backup, clock=False).status == 0
    with zipfile.ZipFile(backup) as archive:
        assert not any(PASSWORD.encode() in archive.read(name) for name in archive.namelist())
    assert "--force" in rig.cli("restore", backup, clock=False).err
    shutil.rmtree(rig.home / "var")
    (rig.home / "robot.toml").unlink()
    assert rig.cli("restore", backup, clock=False).status == 0
    rig.enter("R6CCC")
    assert only(rig.run()).recipient == address("R6CCC")
    rig.close()
    assert rig.results()["R6AAA"].endswith(",7")
    assert "before-restore" in rig.cli("restore", backup, "--force", clock=False).out
    assert len(rig.rows("submissions")) == 2


def test_damaged_backup_changes_nothing(rig, tmp_path):
    rig.enter("R6AAA")
    rig.run()
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as archive:
        archive.writestr("var/robot.sqlite", "not a database" * 100)
    ran = rig.cli("restore", tmp_path / "bad.zip", "--force", clock=False)
    assert (ran.status, "Nothing was changed" in ran.err) == (1, True)
    assert len(rig.rows("submissions")) == 1


def test_var_is_private(rig):
    (rig.home / "var").mkdir(mode=0o755)
    rig.run()
    assert (rig.home / "var").stat().st_mode & 0o077 == 0
    assert (rig.home / "var" / "robot.sqlite").stat().st_mode & 0o077 == 0


def test_units_pass_systemds_own_check(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd is absent")
    home = tmp_path / "100% my home"
    command("--home", home, "init")
    ran = command("--home", home, "systemd", "--out", tmp_path / "units")
    assert "100\\% my home' run --once" in ran.out
    for folder in (tmp_path / "units", SHIPPED / "systemd"):
        checked = subprocess.run(
            ["systemd-analyze", "verify", *(folder / it for it in UNITS)], capture_output=True, text=True
        )
        assert (checked.returncode, checked.stderr) == (0, "")
    service = (tmp_path / "units" / UNITS[0]).read_text()
    assert f"LoadCredential=password-contest-example-org:{tmp_path}/100%% my home/password.txt" in service


BOX = '[[mailbox]]\naddress = "contest@example.org"\npassword_env = "X"\ncontests = ["kuban-2019"]\n'
SERVERS = 'imap = "imaps://localhost:1"\nsmtp = "smtps://localhost:1"\n'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "contest-robot init"),
        ("", "mailbox: this key is required"),
        (BOX, "does not know this provider"),
        (BOX + SERVERS + "judge = []", "mailbox[1].judge: unknown key. Did you mean `judges`?"),
        (BOX + SERVERS + 'judges = "a@example.org"', "judges: expected a list"),
        (BOX + SERVERS + 'judges = ["nobody"]', "`nobody` is not a mail address"),
        (BOX.replace("2019", "2091") + SERVERS, "Did you mean `kuban-2019`?"),
        (BOX + SERVERS.replace("imaps", "http"), "must begin with imaps://"),
        (BOX + SERVERS + 'password = "hunter2"', "does not belong in this file"),
        (BOX + SERVERS + "password = hunter2", "not valid TOML"),
        (BOX + SERVERS + "digest_hour = 8", "above the first [[mailbox]]"),
        (BOX.replace("[[mailbox]]", "[mailbox]"), "double brackets"),
        ((BOX + SERVERS) * 2, "two mailboxes have one address"),
    ],
)
def test_bad_configuration_is_named(tmp_path, text, cause):
    if text is not None:
        (tmp_path / "robot.toml").write_text(text)
    ran = command("--home", tmp_path, "status")
    assert ran.status == 2
    assert cause in ran.err
    assert "hunter2" not in ran.err
