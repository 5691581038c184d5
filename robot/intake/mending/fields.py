"""The fields of the form for one entry: what the contest demands of a header, and whatever a finding points at."""

from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct

from robot.formats.model import Finding, Header, Log
from robot.formats.people.headers import operator_headers
from robot.formats.station import call_in_file_name
from robot.intake.decision import Outcome
from robot.intake.entry import Entry, location_of
from robot.intake.header.check_marks import scored_files
from robot.intake.header_checks import cabrillo_tag
from robot.radio.locators import is_locator
from robot.rules.schema import Contest
from robot.rules.terms import CHECKLOG, counts_oblasts, has_shape, is_for_listeners, shaped_code

Kind = Literal["text", "category", "band", "remark", "file-name"]
CATEGORY_TAGS = ("CATEGORY-OPERATOR", "CATEGORY", "PSECT")
CALL_TAGS, LOCATOR_TAGS = ("CALLSIGN", "PCALL"), ("GRID-LOCATOR", "PWWLO")
FILE_NAME = "FILE"
_SPARE_OPERATORS = 2
_OF_SEVERAL_LINES = ("NAME", "RNAME", "OPERATORS", "ADDRESS", "CLUB", "SOAPBOX", "EQUIPMENT")
_RIVAL_VALUES = ("header-twice", "header-repeated", "locators-differ", "category-conflict")
_IN_EDI = {
    "CALLSIGN": "PCALL",
    "CATEGORY-OPERATOR": "PSECT",
    "GRID-LOCATOR": "PWWLO",
    "NAME": "RNAME",
    "OPERATORS": "MOPE1",
    "ADDRESS": "RADR1",
    "EQUIPMENT": "STXEQ",
}
_CODES_ABOUT = {
    "CALLSIGN": (
        *("no-call", "call-from-qsos", "call-from-file", "edi-call-assumed", "call-differs", "calls-differ"),
        *("call-differs-from-file", "logs-share-a-call", "special-call", "barred-call", "barred-entry"),
    ),
    "CATEGORY-OPERATOR": (
        *("category-unknown", "category-guessed", "category-conflict", "category-country", "category-exchange"),
        *("category-contradicted", "category-condition", "entries-refused"),
    ),
    "OPERATORS": ("operator-count", "team-size", "several-operators", "rank-gap", "operator-unlisted"),
    "LOCATION": ("location-outside", "oblast-unknown"),
    "CATEGORY-POWER": ("power-too-high",),
    "GRID-LOCATOR": ("locators-differ",),
    "PBAND": ("band-twice", "band-differs-from-file", "edi-band-assumed", "edi-no-band"),
    FILE_NAME: ("file-name",),
}
_TAG_OF_CODE = {code: tag for tag, codes in _CODES_ABOUT.items() for code in codes}


class Field(Struct):
    key: str  # its name in the form
    tag: str
    kind: Kind
    logs: list[Log]  # to which the answer is written
    values: list[str]  # as the file has them, one for each input
    findings: list[Finding] = []
    choices: Sequence[str] = ()
    is_undecided: bool = False  # the files give several values; none is offered, and they stay until one is given

    @property
    def is_faulty(self) -> bool:
        return any(finding.severity != "info" for finding in self.findings)


def fields_of(outcome: Outcome, contest: Contest, prefix: str) -> list[Field]:
    logs, entry = outcome.logs, outcome.entry
    if entry is None:
        return []
    about: dict[str, list[Finding]] = {tag: [] for tag in _usual_tags(logs, contest)}
    for finding in outcome.findings:
        for tag in _tags_about(finding, logs):
            about.setdefault(tag, []).append(finding)
    of_bands, of_names, remarks = (about.pop(tag, []) for tag in ("PBAND", FILE_NAME, "REMARKS"))
    fields = []
    for tag, findings in about.items():
        if tag in CATEGORY_TAGS:
            fields.append(_category_field(f"{prefix}{tag}", tag, logs, entry, contest, findings))
        elif tag in CALL_TAGS:
            call = _likeliest_call(tag, logs[0], _may_be_listener(entry, contest), findings)
            fields.append(Field(f"{prefix}{tag}", tag, "text", logs, [call], findings))
        else:
            fields.append(Field(f"{prefix}{tag}", tag, "text", logs, _values(tag, logs, contest), findings))
        if tag not in CALL_TAGS and _has_rival_values(fields[-1], contest):
            fields[-1].values, fields[-1].is_undecided = [""] * len(fields[-1].values), True
    for number, log in enumerate(logs):
        if log.format == "edi":
            own, bands = _of_file(of_bands, log), list(dict.fromkeys(filter(None, [*contest.bands, log.band])))
            fields.append(Field(f"{prefix}PBAND-{number}", "PBAND", "band", [log], [log.band], own, bands))
        if all((log.file, log.source) != (other.file, other.source) for other in logs[:number]):
            own = _of_file(of_names, log)
            fields.append(Field(f"{prefix}{FILE_NAME}-{number}", FILE_NAME, "file-name", [log], [log.file], own))
    for number, finding in enumerate(remarks):
        if remark := _header_at(finding, logs):
            fields.append(Field(f"{prefix}REMARKS-{number}", "REMARKS", "remark", logs, [remark.value], [finding]))
    return fields


