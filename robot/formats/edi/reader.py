"""EDI (REG1TEST): the sections and headers. Each band in a file becomes a Log."""

import re
from itertools import pairwise

from robot.formats.edi.bands import band_in_words
from robot.formats.edi.records import RecordReader
from robot.formats.faults import Fault, check_log_count, collect, header_value, warn
from robot.formats.model import Finding, Header, Log
from robot.formats.people import headers as people
from robot.formats.station import declared_call, settle_call
from robot.formats.words.fields import FOLDED, FREQUENCIES
from robot.radio.calls import fold
from robot.radio.locators import is_locator

_SECTION = re.compile(r"\s{0,40}\[\s?(REG[1IL]TEST|REMARKS|QSO ?RECORDS|END)[;:, \t\"]{0,3}(\d{0,7})")
_KEY = re.compile(r"\s{0,40}([^\W\d]\w{1,20})\s{0,9}=")
_RECORD = re.compile(r"[\s\"]{0,40}\d[\d./-]{4,9}[\s\"]{0,9}[;\t,]")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_LOG_KEYS = ("TNAME", "PCALL", "PBAND")
_EMPTY_CELLS = " \t;,\xa0"
_NAME_PARTS = re.compile(r"[_ .-]")


class _Sheet:
    """One band's lines, sorted by kind."""

    def __init__(self, file: str) -> None:
        self.log = Log(file, "edi", "")
        self.numbers: list[int] = []
        self.records: list[str] = []
        self.section = "REG1TEST"
        self.count_line = 0
        self.declared_count: int | None = None
        self.inherits = False  # it begins with no signature, so the band before it lends it headers


def read_edi(file: str, lines: list[str]) -> list[Log]:
    sheets = [_Sheet(file)]
    # Most lines are records, which begin with a digit; they are taken in runs, between the other lines.
    others = [number for number, line in enumerate(lines, 1) if not "0" <= line < ":"]
    for number, next_other in zip([0, *others], [*others, len(lines) + 1], strict=True):
        if number and lines[number - 1].strip():
            _sort_line(sheets, number, lines[number - 1])
        sheet, run = sheets[-1], range(number + 1, next_other)
        if sheet.section == "QSORECORDS" and run and ";" in lines[run[0] - 1] and ";" in lines[run[-1] - 1]:
            sheet.numbers += run
            sheet.records += lines[number : next_other - 1]
        else:
            for digit_line in run:
                _sort_line(sheets, digit_line, lines[digit_line - 1])
    for earlier, sheet in pairwise(sheets):
        if sheet.inherits:
            own = {header.tag for header in sheet.log.headers}
            # The keys that begin with C are one band's claims.
            lent = [header for header in earlier.log.headers[:100] if header.tag not in own and header.tag[0] != "C"]
            sheet.log.headers[:0] = lent
    return collect(_finish(sheet) for sheet in sheets if sheet.records or sheet.log.header("PCALL"))


def _sort_line(sheets: list[_Sheet], number: int, line: str) -> None:
    sheet = sheets[-1]
    start = fold(line[:80]).lstrip('"')
    section, key = _SECTION.match(start), _KEY.match(start)
    closed = sheet.section in ("QSORECORDS", "END")
    if (section and section[1].startswith("REG")) or (key and closed and key[1] in _LOG_KEYS):
        sheets.append(sheet := _Sheet(sheet.log.file))
        sheet.inherits = not section
        check_log_count(len(sheets) - 1)
    if start.startswith("START-OF-LOG"):
        sheet.section = "END"
    elif section:
        sheet.section = "REG1TEST" if section[1].startswith("REG") else section[1].replace(" ", "")
        if sheet.section == "QSORECORDS":
            sheet.count_line = number
            sheet.declared_count = int(section[2]) + len(sheet.records) if section[2] else None
    elif not line.strip(_EMPTY_CELLS + '"'):
        # Some loggers write an empty record, and count it.
        sheet.declared_count = sheet.declared_count and sheet.declared_count - 1
    elif _is_record(line, in_section=sheet.section == "QSORECORDS"):
        sheet.numbers.append(number)
        sheet.records.append(line)
    elif key and (sheet.section == "REG1TEST" or key[1].startswith("NAL")):
        value = header_value(sheet.log, number, line, _cell(line).partition("=")[2])
        sheet.log.headers.append(Header(number, key[1], value))
    elif sheet.section == "REMARKS":
        sheet.log.headers.append(Header(number, "REMARKS", header_value(sheet.log, number, line, _cell(line))))
    elif sheet.section == "QSORECORDS" and len(sheet.records) < (sheet.declared_count or 0):
        # Past the declared count such a line is a greeting below the log.
        warn(sheet.log, Fault("line-ignored"), number, line)


def _cell(line: str) -> str:
    """A header line without the empty cells and the quotes that a spreadsheet adds."""
    text = line.strip().rstrip(_EMPTY_CELLS)
    if not text.startswith('"'):
        return text
    # Cells are quoted one by one, and a quote inside a cell is doubled.
    return _QUOTED.sub(lambda cell: cell[1].replace('""', '"'), text).rstrip(_EMPTY_CELLS)


def _is_record(line: str, *, in_section: bool) -> bool:
    if in_section and (line.count(";") >= 3 or (line[:6].isdigit() and (";" in line or len(line.split()) > 6))):
        return True
    return _RECORD.match(line) is not None and max(map(line.count, ";\t,")) >= 7


def _finish(sheet: _Sheet) -> Log:
    log = sheet.log
    log.call = declared_call(log.header("PCALL"))
    if not log.call and (responsible := declared_call(log.header("RCALL"))):
        log.call = responsible
        log.findings.append(
            Finding("edi-call-assumed", "warning", log.file, fix=f"PCall={responsible}", values={"call": responsible})
        )
    log.category = log.first_value("PSECT")
    log.locator = _locator(FOLDED[log.first_value("PWWLO")])
    log.band = _band(log)
    RecordReader(log).read(sheet.numbers, sheet.records)
    if sheet.declared_count is not None and sheet.declared_count > len(sheet.records):
        values: dict[str, str | int] = {"declared": sheet.declared_count, "found": len(sheet.records)}
        log.findings.append(Finding("edi-records-missing", "warning", log.file, sheet.count_line, values=values))
    settle_call(log, "PCALL")
    people.from_edi(log)
    return log


def _locator(written: str) -> str:
    """A place or a district may be named beside it."""
    full = [word for word in re.findall(r"\w+", written) if len(word) == 6 and is_locator(word)]
    return full[0] if len(full) == 1 else written.replace(" ", "")


def _band(log: Log) -> str:
    written = log.first_value("PBAND")
    if band := band_in_words(written):
        return band
    header = log.header("PBAND")
    line, text = (header.line, f"PBand={written[:40]}") if header else (None, "")
    # Short numbers in a name count the files: 10.edi is not the 10 m band.
    named = [found.band for part in _NAME_PARTS.split(log.file) if len(part) > 2 and (found := FREQUENCIES[part])]
    if len(named) == 1 and named[0]:
        fix = f"PBand={named[0]}"
        log.findings.append(Finding("edi-band-assumed", "warning", log.file, line, text, fix, {"band": named[0]}))
        return named[0]
    log.findings.append(Finding("edi-no-band", "warning", log.file, line, text))
    return ""
