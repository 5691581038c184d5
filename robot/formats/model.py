"""What every reader produces."""

from datetime import date
from typing import Literal

from msgspec import Struct

Severity = Literal["error", "warning", "info"]
Format = Literal["cabrillo", "edi", "adif", "table"]


class Finding(Struct, frozen=True, omit_defaults=True):
    """Something to tell the entrant. Templates word it from `code` and `values`.

    An error stands between a log and its acceptance, a warning may cost points, an info only says what was assumed.
    """

    code: str
    severity: Severity
    file: str = ""
    line: int | None = None
    text: str = ""  # the offending line
    fix: str = ""  # the line to write instead
    values: dict[str, str | int] = {}
    more_lines: tuple[int, ...] = ()  # further lines with the same finding
    for_judges: bool = False  # also shown in the digest


class NamedFields(Struct, frozen=True, gc=False, omit_defaults=True):
    """One side's exchange as EDI and ADIF give it. Values are folded."""

    report: str = ""
    serial: str = ""
    text: str = ""  # PExch, an EDI record's exchange, STX_STRING or SRX_STRING
    locator: str = ""
    others: tuple[tuple[str, str], ...] = ()  # names and values of further fields, where a logger may keep a part


class Qso(Struct, gc=False, omit_defaults=True):
    """One QSO line. Calls and exchanges are folded; an exchange is its words joined by single spaces."""

    line: int
    text: str
    minute: int  # as written, whatever zone the entrant meant
    band: str  # a key of radio.bands.BANDS; empty for a frequency in no band
    khz: float  # 0 where the log only names the band
    mode: str  # one of radio.modes.MODES, CROSS_MODE, or empty if unstated
    own: str  # in a listener's log, the first station heard
    sent: str
    worked: str
    received: str
    sent_fields: NamedFields | None = None  # where the format names them; `sent` then holds the standard ones' words
    received_fields: NamedFields | None = None


class Header(Struct, frozen=True):
    line: int
    tag: str  # upper case, as the format names it: CALLSIGN, PSECT
    value: str


class UnreadableLine(Struct, frozen=True):
    """A QSO line that could not be read. It still counts as a line of the log."""

    line: int
    text: str


class Operator(Struct, frozen=True):
    name: str = ""
    birth_year: int | None = None
    birth_date: date | None = None
    rank: str = ""  # б/р, 3ю, 2ю, 1ю, 3, 2, 1, КМС, МС, МСМК or ЗМС; else as written
    call: str = ""
    coach: bool = False
    licence: str = ""  # the class of the operator's own station


class Log(Struct):
    """One station's log from one file; of an EDI file, one band."""

    file: str  # base name
    format: Format
    call: str  # empty if none could be found
    source: bytes = b""  # reading these bytes under `file` gives this log again
    headers: list[Header] = []
    qsos: list[Qso] = []
    unscored: list[Qso] = []  # X-QSO lines
    unreadable: list[UnreadableLine] = []
    findings: list[Finding] = []
    name: str = ""  # without any birth date, so it may be published
    operators: list[Operator] = []
    category: str = ""  # as declared
    locator: str = ""
    band: str = ""  # set when the file stands for one band only, as in EDI
    part: int = 0  # its place among the logs that `source` holds
    fitted: bool = False  # its exchanges were rewritten in a contest's order

    def header(self, tag: str) -> Header | None:
        """The first header of that tag with a value, or else the first at all."""
        found = [header for header in self.headers if header.tag == tag]
        return next((header for header in found if header.value), found[0] if found else None)

    def first_value(self, tag: str) -> str:
        header = self.header(tag)
        return header.value if header else ""

    def value(self, tag: str) -> str:
        """All values of a tag, joined."""
        return " ".join(header.value for header in self.headers if header.tag == tag and header.value)


class Reading(Struct):
    """Everything found in one file, its members included."""

    logs: list[Log] = []
    scans: list[str] = []  # names of pictures, PDFs and old Word files, which only a person can read
    findings: list[Finding] = []  # about the file itself, or members that gave no log
