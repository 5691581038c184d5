"""The judges' daily mail."""

from collections import Counter
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from robot.radio.calls import station_of
from robot.reports import review as review_words
from robot.reports.letters import write_letter
from robot.review import Item
from robot.rules.schema import Contest
from robot.rules.terms import finish
from robot.service.context import Robot
from robot.service.desk.alerts import held_files
from robot.service.desk.letters import files_in, letters_in
from robot.service.desk.links import Cases
from robot.service.desk.protests import open_protests, protests_end
from robot.service.desk.reviewing import Judging, draft_stamp, review_wait_ends
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import tell_judges
from robot.service.register.entries import shown_categories
from robot.service.register.files import logs_of
from robot.service.register.versions import Version, standing, versions_of, waiting
from robot.store.rows import ContestState

_LOGS_TO_BE_MISSED = 3


def digest_if_due(robot: Robot, contest: Contest) -> None:
    store, state = robot.store, robot.state(contest.id)
    zone = ZoneInfo(contest.time_zone)
    local = robot.now().astimezone(zone)
    today = datetime.combine(local.date(), time(robot.config.settings.digest_hour), zone)
    due = today if today <= local else today - timedelta(days=1)
    if not state.may_send or due < contest.start or (state.digest_at and state.digest_at >= due):
        return
    # After the final results only news is worth a mail, such as a certificate that bounced.
    has_news = store.notes.count(contest=contest.id, digested=False) and not robot.is_history(contest.id)
    if state.final_at and not has_news:
        return
    versions = versions_of(store, contest)
    entries = standing(versions)
    missing = [] if state.final_at else _missing_stations(robot, entries, versions)
    review = [] if state.final_at else Judging(robot, contest, versions).open_items()
    with store.transaction():
        _queue_digest(robot, contest, state, versions, missing, review)


def _queue_digest(
    robot: Robot,
    contest: Contest,
    state: ContestState,
    versions: list[Version],
    missing: list[tuple[str, int]],
    review: list[Item] | None,
) -> None:
    store, entries = robot.store, standing(versions)
    held = [] if state.final_at else waiting(versions)
    fresh = [version for version in versions if not version.submission.digested]
    notes = store.notes.find(contest=contest.id, digested=False)
    notes.sort(key=lambda note: note.kind == "remark" and not note.address)  # chat inside logs comes last
    decisions = store.decisions.find(contest=contest.id, digested=False)
    categories = Counter(
        "" if checklog else name for name, checklog in shown_categories(store, contest, entries).values()
    )
    refused_only = {it.submission.station for it in versions} - {"", *entries, *(it.submission.station for it in held)}
    letters = letters_in(robot, notes)
    letter = write_letter(
        robot.words(contest),
        "digest",
        contest=contest,
        state=state,
        now=robot.now(),
        dates=_dates(robot, contest, state),
        review=review and [item for item in review if item.code != "refused"],  # those have their own sections
        wait_ends=review_wait_ends(contest) if state.waits_for == "review" else None,
        stamp=draft_stamp(robot, contest),
        review_words=review_words,
        held=held,
        entries=entries,
        protests=[it for it in open_protests(robot, contest) if it.holds_results],
        set_aside=store.messages.find(contest=contest.id, state="set-aside"),
        came=[version for version in fresh if version.decision in ("accepted", "checklog")],
        refused=[version for version in fresh if version.decision == "rejected" and not version.by_judge],
        notes=notes,
        letters=letters,
        decisions=decisions,
        categories=sorted(categories.items(), key=lambda item: (not item[0], item[0])),
        missing=missing,
        refused_only=sorted(refused_only),
        mailboxes=[robot.mailbox_state(mailbox) for mailbox in robot.config.mailboxes_of(contest.id)],
        cases=Cases(robot, contest),
    )
    files = held_files(robot, [it for it in held if it in fresh]) + files_in(robot, letters.values())
    tell_judges(robot, contest, "digest", letter, Purpose.DIGEST, files)
    for version in fresh:
        store.submissions.update(version.submission, digested=True)
    for note in notes:
        store.notes.update(note, digested=True)
    for decision in decisions:
        store.decisions.update(decision, digested=True)
    store.contests.update(state, digest_at=robot.now())


def _dates(robot: Robot, contest: Contest, state: ContestState) -> list[tuple[str, datetime]]:
    """What the judges count down to."""
    rules = contest.publishing
    dates: dict[str, datetime | None] = {"deadline": None if state.closed_at else contest.deadline}
    if rules.preliminary_days is not None and not state.released_at:
        dates["preliminary"] = contest.deadline + timedelta(days=rules.preliminary_days)
    dates["protests"] = protests_end(robot, contest)
    origin = finish(contest) if rules.final_from == "end" else state.released_at
    if rules.final_days is not None and origin:
        dates["final"] = origin + timedelta(days=rules.final_days)
    return [] if state.final_at or state.edition > 1 else [(name, moment) for name, moment in dates.items() if moment]


def _missing_stations(
    robot: Robot, entries: dict[str, list[Version]], versions: list[Version]
) -> list[tuple[str, int]]:
    seen: Counter[str] = Counter()
    for parts in entries.values():
        seen.update({station_of(qso.worked) for log in logs_of(robot.store, parts) for qso in log.qsos})
    present = {version.submission.station for version in versions}
    missing = [(call, count) for call, count in seen.items() if count >= _LOGS_TO_BE_MISSED and call not in present]
    return sorted(missing, key=lambda item: (-item[1], item[0]))
