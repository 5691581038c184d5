"""From the deadline to the final results. Each step asks what is due now, so any of them may be repeated."""

import hashlib
import logging
from datetime import UTC, datetime, timedelta

import msgspec

from robot.decisions.kinds.release import Release
from robot.folders.export import Archive
from robot.folders.results import Edition, write_intake_site, write_results
from robot.judging.contest import collector_paused, judge
from robot.review import Refused, review
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.alerts import warn_of_delay
from robot.service.desk.protests import open_protests, protests_end
from robot.service.outbox.undelivered import ubns_are_accounted_for
from robot.service.register.decisions import in_force, rulings_of
from robot.service.register.entries import entry_of, shown_categories
from robot.service.register.files import keep_missing_readings
from robot.service.register.versions import (
    Version,
    standing,
    versions_of,
    waiting,
)
from robot.service.results.announcing import announce
from robot.store.rows import ContestState

log = logging.getLogger(__name__)
LONGEST_DELAY = timedelta(hours=48)


def advance(robot: Robot, contest: Contest) -> None:
    """Publishes the list of logs, or closes, re-judges, releases or finalises, whichever is due."""
    state = robot.state(contest.id)
    if state.final_at or robot.now() < contest.start or state.start != contest.start:
        return
    versions = versions_of(robot.store, contest)
    if not state.closed_at and not _may_close(robot, contest, versions):
        _list_logs(robot, contest, state, versions)
        return
    released = bool(state.released_at) or _may_release(robot, contest, state)
    final = bool(state.released_at) and _may_finalise(robot, contest, state, versions)
    # A log held after closing counts for nothing until a judge has seen it: its sender may have read the UBNs.
    entries = standing(versions, state.closed_at or robot.now())
    rulings = rulings_of(robot.store, contest)
    lost = [version.submission.id for version in keep_missing_readings(robot.store, contest)]
    inputs = _hash(contest, _identities(entries), rulings, released, final, *lost)
    folder = robot.results_folder(contest.id)
    if inputs == state.published_inputs and (folder / "results.csv").exists():
        return
    with collector_paused():
        judged = [entry_of(robot.store, contest, parts) for parts in entries.values()]
        results = judge(contest, judged, rulings)
        items = review(results, judged, rulings, _refused(robot, contest, versions))
        edition = Edition(results, robot.home, final, robot.now(), items)
        # Files first: if the robot dies before the transaction, it all happens again and no mail has left.
        write_results(edition, folder, archive_of(robot, contest), with_site=released, with_pdfs=final)
        if not released:
            write_intake_site(folder, contest, _received(robot, contest, versions), robot.words(contest), robot.now())
    with robot.store.transaction():
        if inputs != state.published_inputs:
            announce(robot, state, edition, entries, waiting(versions), released)
        robot.store.contests.update(state, published_inputs=inputs)
    log.info(
        "%s: %s results for %d entries are in %s", contest.id, "final" if final else "preliminary", len(entries), folder
    )


def archive_of(robot: Robot, contest: Contest) -> Archive:
    history = [msgspec.to_builtins(decision) for decision in robot.store.decisions.find(contest=contest.id)]
    for decision in history:
        if not decision["details"]:
            del decision["details"]
    return Archive(robot.rulebook.table(contest.id), rulings_of(robot.store, contest), history)


def unread_mailboxes(robot: Robot, contest: Contest, since: datetime) -> list[str]:
    """The contest's mailboxes that may still hold unseen mail from before that moment."""
    return [
        mailbox.address
        for mailbox in robot.config.mailboxes_of(contest.id)
        if (robot.mailbox_state(mailbox).read_at or since) <= since
        or robot.store.messages.count(state="new", mailbox=mailbox.address)
    ]


def _may_close(robot: Robot, contest: Contest, versions: list[Version]) -> bool:
    if robot.now() <= contest.deadline or unread_mailboxes(robot, contest, contest.deadline):
        return False
    if robot.now() < contest.deadline + LONGEST_DELAY and keep_missing_readings(robot.store, contest):
        return False  # the judges have been asked to enter these logs again
    return not _is_held_up(robot, contest, versions, waiting(versions), contest.deadline, final=False)


def _is_held_up(
    robot: Robot, contest: Contest, versions: list[Version], held: list[Version], due: datetime, final: bool
) -> bool:
    has_cases = held or robot.store.messages.count(contest=contest.id, state="set-aside")
    if not has_cases or robot.now() >= due + LONGEST_DELAY:
        return False
    warn_of_delay(robot, contest, versions, due + LONGEST_DELAY, final)
    return True


def _may_release(robot: Robot, contest: Contest, state: ContestState) -> bool:
    ordered = in_force(robot.store, contest.id, Release)
    return state.may_send and bool(ordered or not contest.publishing.wait_for_judge)


def _may_finalise(robot: Robot, contest: Contest, state: ContestState, versions: list[Version]) -> bool:
    end = protests_end(robot, contest)
    if end is None or robot.now() <= end:
        return False
    if (
        open_protests(robot, contest)
        or unread_mailboxes(robot, contest, end)
        or not ubns_are_accounted_for(robot, contest)
    ):
        return False
    told = {row.station for row in robot.store.results.find(contest=contest.id, mailed__not="")}
    if any(parts[0].firm and station not in told for station, parts in standing(versions).items()):
        return False  # an entry that has just been admitted gets its UBN, and its time to protest
    unseen = [it for it in waiting(versions) if state.closed_at and it.submission.received > state.closed_at]
    return not _is_held_up(robot, contest, versions, unseen, end, final=True)


def _refused(robot: Robot, contest: Contest, versions: list[Version]) -> list[Refused]:
    """Stations whose last log the robot refused. The review drops those that have an entry all the same."""
    words, refused = robot.words(contest), []
    for version in {it.submission.station: it for it in versions if it.submission.station}.values():
        if version.decision == "rejected" and not version.by_judge:
            errors = [words.finding(it, contest) for it in version.findings if it.severity == "error"]
            refused.append(Refused(version.submission.call, " ".join(errors[:1])))
    return refused


def _identities(entries: dict[str, list[Version]]) -> list[object]:
    return [
        (it.submission.id, it.decision, it.firm, it.by_judge, it.transcript, it.lines_arrived)
        for parts in entries.values()
        for it in parts
    ]


def _hash(*inputs: object) -> str:
    return hashlib.sha256(msgspec.json.encode(inputs, order="deterministic")).hexdigest()


def _received(robot: Robot, contest: Contest, versions: list[Version]) -> list[tuple[str, str, str, datetime]]:
    entries = standing(versions, datetime.max.replace(tzinfo=UTC))
    return [
        (it.submission.call, category, "checklog" if checklog else it.decision, it.submission.received)
        for station, (category, checklog) in shown_categories(robot.store, contest, entries).items()
        for it in entries[station][:1]
    ]


def _list_logs(robot: Robot, contest: Contest, state: ContestState, versions: list[Version]) -> None:
    received, folder = _received(robot, contest, versions), robot.results_folder(contest.id)
    inputs = _hash(contest, received)
    if inputs != state.published_inputs or not folder.exists():
        write_intake_site(folder, contest, received, robot.words(contest), robot.now())
        robot.store.contests.update(state, published_inputs=inputs)
