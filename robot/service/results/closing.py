"""From the deadline to the final results. Each step asks what is due now, so any of them may be repeated."""

import logging
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import msgspec

from robot.collecting import collector_paused
from robot.decisions.kinds.release import Release
from robot.folders.export import Archive
from robot.folders.results import Edition, write_intake_site, write_results
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.alerts import warn_of_delay
from robot.service.desk.protests import open_protests, protests_end
from robot.service.desk.reviewing import LONGEST_DELAY, Judging, hash_of, review_wait_ends
from robot.service.outbox.provenance.holds import apply_hold, is_on_hold
from robot.service.outbox.provenance.restores import holds_final_results
from robot.service.outbox.undelivered import ubns_are_accounted_for
from robot.service.register.decisions import in_force, rulings_of
from robot.service.register.entries import shown_categories
from robot.service.register.files import keep_missing_readings
from robot.service.register.versions import (
    Version,
    standing,
    versions_of,
    waiting,
)
from robot.service.results.announcing import announce, files_for_judges
from robot.service.results.correcting import keep_earlier_edition
from robot.service.results.signing import ask_for_signature, is_signed
from robot.store.rows import ContestState

log = logging.getLogger(__name__)


class _OvertakenError(Exception):
    """A judge at the web desk, who waits for no judging, has decided something meanwhile."""


def advance(robot: Robot, contest: Contest, judgings: dict[str, Judging] | None = None) -> None:
    """Publishes the list of logs, or closes, re-judges, releases or finalises, whichever is due."""
    with suppress(_OvertakenError):  # the desk has asked for the next judging already
        _take_due_step(robot, contest, {} if judgings is None else judgings)
    apply_hold(robot, contest.id)  # only now, when mail that a new decision outdates has been withdrawn


def _take_due_step(robot: Robot, contest: Contest, judgings: dict[str, Judging]) -> None:
    decided = robot.store.decisions.count(contest=contest.id)
    state = robot.state(contest.id)
    if robot.contest(contest.id).deadline > contest.deadline:
        raise _OvertakenError
    if state.final_at or robot.now() < contest.start or state.start != contest.start:
        return
    versions = versions_of(robot.store, contest)
    may_judge = state.closed_at or _has_all_mail(robot, contest)
    lost = [version.submission.id for version in keep_missing_readings(robot.store, contest)] if may_judge else []
    if not may_judge or (not state.closed_at and _closing_waits(robot, contest, versions, lost)):
        _list_logs(robot, contest, state, versions)
        return
    judgings[contest.id] = judging = Judging(robot, contest, versions)

    def publish(released: bool, final: bool) -> None:
        inputs = hash_of(contest, judging.identities, judging.rulings, released, final, *lost)
        is_whole = (robot.results_folder(contest.id) / "results.csv").exists() and not _begun(robot, contest).exists()
        if inputs != state.published_inputs or not is_whole:
            _publish(robot, contest, state, versions, judging, inputs, released, final, decided)

    if not state.released_at:
        may_release = _may_release(robot, contest, state) and not is_on_hold(robot, contest.id)
        is_held = may_release and _review_holds_ubns(robot, contest, judging)
        _note_wait(robot, state, "review" if is_held else "")
        publish(released=may_release and not is_held, final=False)
        return
    is_reopened = state.edition > 1
    final = not open_protests(robot, contest) if is_reopened else _may_finalise(robot, contest, state, versions)
    final = final and not holds_final_results(robot.store, contest.id, robot.now())
    final = final and not is_on_hold(robot, contest.id)
    lacks_signature = False
    if final and (is_reopened or contest.publishing.sign_off):
        if not is_signed(robot, contest, judging.draft(), is_judged=False):
            publish(released=True, final=False)  # a link's signature holds if the results are still those it showed
        lacks_signature = not is_signed(robot, contest, judging.draft(), is_judged=True)
    _note_wait(robot, state, "signature" if lacks_signature else "")
    publish(released=True, final=final and not lacks_signature)
    if lacks_signature and not is_reopened:  # each mail with a reopened edition's results has the link already
        ask_for_signature(robot, contest, judging.draft())


