"""The way in: a file or a mail's body to the logs in it."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

from robot.formats import limits
from robot.formats.cabrillo.screening import Patience, has_log_mark
from robot.formats.faults import RefusedError
from robot.formats.kinds import base_name, kind_of
from robot.formats.model import Finding, Log, Reading, Severity
from robot.formats.plain import check_line_count, count_lines, read_plain
from robot.formats.text.decoding import decode
from robot.formats.words.tags import START

if TYPE_CHECKING:
    from robot.formats.containers.pipe import Part

_COSTLY = (
    "archive-too-large",
    "unpack-too-slow",
    "unpack-out-of-memory",
    "too-many-lines",
    "too-many-bad-lines",
    "too-many-cells",
)
_MOST_CITED_QSOS = 9  # a letter may cite so many lines without being a log
_LOG_SUFFIXES = (".cbr", ".cab", ".log", ".edi", ".adi", ".adif", ".txt", ".docx", ".odt", ".rtf", ".xlsx", ".ods")


def read_file(name: str, data: bytes) -> Reading:
    """Everything in a file of any kind. What cannot be read becomes a finding."""
    return _read_file(name, data, Patience())


def _read_file(name: str, data: bytes, patience: Patience) -> Reading:
    name = base_name(name)
    kind = kind_of(name, data)
    try:
        if len(data) > limits.MAX_FILE_BYTES:
            raise RefusedError("file-too-large", megabytes=limits.MAX_FILE_BYTES // limits.MEGABYTE)
        if kind == "scan":
            return Reading(scans=[name])
        if kind not in ("text", "binary"):
            return _read_container(name, data, patience)
        logs = _read_logs(name, data, patience) if kind == "text" else []
        if not logs:
            raise RefusedError("not-a-log", kind="other" if data.strip(b"\0\r\n\t \xef\xbb\xbf\xff\xfe") else "empty")
    except RefusedError as refusal:
        return Reading(findings=[refusal.finding(name)])
    return Reading(logs)


def read_files(files: Iterable[tuple[str, bytes]]) -> Iterator[Reading]:
    """The files of one mail. Its archives share their limits, or many small ones could do what one may not."""
    unpacked = opened = 0
    patience = Patience()
    for name, data in files:
        is_container = kind_of(name, data) not in ("text", "binary", "scan")
        opened += is_container
        if is_container and (opened > limits.MAX_CONTAINERS_IN_MAIL or unpacked > limits.MAX_MESSAGE_BYTES):
            yield Reading(findings=[Finding("too-many-archives", "error", base_name(name))])
            continue
        reading = _read_file(name, data, patience)
        unpacked += sum(map(len, {log.source for log in reading.logs})) if is_container else 0
        if any(finding.code in _COSTLY for finding in reading.findings):
            opened = limits.MAX_CONTAINERS_IN_MAIL
        yield reading


def read_text(name: str, text: str) -> Reading:
    """The logs pasted into a mail's body. A letter without one gives nothing, and no finding."""
    name = base_name(name)
    # Lines are blanked rather than dropped, to keep their numbers.
    unquoted = "\n".join("" if line.lstrip().startswith(">") else line for line in _first_lines(text))
    try:
        # Only what read_file takes for text, since a stored log is read again by it.
        data = unquoted.encode("utf-8", "replace")
        logs = _read_logs(name, data, Patience()) if kind_of(name, data) == "text" else []
    except RefusedError as refusal:
        return Reading(findings=[refusal.finding(name)])
    return Reading([log for log in logs if _is_pasted_log(log)])


def _first_lines(text: str) -> list[str]:
    """Splitting stops just past the limit on lines, so that the limit is still seen to be broken."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n", limits.MAX_LOG_LINES + 1)


def _is_pasted_log(log: Log) -> bool:
    lines = len(log.qsos) + len(log.unreadable)
    return lines > (0 if _has_header(log) else _MOST_CITED_QSOS)


def _has_header(log: Log) -> bool:
    return log.format == "adif" or any(map(log.header, (START, "CALLSIGN", "PCALL")))


def _read_logs(name: str, data: bytes, patience: Patience) -> list[Log]:
    if len(data) > limits.MAX_LOG_BYTES:
        raise RefusedError("file-too-large", megabytes=limits.MAX_LOG_BYTES // limits.MEGABYTE)
    check_line_count(data, b"\r\n")
    lines = count_lines(data, b"\r\n")
    marked = has_log_mark(data)
    if not patience.admits(marked) or (not marked and _is_long(data, lines)):
        return []
    try:
        logs = _decode_and_read(name, data)
    except RefusedError as refusal:
        if refusal.code != "reader-failed":
            patience.spend_on_refused(refusal)
        raise
    patience.spend(marked, data, lines, logs)
    return logs


def _is_long(data: bytes, lines: int) -> bool:
    """Longer than any table that is typed without a header."""
    return lines > limits.MAX_OTHER_LINES or len(data) > limits.MEGABYTE


def _decode_and_read(name: str, data: bytes) -> list[Log]:
    try:
        decoded = decode(data)
        logs = read_plain(name, decoded.text)
    except RefusedError:
        raise
    except Exception as error:  # a bug of ours must cost this file only, and reach a person
        import logging

        logging.getLogger(__name__).exception("Could not read %s", name)
        raise RefusedError("reader-failed") from error
    for part, log in enumerate(logs):
        log.source, log.part = data, part
        if decoded.guessed:
            # In a name a wrong letter is only ugly; in a QSO it costs points.
            severity: Severity = "info" if all(qso.text.isascii() for qso in log.qsos) else "warning"
            log.findings.append(Finding("encoding-guessed", severity, name, values={"encoding": decoded.encoding}))
        log.findings.sort(key=lambda finding: finding.line or 0)
    return logs


def _read_container(name: str, data: bytes, patience: Patience) -> Reading:
    from robot.formats.containers.parent_process import parts_of

    with closing(parts_of(name, data)) as parts:
        return _read_parts(name, parts, patience)


def _read_parts(name: str, parts: Iterable["Part"], patience: Patience) -> Reading:
    reading = Reading()
    others: list[Finding] = []  # members that are no logs
    for part in parts:
        if part.finding:
            (others if part.finding.code == "not-a-log" else reading.findings).append(part.finding)
            continue
        if refusal := patience.refusal():
            reading.findings.append(refusal.finding(name))
            break
        try:
            logs = _read_logs(part.name, part.text, patience)
        except RefusedError as error:
            reading.findings.append(error.finding(part.name))
            continue
        reading.logs += logs
        if not logs and part.pictured:
            reading.scans.append(part.name)
        elif not logs:
            others.append(RefusedError("not-a-log", kind="other").finding(part.name))
    _account_for_others(name, reading, others)
    return reading


def _account_for_others(name: str, reading: Reading, others: list[Finding]) -> None:
    """A logger's folder holds more than logs. Only what was perhaps meant for one is worth a word."""
    if not (reading.logs or reading.scans or reading.findings):
        alone = len(others) == 1 and others[0].file == name
        reading.findings.append(others[0] if alone else RefusedError("not-a-log", kind="archive").finding(name))
        return
    skipped = [finding.file for finding in others]
    if any(log.call for log in reading.logs):
        # A printout of the QSOs, with no header and no call, must not stand in the way of the log beside it.
        skipped += [log.file for log in reading.logs if not log.call and not _has_header(log)]
        reading.logs = [log for log in reading.logs if log.call or _has_header(log)]
    reading.findings += [
        Finding("member-skipped", "info", file) for file in skipped if file.lower().endswith(_LOG_SUFFIXES)
    ]
