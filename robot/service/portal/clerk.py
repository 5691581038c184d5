"""The process that judges for the pages. It prints nothing but the cause of a failure."""

import gc
import logging
import sys
from datetime import datetime
from pathlib import Path

from robot.errors import cause_of
from robot.service.context import Robot
from robot.service.desk.reviewing import Judging
from robot.service.dockets.dropbox import Dropbox
from robot.service.dockets.dropped import DroppedDocket
from robot.service.dockets.served import ServedDocket
from robot.service.dockets.snapshot import snapshot_of
from robot.service.jobs import attempt, handle_mail, tend_contests
from robot.store.database import lock


def _catch_up(robot: Robot, key: str, has_news: bool) -> list[Exception]:
    """Entrants wait for the published results, so those come before the desk's own view."""
    failures: list[Exception] = []
    judgings: dict[str, Judging] = {}
    if has_news:
        robot.begin_serving()
        failures = [*handle_mail(robot), *tend_contests(robot, with_digest=False, judgings=judgings)]
    docket = ServedDocket(robot, key, snapshot_of(robot.home, key))
    if not docket.is_current():
        docket.take_snapshot(judgings.get(key))
    return failures


def _judge_dropped(box: Dropbox) -> None:
    docket = DroppedDocket(box, snapshot_of(box.home, box.key))
    if not (docket.is_current() and docket.is_published()):
        docket.judge_and_publish()


def main(home: Path, key: str, has_news: bool, now: datetime | None) -> list[Exception]:
    failures: list[Exception] = []

    def work() -> None:
        with lock(home / "var", f"clerk {key}"):
            if box := Dropbox.find(home, key):
                _judge_dropped(box)
            else:
                failures.extend(_catch_up(Robot(home, now), key, has_news))

    return attempt(f"judging {key}", work) or failures


if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
    gc.disable()  # millions of lines are made, and the process soon ends
    home, key, news, now = sys.argv[1:]
    failed = main(Path(home), key, bool(news), datetime.fromisoformat(now) if now else None)
    print("\n".join(map(cause_of, failed)))
    gc.freeze()
    sys.exit(bool(failed))