def _publish(
    robot: Robot,
    contest: Contest,
    state: ContestState,
    versions: list[Version],
    judging: Judging,
    inputs: str,
    released: bool,
    final: bool,
    decided: int,
) -> None:
    folder = robot.results_folder(contest.id)
    keep_earlier_edition(robot, state)
    begun = _begun(robot, contest)
    begun.parent.mkdir(exist_ok=True)
    begun.touch()
    with collector_paused():
        edition = Edition(judging.results, robot.home, final, robot.now(), judging.open_items())
        # The site shows the earlier final results until the corrected ones are signed.
        with_site = released and (final or state.edition == 1)
        # Files first: if the robot dies before the transaction, it all happens again and no mail has left.
        write_results(edition, folder, archive_of(robot, contest), with_site=with_site, with_pdfs=final)
        if not released:
            write_intake_site(folder, contest, _received(robot, contest, versions), robot.words(contest), robot.now())
    is_new = inputs != state.published_inputs
    attachments = files_for_judges(folder, with_site, final) if is_new else []  # before other writers are shut out
    with robot.store.transaction():
        if robot.store.decisions.count(contest=contest.id) > decided:
            raise _OvertakenError
        if is_new:
            announce(robot, state, edition, judging.entries, waiting(versions), released, attachments)
            apply_hold(robot, contest.id)
        robot.store.contests.update(state, published_inputs=inputs)
    begun.unlink()
    kind = "final" if final else "preliminary"
    log.info("%s: %s results for %d entries are in %s", contest.id, kind, len(judging.entries), folder)


def _begun(robot: Robot, contest: Contest) -> Path:
    """A run that died leaves it behind. The files may then show a decision that has since been undone."""
    return robot.store.folder / "cache" / f"{contest.id}.publishing"


def _note_wait(robot: Robot, state: ContestState, waits_for: str) -> None:
    if state.waits_for != waits_for:
        robot.store.contests.update(state, waits_for=waits_for)


def _review_holds_ubns(robot: Robot, contest: Contest, judging: Judging) -> bool:
    if robot.now() >= review_wait_ends(contest) or in_force(robot.store, contest.id, Release):
        return False
    if not robot.config.judges_of(contest.id):
        return False
    return any(item.changes_award for item in judging.open_items() or ())


def archive_of(robot: Robot, contest: Contest) -> Archive:
    history = [msgspec.to_builtins(decision) for decision in robot.store.decisions.find(contest=contest.id)]
    for decision in history:
        if not decision["details"]:
            del decision["details"]
    edition = robot.state(contest.id).edition
    return Archive(robot.rulebook.table(contest.id), rulings_of(robot.store, contest), history, edition)


def unread_mailboxes(robot: Robot, contest: Contest, since: datetime) -> list[str]:
    """The contest's mailboxes that may still hold unseen mail from before that moment."""
    return [
        mailbox.address
        for mailbox in robot.config.mailboxes_of(contest.id)
        if (robot.mailbox_state(mailbox).read_at or since) <= since
        or robot.store.messages.count(state="new", mailbox=mailbox.address)
    ]


def _has_all_mail(robot: Robot, contest: Contest) -> bool:
    return robot.now() > contest.deadline and not unread_mailboxes(robot, contest, contest.deadline)


def _closing_waits(robot: Robot, contest: Contest, versions: list[Version], lost: list[int]) -> bool:
    if lost and robot.now() < contest.deadline + LONGEST_DELAY:
        return True  # the judges have been asked to enter these logs again
    return _is_held_up(robot, contest, versions, waiting(versions), contest.deadline, final=False)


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
    # The judges may have extended the deadline while the UBNs waited, and a UBN quotes partners' logs.
    is_due = robot.now() > contest.deadline and not contest.publishing.wait_for_judge
    return state.may_send and bool(ordered or is_due)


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


def _received(robot: Robot, contest: Contest, versions: list[Version]) -> list[tuple[str, str, str, datetime]]:
    entries = standing(versions, datetime.max.replace(tzinfo=UTC))
    return [
        (it.submission.call, category, "checklog" if checklog else it.decision, it.submission.received)
        for station, (category, checklog) in shown_categories(robot.store, contest, entries).items()
        for it in entries[station][:1]
    ]


def _list_logs(robot: Robot, contest: Contest, state: ContestState, versions: list[Version]) -> None:
    received, folder = _received(robot, contest, versions), robot.results_folder(contest.id)
    inputs = hash_of(contest, received)
    if inputs != state.published_inputs or not folder.exists():
        write_intake_site(folder, contest, received, robot.words(contest), robot.now())
        robot.store.contests.update(state, published_inputs=inputs)
