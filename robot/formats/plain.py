"""Text to logs: telling the formats apart."""

import re

from robot.formats import limits
from robot.formats.cabrillo import read_cabrillo
from robot.formats.edi import read_edi
from robot.formats.faults import RefusedError
from robot.formats.model import Log
from robot.formats.text import visible

_EDI_MARK = re.compile(r"\[ ?(?:R[EЕ]G[1IL][TТ][EЕ]S[TТ]|QS[OО] ?RECORDS)", re.IGNORECASE)
_EDI_KEY = re.compile(r"^PCALL ?=", re.IGNORECASE | re.MULTILINE)
_ADIF_MARK = re.compile(r"<(?:CALL|QSO_DATE|ADIF_VER):\d", re.IGNORECASE)


def read_plain(file: str, text: str) -> list[Log]:
    """The logs in a text, without their `source`."""
    text = visible(text)
    # Counted before splitting, which for a file of nothing but line ends would be the costly step.
    if len(text) > limits.MAX_LOG_LINES and max(map(text.count, "\n\r\x0b\x85\u2028\u2029")) > limits.MAX_LOG_LINES:
        raise RefusedError("too-many-lines", limit=limits.MAX_LOG_LINES)
    lines = text.splitlines()
    logs: list[Log] = []
    # Looking for one character first spares most logs a search of the whole text.
    if "<" in text and _ADIF_MARK.search(text):
        from robot.formats.adif import read_adif

        logs = read_adif(file, lines)
    elif "=" in text and (_EDI_MARK.search(text) or _EDI_KEY.search(text)):
        logs = read_edi(file, lines)
    if not logs or "START-OF-LOG" in text:
        logs += read_cabrillo(file, lines)
    if sum(len(log.findings) for log in logs) > limits.MAX_FAULTY_LINES:
        raise RefusedError("too-many-faults", limit=limits.MAX_FAULTY_LINES)
    return logs
