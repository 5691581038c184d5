"""A corrected edition: the earlier one's files are kept, and only those whom it touches are written to."""

import shutil
from pathlib import Path
from typing import NamedTuple

import msgspec

from robot.folders.results import Edition
from robot.radio.calls import file_stem
from robot.reports.letters import write_letter
from robot.service.context import Robot
from robot.service.outbox.purposes import BULK, Purpose
from robot.service.outbox.queueing import queue
from robot.service.register.versions import Version
from robot.service.results.summaries import Change, Summary
from robot.store.rows import ContestState, StoredResult


class Correction(NamedTuple):
    """What an entrant is told beside the new result."""

    voids_paper: bool  # the diploma or certificate of the earlier edition is no longer good
    lost_awards: list[str]


def earlier_folder(robot: Robot, state: ContestState) -> Path:
    return robot.results_folder(f"{state.contest}.edition-{state.edition - 1}")


def keep_earlier_edition(robot: Robot, state: ContestState) -> None:
    """To be called before anything is written over it. A crash leaves no half of a copy."""
    published, kept = robot.results_folder(state.contest), earlier_folder(robot, state)
    if state.edition > 1 and published.exists() and not kept.exists():
        partial = kept.with_name(f"{kept.name}.part")
        shutil.copytree(published, partial, dirs_exist_ok=True)
        partial.rename(kept)


def changes_since_earlier(robot: Robot, state: ContestState) -> list[Change]:
    rows = robot.store.results.find(contest=state.contest, order="station")
    changes = [(row.call, _last_told(row), _summary(row.summary)) for row in rows]
    return [(call, old, new) for call, old, new in changes if old != new]


def correction_for(robot: Robot, state: ContestState, row: StoredResult, version: Version) -> Correction | None:
    """None if neither the entrant's result nor the diploma has changed."""
    old, new = _last_told(row), _summary(row.summary)
    earlier = _paper(earlier_folder(robot, state), row.call)
    for former in robot.store.results.find(contest=state.contest, station=sorted(version.other_names)):
        earlier = earlier or _paper(earlier_folder(robot, state), former.call)
    is_same_paper = earlier == _paper(robot.results_folder(state.contest), row.call)
    if old == new and is_same_paper:
        return None
    lost = [award for award in (old.awards if old else ()) if not new or award not in new.awards]
    return Correction(bool(earlier) and not is_same_paper, lost)


def tell_the_removed(robot: Robot, state: ContestState, edition: Edition, entries: dict[str, list[Version]]) -> None:
    """Those who were in the earlier edition, and are not in this one under any call."""
    contest = edition.results.contest
    for row in robot.store.results.find(contest=contest.id, summary="", mailed__not=""):
        sent = robot.store.outbox.first(contest=contest.id, call=row.call, purpose=Purpose.FINAL, order="id DESC")
        if sent and not entries.get(row.station):
            had_paper = bool(_paper(earlier_folder(robot, state), row.call))
            words = robot.words(contest, row.call)
            letter = write_letter(words, "removed", contest=contest, call=row.call, had_paper=had_paper)
            queue(robot, contest, sent.recipient, "notice", letter, purpose=Purpose.FINAL, priority=BULK, call=row.call)
        robot.store.results.update(row, mailed="")


def _paper(folder: Path, call: str) -> bytes:
    path = folder / "certificates" / f"{file_stem(call)}.pdf"
    return path.read_bytes() if path.is_file() else b""


def _last_told(row: StoredResult) -> Summary | None:
    return _summary(row.mailed.partition(" ")[2])


def _summary(stored: str) -> Summary | None:
    return msgspec.json.decode(stored, type=Summary) if stored else None
