"""Logs and single QSOs as text."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from robot.formats.model import Log, NamedFields, Operator, Qso
from robot.formats.words.fields import BLANK
from robot.formats.words.tags import END, START, qso_tag
from robot.radio.bands import BANDS
from robot.radio.locators import is_locator
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.radio.modes import CABRILLO_MODE, CROSS_MODE

NO_DATE = "????-??-??"

# Cabrillo has no word for the last three, and calling them PH would change the QSO.
_MODE_WORDS = CABRILLO_MODE | {"AM": "AM", CROSS_MODE: CROSS_MODE, "": BLANK}
_EDI_MODE_CODES = {"SSB": "1", "CW": "2", CROSS_MODE: "3", "AM": "5", "FM": "6", "DIGI": "7"}
_EDI_TAGS = {
    "TNAME": "CONTEST",
    "PCALL": "CALLSIGN",
    "PWWLO": "GRID-LOCATOR",
    "PSECT": "CATEGORY-OPERATOR",
    "PCLUB": "CLUB",
    "RNAME": "NAME",
    "RADR1": "ADDRESS",
    "RADR2": "ADDRESS",
    "RPOCO": "ADDRESS-POSTALCODE",
    "RCITY": "ADDRESS-CITY",
    "RCOUN": "ADDRESS-COUNTRY",
    "RHBBS": "EMAIL",
    "CTOSC": "CLAIMED-SCORE",
    "REMARKS": "SOAPBOX",
}
_EXCHANGE_FIELD = re.compile(r"^APP_.*(?:EXCH|XCHG)")
# In a header it would be read back as the start of an ADIF log.
_ADIF_FIELD = re.compile(r"<(?=\w+:\d)")


def write_cabrillo(log: Log, *, contest_name: str = "", required_tags: Sequence[str] = ()) -> str:
    """The log as Cabrillo 3, with each required tag that it lacks marked for the entrant to fill in."""
    headers = _headers(log, contest_name)
    filled = {tag for tag, value in headers if value} | {START, END}
    lacking = [tag for tag in dict.fromkeys(("CALLSIGN", *map(str.upper, required_tags))) if tag not in filled]
    headers = [(tag, value) for tag, value in headers if tag not in lacking] + [(tag, BLANK) for tag in lacking]
    body = [(qso.line, qso_line(qso if log.fitted else _with_further_fields(qso))) for qso in log.qsos]
    body += [(qso.line, "X-" + qso_line(qso)) for qso in log.unscored]
    body += [(line.line, line.text if qso_tag(line.text)[0] else f"QSO: {line.text}") for line in log.unreadable]
    lines = [
        f"{START}: 3.0",
        *(f"{tag}: {_ADIF_FIELD.sub('< ', ' '.join(value.split()))}".rstrip() for tag, value in headers),
        *(text for _, text in sorted(body, key=lambda item: item[0])),
        f"{END}:",
    ]
    return "\r\n".join(lines) + "\r\n"


def qso_line(qso: Qso) -> str:
    """One Cabrillo line. Question marks stand for a date, mode or own call that the log did not give."""
    if qso.khz or qso.band not in BANDS:
        frequency = f"{qso.khz:.3f}".rstrip("0").rstrip(".")
    else:
        frequency = BANDS[qso.band].cabrillo
    day = date_text(qso.minute) if qso.minute >= MINUTES_A_DAY else NO_DATE
    start = ["QSO:", frequency, _MODE_WORDS[qso.mode], day, f"{from_minute(qso.minute):%H%M}"]
    return " ".join(filter(None, [*start, qso.own or BLANK, qso.sent, qso.worked, qso.received]))


def edi_record(qso: Qso) -> str:
    """One EDI record. Points and the marks of new multipliers are left empty, since judges work them out."""
    sent_report, sent_serial, _, _ = _edi_fields(qso.sent, qso.sent_fields)
    moment = from_minute(qso.minute)
    start = [f"{moment:%y%m%d}", f"{moment:%H%M}", qso.worked, _EDI_MODE_CODES.get(qso.mode, "0")]
    return ";".join([*start, sent_report, sent_serial, *_edi_fields(qso.received, qso.received_fields), *[""] * 5])


def date_text(minute: int) -> str:
    return f"{from_minute(minute):%Y-%m-%d}"


def _with_further_fields(qso: Qso) -> Qso:
    """With no contest to say what the exchange is, what a logger calls one is kept beside the standard fields."""

    def whole(exchange: str, named: NamedFields | None) -> str:
        further = [value for name, value in named.others if _EXCHANGE_FIELD.search(name)] if named else []
        words = exchange.split()
        return " ".join([*words, *(word for word in " ".join(further).split() if word not in words)])

    return replace(qso, sent=whole(qso.sent, qso.sent_fields), received=whole(qso.received, qso.received_fields))


def _edi_fields(exchange: str, named: NamedFields | None) -> tuple[str, str, str, str]:
    """Report, serial, further exchange and locator. The names count unless the exchange was changed since."""
    words = exchange.split()
    if named and set(words) <= {*f"{named.report} {named.serial} {named.text} {named.locator}".split()}:
        return named.report, named.serial, named.text, named.locator
    locator = words.pop() if words and (is_locator(words[-1]) or (len(words) > 2 and len(words[-1]) > 4)) else ""
    report, serial = [*words, "", ""][:2]
    return report, serial, " ".join(words[2:]), locator


def _headers(log: Log, contest_name: str) -> list[tuple[str, str]]:
    if log.format == "edi":
        written = [(_EDI_TAGS.get(item.tag, f"X-{item.tag}"), item.value) for item in log.headers if item.value]
    else:
        written = [(item.tag, item.value) for item in log.headers if item.tag not in (START, END)]
    leading = {"CONTEST": contest_name or log.value("CONTEST"), "CALLSIGN": log.call}
    headers = [(tag, value) for tag, value in leading.items() if value]
    headers += [(tag, value) for tag, value in written if not leading.get(tag)]
    filled = {tag for tag, value in headers if value}
    implied = [("NAME", log.name), ("GRID-LOCATOR", log.locator)]
    if "CATEGORY" not in filled:
        implied.append(("CATEGORY-OPERATOR", log.category))
    implied += [("OPERATORS", _operator_text(operator)) for operator in log.operators]
    return headers + [(tag, value) for tag, value in implied if value and tag not in filled]


def _operator_text(operator: Operator) -> str:
    born = f"{operator.birth_date:%d.%m.%Y}" if operator.birth_date else str(operator.birth_year or "")
    parts = [operator.name, born, operator.rank, operator.call, "тренер" if operator.coach else ""]
    return ", ".join(filter(None, parts))
