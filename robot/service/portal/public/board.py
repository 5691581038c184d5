"""What anyone may know of a contest: who has sent a log, and the results once they are out."""

import threading
from collections.abc import Callable, Hashable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from robot.errors import ConfigError
from robot.reports.masking import masked
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.portal.portal import Portal
from robot.service.register.entries import shown_categories
from robot.service.register.versions import standing, versions_of
from robot.service.results.correcting import earlier_folder
from robot.wording import printable

Made = TypeVar("Made")


class ListedLog(NamedTuple):
    call: str
    category: str
    status: str
    received: datetime


class Board:
    """Keeps what is costly to work out, so that no visitor pays for it again."""

    def __init__(self, portal: Portal) -> None:
        self._portal = portal
        self._kept: dict[Hashable, tuple[object, Any]] = {}
        self._making = threading.RLock()

    def kept(self, name: Hashable, made_from: object, make: Callable[[], Made]) -> Made:
        if name not in self._kept or self._kept[name][0] != made_from:
            with self._making:
                if name not in self._kept or self._kept[name][0] != made_from:
                    self._kept[name] = (made_from, make())
        return cast(Made, self._kept[name][1])

    def contests(self) -> list[Contest]:
        """Those that are served, or with no mailbox all that are known: the open ones, the coming, and the past."""
        if robot := self._portal.robot:
            contests = [robot.contest(contest_id) for contest_id in robot.config.contest_ids]
        else:
            own = self._portal.home / "contests.toml"
            contests = self.kept("rulebook", own.exists() and own.stat().st_mtime_ns, self._known_contests)
        now = self._portal.now()
        return sorted(contests, key=lambda it: (it.deadline < now, it.start > now, abs(it.deadline - now)))

    def logs(self, robot: Robot, contest: Contest) -> list[ListedLog]:
        """The same object for as long as nothing has come and nothing was decided."""
        store = robot.store
        decisions = [(row.id, row.undone) for row in store.decisions.find(contest=contest.id)]
        made_from = (contest, store.submissions.count(contest=contest.id), decisions)
        return self.kept(("logs", contest.id), made_from, lambda: _listed(robot, contest))

    def _known_contests(self) -> list[Contest]:
        rulebook, contests = self._portal.rulebook(), []
        for contest_id in rulebook.ids:
            try:
                contests.append(rulebook.get(contest_id))
            except ConfigError:
                continue  # `rules check` tells its author; the other contests can be used meanwhile
        return contests


def _listed(robot: Robot, contest: Contest) -> list[ListedLog]:
    entries = standing(versions_of(robot.store, contest), held_by=datetime.max.replace(tzinfo=UTC))
    logs = []
    for station, (category, is_checklog) in shown_categories(robot.store, contest, entries).items():
        version = entries[station][0]
        call, status = printable(version.submission.call), "checklog" if is_checklog else version.decision
        logs.append(ListedLog(call, masked(category, contest.start.year), status, version.submission.received))
    return sorted(logs)


def has_public_results(robot: Robot, contest: Contest) -> bool:
    """While an extended deadline runs, results that were out would help those who have yet to send a log."""
    return robot.state(contest.id).released_at is not None and robot.now() > contest.deadline


def site_file(robot: Robot, contest: Contest, name: str) -> bytes | None:
    return _published(robot, contest, "site", name)


def public_protocol(robot: Robot, contest: Contest) -> bytes | None:
    return _published(robot, contest, "", "protocol.xlsx")


def _published(robot: Robot, contest: Contest, part: str, name: str) -> bytes | None:
    if not has_public_results(robot, contest):
        return None
    content = _file_within(robot.results_folder(contest.id) / part, name)
    # Only now, since the earlier edition is put aside before a correction is written over it.
    state = robot.state(contest.id)
    if state.edition > 1 and not state.final_at and earlier_folder(robot, state).is_dir():
        return _file_within(earlier_folder(robot, state) / part, name)
    return content


def _file_within(folder: Path, name: str) -> bytes | None:
    try:
        path = (folder / name).resolve()
        return path.read_bytes() if path.is_relative_to(folder.resolve()) else None
    except (OSError, ValueError):
        return None
