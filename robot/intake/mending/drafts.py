"""The plain files in which an entry's header can be mended."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from robot.formats.cabrillo.tables.header_cells import header_in_cells
from robot.formats.model import Log
from robot.formats.text.decoding import decode, visible
from robot.intake.conversion import convert
from robot.rules.schema import Contest

File = tuple[str, bytes]
_LINE = re.compile("[^\r\n\x0b\x85\u2028\u2029]*(?:\r\n|.|$)", re.DOTALL)
_PLAIN_SUFFIXES = (".cbr", ".cab", ".log", ".edi", ".txt")


def lines_of(source: bytes) -> list[str]:
    """With their ends, and numbered as the readers number them."""
    text = decode(source).text
    lines = [line for line in _LINE.findall(text) if line]
    as_read = visible(text).splitlines(keepends=True)
    return lines if [shown for line in lines if (shown := visible(line))] == as_read else as_read


def encoded(lines: Sequence[str]) -> bytes:
    """The mark at the start tells an old Notepad that the file is UTF-8."""
    text = "".join(lines)
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def is_mendable(logs: Sequence[Log], contest: Contest) -> bool:
    """Whether the entry's own lines can be rewritten."""
    return bool(logs) and all(log.format in contest.log.formats and _has_header_lines(log) for log in logs)


def drafts_of(logs: Sequence[Log], contest: Contest, beside: Sequence[Log]) -> list[File]:
    """One entry's files. `beside` are all the logs that came, since one file may hold several stations'."""
    if is_mendable(logs, contest):
        return list(dict.fromkeys((_plain_name(log), _own_part(log, beside)) for log in logs))
    if logs and "cabrillo" in contest.log.formats:
        return [convert(_as_one(logs), contest)]
    return list(dict.fromkeys((log.file, log.source) for log in logs))


def suffix_for(log: Log) -> str:
    return ".edi" if log.format == "edi" else ".cbr"


def _has_header_lines(log: Log) -> bool:
    if log.format != "cabrillo":
        return log.format == "edi"
    # A table that was pasted a cell to a line is read from lines that the file does not have.
    lines = lines_of(log.source)
    return all(it.line <= len(lines) and header_in_cells(visible(lines[it.line - 1]))[0] for it in log.headers)


def _plain_name(log: Log) -> str:
    """The text of a document is a document no longer."""
    if log.file.lower().endswith(_PLAIN_SUFFIXES):
        return log.file
    return (log.file.rpartition(".")[0] or log.file) + suffix_for(log)


def _own_part(log: Log, beside: Sequence[Log]) -> bytes:
    together = [other for other in beside if (other.file, other.source) == (log.file, log.source)]
    if len(together) < 2 or any(other.format != "cabrillo" or not other.headers for other in together):
        return log.source
    starts = [0, *sorted(other.headers[0].line - 1 for other in together)[1:]]
    start = max(place for place in starts if place < log.headers[0].line)
    end = next((place for place in starts if place > start), None)
    return encoded(lines_of(log.source)[start:end])


def _as_one(logs: Sequence[Log]) -> Log:
    """Cabrillo has all of a station's bands in one file."""
    whole = replace(logs[0], qsos=[], unscored=[], unreadable=[])
    offset = 0
    for log in logs:
        whole.qsos += [replace(it, line=it.line + offset) for it in log.qsos]
        whole.unscored += [replace(it, line=it.line + offset) for it in log.unscored]
        whole.unreadable += [replace(it, line=it.line + offset) for it in log.unreadable]
        offset += len(log.source)
    return whole
