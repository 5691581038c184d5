"""Finds the part of a log in which the partners all wish for one and the same repair."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Generic, NamedTuple, TypeVar

from msgspec import Struct

from robot.intake.siblings import name_among
from robot.judging.model import Sheet
from robot.judging.repairs.model import as_sent
from robot.review.witnesses import Sighting

Wish = TypeVar("Wish", int, str)

FEWEST_PARTNERS = 3
_MENDED, _SPOILT, _STILL_WRONG = 2, -4, -1  # what a line counts for or against a repair
_ENOUGH, _ENOUGH_AGAIN = 5, 4  # for a first stretch, and for a further one with the same repair
_WORTH_TELLING, _SHARE_WORTH_TELLING = 4, 0.2  # QSOs; either is enough
_WISHES_TRIED = 6
_MOST_STRETCHES = 40


class Span(NamedTuple):
    """The lines that one repair covers. With no lines it is a whole file; with no band either, the whole entry."""

    band: str = ""
    first: int = 0
    last: int = 0


class Slip(Struct, Generic[Wish]):
    wish: Wish
    mended: list[Sighting]
    covered: list[Sighting]  # those too that it leaves as they are
    spans: list[Span]
    longest: int = 0  # the most lines that one of its stretches mends


def find_slips(
    sheet: Sheet,
    sightings: list[Sighting],
    wish_of: Callable[[Sighting], Wish | None],
    fits: Callable[[Sighting, Wish], bool],
) -> Iterator[Slip[Wish]]:
    """`wish_of` is what would mend a line, or None if it agrees; `fits` is whether it would agree after a repair."""
    wishes = [wish_of(it) for it in sightings]
    free = [range(len(sightings))]
    for wish, _ in Counter(it for it in wishes if it is not None).most_common(_WISHES_TRIED):
        votes = [_vote(own is None, fits(it, wish)) for it, own in zip(sightings, wishes, strict=True)]
        stretches: list[range] = []
        while free and len(stretches) < _MOST_STRETCHES:
            total, best = max((_best_stretch(votes, part) for part in free), key=lambda it: it[0])
            partners = {sightings[at].other.station for at in best if votes[at] == _MENDED}
            is_unanimous = len(partners) > 1 and total == _MENDED * len(sightings)
            is_convincing = total >= _ENOUGH and len(partners) >= FEWEST_PARTNERS
            # Once a slip has recurred, as when one mode is always logged as the other, single lines share it too.
            recurs = bool(stretches) and total >= (_ENOUGH_AGAIN if len(stretches) == 1 else _MENDED)
            if not (is_convincing or is_unanimous or recurs):
                break
            stretches.append(best)
            free = [rest for part in free for rest in _without(part, best) if rest]
        if not stretches:
            continue
        stretches.sort(key=lambda it: it.start)
        inside = [at for stretch in stretches for at in stretch]
        mended = [sightings[at] for at in inside if votes[at] == _MENDED]
        if _is_throughout(votes, wishes, inside):
            mended = [it for it, vote in zip(sightings, votes, strict=True) if vote == _MENDED]
            yield Slip(wish, mended, sightings, [Span()])
            return
        if len(mended) < min(_WORTH_TELLING, _SHARE_WORTH_TELLING * len(sightings)):
            continue
        spans = [span for stretch in stretches for span in _spans(sheet, sightings, stretch)]
        longest = max(votes[it.start : it.stop].count(_MENDED) for it in stretches)
        yield Slip(wish, mended, [sightings[at] for at in inside], spans, longest)


def line_by_line(
    sheet: Sheet, sightings: list[Sighting], both: Callable[[Sighting], tuple[str, str]], found: list[Slip[str]]
) -> list[Slip[str]]:
    """A logger that stuck on one band or mode while the station changed them: no few stretches mend that.

    `both` gives the log's value and the partner's. The slips `found` are kept where they miss at most one line.
    """
    given = {it: slip.wish for slip in found for it in slip.covered}
    in_turn: dict[str, list[range]] = defaultdict(list)
    missed = 0
    for logged, group in groupby(range(len(sightings)), key=lambda at: both(sightings[at])[0]):
        run = list(group)
        wrong = [at for at in run if both(sightings[at])[1] != logged]
        if len({sightings[at].other.station for at in wrong}) < FEWEST_PARTNERS:
            continue
        stuck = range(wrong[0], wrong[-1] + 1)
        is_shown = any(sightings[at] in given for at in wrong)
        if 3 * len(wrong) < len(stuck if is_shown else run):
            continue
        missed += sum(given.get(sightings[at], logged) != both(sightings[at])[1] for at in stuck)
        for copied, same in groupby(stuck, key=lambda at: both(sightings[at])[1]):
            places = list(same)
            if copied != logged:
                in_turn[copied].append(range(places[0], places[-1] + 1))
    slips = []
    for wish, stretches in in_turn.items():
        mended = [sightings[at] for stretch in stretches for at in stretch]
        spans = [span for stretch in stretches for span in _spans(sheet, sightings, stretch)]
        slips.append(Slip(wish, mended, mended, spans))
    mends_more = sum(len(it.mended) for it in slips) >= sum(len(it.mended) for it in found)
    return slips if missed > 1 and mends_more else found


def _vote(agrees: bool, would_agree: bool) -> int:
    if agrees:
        return 0 if would_agree else _SPOILT
    return _MENDED if would_agree else _STILL_WRONG


def _best_stretch(votes: list[int], part: range) -> tuple[int, range]:
    best_total, best = 0, range(0)
    total, start = 0, part.start
    for at in part:
        if total <= 0:
            total, start = 0, at
        total += votes[at]
        if total > best_total:
            best_total, best = total, range(start, at + 1)
    return best_total, best


def _without(part: range, stretch: range) -> tuple[range, ...]:
    if stretch.start not in part:
        return (part,)
    return range(part.start, stretch.start), range(stretch.stop, part.stop)


def _is_throughout(votes: list[int], wishes: list[Wish | None], inside: list[int]) -> bool:
    outside = sorted(set(range(len(votes))).difference(inside))
    spoilt = sum(votes[at] == _SPOILT for at in outside)
    # Where some partners side with the log all along, one or two of them at an end mark no boundary.
    allowed = 2 if any(votes[at] == _SPOILT for at in inside) else 0
    other_wishes = Counter(wishes[at] for at in outside if votes[at] == _STILL_WRONG)
    has_rival = max(other_wishes.values(), default=0) >= FEWEST_PARTNERS
    return spoilt <= allowed and not has_rival and len(outside) <= len(inside)


def _spans(sheet: Sheet, sightings: list[Sighting], stretch: range) -> Iterator[Span]:
    """A stretch runs on to an end of its file if no partner speaks of the lines between."""
    for log, as_it_came in zip(sheet.entry.logs, as_sent(sheet.entry).logs, strict=True):
        in_file = [at for at, it in enumerate(sightings) if it.line.file == log.file and _is_in(it, log.band)]
        covered = [at for at in in_file if at in stretch]
        if not covered:
            continue
        band = name_among(as_it_came, as_sent(sheet.entry).logs) if len(sheet.entry.logs) > 1 else ""
        if covered == in_file:
            yield Span(band)
            continue
        first = log.qsos[0].line if covered[0] == in_file[0] else sightings[covered[0]].line.qso.line
        last = log.qsos[-1].line if covered[-1] == in_file[-1] else sightings[covered[-1]].line.qso.line
        yield Span(band, first, last)


def _is_in(sighting: Sighting, band: str) -> bool:
    return band in ("", sighting.line.qso.band)
