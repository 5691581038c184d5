"""What the parts share: simulated logs, and the commands that are timed on them."""

import shutil
import sys
from functools import partial
from pathlib import Path

from bench.measuring import Job
from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.rules.rulebook import Rulebook

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "var" / "bench"
ROBOT = Path(sys.executable).with_name("contest-robot")
KUBAN, *OTHERS = Rulebook().ids


def logs(contest_id: str, stations: int, absent: float = 0) -> Path:
    """A folder of logs with 500 lines each and a fault in 5% of the QSOs, made once."""
    folder = WORK / f"{contest_id}-{stations}-{absent}"
    if not folder.exists():
        contest, draft = Rulebook().get(contest_id), folder.with_name("draft")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        # A few more, since one planted fault in four drops a line.
        for station in simulate(contest, round(stations / (1 - absent)), 504, faults=0.05, absent=absent):
            if station.sends_log:
                name, data = log_file(contest, station)
                (draft / name).write_bytes(data)
        draft.rename(folder)
    return folder


def judging(contest_id: str, folder: Path, home: Path = WORK, least_lines: int = 0) -> Job:
    out = WORK / "out"

    def verify() -> None:
        lines = (out / "qsos.csv").read_bytes().count(b"\n") - 1
        assert lines >= least_lines, f"{folder} gave only {lines} lines"

    command = [ROBOT, "--home", home, "judge", "--contest", contest_id, "--logs", folder, "--out", out]
    return Job(command, partial(shutil.rmtree, out, ignore_errors=True), verify)


def script(name: str, *arguments: str | Path) -> Job:
    return Job([sys.executable, ROOT / "bench" / name, *arguments])
