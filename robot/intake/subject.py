"""What each check looks at."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal

from msgspec import Struct

from robot.formats.model import Finding, Header, Log, Qso, Severity
from robot.formats.writing import edi_record, qso_line
from robot.intake.entry import Entry
from robot.rules.schema import Category, Contest
from robot.rules.terms import is_for_listeners

# Why a log may not replace the one that stands unless a judge agrees.
Contested = Literal["", "other-address", "forged", "after-results"]


class Arrival(Struct, frozen=True):
    received: datetime  # by the mail server's clock
    dated: datetime | None = None  # by the sender's
    pasted: bool = False  # the log stood in the mail's body
    results_final: bool = False
    contested: Contested = ""


class Subject(Struct, frozen=True):
    contest: Contest
    entry: Entry
    logs: list[Log]  # those just sent; the entry may also keep bands sent earlier
    arrival: Arrival | None

    @property
    def category(self) -> Category | None:
        return self.contest.categories.get(self.entry.category)

    @property
    def is_listener(self) -> bool:
        return is_for_listeners(self.contest, self.entry.category)

    def qsos(self) -> Iterator[tuple[Log, Qso, int]]:
        """Each line just sent, with its minute in UTC."""
        for log, shift in zip(self.logs, self.entry.shifts, strict=False):
            for qso in log.qsos:
                yield log, qso, qso.minute + shift


def about_qso(
    code: str, severity: Severity, log: Log, qso: Qso, mended: Qso | None = None, **values: str | int
) -> Finding:
    write = {"edi": edi_record, "cabrillo": qso_line}.get(log.format)
    fix = write(mended) if write and mended else ""
    return Finding(code, severity, log.file, qso.line, qso.text.strip(), fix, values)


def header_line(log: Log, tag: str, value: str) -> str:
    return f"{tag}={value}" if log.format == "edi" else f"{tag}: {value}"


def about_header(
    code: str,
    severity: Severity,
    log: Log,
    header: Header | None,
    fix: str = "",
    for_judges: bool = False,
    **values: str | int,
) -> Finding:
    line, text = (header.line, header_line(log, header.tag, header.value)) if header else (None, "")
    return Finding(code, severity, log.file, line, text, fix, values, for_judges=for_judges)
