"""Today's `judge` beside the released one, on the same logs and with the same interpreter."""

import compileall
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from bench.jobs import KUBAN, OTHERS, ROBOT, ROOT, WORK, judging, logs
from bench.measuring import Row, side_by_side

COMMIT = "a011108"
_LINES_A_LOG = 500


def released() -> Iterator[Row]:
    launcher = _released_launcher()
    if launcher is None:
        print(f"The rows against {COMMIT} are left out: git cannot give that commit here.", file=sys.stderr)
        return
    yield _row(launcher, KUBAN, stations=2000, target=0.75)
    for contest_id in (KUBAN, *OTHERS):
        yield _row(launcher, contest_id, stations=200, target=1)


def _row(launcher: Path, contest_id: str, stations: int, target: float) -> Row:
    lines = stations * _LINES_A_LOG
    today = judging(contest_id, logs(contest_id, stations), least_lines=lines)
    then = today._replace(command=[sys.executable, launcher, *today.command[1:]])
    ours, theirs = side_by_side(today, then)
    return f"{lines:,} lines, {contest_id}", ours, f"commit {COMMIT}", theirs, target


def _released_launcher() -> Path | None:
    """A copy of the command in the released tree, where it finds that tree's `robot` before the installed one."""
    tree, draft = WORK / COMMIT, WORK / "draft"
    if not tree.exists():
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        archive = draft / "tree.zip"
        try:
            subprocess.run(["git", "archive", "--output", archive, COMMIT], cwd=ROOT, check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            return None
        shutil.unpack_archive(archive, draft)
        shutil.copy(ROBOT, draft)
        draft.rename(tree)
    compileall.compile_dir(tree / "robot", quiet=1)
    return tree / ROBOT.name
