"""Headers that hold one value, and are given several."""

import re
from collections.abc import Iterator

from robot.formats.model import Finding, Header
from robot.intake.subject import Subject, about_header
from robot.radio.calls import fold

# Lines of names, operators, a club, an address or remarks are joined instead.
_ONE_VALUE = re.compile(
    r"CALLSIGN|CONTEST|CATEGORY(?:-\w+)?|LOCATION|GRID-LOCATOR|CLAIMED-SCORE|"
    r"PCALL|RCALL|PWWLO|PEXCH|PSECT|PBAND|TDATE|NALOPRAZR\d+"
)


def repeated_headers(subject: Subject) -> Iterator[Finding]:
    for log in subject.logs:
        told = {finding.values.get("tag") for finding in log.findings if finding.code == "header-repeated"}
        if subject.entry.declared.further:
            told |= {"CATEGORY", "CATEGORY-OPERATOR", "CATEGORY-BAND", "PSECT"}
        firsts: dict[str, Header] = {}
        for header in log.headers:
            if not header.value or header.tag in told or not _ONE_VALUE.fullmatch(header.tag):
                continue
            first = firsts.setdefault(header.tag, header)
            if fold(first.value) != fold(header.value):
                told.add(header.tag)
                yield about_header("header-twice", "warning", log, header, "", True, tag=header.tag, first=first.value)


CHECKS = (repeated_headers,)
