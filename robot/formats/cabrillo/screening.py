"""Telling junk from logs before the readers spend their time on it, line by line."""

import re
from collections.abc import Sequence
from itertools import filterfalse, islice

from robot.formats import limits
from robot.formats.faults import RefusedError
from robot.formats.model import Log
from robot.formats.words.tags import QSO_TAG
from robot.lazy import lazy_pattern

EDI_RECORD = re.compile(r"\W{0,40}\d[\d./-]{4,9}[\s\"]{0,9}(?:[;\t,][^;\t,]{0,40}+){4}")
CABRILLO_OR_EDI = lazy_pattern(f"{QSO_TAG.pattern}|{EDI_RECORD.pattern}", re.IGNORECASE)

_MARKS = (b"QSO:", b"CALLSIGN:", b"START-OF", b"[QSOREC", b"PCALL=", b"<CALL:")
_HEADER_LINES = 60  # that a log may have free of charge
_ADIF_FIELDS = 100  # in a record
_BYTES_A_LINE = 1000  # so many bytes, or
_BLANKS_A_LINE = 10  # so many empty lines, take as long as one line of junk
_QSOS_A_FAULT = 4
_COST_OF_UNREADABLE = 6


class _ScreenedError(RefusedError):
    def __init__(self) -> None:
        super().__init__("too-many-bad-lines", limit=limits.MAX_OTHER_LINES)


def has_log_mark(data: bytes) -> bool:
    """Whether a file has a word that every log of any length has. Zero bytes are those of UTF-16."""
    if data.startswith((b"START-OF-LOG", b"[REG1TEST")):
        return True
    upper = data.replace(b"\0", b"").upper()
    return any(mark in upper for mark in _MARKS)


def check_other_lines(text: str, lines: Sequence[str], record: re.Pattern[str]) -> None:
    """Refuse a text with too many lines that do not begin as `record` does."""
    if len(lines) <= limits.MAX_OTHER_LINES:
        return
    logs = text.count("START-OF-LOG") + text.count("[REG1TEST")
    if logs > limits.MAX_LOGS_IN_FILE:
        raise RefusedError("too-many-logs", limit=limits.MAX_LOGS_IN_FILE)
    allowed = limits.MAX_OTHER_LINES + logs * _HEADER_LINES // 3
    # Comparing is several times as fast as matching.
    untagged = [line for line in lines if not "QSO:" <= line < "QSO;"]
    others = filterfalse(record.match, filter(str.strip, untagged))
    if next(islice(others, allowed, None), None) is not None:
        raise _ScreenedError


def check_adif_fields(text: str) -> None:
    """Refuse ADIF with far more fields than its records can have. All of it may stand on one line."""
    fields = min(text.count("<"), text.count(">"))
    if fields <= limits.MAX_OTHER_LINES:
        return
    upper = text.upper()
    calls = upper.count("<CALL:")
    if calls > limits.MAX_ADIF_RECORDS:
        raise RefusedError("too-many-lines", limit=limits.MAX_ADIF_RECORDS)
    if fields > limits.MAX_OTHER_LINES + _ADIF_FIELDS * min(calls, upper.count("<QSO_DATE")):
        raise _ScreenedError


class Patience:
    """How much more reading may come to nothing, over all the files of an archive or a mail.

    Files with no mark of a log have a share of their own: a logger's lists must not keep its log from being read.
    """

    def __init__(self) -> None:
        self._left = {True: limits.MAX_WASTED_LINES, False: limits.MAX_WASTED_LINES}
        self._faults = 0

    def admits(self, marked: bool) -> bool:
        """Whether to read a file. Raises if it may be a log, so that its sender is told."""
        if marked and (refusal := self.refusal()):
            raise refusal
        return self._left[marked] > 0

    def refusal(self) -> RefusedError | None:
        if self._left[True] <= 0:
            return RefusedError("too-many-bad-lines", limit=limits.MAX_WASTED_LINES)
        if self._faults >= limits.MAX_FAULTS_IN_ALL:
            return RefusedError("too-many-bad-lines", limit=limits.MAX_FAULTS_IN_ALL)
        return None

    def spend_on_refused(self, refusal: RefusedError) -> None:
        """A file that screening stops has cost little, and may be some list that lies beside the log."""
        screened = isinstance(refusal, _ScreenedError)
        self._left[True] -= limits.MAX_WASTED_LINES // (2 if screened else 1)

    def spend(self, marked: bool, data: bytes, lines: int, logs: Sequence[Log]) -> None:
        useful = sum(
            _HEADER_LINES + (len(log.qsos) + len(log.unscored)) * (_ADIF_FIELDS if log.format == "adif" else 1)
            for log in logs
            if log.qsos
        )
        adif_fields = min(data.count(b"<"), data.count(b">")) if b"<" in data else 0  # they need no line ends
        bulk = max(len(data) // _BYTES_A_LINE, adif_fields)
        wasted = max(lines, bulk) - useful
        if wasted > 0:
            blanks = lines - sum(map(bool, map(bytes.strip, data.splitlines())))
            wasted = max(lines - blanks + blanks // _BLANKS_A_LINE, bulk) - useful
        self._left[marked] -= max(wasted, 0) + _COST_OF_UNREADABLE * sum(len(log.unreadable) for log in logs)
        self._faults += sum(len(log.findings) - len(log.qsos) // _QSOS_A_FAULT for log in logs)
