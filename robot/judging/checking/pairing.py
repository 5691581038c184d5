"""Finds the other end of each QSO: best evidence first, and always through an index."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from robot.judging.checking.clocks import steady_offsets
from robot.judging.checking.evidence import NEAR_CALL, Scales, call_distance
from robot.judging.model import Doubt, Line, Sheet
from robot.judging.sheets import by_time
from robot.rules.schema import Contest

Pair = tuple[Line, Line]
_NEIGHBOURS = 30  # how many lines on each side in time are tried, where very many could fit
_MISCOPY_WINDOW = 10  # minutes around a line in which its miscopied other end is sought
_LOGS_OF_A_REAL_CALL = 3


def bands_sent(sheets: dict[str, Sheet]) -> dict[str, set[str]]:
    """For entries that have a file for each band, which bands came."""
    bands = {station: {log.band for log in sheet.entry.logs} for station, sheet in sheets.items()}
    return {station: sent for station, sent in bands.items() if "" not in sent}


def pair_lines(
    sheets: dict[str, Sheet], contest: Contest, inexact: set[Line] | None = None
) -> tuple[list[Doubt], Counter[str]]:
    """Sets each line's partner. Returns the cases left open, and in how many logs each absent station stands.

    `inexact` gains every line but those whose partner says the same within the tolerance.
    """
    far_pairs = _pair_identical(sheets, contest)
    loose = {
        station: [line for line in chain(sheet.lines, sheet.unscored) if line.partner is None]
        for station, sheet in sheets.items()
    }
    if inexact is not None:
        inexact.update(*loose.values(), *far_pairs)
    absent = Counter(
        chain.from_iterable({line.worked for line in lines}.difference(sheets) for lines in loose.values())
    )
    is_known = {call: count >= _LOGS_OF_A_REAL_CALL for call, count in absent.items()} | dict.fromkeys(sheets, True)
    scales = Scales(contest, is_known, bands_sent(sheets))
    scales.offsets = steady_offsets(sheets.values())
    for one, other in far_pairs:
        # Without a serial they only helped to fit the clocks: a nearer line may be the true partner.
        if not scales.serials_agreeing(one, other):
            one.partner = other.partner = None
            loose[one.station].append(one)
            loose[other.station].append(other)
    for lines in loose.values():
        lines.sort(key=_position)
    with_serials, without_serials = _by_serials(loose, scales)
    candidates = chain(
        _calls_right(loose),
        _one_call_wrong(loose, scales),
        _serials_agree(with_serials, scales),
        _both_calls_wrong(without_serials, scales),
    )
    doubts = _pair_best_first(candidates, scales)
    for station, offset in steady_offsets(sheets.values()).items():
        sheets[station].clock_offset = offset
    return doubts, absent


def _position(line: Line) -> tuple[int, str, str, int]:
    return line.minute, line.station, line.file, line.qso.line


def _pair_identical(sheets: dict[str, Sheet], contest: Contest) -> list[Pair]:
    """Pairs lines that agree in calls, band, mode and both exchanges. Returns those pairs that lie far apart."""
    same_mode, tolerance = contest.cross_check.same_mode, contest.cross_check.tolerance_minutes
    # A station's lines wait here for the turn of each partner that comes later in the alphabet.
    waiting: dict[str, list[Line]] = {station: [] for station in sheets}
    far_pairs = []
    for station, sheet in sheets.items():
        alike: dict[tuple[object, ...], list[Line]] = {}
        for line in waiting.pop(station):
            key = (line.station, line.band, same_mode and line.mode, line.received, line.sent)
            alike.setdefault(key, []).append(line)
        for line in chain(sheet.lines, sheet.unscored):
            if line.worked in waiting:
                waiting[line.worked].append(line)
            elif group := alike.get((line.worked, line.band, same_mode and line.mode, line.sent, line.received)):
                group.append(line)
        for group in alike.values():
            if len(group) == 2:
                one, other = group
                if one.station != other.station:
                    one.partner, other.partner = other, one
                    if abs(one.minute - other.minute) > tolerance:
                        far_pairs.append((one, other))
            elif len(group) > 2:
                _pair_in_order(group, station, tolerance)
    return far_pairs


def _pair_in_order(group: list[Line], station: str, tolerance: int) -> None:
    """Repeats that look the same pair first with first, if that leaves none over."""
    ours = sorted((line for line in group if line.station == station), key=by_time)
    theirs = sorted((line for line in group if line.station != station), key=by_time)
    pairs = list(zip(ours, theirs, strict=False))
    if len(ours) == len(theirs) and all(abs(one.minute - other.minute) <= tolerance for one, other in pairs):
        for one, other in pairs:
            one.partner, other.partner = other, one


def _around(lines: list[Line], minute: int) -> list[Line]:
    if len(lines) <= _NEIGHBOURS:
        return lines
    middle = bisect_left(lines, minute, key=by_time)
    return lines[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]


def _within(minutes: list[int], minute: int, window: int) -> slice:
    first, last = bisect_left(minutes, minute - window), bisect_right(minutes, minute + window)
    if last - first <= _NEIGHBOURS:
        return slice(first, last)
    middle = bisect_left(minutes, minute)
    return slice(max(first, middle - _NEIGHBOURS), min(last, middle + _NEIGHBOURS))


def _calls_right(loose: dict[str, list[Line]]) -> Iterator[Pair]:
    between: dict[tuple[str, str], list[Line]] = defaultdict(list)
    for line in chain.from_iterable(loose.values()):
        if line.worked in loose:
            between[line.station, line.worked].append(line)
    for (station, worked), lines in between.items():
        if station < worked and (answers := between.get((worked, station))):
            yield from ((line, answer) for line in lines for answer in _around(answers, line.minute))


def _one_call_wrong(loose: dict[str, list[Line]], scales: Scales) -> Iterator[Pair]:
    window = max(_MISCOPY_WINDOW, scales.tolerance)
    minutes = {station: [line.minute for line in lines] for station, lines in loose.items()}
    for line in chain.from_iterable(loose.values()):
        if line.worked not in loose or line.worked == line.station:
            continue
        drift = scales.offsets.get(line.worked, 0) - scales.offsets.get(line.station, 0)
        for minute in {line.minute, line.minute + drift}:
            for other in loose[line.worked][_within(minutes[line.worked], minute, window)]:
                # At least one exchange must be right for so weak a link to count.
                if other.worked != line.station and (other.sent == line.received or other.received == line.sent):
                    yield line, other


def _by_serials(loose: dict[str, list[Line]], scales: Scales) -> tuple[dict[tuple[str, str], list[Line]], list[Line]]:
    """The lines by their two serials, and those that lack one."""
    with_serials: dict[tuple[str, str], list[Line]] = defaultdict(list)
    without: list[Line] = []
    for line in chain.from_iterable(loose.values()):
        serials = scales.both_serials(line)
        (with_serials[serials] if serials else without).append(line)
    return with_serials, without


def _serials_agree(by_serials: dict[tuple[str, str], list[Line]], scales: Scales) -> Iterator[Pair]:
    """Two serials and the minute tie two lines together, whatever else was miscopied."""
    for (sent, received), lines in by_serials.items():
        if sent > received or (received, sent) not in by_serials:
            continue
        mirrored = sorted(by_serials[received, sent], key=_position)
        for line in lines:
            for other in _around(mirrored, line.minute):
                if scales.gap(line, other) <= scales.tolerance and _may_be_partners(line, other):
                    yield line, other


def _may_be_partners(one: Line, other: Line) -> bool:
    return one.station != other.station and call_distance(one.worked, other.station) <= NEAR_CALL


def _both_calls_wrong(everything: list[Line], scales: Scales) -> Iterator[Pair]:
    def true_minute(line: Line) -> int:
        return line.minute - scales.offsets.get(line.station, 0)

    seekers: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    for line in sorted((line for line in everything if not scales.is_known[line.worked]), key=true_minute):
        seekers[line.band, line.received, line.sent].append(line)
    for line in everything:
        if mirrored := seekers.get((line.band, line.sent, line.received)):
            first = bisect_left(mirrored, true_minute(line) - scales.tolerance, key=true_minute)
            last = bisect_right(mirrored, true_minute(line) + scales.tolerance, key=true_minute)
            for other in mirrored[first : min(last, first + 2 * _NEIGHBOURS)]:
                if line.station not in (other.station, other.worked) and line.worked != other.station:
                    yield line, other


def _pair_best_first(candidates: Iterable[Pair], scales: Scales) -> list[Doubt]:
    weighed = [
        (cost, scales.gap(one, other), _position(one), _position(other), one, other)
        for one, other in candidates
        if (cost := scales.cost(one, other)) is not None
    ]
    weighed.sort(key=lambda candidate: candidate[:4])
    doubts: list[Doubt] = []
    undecided: set[Line] = set()

    def free(pair: Pair) -> bool:
        return pair[0].partner is None and pair[1].partner is None and undecided.isdisjoint(pair)

    for _, equals in groupby(weighed, key=lambda candidate: candidate[0]):
        pairs = list(filter(free, ((candidate[4], candidate[5]) for candidate in equals)))
        new_doubts = _doubts_among(pairs)
        doubts += new_doubts
        undecided.update(line for doubt in new_doubts for line in (doubt.line, *doubt.candidates))
        for one, other in filter(free, pairs):
            one.partner, other.partner = other, one
    return doubts


def _doubts_among(equal_pairs: list[Pair]) -> list[Doubt]:
    """Lines that fit equally well with lines of different stations, or with different calls in one log."""
    rivals: dict[Line, dict[Line, None]] = defaultdict(dict)
    for one, other in equal_pairs:
        rivals[one][other] = rivals[other][one] = None
    return [
        Doubt(line, list(others))
        for line, others in rivals.items()
        if len(others) > 1 and len({(other.station, other.worked) for other in others}) > 1
    ]
