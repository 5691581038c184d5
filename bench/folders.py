"""How long `judge` and `check` take on logs in a folder."""

import sys
from collections.abc import Iterator

from bench.jobs import KUBAN, OTHERS, ROBOT, ROOT, WORK, judging, logs, script
from bench.measuring import Job, Row, side_by_side

NRAU = ROOT.parent / "shared" / "real-logs" / "nrau-baltic-2022-cw" / "logs"


def million() -> Iterator[Row]:
    large, small = judging(KUBAN, logs(KUBAN, 2000), least_lines=10**6), judging(KUBAN, logs(KUBAN, 200))
    whole, floor, tenth = side_by_side(large, script("floor.py", logs(KUBAN, 2000)), small)
    yield "1,000,000 lines, Kuban", whole, "the floor", floor, 25
    yield "the same", whole, "a tenth of the size", tenth, 12


def others() -> Iterator[Row]:
    jobs = {name: judging(name, logs(name, 200), least_lines=10**5) for name in (KUBAN, *OTHERS)}
    jobs["half the stations sending no log"] = judging(KUBAN, logs(KUBAN, 200, absent=0.5), least_lines=95_000)
    kuban, *measures = side_by_side(*jobs.values())
    for name, measure in zip(list(jobs)[1:], measures, strict=True):
        yield f"100,000 lines, {name}", measure, "Kuban", kuban, 2


def nrau() -> Iterator[Row]:
    if not NRAU.is_dir():
        print("The NRAU logs are left out: ../shared is absent.", file=sys.stderr)
        return
    job = judging("nrau-baltic-2022-cw", NRAU, ROOT / "examples" / "nrau-baltic", least_lines=18_509)
    ours, theirs = side_by_side(job, script("parse_with_cabrillo.py", NRAU))
    yield "the NRAU CW logs", ours, "`cabrillo` parsing them", theirs, 2


def check() -> Iterator[Row]:
    command = [ROBOT, "--home", WORK, "check", min(logs(KUBAN, 200).iterdir()), "--contest", KUBAN]
    ours, bare = side_by_side(Job(command), Job([sys.executable, "-c", "pass"]))
    yield "`check` on one log", ours, "a bare interpreter", bare, 25
