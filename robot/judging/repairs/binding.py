"""Which lines a repair covers, in the log for which it was made and in one that is sent again.

A fingerprint has a mark for each covered line: which QSO it is, and what it says of the thing to be mended.
So a repair follows its lines when they move, and lapses once the entrant has mended most of them.
"""

import zlib
from collections import Counter
from collections.abc import Iterator, Sequence

from robot.formats.model import Log, Qso
from robot.judging.model import Ruling
from robot.judging.repairs.headers import tag_in
from robot.judging.repairs.model import sets_call, sets_header
from robot.rules.schema import Contest

Place = tuple[int, int]  # a file's place in its entry, and a line's number in the file
_WHICH_QSO = 5  # the letters of a mark that tell one QSO from another


def fingerprint(logs: Sequence[Log], ruling: Ruling, contest: Contest) -> str:
    """For `Ruling.text`. It is empty for a repair that can do a mended log no harm."""
    if ruling.kind not in ("shift", "set") or sets_call(ruling):
        return ""
    if sets_header(ruling, contest.exchange):
        return " ".join(sorted({_header_mark(log, ruling) for log in logs if _is_picked(log, ruling)}))
    return " ".join(_mark(qso, ruling) for _, qso in _picked_qsos(logs, ruling) if _is_in_range(qso, ruling))


def covered_files(logs: Sequence[Log], ruling: Ruling) -> list[int]:
    """The files whose header a repair sets."""
    picked = [index for index, log in enumerate(logs) if _is_picked(log, ruling)]
    return [index for index in picked if not ruling.text or _header_mark(logs[index], ruling) in ruling.text.split()]


def covered_lines(logs: Sequence[Log], ruling: Ruling) -> set[Place]:
    """Empty if the repair has lapsed."""
    qsos = dict(_picked_qsos(logs, ruling))
    if not ruling.text:
        return {place for place, qso in qsos.items() if _is_in_range(qso, ruling)}
    then = ruling.text.split()
    now = {place: _mark(qso, ruling) for place, qso in qsos.items()}
    in_range = [place for place, qso in qsos.items() if _is_in_range(qso, ruling)]
    if [now[place] for place in in_range] == then:
        return set(in_range)
    marks, known_qsos = set(then), {mark[:_WHICH_QSO] for mark in then}
    unchanged = [place for place, mark in now.items() if mark in marks]
    mended = {place for place, mark in now.items() if mark not in marks and mark[:_WHICH_QSO] in known_qsos}
    if not (ruling.line or ruling.last_line):
        # File by file: one that the judges never saw, or that came again mended, is left alone.
        sizes, kept = Counter(index for index, _ in now), Counter(index for index, _ in unchanged)
        files = {index for index, size in sizes.items() if 2 * kept[index] > min(size, len(then))}
        return {place for place in now if place[0] in files} - mended
    if 2 * len(unchanged) <= len(then):
        return set()
    return {place for place in now if unchanged[0] <= place <= unchanged[-1]} - mended


def _is_picked(log: Log, ruling: Ruling) -> bool:
    return ruling.band in ("", log.band, log.file)


def _picked_qsos(logs: Sequence[Log], ruling: Ruling) -> Iterator[tuple[Place, Qso]]:
    """In a file that has several bands, a band picks its lines."""
    for index, log in enumerate(logs):
        for qso in sorted([*log.qsos, *log.unscored], key=lambda qso: qso.line):
            if _is_picked(log, ruling) or qso.band == ruling.band:
                yield (index, qso.line), qso


def _is_in_range(qso: Qso, ruling: Ruling) -> bool:
    last = ruling.last_line or ruling.line
    return not last or ruling.line <= qso.line <= last


def _mark(qso: Qso, ruling: Ruling) -> str:
    if ruling.kind == "shift":
        said = str(qso.minute)
    else:
        said = {"band": qso.band, "mode": qso.mode}.get(ruling.item, qso.sent)
    return _digest(f"{qso.worked} {qso.received}")[:_WHICH_QSO] + _digest(said)[:4]


def _header_mark(log: Log, ruling: Ruling) -> str:
    return _digest(" ".join(log.value(tag_in(log, ruling.item)).split()))


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode('utf-8', 'replace')):08x}"
