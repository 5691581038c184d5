"""The process that judges for the pages. It prints nothing but the cause of a failure."""

import logging
import sys
from datetime import datetime
from pathlib import Path

from robot.errors import cause_of
from robot.service.context import Robot
from robot.service.jobs import handle_mail, tend_contests


def main(home: str, key: str, has_news: str, now: str) -> int:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
    robot = Robot(Path(home), datetime.fromisoformat(now) if now else None)
    robot.begin_serving()
    failures = [*handle_mail(robot), *tend_contests(robot, with_digest=False)] if has_news else []
    for failure in failures:
        print(cause_of(failure))
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
