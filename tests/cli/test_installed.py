"""The package, installed away from the checkout. Its dependencies are borrowed from the running environment."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from robot.resources import EXAMPLES, SHIPPED
from tests.rig import TRIO, kinds


def run(*arguments, cwd=None):
    ran = subprocess.run(arguments, capture_output=True, text=True, cwd=cwd, env=os.environ | {"PYTHONPATH": ""})
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_check_judge_and_run(rig, tmp_path, source):
    copy = tmp_path / "source"
    shutil.copytree(SHIPPED, copy, ignore=shutil.ignore_patterns(".*cache", ".git", ".venv*", "var", "__pycache__"))
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, copy)
        (package,) = tmp_path.glob("*.whl")
    else:
        identity = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
        for step in (("init",), ("add", "."), (*identity, "commit", "-m", "All")):
            run("git", *step, cwd=copy)
        package = f"git+{copy.as_uri()}"
    environment = tmp_path / "venv"
    venv.create(environment, symlinks=True)
    (packages,) = environment.glob("lib/*/site-packages")
    # A plain path: the editable install's own .pth file in that folder is not run.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, robot = environment / "bin" / "python", environment / "bin" / "contest-robot"
    run(python, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--ignore-installed", package)
    shutil.rmtree(copy)
    assert run(python, "-c", "import robot; print(robot.__file__)", cwd=tmp_path).startswith(str(environment))

    (logs := tmp_path / "logs").mkdir()
    for name, text in map(rig.log, TRIO):
        (logs / name).write_text(text, encoding="utf-8")
    assert "Отчёт будет принят" in run(robot, "check", "logs/R6AAA.cbr", "--contest", "kuban-2019", cwd=tmp_path)
    assert "Judged 3 logs" in run(
        robot, "judge", "--contest", "kuban-2019", "--logs", "logs", "--out", "out", "--publish", cwd=tmp_path
    )
    listed = run(robot, "contests", "--examples", cwd=tmp_path)
    assert [folder.name for folder in EXAMPLES.iterdir() if f"  {folder.name} " not in listed] == []
    run(robot, "--home", "mine", "init", "--like", "iota", "--start", "2031-07-26", cwd=tmp_path)
    assert "iota-2031: valid" in run(robot, "--home", "mine", "rules", "check", cwd=tmp_path)
    rig.enter()
    run(robot, "run", "--once", "--now", rig.now.isoformat(), cwd=rig.home)
    assert kinds(rig.new_mail()) == ["accepted"] * 3
    assert f"ExecStart={robot} " in run(robot, "systemd", cwd=rig.home)
