"""Lines with no tag: rows of a typed table, and the tails of QSO lines that a mail program wrapped."""

import re

from robot.formats.cabrillo.columns import TRANSMITTERS
from robot.formats.cabrillo.qso_head import is_sound, read_head, words_of
from robot.formats.cabrillo.tables.cells import BAND_CELLS, DATE_CELLS, TIME_CELLS, is_prose
from robot.formats.faults import Fault
from robot.formats.words.calls import LOOKS, SURE_CALLS, Look
from robot.formats.words.fields import FOLDED, FREQUENCIES, MODES
from robot.memo import Memo

_CELLS_IN_A_ROW = 6
_LONGEST_ROW = 300
_MOST_WORDS = 25
_THREE_NUMBERS = re.compile(r"\d\D++\d++\D++\d")
_FIELD = re.compile(r"[A-Z0-9/:.-]{1,15}")
_COMMENT = re.compile(r"\s*(?:[>*]|//|#(?![0-9])|;[^;]*$)")
_EDI_RECORD = re.compile(r"\s*[0-9]{6,8} *; *[0-9]{4} *;[^;]*; *[0-9]? *;")


def is_row(line: str) -> bool:
    """Whether a line begins as only a QSO does."""
    words = _words(line)
    return len(words) >= 4 and is_sound(read_head(words))


def is_row_in_any_order(line: str) -> bool:
    """Whether a line has a call, a time and numbers, and does not begin as a sentence."""
    words = _words(line)
    if len(words) < 4 or not any(map(SURE_CALLS.__getitem__, words)) or _EDI_RECORD.match(line):
        return False
    if sum(word.isalpha() and not MODES[word] for word in words[:3]) > 1 or is_prose(words[0]):
        return False
    timed = any(TIME_CELLS[word] for word in words)
    placed = any(MODES[word] or DATE_CELLS[word] or BAND_CELLS[word] or ":" in word for word in words)
    numbers = sum(word[0].isdigit() for word in words)
    return timed and numbers >= (4 if placed else 5)


def is_damaged_row(line: str) -> bool:
    """Whether a line among QSOs was meant for one: it has a call and several numbers, or a frequency and a mode."""
    words = _words(line)
    if len(words) > 2 and FREQUENCIES[words[0]] and MODES[words[1]]:
        return True
    numbers = sum(word[0].isdigit() for word in words)
    return numbers >= 3 and 2 * numbers >= len(words) and any(SURE_CALLS[word] for word in words)


def is_row_without_call(line: str) -> bool:
    """Whether a line below a table's first row has a time and as many numbers as only a QSO has."""
    words = _words(line)
    numbers = [word for word in words if word[0].isdigit()]
    timed = any(len(word) > 3 and TIME_CELLS[word] for word in numbers)
    return timed and len(numbers) >= 4 and 2 * len(numbers) > len(words)


def continues(qso: str, line: str, usual_width: int) -> bool:
    """Whether a line is the tail of the QSO line above it."""
    if len(qso) + len(line) > _LONGEST_ROW:
        return False
    start, tail = qso.split(), FOLDED[line].split()
    if not all(_FIELD.fullmatch(word) and (len(word) <= 4 or not word.isalpha()) for word in tail) or is_row(line):
        return False
    stations = [FOLDED[word] for word in start[5:]]
    column = next((place for place in range(1, len(stations)) if LOOKS[stations[place]] >= Look.MISCOPY), None)
    if column is None:
        return True
    if len(stations) >= 2 * column:
        return len(start) + len(tail) == usual_width or (len(tail) == 1 and tail[0] in TRANSMITTERS)
    # A short line followed by a greeting is still a short line.
    return tail[0] != "73" and len(stations) + len(tail) <= 2 * column + 2


def gather_cells(lines: list[str]) -> list[str]:
    """A table copied from a word processor may have each cell on its own line; put each row on its first."""
    filled = [place for place, line in enumerate(lines) if line and not line.isspace()]
    cells = [lines[place].strip() for place in filled]
    starts = [
        index
        for index in range(len(cells) - 1)
        if cells[index][0].isdigit() and FREQUENCIES[cells[index]] and MODES[cells[index + 1]]
    ]
    gathered = list(lines)
    for start, next_start in zip(starts, [*starts[1:], len(cells)], strict=False):
        end = min(next_start, start + _CELLS_IN_A_ROW)
        for place in filled[start:end]:
            gathered[place] = ""
        gathered[filled[start]] = "\t".join(cells[start:end])
    return gathered


def _words(line: str) -> list[str]:
    return _WORDS[line.rstrip(" \t;,")]


def _split(line: str) -> list[str]:
    if line.count(";") > 4 or line.count("\t") > 4:
        # A remark in the last cell may be long, and say anything.
        line = " ".join(line[:_LONGEST_ROW].split()[:_MOST_WORDS]).partition("QSO:")[0]
    if len(line) > _LONGEST_ROW or not _THREE_NUMBERS.search(line) or _COMMENT.match(line):
        return []
    try:
        return words_of(line)
    except Fault:
        return []


# A line is asked several questions before it is sorted.
_WORDS = Memo(_split)
