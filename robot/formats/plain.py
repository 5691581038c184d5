"""Text to logs: telling the formats apart."""

import re
from typing import AnyStr

from robot.formats import limits
from robot.formats.cabrillo import screening
from robot.formats.cabrillo.reader import read_cabrillo
from robot.formats.faults import RefusedError
from robot.formats.model import Log
from robot.formats.text.decoding import visible
from robot.formats.words.tags import QSO_TAG
from robot.lazy import lazy_pattern

_EDI_MARK = lazy_pattern(r"\[ ?(?:R[EЕ]G[1IL][TТ][EЕ]S[TТ]|QS[OО] ?RECORDS)", re.IGNORECASE)
_EDI_KEY = re.compile(r"^PCALL ?=", re.IGNORECASE | re.MULTILINE)
_ADIF_MARK = re.compile(r"<(?:CALL|QSO_DATE|ADIF_VER):\d", re.IGNORECASE)
# A log converted from ADIF keeps its unreadable records on such lines.
_CABRILLO_TEXT = ("QSO:", "SOAPBOX:")


def check_line_count(text: AnyStr, line_ends: AnyStr) -> None:
    """Counts before splitting, which for a file of nothing but line ends would be the costly step."""
    if len(text) > limits.MAX_LOG_LINES and count_lines(text, line_ends) > limits.MAX_LOG_LINES:
        raise RefusedError("too-many-lines", limit=limits.MAX_LOG_LINES)


def count_lines(text: AnyStr, line_ends: AnyStr) -> int:
    return max(text.count(line_ends[place : place + 1]) for place in range(len(line_ends)))


def read_plain(file: str, text: str) -> list[Log]:
    """The logs in a text, without their `source`."""
    text = visible(text)
    check_line_count(text, "\x0b\x85\u2028\u2029")
    if text.isspace():
        return []
    lines = text.splitlines()
    logs: list[Log] = []
    # Looking for one character first spares most logs a search of the whole text.
    if "<" in text and _ADIF_MARK.search(text):
        from robot.formats.adif import read_adif

        screening.check_adif_fields(text)
        logs = read_adif(file, ["" if line.startswith(_CABRILLO_TEXT) else line for line in lines])
    elif "=" in text and (_EDI_MARK.search(text) or _EDI_KEY.search(text)):
        from robot.formats.edi.reader import read_edi

        screening.check_other_lines(text, lines, screening.CABRILLO_OR_EDI)
        logs = read_edi(file, lines)
    if not logs or "START-OF-LOG" in text:
        screening.check_other_lines(text, lines, screening.CABRILLO_OR_EDI if logs else QSO_TAG)
        logs += read_cabrillo(file, lines)
    return logs
