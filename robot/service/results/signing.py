"""Final results that wait for a judge's signature."""

from robot.decisions.editions import Draft
from robot.decisions.kinds.editions.sign import Sign
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import tell_judges, was_queued
from robot.service.register.decisions import in_force


def is_signed(robot: Robot, contest: Contest, draft: Draft, is_judged: bool) -> bool:
    return any(it.what.covers(draft, is_judged) for it in in_force(robot.store, contest.id, Sign))


def ask_for_signature(robot: Robot, contest: Contest, draft: Draft) -> None:
    """Once for each state of the results."""
    if was_queued(robot, contest, Purpose.SIGN_OFF, draft.stamp):
        return
    folder = robot.results_folder(contest.id)
    files = [(name, (folder / name).read_bytes()) for name in ("protocol-judges.xlsx", "results.csv", "awards.csv")]
    with robot.store.transaction():
        values = {"contest": contest, "draft": draft, "cases": Cases(robot, contest)}
        letter = write_letter(robot.words(contest), "sign-off", **values)
        tell_judges(robot, contest, "notice", letter, Purpose.SIGN_OFF, files, draft.stamp)
