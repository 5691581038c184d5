"""The dockets that a visitor may open. Each is kept for as long as its records stay as they are."""

from collections.abc import Callable

from robot.errors import ConfigError
from robot.service.dockets.docket import Docket
from robot.service.dockets.dropbox import Dropbox, dropboxes
from robot.service.dockets.dropped import DroppedDocket, folder_stamp
from robot.service.dockets.served import ServedDocket, state_stamp
from robot.service.dockets.snapshot import Snapshot, snapshot_of
from robot.service.portal.access import Visitor, contests_of
from robot.service.portal.portal import Portal


class Shelf:
    def __init__(self, portal: Portal) -> None:
        self._portal = portal
        self._kept: dict[str, tuple[object, Docket]] = {}

    def open(self, visitor: Visitor, key: str) -> Docket | None:
        """None alike for what is not there and what is another judge's."""
        robot = self._portal.robot
        if robot and key in contests_of(self._portal, visitor):
            return self._docket(key, state_stamp(robot, key), lambda snapshot: ServedDocket(robot, key, snapshot))
        box = Dropbox.find(self._portal.home, key)
        if box is None or not _may_see(visitor, box):
            return None
        return self._docket(key, folder_stamp(box), lambda snapshot: DroppedDocket(box, snapshot))

    def all_of(self, visitor: Visitor) -> tuple[list[Docket], list[str]]:
        """And why any cannot be opened: one folder whose rules are gone must not hide the others."""
        keys = [*contests_of(self._portal, visitor), *(box.key for box in dropboxes(self._portal.home))]
        dockets, troubles = [], []
        for key in keys:
            try:
                dockets += [docket] if (docket := self.open(visitor, key)) else []
            except ConfigError as error:
                troubles.append(f"{key}: {error}")
        return dockets, troubles

    def _docket(self, key: str, stamp: object, make: Callable[[Snapshot], Docket]) -> Docket:
        """The stamp is taken first, so a change in between only makes the docket again."""
        kept = self._kept.get(key)
        if kept is None or kept[0] != stamp:
            self._kept[key] = kept = (stamp, make(kept[1].snapshot if kept else snapshot_of(self._portal.home, key)))
        return kept[1]


def _may_see(visitor: Visitor, box: Dropbox) -> bool:
    try:
        return not visitor.address or box.journal().owner == visitor.address
    except ConfigError:
        return False
