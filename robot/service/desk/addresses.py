"""Moves an entry to another address, and with it the right to replace its log."""

from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.outbox.undelivered import latest_ubn, resend
from robot.store.rows import Submission


def move_entry(robot: Robot, contest: Contest, call: str, logs: list[Submission], address: str) -> None:
    store = robot.store
    for log in logs:
        store.submissions.update(store.submissions.get(log.id), sender=address)
    ubn = latest_ubn(robot, contest, call)
    if ubn and address:
        resend(robot, ubn, address)
    result = store.results.first(contest=contest.id, station=station_of(call), mailed__not="")
    if result and (ubn or not address):
        # Or the next judging would take the new address for a changed result.
        store.results.update(result, mailed=f"{address} {result.mailed.partition(' ')[2]}")
    elif result:
        # It had no address when the UBNs went out, so judging has to be done again to write one.
        store.results.update(result, mailed="")
        store.contests.update(robot.state(contest.id), published_inputs="")
