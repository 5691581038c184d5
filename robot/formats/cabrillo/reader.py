"""Cabrillo 2 and 3, Ермак, and the typed table, which has the same header above rows without tags."""

import re
from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING

from robot.formats.cabrillo.qso_lines import QsoReader
from robot.formats.cabrillo.tables.header_cells import header_in_cells
from robot.formats.faults import Fault, check_log_count, collect, header_value, warn
from robot.formats.model import Finding, Header, Log
from robot.formats.people import headers as people
from robot.formats.station import declared_call, settle_call
from robot.formats.words.fields import DATES, FOLDED, MODES
from robot.formats.words.tags import END, STANDARD_TAGS, START, header_tag, qso_tag
from robot.lazy import LazyModule

if TYPE_CHECKING:
    from robot.formats.cabrillo import loose_lines
    from robot.formats.cabrillo.tables import headings, table
else:  # a regular log needs none of them
    loose_lines = LazyModule("robot.formats.cabrillo.loose_lines")
    headings = LazyModule("robot.formats.cabrillo.tables.headings")
    table = LazyModule("robot.formats.cabrillo.tables.table")

_SINGLE_VALUED = ("CALLSIGN", "CATEGORY-OPERATOR")
_QSO_START = re.compile(r"QSO:\s{0,9}\d\S{0,9}\s{1,9}\w{2,5}\s{1,9}\d")
_BROKEN_TAG_STARTS = ("ADDRESS-", "CATEGORY-")


@dataclass
class _Sheet:
    """One log's lines, by their numbers, sorted by kind."""

    headers: list[Header] = field(default_factory=list)
    qsos: list[int] = field(default_factory=list)
    unscored: list[int] = field(default_factory=list)
    loose: list[int] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)
    start: int = 0
    end: int = 0
    call: str = ""
    last_qso: int = 0  # rows included


def read_cabrillo(file: str, lines: list[str]) -> list[Log]:
    """Every log in these lines; none if nothing in them is a log."""
    if not any(line.startswith("QSO:") for line in lines):
        lines = loose_lines.gather_cells(lines)
    numbered = ["", *lines]
    logs = collect(_LogBuilder(file, numbered, sheet).build() for sheet in _sheets(numbered))
    return [log for log in logs if _is_log(log)]


def _is_log(log: Log) -> bool:
    if log.format == "table" and not log.call and len(log.unreadable) > len(log.qsos) and not log.header(START):
        return bool(log.header("CALLSIGN"))  # else a list of results, or some other table of calls and numbers
    if log.qsos or log.header(START):
        return True
    return bool(log.header("CALLSIGN") and (log.unreadable or log.header("CONTEST") or log.header(END)))


def _sheets(lines: list[str]) -> list[_Sheet]:
    sheets = [_Sheet()]
    # Those that do not begin with "QSO: "; comparing is twice as fast as startswith.
    others = [number for number, line in enumerate(lines) if not "QSO: " <= line < "QSO:!"]
    for number, next_other in zip(others, [*others[1:], len(lines)], strict=True):
        if lines[number] and not lines[number].isspace():
            _sort_line(sheets, number, lines[number])
        if next_other > number + 1:
            sheets[-1].qsos += range(number + 1, next_other)
            sheets[-1].last_qso = next_other - 1
    return sheets


def _sort_line(sheets: list[_Sheet], number: int, line: str) -> None:
    sheet = sheets[-1]
    tag, value = qso_tag(line)
    # "QSO" may begin a sentence or a table's heading.
    begins_with_digit = value.lstrip(' \t",;')[:1].isdigit()
    if tag and (begins_with_digit or (":" in line[: len(line) - len(value)] and not headings.is_heading(value))):
        (sheet.qsos if tag == "QSO" else sheet.unscored).append(number)
        sheet.last_qso = number
        return
    tag, value = header_in_cells(line)
    # A heading may begin with CALL or QSO, but no header's tag is followed by the names of columns.
    below_heading = number - 1 in sheet.headings[-1:]
    if not (tag and ":" in line) and (headings.is_heading(line) or (below_heading and headings.is_lower_storey(line))):
        sheet.headings.append(number)
        return
    if not tag or _is_mistyped_qso(tag, value):
        sheet.loose.append(number)
        if loose_lines.is_row(line) or (not sheet.qsos and sheet.call and loose_lines.is_row_in_any_order(line)):
            sheet.last_qso = number
        return
    if "QSO:" in value and tag in STANDARD_TAGS and tag != "SOAPBOX" and (lost := _QSO_START.search(value)):
        # A lost line end has put a QSO on a header's line; the reader of QSO lines will name it.
        value = value[: lost.start()]
        sheet.qsos.append(number)
    call = FOLDED[value] if tag == "CALLSIGN" else ""
    if tag == START and (sheet.last_qso or sheet.end or (sheet.start and sheet.call)):
        sheets.append(sheet := _Sheet())
    elif call and sheet.call and sheet.last_qso and (sheet.end or call != sheet.call):
        sheets.append(sheet := _split_off(sheet))
    check_log_count(len(sheets))
    sheet.headers.append(Header(number, tag, value))
    sheet.call = sheet.call or call
    if tag == START:
        sheet.start = sheet.start or number
    elif tag == END:
        sheet.end = number


