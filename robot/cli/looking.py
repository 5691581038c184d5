"""Commands by which a judge sees a log, a UBN, the standings or the review."""

import shlex
import sys
from argparse import Namespace

from robot.cli.serving import served_contest
from robot.cli.terminal import print_table, warn
from robot.errors import RefusedError
from robot.folders.results import write_files
from robot.reports.review import item_text
from robot.service.context import Robot
from robot.service.desk.lookups.finding import look_up
from robot.service.desk.lookups.kinds import LOOKUPS
from robot.service.desk.reviewing import open_items
from robot.wording import printable, wording


def get(options: Namespace) -> None:
    robot = Robot(options.home, options.now)
    contest = served_contest(robot, options.contest)
    with robot.store.lock("work"):
        found = look_up(robot, contest, LOOKUPS[options.lookup], " ".join(options.names))
    if found.stage == "provisional":
        warn(wording("en").say("lookups.about-provisional"))
    if options.out:
        for name in write_files(options.out, found.files):
            print(f"Wrote {options.out / name}")
    elif options.lookup == "standings":
        columns = ("category", "place", "call", "status", "qsos", "confirmed", "score")
        rows = [[row[column] for column in columns] for row in found.rows]
        print_table(f"{contest.id}: {found.stage} standings", columns, rows)
    elif len(found.files) == 1:
        sys.stdout.buffer.write(found.files[0][1])
    else:
        raise RefusedError(f"That is {len(found.files)} files. Name a folder for them with --out DIR.")


def review(options: Namespace) -> None:
    robot, words = Robot(options.home, options.now), wording("en")
    contest = served_contest(robot, options.contest)
    with robot.store.lock("work"):
        items = open_items(robot, contest)
    for item in items:
        named = [printable(item.call), item.key, *(["--contest", contest.id] if options.contest else [])]
        print(item_text(words, contest, item))
        if item.repairs:
            print(f"  To accept: contest-robot decide accept {shlex.join(named)}")
        print(f"  To leave it as it is: contest-robot decide leave {shlex.join(named)}\n")
    print(f"Open items in the review of {contest.id}: {len(items)}.")
