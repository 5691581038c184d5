"""The end of a replay: the judges learn what did not come back."""

from datetime import timedelta

from msgspec.structs import replace

from robot.decisions.table import KINDS
from robot.reports.letters import Block, write_letter
from robot.reports.phrases import decision_line
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.desk.reviewing import LONGEST_DELAY
from robot.service.outbox.provenance.holds import apply_hold
from robot.service.outbox.provenance.numbers import SERIES, Numbers, Series
from robot.service.outbox.provenance.restores import Hold, Refusal, Restore, Trusted, being_replayed, save
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import tell_judges, withdraw
from robot.store.rows import Decision

_LONGEST_QUOTE = 2000
_TIME_TO_HANDLE = timedelta(minutes=10)  # a link made sooner after a mail may know nothing of it


def note_refusal(robot: Robot, refusal: Refusal) -> None:
    """Kept only during a replay."""
    if restore := being_replayed(robot.store):
        restore.refusals.append(replace(refusal, written=refusal.written[:_LONGEST_QUOTE]))
        save(robot.store, restore)


def note_trust(robot: Robot, series: Series, number: int, decisions: list[Decision]) -> None:
    """Kept only during a replay. Later on, the judge reads the confirmation at once."""
    if restore := being_replayed(robot.store):
        first, made = decisions[0], [decision.id for decision in decisions]
        restore.trusted.append(Trusted(first.contest, first.judge, robot.now(), series, number, made))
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
            restore.is_replayed, restore.refusals, restore.trusted = True, [], []
            save(robot.store, restore)
            for contest_id in restore.holds:
                apply_hold(robot, contest_id)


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
    trusted = [it for it in restore.trusted if it.contest == contest.id and it.number > restore.last_sure(it.series)]
    if not refusals and not changed and not trusted:
        return
    awaited = [it.kind for it in refusals if it.kind in KINDS and not _was_refused_before(restore, it)]
    awaited += [robot.store.decisions.get(it.decisions[0]).kind for it in trusted if restore.has_shifted(it.series)]
    if awaited and not robot.state(contest.id).final_at:
        last = Numbers(robot.store).last("decisions")
        restore.holds[contest.id] = Hold(robot.now() + LONGEST_DELAY, last, awaited)
    if has_lost_something(robot, contest.id) and not robot.state(contest.id).final_at:
        restore.final_held_until[contest.id] = robot.now() + LONGEST_DELAY
    letter = write_letter(
        robot.words(contest),
        "restored",
        contest=contest,
        since=restore.read_at or contest.start,
        refusals=refusals,
        changed=changed,
        last_numbers={series: restore.last_sure(series) for series in SERIES},
        held_until=restore.final_held_until.get(contest.id),
        decisions=robot.store.decisions.find(contest=contest.id, id__after=restore.last_numbers["decisions"]),
        cases=Cases(robot, contest),
    )
    notes = _notes(robot, contest, restore, trusted)
    letter = replace(letter, blocks=[*letter.blocks[:2], *notes, *letter.blocks[2:]])  # after the title and the lead
    tell_judges(robot, contest, "notice", letter, Purpose.RESTORED)


def _was_refused_before(restore: Restore, refusal: Refusal) -> bool:
    """A later link shows the same decisions as there are now, so this mail had made none."""
    if refusal.lost or restore.same_until is None:
        return False
    return refusal.received + _TIME_TO_HANDLE <= restore.same_until


def _notes(robot: Robot, contest: Contest, restore: Restore, trusted: list[Trusted]) -> list[Block]:
    words, notes = robot.words(contest), []
    if hold := restore.holds.get(contest.id):
        notes.append(Block("text", words.say("restore.mail-held", until=words.moment(hold.until, contest.time_zone))))
    for it in trusted:
        what = "; ".join(decision_line(words, robot.store.decisions.get(number)) for number in it.decisions)
        key = "restore.trusted-wrongly" if restore.has_shifted(it.series) else "restore.trusted"
        said = words.say(key, judge=it.judge, received=words.moment(it.received, contest.time_zone), what=what)
        notes.append(Block("text", said, tone="warning"))
    return notes