def headers_of(log: Log, tag: str) -> list[Header]:
    tags = CATEGORY_TAGS if tag in CATEGORY_TAGS else (tag,)
    return [header for header in log.headers if header.tag in tags]


def _of_file(findings: list[Finding], log: Log) -> list[Finding]:
    return [finding for finding in findings if finding.file == log.file]


def _in_format(tag: str, log: Log) -> str:
    tag = "CATEGORY-OPERATOR" if tag in CATEGORY_TAGS else tag
    return _IN_EDI.get(tag, tag) if log.format == "edi" else tag


def _usual_tags(logs: list[Log], contest: Contest) -> list[str]:
    rules, first = contest.log, logs[0]
    is_edi, demanded = first.format == "edi", (*rules.required, *rules.wanted)
    tags = ["CALLSIGN", *(["CATEGORY-OPERATOR"] if contest.categories else []), *(["GRID-LOCATOR"] if is_edi else [])]
    tags += ["LOCATION"] if rules.location or (counts_oblasts(contest) and not is_edi) else []
    tags += ["NAME", "OPERATORS", *(["MOPE2"] if is_edi else [])]
    tags += [header.tag for log in logs for header in operator_headers(log)]
    tags += ["NALOPRAZR1"] if is_edi and "rank" in demanded else []
    tags += [cabrillo_tag(item) for item in (*demanded, *rules.in_russian)]
    return [_in_format(tag, first) for tag in tags]


def _tags_about(finding: Finding, logs: list[Log]) -> Iterator[str]:
    first = logs[0]
    if finding.code == "category-condition":
        # The category may be right, and a header that it goes by wrong.
        yield from {it.tag: 0 for it in first.headers if it.tag.startswith("CATEGORY-") and it.tag not in CATEGORY_TAGS}
    if finding.code in _TAG_OF_CODE:
        yield _in_format(_TAG_OF_CODE[finding.code], first)
    elif finding.code in ("header-missing", "fact-missing"):
        yield _in_format(str(finding.values["tag"]), first)
    elif header := _header_at(finding, logs):
        if finding.severity != "info" or header.tag == "REMARKS" or finding.code == "people-private":
            yield _in_format(header.tag, first)
    elif finding.code == "operator-incomplete" or "whose" in finding.values:
        yield _in_format("OPERATORS", first)


def _header_at(finding: Finding, logs: list[Log]) -> Header | None:
    for log in (log for log in logs if log.file == finding.file):
        is_about_qso = any(line.line == finding.line for line in log.unreadable)
        for header in log.headers:
            if header.line == finding.line and not is_about_qso:
                return header
    return None


def _has_rival_values(field: Field, contest: Contest) -> bool:
    if field.tag == "LOCATION" and (shape := contest.log.location):
        codes = {shaped_code(header.value, shape) for log in field.logs for header in headers_of(log, field.tag)}
        return sum(has_shape(code, shape) for code in codes) > 1
    return any(finding.code in _RIVAL_VALUES for finding in field.findings)


def _may_be_listener(entry: Entry, contest: Contest) -> bool:
    return any(
        is_for_listeners(contest, it) for it in ([entry.category] if entry.declared.name else contest.categories)
    )


def _likeliest_call(tag: str, log: Log, is_listener: bool, findings: list[Finding]) -> str:
    for finding in findings:
        if finding.code == "call-from-qsos" and is_listener:
            return log.first_value(tag)  # the call in a listener's lines is that of a station heard
        if finding.code == "call-differs":
            own = str(finding.values["own"])
            if own == call_in_file_name(log) or _header_at(finding, [log]):
                return own  # the lines agree against the header
    return log.call or log.first_value(tag)


def _values(tag: str, logs: list[Log], contest: Contest) -> list[str]:
    if tag in LOCATOR_TAGS:
        logs = sorted(logs, key=lambda log: not is_locator(log.locator))
    log = next((log for log in logs if log.value(tag)), logs[0])
    if tag == "LOCATION" and len(headers_of(log, tag)) > 1:
        # The robot looks for the code in all these lines, and the form leaves only one.
        code = location_of(log, contest)
        return [code if contest.log.location and has_shape(code, contest.log.location) else log.value(tag)]
    if tag not in _OF_SEVERAL_LINES:
        return [log.first_value(tag)]
    values = [header.value for header in headers_of(log, tag)]
    if tag == "OPERATORS":
        return values + [""] * max(0, _SPARE_OPERATORS - values.count(""))
    return values or [""]


def _category_field(
    key: str, tag: str, logs: list[Log], entry: Entry, contest: Contest, findings: list[Finding]
) -> Field:
    """A band that is sent for checking only stays so, unless all are."""
    choices = list(contest.categories)
    if not any(category.checklog for category in contest.categories.values()):
        choices.append(CHECKLOG)
    declared = list(entry.categories) if entry.declared.name else []
    values = (declared + [""] * contest.entries.at_most)[: contest.entries.at_most]
    return Field(key, tag, "category", scored_files(logs) or logs, values, findings, choices)
