"""Commands for judges."""

import getpass
import shutil
from argparse import Namespace

from robot.cli.serving import served_contest
from robot.cli.terminal import print_table
from robot.decisions.orders import Order
from robot.decisions.table import KINDS
from robot.errors import RefusedError
from robot.folders.export import export_files
from robot.folders.results import write_files
from robot.reports.phrases import decision_line
from robot.service.context import Robot
from robot.service.desk.deciding import carry_out_all
from robot.service.desk.protests import open_letters, open_protests
from robot.service.register.entries import entry_of
from robot.service.register.versions import standing, versions_of
from robot.service.results.closing import archive_of
from robot.wording import wording


def cases(options: Namespace) -> None:
    robot, words = Robot(options.home, options.now), wording("en")
    contest = served_contest(robot, options.contest)
    versions = versions_of(robot.store, contest)
    counting = {version.submission.id for parts in standing(versions).values() for version in parts}
    print_table(
        f"Logs for {contest.id}",
        ("receipt", "received, UTC", "call", "from", "QSOs", "decision", "counts", "faults"),
        [
            (
                *(it.submission.id, it.submission.received, it.submission.call, it.submission.sender),
                *(it.submission.qsos, it.decision, "yes" if it.submission.id in counting else ""),
                ", ".join(dict.fromkeys(finding.code for finding in it.findings if finding.severity == "error")),
            )
            for it in versions
        ],
    )
    if protests := open_protests(robot, contest):
        rows = [(it.id, it.received, it.call, it.text) for it in protests]
        print_table("Open protests", ("number", "received, UTC", "call", "text"), rows)
    if letters := [it for it in open_letters(robot, contest) if not it.holds_results]:
        listed = [(it.id, it.received, it.call, it.sender, it.message, it.text) for it in letters]
        print_table("Unanswered letters", ("number", "received, UTC", "call", "from", "message", "text"), listed)
    if decisions := robot.store.decisions.find(contest=contest.id):
        print_table(
            "Decisions",
            ("number", "when, UTC", "judge", "decision", "reason", "undone"),
            [
                (it.id, it.at, it.judge, decision_line(words, it), it.reason, "yes" if it.undone else "")
                for it in decisions
            ],
        )


def decide(options: Namespace) -> None:
    robot = Robot(options.home, options.now)
    contest = served_contest(robot, options.contest)
    arguments = {it.name: getattr(options, it.name) for it in KINDS[options.kind].arguments}
    files = [(path.name, path.read_bytes()) for path in options.files]
    order = Order(options.kind, arguments, options.judge or getpass.getuser(), options.reason, files)
    robot.begin_serving()
    with robot.store.lock("work"), robot.store.transaction():
        decisions = carry_out_all(robot, contest, order)
    for decision in decisions:
        print(f"Decision {decision.id}: {decision_line(wording('en'), decision)}.")
    print("The robot's next run mails those whom it touches, and judges again if the contest has closed.")


def export(options: Namespace) -> None:
    robot = Robot(options.home, options.now)
    contest = served_contest(robot, options.contest)
    if options.out.exists() and any(options.out.iterdir()):
        raise RefusedError(f"{options.out} is not empty. Name a new folder.")
    state = robot.state(contest.id)
    if state.final_at:
        # Final results are frozen, whatever has since happened to the rules.
        shutil.copytree(robot.results_folder(contest.id) / "export", options.out, dirs_exist_ok=True)
    else:
        parts = standing(versions_of(robot.store, contest), state.closed_at)
        entries = [entry_of(robot.store, contest, versions) for versions in parts.values()]
        write_files(options.out, export_files(contest, entries, archive_of(robot, contest), final=False))
    print(f"Exported to {options.out}. `judge --contest {contest.id} --logs {options.out}` judges it again.")
