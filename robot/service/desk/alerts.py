"""Mail to the judges that cannot wait for the digest."""

from datetime import datetime, timedelta

from robot.radio.calls import file_stem
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import tell_judges, was_queued
from robot.service.outbox.undelivered import missed_ubns, senders_of
from robot.service.register.files import files_of, keep_missing_readings
from robot.service.register.versions import Version, standing, waiting

_FAILING_FOR = timedelta(minutes=30)
_BETWEEN_WARNINGS = timedelta(hours=6)  # bounces come one by one
_MOST_ATTACHED_UBNS = 30


def held_files(robot: Robot, held: list[Version]) -> list[tuple[str, bytes]]:
    """The evidence for held logs, each file under its receipt's number."""
    return [
        (
            f"{version.submission.id}-{file.name}{'.txt' if file.is_log and file.name[-4:] != '.txt' else ''}",
            robot.store.content(file.blob),
        )
        for version in held
        for file in files_of(robot.store, version)
    ]


def warn_of_delay(robot: Robot, contest: Contest, versions: list[Version], limit: datetime, final: bool) -> None:
    """Once for each set of cases that holds up closing, or the final results."""
    held, set_aside = waiting(versions), robot.store.messages.find(contest=contest.id, state="set-aside")
    purpose = Purpose.FINAL_DELAYED if final else Purpose.CLOSING_DELAYED
    occasion = str(max((it.submission.id for it in held), default=0))
    if not was_queued(robot, contest, purpose, occasion):
        with robot.store.transaction():
            values = {
                "held": held,
                "set_aside": set_aside,
                "entries": standing(versions),
                "cases": Cases(robot, contest),
            }
            letter = write_letter(robot.words(contest), "delayed", contest=contest, limit=limit, final=final, **values)
            tell_judges(robot, contest, "notice", letter, purpose, held_files(robot, held), occasion)


def warn_of_failing_mailboxes(robot: Robot, contest: Contest) -> None:
    """Once for each outage. The warning leaves by another of the contest's mailboxes, if there is one."""
    state = robot.state(contest.id)
    if not state.may_send or state.final_at or robot.now() < contest.start:
        return
    for box in map(robot.mailbox_state, robot.config.mailboxes_of(contest.id)):
        outages = {
            Purpose.CANNOT_READ: box.read_failing_since,
            Purpose.CANNOT_SEND: box.send_failing_since,
            Purpose.CANNOT_READ_FOLDER: box.folders_failing_since,
        }
        for purpose, since in outages.items():
            occasion = f"{box.address} {since}"
            if since and robot.now() - since >= _FAILING_FOR and not was_queued(robot, contest, purpose, occasion):
                letter = write_letter(robot.words(contest), "failing", contest=contest, mailbox=box)
                with robot.store.transaction():
                    tell_judges(robot, contest, "notice", letter, purpose, occasion=occasion)


def warn_of_missed_ubns(robot: Robot, contest: Contest) -> bool:
    """Until a judge has got the warning, since the final results wait for that. Says whether one was queued."""
    if robot.state(contest.id).final_at:
        return False
    untold = [missed.mail for missed in missed_ubns(robot, contest) if not missed.told_at]
    warnings = {"contest": contest.id, "purpose": Purpose.UNDELIVERED, "mailbox": senders_of(robot, contest)}
    outbox = robot.store.outbox
    if not untold or outbox.count(queued_at__after=robot.now() - _BETWEEN_WARNINGS, **warnings):
        return False
    if outbox.count(state="queued", **warnings) >= len(robot.config.judges_of(contest.id)):
        return False
    paths = [robot.results_folder(contest.id) / "ubn" / f"{file_stem(mail.call)}.txt" for mail in untold]
    reports = [(path.name, path.read_bytes()) for path in paths[:_MOST_ATTACHED_UBNS] if path.is_file()]
    letter = write_letter(robot.words(contest), "undelivered", contest=contest, missed=untold)
    with robot.store.transaction():
        occasion = " ".join(str(mail.id) for mail in untold)
        tell_judges(robot, contest, "notice", letter, Purpose.UNDELIVERED, reports, occasion)
    return True


def warn_of_lost_logs(robot: Robot, contest: Contest) -> None:
    """Once for each log that an earlier release stored and that today's reader cannot find in its file."""
    for version in keep_missing_readings(robot.store, contest):
        log, occasion = version.submission, str(version.submission.id)
        if not was_queued(robot, contest, Purpose.LOST_LOG, occasion):
            with robot.store.transaction():
                cases = Cases(robot, contest)
                letter = write_letter(robot.words(contest), "lost-log", contest=contest, log=log, cases=cases)
                tell_judges(robot, contest, "notice", letter, Purpose.LOST_LOG, held_files(robot, [version]), occasion)
