"""What the readers of all formats say about a single line, and how they give up."""

import unicodedata
from collections.abc import Iterable

from robot.formats import limits
from robot.formats.model import Finding, Log, Severity, UnreadableLine
from robot.formats.words.fields import BLANK

_SHOWN_CHARS = 300


class RefusedError(Exception):
    """A whole file, or the rest of one, cannot be read."""

    def __init__(self, code: str, **values: str | int) -> None:
        super().__init__(code)
        self.code, self.values = code, values

    def finding(self, file: str) -> Finding:
        return Finding(self.code, "error", file, values=self.values, for_judges=self.code == "reader-failed")


class Fault(Exception):  # noqa: N818 (a guess is a fault too, and is never raised)
    """Something wrong with a line. Raised, it makes the line unreadable; noted, it says what was guessed."""

    def __init__(self, code: str, *, fix: str = "", **values: str) -> None:
        super().__init__(code)
        self.code, self.fix = code, fix
        self.values: dict[str, str | int] = {key: value[:40] for key, value in values.items()}


def warn(log: Log, fault: Fault, line: int, text: str, fix: str = "", *, severity: Severity = "warning") -> None:
    if len(log.findings) >= limits.MAX_FAULTY_LINES:
        raise RefusedError("too-many-bad-lines", limit=limits.MAX_FAULTY_LINES)
    log.findings.append(Finding(fault.code, severity, log.file, line, _shown(text), fault.fix or fix, fault.values))


def set_aside(log: Log, fault: Fault, line: int, text: str) -> None:
    """Keep a QSO line that cannot be read, and say why."""
    _check_unreadable(len(log.unreadable) + 1)
    log.unreadable.append(UnreadableLine(line, text[: limits.MAX_LINE_CHARS + 1]))
    warn(log, fault, line, text)


def _check_unreadable(lines: int) -> None:
    if lines > limits.MAX_UNREADABLE_LINES:
        raise RefusedError("too-many-bad-lines", limit=limits.MAX_UNREADABLE_LINES)


def check_length(text: str) -> None:
    if len(text) > limits.MAX_LINE_CHARS:
        raise Fault("line-too-long", limit=str(limits.MAX_LINE_CHARS))


def header_value(log: Log, line: int, text: str, value: str) -> str:
    """A header's value with its spaces tidied; without the mark of a blank, which some type beside."""
    try:
        check_length(text)
    except Fault as fault:
        warn(log, fault, line, text)
    # macOS may store й and ё as a letter and an accent.
    value = unicodedata.normalize("NFC", " ".join(value[: limits.MAX_LINE_CHARS].split()))
    return value.strip("? ") if BLANK in (value[: len(BLANK)], value[-len(BLANK) :]) else value


def check_log_count(logs: int) -> None:
    if logs > limits.MAX_LOGS_IN_FILE:
        raise RefusedError("too-many-logs", limit=limits.MAX_LOGS_IN_FILE)


def collect(logs: Iterable[Log]) -> list[Log]:
    """The logs of one file, giving up as soon as they have too many faults between them."""
    collected, faults, unreadable = [], 0, 0
    for log in logs:
        collected.append(log)
        faults += len(log.findings)
        unreadable += len(log.unreadable)
        _check_unreadable(unreadable)
        if faults > limits.MAX_FAULTY_LINES:
            raise RefusedError("too-many-bad-lines", limit=limits.MAX_FAULTY_LINES)
    return collected


def _shown(text: str) -> str:
    text = text.strip()
    return text if len(text) <= _SHOWN_CHARS else text[:_SHOWN_CHARS] + "…"
