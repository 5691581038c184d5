"""The same as a fresh publication, by the commands themselves: from a folder, and in a home with a mailbox."""

import shutil
import subprocess
import sys
import time

import pytest

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from tests.builders import contest
from tests.publishing.test_same_as_fresh import contents
from tests.rig import DAY, ROBOT, command


def differences(ours, fresh):
    return [name for name in ours | fresh if ours.get(name) != fresh.get(name)]


@pytest.mark.skipif(sys.platform != "linux", reason="only there has the run a child, which outlives it")
def test_after_a_real_kill_that_leaves_a_child_writing(tmp_path):
    logs, kuban = tmp_path / "logs", contest("kuban-2019")
    logs.mkdir()
    for station in simulate(kuban, 60, 10):
        name, data = log_file(kuban, station)
        (logs / name).write_bytes(data)
    publish = ["--home", tmp_path, "judge", "--contest", kuban.id, "--logs", logs, "--publish", "--out"]
    with subprocess.Popen([*ROBOT, *publish, tmp_path / "out", "--final"], stderr=subprocess.DEVNULL) as process:
        while not any(tmp_path.glob("out/certificates/*")):
            assert process.poll() is None
            time.sleep(0.005)
        process.kill()
    assert (tmp_path / "out" / ".unfinished").exists()
    for path in sorted(logs.iterdir())[:30]:
        path.unlink()
    for name in ("out", "fresh"):
        assert command(*publish, tmp_path / name).status == 0
    assert differences(contents(tmp_path / "out"), contents(tmp_path / "fresh")) == []


def test_in_a_home(rig):
    def run_and_compare():
        rig.run()
        ours = contents(rig.folder)
        kept = rig.folder.rename(rig.home / "kept")
        shutil.rmtree(rig.home / "var" / "cache")
        rig.run()
        assert differences(ours, contents(rig.folder)) == []
        shutil.rmtree(rig.folder)
        kept.rename(rig.folder)

    rig.enter()
    rig.run()
    rig.close()
    for decision in (["penalty", "R6AAA", "90%"], ["shift", "R6BBB", "+9 min"], ["undo", "1"], ["undo", "2"]):
        rig.decide(*decision, "--reason", "Так надо")
        run_and_compare()

    (rig.folder / "site" / "calls" / "R6BBB.html").write_text("edited by hand")
    shutil.rmtree(rig.folder / "export")
    own_wording = rig.home / "templates" / "wording" / "ru" / "site.toml"
    own_wording.parent.mkdir(parents=True)
    own_wording.write_text('losses = "Наши потери"', encoding="utf-8")
    rig.decide("disqualify", "R6CCC", "--reason", "Так надо")
    run_and_compare()
    assert "Наши потери" in (rig.folder / "site" / "calls" / "R6AAA.html").read_text(encoding="utf-8")

    (rig.home / "contests.toml").write_text('[kuban-2019]\nlanguage = "uk"', encoding="utf-8")
    run_and_compare()
    assert 'lang="uk"' in (rig.folder / "site" / "calls" / "R6AAA.html").read_text(encoding="utf-8")

    rig.now += 9 * DAY
    rig.run()
    assert list(rig.folder.glob("certificates/*.pdf"))
    assert not list(rig.folder.glob(".unfinished"))
