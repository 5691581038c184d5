"""How well two lines fit as the two ends of one QSO."""

from functools import lru_cache
from typing import TYPE_CHECKING

from robot.judging.model import Line
from robot.lazy import LazyModule
from robot.radio.calls import home_call
from robot.rules.exchange import Exchange, reader_for
from robot.rules.schema import Contest
from robot.rules.shapes import LEFT_OUT, NotSent, is_gap

if TYPE_CHECKING:
    from rapidfuzz.distance import OSA
else:
    OSA = LazyModule("rapidfuzz.distance.OSA")

NEAR_CALL = 2
# A fault costs about 100, so fewer faults always win. Among single faults the likelier is the cheaper.
_EXCHANGE, _BAND_OR_MODE, _CALL, _TIME = 100, 110, 120, 140
_WIDEST_GAP_WITH_OTHER_FAULTS = 90


@lru_cache(maxsize=1 << 16)
def call_distance(one: str, other: str) -> int:
    """Letters wrong, missing, added or swapped; anything above NEAR_CALL is just far."""
    if one == other:
        return 0
    return max(1, OSA.distance(home_call(one), home_call(other), score_cutoff=NEAR_CALL))


def wrong_fields(sent: Exchange, received: Exchange) -> list[int]:
    """Where the copy differs. What the sender's log leaves out cannot show a miscopy, but what was not sent can."""
    if sent == received:
        return []
    return [index for index, value in enumerate(sent) if value != received[index] and _is_wrong(value, received[index])]


def _is_wrong(sent: str, copy: str) -> bool:
    """Of two values that differ. LEFT_OUT is what a forgiven line has where its partner copied nothing."""
    return not is_gap(sent) and not (sent == LEFT_OUT and isinstance(copy, NotSent))


def modes_differ(one: Line, other: Line) -> bool:
    return one.mode != other.mode and bool(one.mode and other.mode)


class Scales:
    def __init__(self, contest: Contest, is_known: dict[str, bool], bands_sent: dict[str, set[str]]) -> None:
        """`is_known` tells the calls that surely were on the air; `bands_sent` is for entries with a file a band."""
        self.tolerance = contest.cross_check.tolerance_minutes
        self.offsets: dict[str, int] = {}
        self.is_known = is_known
        self._same_mode = contest.cross_check.same_mode
        self._bands_sent = bands_sent
        fields = reader_for(contest).fields
        self._serials = [index for index, field in enumerate(fields) if field.kind in ("serial", "serial-or-code")]

    def gap(self, one: Line, other: Line) -> int:
        """Minutes between two lines, allowing for clocks that are steadily off."""
        logged = one.minute - other.minute
        return min(abs(logged), abs(logged - self.offsets.get(one.station, 0) + self.offsets.get(other.station, 0)))

    def serials_agreeing(self, one: Line, other: Line) -> int:
        """A serial is sent once only, so it ties two lines together as a district or a report cannot."""
        return sum(
            sender.sent[index].isdigit() and sender.sent[index] == copier.received[index]
            for sender, copier in ((one, other), (other, one))
            for index in self._serials
        )

    def both_serials(self, line: Line) -> tuple[str, str] | None:
        """The serials sent and received, if the line has both."""
        if not self._serials:
            return None
        sent, received = line.sent[self._serials[0]], line.received[self._serials[0]]
        return (sent, received) if sent.isdigit() and received.isdigit() else None

    def cost(self, one: Line, other: Line) -> int | None:
        """Lower is better; None if too little speaks for their being one QSO."""
        ours, theirs = call_distance(one.worked, other.station), call_distance(other.worked, one.station)
        if ours > NEAR_CALL or theirs > NEAR_CALL:
            return None
        ends = ((one, other, ours), (other, one, theirs))
        calls = [_CALL + 5 * distance for _, _, distance in ends if distance]
        copies = [_EXCHANGE + len(wrong) for a, b, _ in ends if (wrong := wrong_fields(b.sent, a.received))]
        gap, other_band, other_mode = self.gap(one, other), one.band != other.band, modes_differ(one, other)
        others = [_TIME] * (gap > self.tolerance) + [_BAND_OR_MODE] * (other_band + (other_mode and self._same_mode))
        faults = calls + copies + others
        cost = sum(faults) + other_mode
        if len(faults) <= 1 or not (calls or others):
            return cost
        serials = self.serials_agreeing(one, other)
        if other_band and any(a.band not in self._bands_sent.get(b.station, (a.band,)) for a, b, _ in ends):
            return None
        if serials >= 2 and gap <= self.tolerance:
            return cost
        if serials and not calls and others == [_TIME]:
            return cost
        if len(calls) == 2 == len(faults):
            return cost if serials or all(distance == 1 for _, _, distance in ends) else None
        if calls and others and serials < 2:
            return None
        if len(faults) > serials + 1 or (calls and gap > _WIDEST_GAP_WITH_OTHER_FAULTS):
            return None
        if any(distance and self._may_be_another_qso(a, b, distance) for a, b, distance in ends):
            return None
        return cost

    def _may_be_another_qso(self, copier: Line, sender: Line, distance: int) -> bool:
        """A station often takes for itself the number given to a like call. Then the call was no miscopy."""
        wrong = wrong_fields(sender.sent, copier.received)
        if not wrong:
            return False
        return self.is_known.get(copier.worked, False) or (distance > 1 and len(wrong) > 1)
