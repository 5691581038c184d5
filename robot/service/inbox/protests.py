"""Mail from an entrant whose results are out."""

from robot.intake.routing import lies_in
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.protests import takes_protests
from robot.service.inbox.letters.origin import origin_of
from robot.service.inbox.letters.taking import take_writing
from robot.service.inbox.letters.writing import Writing, read_writing
from robot.service.inbox.message import Contents, Incoming, read_contents


def brings_evidence(robot: Robot, incoming: Incoming, writing: Writing, contents: Contents) -> bool:
    """Whether its pictures, documents and cited QSO lines back up a letter, and are no attempt at a log."""
    contest, logs, received = writing.origin.contest, contents.reading.logs, incoming.stored.received
    if incoming.stored.handed_over or not writing.from_entrant or not robot.state(contest.id).released_at:
        return False
    if received <= contest.deadline and not writing.origin.answers_result:
        return False
    if logs:
        return contents.pasted and lies_in(logs, contest)
    return writing.origin.answers_result or received > incoming.current.deadline


def take_protest(robot: Robot, incoming: Incoming) -> Contest | None:
    """For scripts: takes a mail as a protest alone, whatever logs it has. Returns the contest if it is one."""
    contents = read_contents(incoming, with_body=False)
    writing = read_writing(robot, incoming, origin_of(robot, incoming), contents)
    contest = writing.origin.contest
    if not writing.from_entrant or not takes_protests(robot, contest, incoming.stored.received):
        return None
    return contest if take_writing(robot, incoming, writing, contents, has_receipt=False) else None