def _is_mistyped_qso(tag: str, value: str) -> bool:
    if tag in STANDARD_TAGS or len(tag) > 4 or tag == "QTC" or tag.startswith("X-"):
        return False
    return loose_lines.is_damaged_row(value)


def _split_off(sheet: _Sheet) -> _Sheet:
    """Begin a log that has no START-OF-LOG with the headers that follow the previous log."""
    border = max(sheet.last_qso, sheet.end)
    following = _Sheet([header for header in sheet.headers if header.line > border])
    sheet.headers = [header for header in sheet.headers if header.line <= border]
    return following


class _LogBuilder:
    def __init__(self, file: str, lines: list[str], sheet: _Sheet) -> None:
        self._log = Log(file, "cabrillo", "")
        self._lines = lines
        self._sheet = sheet
        self._sections: dict[int, dict[str, str]] = {}

    def build(self) -> Log:
        log, sheet = self._log, self._sheet
        self._read_headers()
        log.call = declared_call(log.header("CALLSIGN"))
        log.category = log.first_value("CATEGORY-OPERATOR") or log.first_value("CATEGORY")
        log.locator = FOLDED[log.first_value("GRID-LOCATOR")]
        if sheet.loose:
            self._sort_loose_lines()
        texts = [self._lines[number] for number in sheet.qsos]
        unscored_texts = [self._lines[number] for number in sheet.unscored]
        reader = QsoReader(log, texts or unscored_texts)
        if sheet.headings or not reader.is_in_standard_order():
            reader.use_table(self._table(), sheet.qsos or sheet.unscored)
        log.qsos = reader.read(sheet.qsos, texts)
        unreadable = len(log.unreadable)
        log.unscored = reader.read(sheet.unscored, unscored_texts)
        del log.unreadable[unreadable:]  # an X-QSO line is no QSO line of the log, readable or not
        self._check_end()
        settle_call(log, "CALLSIGN")
        people.from_cabrillo(log)
        return log

    def _table(self) -> "table.Table":
        sheet, lines = self._sheet, self._lines
        titles = {number: lines[number] for number in sheet.headings}
        in_headers = {header.line: headings.section_values(f"{header.tag} {header.value}") for header in sheet.headers}
        sections = {number: values for number, values in in_headers.items() if values} | self._sections
        return table.Table(lines, sorted([*sheet.qsos, *sheet.unscored]), titles, sections, self._log.call)

    def _read_headers(self) -> None:
        log, sheet = self._log, self._sheet
        first_values: dict[str, str] = {}
        for header in sheet.headers:
            above, below = header.line < sheet.start, 0 < sheet.end < header.line
            # Around a log stands a letter, whose "Subject:" or "Tel:" is no header.
            if (above or below) and (header.tag not in STANDARD_TAGS or (below and header.tag in first_values)):
                continue
            tag = self._mend_broken_tag(header.tag)
            text = self._lines[header.line]
            value = header_value(log, header.line, text, header.value)
            first = first_values.setdefault(tag, value) if value else ""
            if tag in _SINGLE_VALUED and FOLDED[first] != FOLDED[value]:
                warn(log, Fault("header-repeated", tag=tag, value=first), header.line, text)
            log.headers.append(Header(header.line, tag, value))

    def _mend_broken_tag(self, tag: str) -> str:
        """`ADDRESS-` at the end of one line and `CITY:` on the next are one tag."""
        headers = self._log.headers
        for start in _BROKEN_TAG_STARTS:
            if headers and start + tag in STANDARD_TAGS:
                last = headers[-1]
                if last.value.upper().endswith(start):
                    headers[-1] = Header(last.line, last.tag, last.value[: -len(start)].rstrip())
                    return start + tag
                if self._lines[last.line].strip().upper() == start:
                    headers.pop()
                    return start + tag
        return tag

    def _sort_loose_lines(self) -> None:
        log, sheet, lines = self._log, self._sheet, self._lines
        tagged = {*sheet.qsos, *sheet.unscored}
        loose = [number for number in sheet.loose if not self._join_to_line_above(number, tagged)]
        first = sheet.start or min((header.line for header in log.headers if header.tag in STANDARD_TAGS), default=0)
        last = sheet.end or len(lines)
        rows = [number for number in loose if loose_lines.is_row(self._untagged(number))]
        if not tagged:
            rows = sorted({*rows, *(number for number in loose if loose_lines.is_row_in_any_order(lines[number]))})
            below = [number for number in loose if rows and rows[0] < number < last]
            rows = sorted({*rows, *(number for number in below if loose_lines.is_row_without_call(lines[number]))})
            self._sections = {number: values for number in loose if (values := headings.section_values(lines[number]))}
        if rows or tagged or first:
            rows = sorted(
                {*rows, *(n for n in loose if first < n < last and loose_lines.is_damaged_row(self._untagged(n)))}
            )
        if rows and not tagged and not (sheet.start and _lacks_only_its_tag(lines[rows[0]])):
            log.format = "table"
        else:
            for number in rows:
                text, lines[number] = lines[number], "QSO: " + self._untagged(number).strip()
                warn(log, Fault("qso-no-tag"), number, text, lines[number])
        sheet.qsos = sorted([*sheet.qsos, *rows])
        self._name_ignored(sorted(set(loose) - set(rows) - set(self._sections)), first)

    def _untagged(self, number: int) -> str:
        """The line without what is left of a mistyped QSO tag."""
        tag, value = header_tag(self._lines[number])
        return value if tag else self._lines[number]

    def _join_to_line_above(self, number: int, tagged: set[int]) -> bool:
        lines = self._lines
        above = next((place for place in range(number - 1, max(number - 5, 0), -1) if lines[place].strip()), 0)
        if above not in tagged or not loose_lines.continues(lines[above], lines[number], self._usual_width):
            return False
        lines[above], lines[number] = f"{lines[above].rstrip()} {lines[number].strip()}", ""
        return True

    @cached_property
    def _usual_width(self) -> int:
        """Words in most QSO lines, their tails included; 0 in a log too short to tell."""
        lines, loose = self._lines, set(self._sheet.loose)
        widths = Counter(
            len(lines[number].split()) + (len(lines[number + 1].split()) if number + 1 in loose else 0)
            for number in self._sheet.qsos[:50]
        )
        return next((width for width, count in widths.most_common(1) if count > 1), 0)

    def _name_ignored(self, numbers: list[int], first_header: int) -> None:
        """Text among the QSOs may be a spoilt one. A table's heading and signature are expected."""
        log, qsos = self._log, self._sheet.qsos
        for number in numbers:
            text = self._lines[number]
            if not any(map(str.isalnum, text[:200])):
                continue
            if qsos and qsos[0] < number < (self._sheet.end or qsos[-1]):
                warn(log, Fault("line-ignored"), number, text)
            elif qsos and 0 < first_header < number < qsos[0] and log.format != "table":
                warn(log, Fault("header-ignored"), number, text, severity="info")

    def _check_end(self) -> None:
        log, sheet = self._log, self._sheet
        if sheet.end:
            for qso in log.qsos[bisect(log.qsos, sheet.end, key=attrgetter("line")) :]:
                warn(log, Fault("qso-after-end"), qso.line, qso.text)
        elif sheet.start and log.format == "cabrillo":
            log.findings.append(Finding("no-end-of-log", "info", log.file, fix="END-OF-LOG:"))


def _lacks_only_its_tag(row: str) -> bool:
    words = row.split()
    return len(words) > 4 and bool(MODES[words[1]] and DATES[words[2]]) and not words[4].isdigit()
