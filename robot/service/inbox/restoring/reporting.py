"""The end of a replay: the judges learn what did not come back."""

from datetime import timedelta

from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.outbox.provenance.restores import Refusal, Restore, being_replayed, save
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import tell_judges, withdraw

_TIME_TO_DECIDE_AGAIN = timedelta(hours=48)
_LONGEST_QUOTE = 2000


def note_refusal(
    robot: Robot, contest: Contest, judge: str, subject: str, written: str, cause: str, lost: bool
) -> None:
    """Kept only during a replay. `lost` says that it was the restore's doing."""
    if restore := being_replayed(robot.store):
        refusal = Refusal(contest.id, judge, robot.now(), subject, written[:_LONGEST_QUOTE], cause, lost)
        restore.refusals.append(refusal)
        save(robot.store, restore)


def has_lost_something(robot: Robot, contest_id: str) -> bool:
    restore = being_replayed(robot.store)
    if restore is None:
        return False
    has_lost_links = any(it.lost for it in restore.refusals if it.contest == contest_id)
    return has_lost_links or bool({"receipts", "decisions"} & set(restore.changed.get(contest_id, ())))


def finish_replay(robot: Robot) -> None:
    with robot.store.transaction():
        if restore := being_replayed(robot.store):
            for contest in map(robot.contest, robot.config.contest_ids):
                _withdraw_stale_news(robot, contest)
                _tell_judges(robot, contest, restore)
            restore.is_replayed, restore.refusals = True, []
            save(robot.store, restore)


def _withdraw_stale_news(robot: Robot, contest: Contest) -> None:
    state = robot.state(contest.id)
    if state.closed_at:
        withdraw(robot, contest, purpose=Purpose.CLOSING_DELAYED)
    if state.final_at:
        withdraw(robot, contest, purpose=Purpose.FINAL_DELAYED)
    for judge in robot.config.judges_of(contest.id):
        results = {"purpose": Purpose.RESULTS, "recipient": judge}
        if latest := robot.store.outbox.first(contest=contest.id, order="id DESC", **results):
            withdraw(robot, contest, id__upto=latest.id - 1, **results)


def _tell_judges(robot: Robot, contest: Contest, restore: Restore) -> None:
    refusals = [it for it in restore.refusals if it.contest == contest.id]
    changed = restore.changed.get(contest.id, [])
    if not refusals and not changed:
        return
    if has_lost_something(robot, contest.id) and not robot.state(contest.id).final_at:
        restore.final_held_until[contest.id] = robot.now() + _TIME_TO_DECIDE_AGAIN
    letter = write_letter(
        robot.words(contest),
        "restored",
        contest=contest,
        since=restore.read_at or contest.start,
        refusals=refusals,
        changed=changed,
        last_numbers=restore.last_numbers,
        held_until=restore.final_held_until.get(contest.id),
        decisions=robot.store.decisions.find(contest=contest.id, id__after=restore.last_numbers["decisions"]),
        cases=Cases(robot, contest),
    )
    tell_judges(robot, contest, "notice", letter, Purpose.RESTORED)
