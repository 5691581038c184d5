"""Mail from an entrant whose results are out."""

from robot.intake.routing import lies_in
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.protests import takes_protests
from robot.service.inbox.letters.mentions import names_contest
from robot.service.inbox.letters.origin import origin_of
from robot.service.inbox.letters.signs.grievances import speaks_of_results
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


def hold_other_contests(robot: Robot, incoming: Incoming, contents: Contents, filed_under: str) -> None:
    """An entrant's letter holds each of the mailbox's contests that takes protests, unless it is plainly another's."""
    for contest in incoming.contests:
        if contest.id == filed_under or not takes_protests(robot, contest, incoming.stored.received):
            continue
        writing = read_writing(robot, incoming, origin_of(robot, incoming, contest), contents)
        is_entrants = writing.from_entrant and bool(writing.origin.own or writing.call)
        if is_entrants and not _is_plainly_anothers(robot, incoming, contents, contest, robot.contest(filed_under)):
            take_writing(robot, incoming, writing, contents, has_receipt=True)


def _is_plainly_anothers(
    robot: Robot, incoming: Incoming, contents: Contents, contest: Contest, other: Contest
) -> bool:
    theirs = read_writing(robot, incoming, origin_of(robot, incoming, other), contents)
    if not theirs.says_something:
        return True
    words = f"{theirs.direct}\n{theirs.text}"
    if names_contest(words, contest):
        return False
    if theirs.origin.answers_result:
        return True
    is_named = names_contest(words, other)
    if is_named and robot.state(other.id).closed_at:
        return True
    # A contest that has no results yet cannot be the one whose results he means.
    is_tied = is_named or bool(theirs.origin.answered or contents.reading.logs)
    return is_tied and not speaks_of_results(words)


def take_protest(robot: Robot, incoming: Incoming) -> Contest | None:
    """For scripts: takes a mail as a protest alone, whatever logs it has. Returns the contest if it is one."""
    contents = read_contents(incoming, with_body=False)
    writing = read_writing(robot, incoming, origin_of(robot, incoming), contents)
    contest = writing.origin.contest
    if not writing.from_entrant or not takes_protests(robot, contest, incoming.stored.received):
        return None
    return contest if take_writing(robot, incoming, writing, contents, has_receipt=False) else None
