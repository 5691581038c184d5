"""What a release stored in mid-contest opens whole, and the contest ends as it did under that release."""

import json
import re
import shutil
import zipfile
from datetime import datetime

import pytest

from tests.released.releases import assert_same_results, in_each_release, is_final, read_json, short_name
from tests.rig import DAY, JUDGE, Rig, command, kinds
from tests.servers import start_imap

pytestmark = pytest.mark.parametrize("fixture", in_each_release("contests/*"), ids=short_name)


@pytest.fixture
def story(fixture):
    return read_json(fixture / "story.json")


@pytest.fixture
def restored(fixture, story, tmp_path, certificates, smtp):
    """The backup in an empty home, with its own robot.toml, and a mailbox that still holds the mail that was read."""
    # A server of its own gives the mailbox the address that it had.
    with start_imap(certificates) as imap:
        rig = Rig(tmp_path / "home", imap, smtp, (story["contest"],))
        assert rig.mailbox == story["mailbox"]
        (rig.home / "robot.toml").unlink()
        ran = rig.cli("restore", fixture / "backup.zip", clock=False)
        assert ran.status == 0, ran.err
        point_at_servers(rig)
        for name, received in story["read_before"].items():
            deliver(rig, fixture, name, datetime.fromisoformat(received))
        rig.now = datetime.fromisoformat(story["backed_up"])
        yield rig


def point_at_servers(rig):
    config = (rig.home / "robot.toml").read_text(encoding="utf-8")
    for key in ("imap", "smtp", "ca_file"):
        config, count = re.subn(rf"(?m)^{key} = .*$", f"{key} = {json.dumps(rig.settings[0][key])}", config)
        assert count == 1
    (rig.home / "robot.toml").write_text(config, encoding="utf-8")


def deliver(rig, fixture, name, received):
    with zipfile.ZipFile(fixture / "mailbox.zip") as mailbox:
        rig.imap.deliver(rig.mailbox, mailbox.read(name), received)


def described(mails):
    return {f"{mail.kind} {mail.recipient}" for mail in mails}


def assert_export_gives(export, contest, expected):
    out = export.with_name("judged")
    ran = command("--home", export.parent, "judge", "--contest", contest, "--logs", export, "--out", out)
    assert ran.status == 0, ran.err
    assert_same_results(out, expected)


def test_waiting_mail_leaves_once_and_nothing_is_repeated(restored, story):
    sent = restored.run()
    known = {*story["waiting"], *story["sent_before"]}
    old = [(it.headers["Message-ID"], f"{it.kind} {it.recipient}") for it in sent if it.headers["Message-ID"] in known]
    assert sorted(old) == sorted(story["waiting"].items())
    # A later version may have news for the judges. Entrants have had all theirs, and the judges today's digest.
    new = [mail for mail in sent if mail.headers["Message-ID"] not in known]
    assert [(mail.recipient, mail.headers["Subject"]) for mail in new if mail.recipient != JUDGE] == []
    assert "digest" not in kinds(new)
    assert restored.run() == []
    assert restored.cli("cases").status == 0


def test_old_links_and_replies_work_and_the_contest_ends_the_same(restored, fixture, story, tmp_path):
    rig = restored
    rig.run()
    for step in story["steps"]:
        rig.now = datetime.fromisoformat(step["at"])
        if "deliver" in step:
            deliver(rig, fixture, step["deliver"], rig.now)
        elif "decide" in step:
            rig.decide(*step["decide"])
        else:
            sent = rig.run()
            assert described(sent) >= set(step["sends"]), step["run"]
            assert not {mail.recipient for mail in sent} & set(step["silent_to"]), step["run"]

    # A later version may wait longer for the judges.
    sent, rig.now = [], max(rig.now, rig.contest.deadline)
    while not is_final(rig.folder):
        assert rig.now < rig.contest.deadline + 30 * DAY, "the results never became final"
        sent += rig.run(rig.now + DAY)
    assert described(sent) >= set(story["sends_at_the_end"])
    expected = read_json(fixture / "expected.json")["final"]
    assert_same_results(rig.folder, expected)
    assert rig.cli("export", tmp_path / "export").status == 0
    assert_export_gives(tmp_path / "export", story["contest"], expected)


def test_the_export_judges_to_the_same_results(fixture, story, tmp_path):
    shutil.unpack_archive(fixture / "export.zip", tmp_path / "export")
    assert_export_gives(tmp_path / "export", story["contest"], read_json(fixture / "expected.json")["export"])


def test_a_new_export_of_the_backup_judges_to_the_same_results(restored, fixture, story, tmp_path):
    ran = restored.cli("export", tmp_path / "export")
    assert ran.status == 0, ran.err
    assert_export_gives(tmp_path / "export", story["contest"], read_json(fixture / "expected.json")["export"])
