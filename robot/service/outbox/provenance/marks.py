"""The last word on a link's first line: its stamp, and what the numbers meant when it was made."""

import re
import struct
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from msgspec import Struct

from robot.service.context import Robot
from robot.service.outbox.provenance.numbers import SERIES, Numbers, Series
from robot.service.outbox.provenance.restores import casting_doubt, restores
from robot.service.outbox.provenance.seals import seal, unseal
from robot.service.outbox.provenance.stamps import STAMP_BYTES, Stamp

MARK = re.compile(r"~([a-z2-7]{1,100})\b")
_ERA = struct.Struct(">H")
_SERIES_BYTES, _LAST_BYTES = 6, 3


class Mark(Struct, frozen=True):
    stamp: Stamp
    era: int
    series: dict[Series, tuple[int, bytes]]  # the last number of each, and how the digest up to it begins
    named: bytes  # the digest of the numbers that the link itself names

    def still_holds(self, numbers: Numbers, series: Series) -> bool:
        last, digest = self.series[series]
        return numbers.digest_up_to(series, last).startswith(digest)


class Marker:
    """For the links of one mail."""

    def __init__(self, robot: Robot, contest_id: str) -> None:
        self._robot, self._contest_id, self._numbers = robot, contest_id, Numbers(robot.store)

    def mark(self, series: Series | None, named: Sequence[int]) -> str:
        digest = self._numbers.digest(series, named) if series and named else b""
        return "~" + seal(self._robot.store, "mark", self._contest_id, self._common + digest)

    @cached_property
    def _common(self) -> bytes:
        era = next((restore.era for restore in restores(self._robot.store)[-1:]), 0)
        content = Stamp.of_now(self._robot, self._contest_id).packed() + _ERA.pack(era)
        for series in SERIES:
            last = self._numbers.last(series)
            content += (last.to_bytes(_LAST_BYTES) + self._numbers.digest_up_to(series, last))[:_SERIES_BYTES]
        return content


def read_mark(robot: Robot, text: str) -> Mark | None:
    found = unseal(robot.store, "mark", robot.config.contest_ids, text) if text else None
    if found is None:
        return None
    contest_id, content = found
    (era,) = _ERA.unpack_from(content, STAMP_BYTES)
    rest, counted = content[STAMP_BYTES + _ERA.size :], {}
    for series in SERIES:
        counted[series] = (int.from_bytes(rest[:_LAST_BYTES]), rest[_LAST_BYTES:_SERIES_BYTES])
        rest = rest[_SERIES_BYTES:]
    return Mark(Stamp.unpacked(contest_id, content), era, counted, rest)


def weigh_typed(robot: Robot, mark: Mark | None, series: Series, number: int) -> Literal["same", "trusted", "shifted"]:
    """What a number that a judge typed into a link's mail is worth after a restore."""
    doubts = casting_doubt(robot.store, series, number, mark.era if mark else 0)
    if not doubts:
        return "same"
    if mark and not mark.still_holds(Numbers(robot.store), series):
        return "shifted"
    if mark and number <= mark.series[series][0]:
        return "same"
    return "shifted" if any(restore.has_shifted(series) for restore in doubts) else "trusted"
