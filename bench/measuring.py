"""Times whole processes, and finds their peak memory."""

import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import psutil

RUNS = 3


class Job(NamedTuple):
    command: Sequence[str | Path]
    prepare: Callable[[], object] = lambda: None
    verify: Callable[[], object] = lambda: None


class Measure(NamedTuple):
    seconds: float
    megabytes: float


# The work, its measure, its baseline's name and measure, and the greatest ratio allowed.
Row = tuple[str, Measure, str, Measure, float]


def side_by_side(*jobs: Job) -> list[Measure]:
    """The jobs take turns, so that a slow spell of the machine falls on all of them."""
    megabytes = [_peak_megabytes(job) for job in jobs]  # this run also warms the caches
    rounds = [[_seconds(job) for job in jobs] for _ in range(RUNS)]
    medians = map(statistics.median, zip(*rounds, strict=True))
    return list(map(Measure, medians, megabytes))


def slowest(jobs: dict[str, Job]) -> str:
    """By one run of each."""
    return max(jobs, key=lambda name: _seconds(jobs[name]))


def _seconds(job: Job) -> float:
    job.prepare()
    began = time.perf_counter()
    ran = subprocess.run(job.command, capture_output=True, text=True)
    seconds = time.perf_counter() - began
    if ran.returncode:
        raise SystemExit(f"{job.command} failed:\n{ran.stderr}")
    job.verify()
    return seconds


def _peak_megabytes(job: Job) -> float:
    """Of the process with its children, shared pages counted once. Sampling takes time, so this run is not timed."""
    job.prepare()
    peak = 0
    with psutil.Popen(job.command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                family = [it.memory_full_info() for it in (process, *process.children(recursive=True))]
                peak = max(peak, sum(getattr(memory, "pss", memory.rss) for memory in family))
            except psutil.Error:
                continue
            time.sleep(0.002)
    return peak / 1e6
