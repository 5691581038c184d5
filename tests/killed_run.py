"""A run of the robot in a forked process, which a test kills."""

import sys

from robot.cli.main import run


def run_once(home, now, errors):
    with errors.open("a", buffering=1) as sys.stderr:
        run(["--home", str(home), "run", "--once", "--quiet", "--now", now.isoformat()])
