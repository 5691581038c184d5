"""Cyrillic that a program turned into question marks when it saved the file in a Western code page."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from robot.formats.model import Finding, Header, Log
from robot.formats.words.fields import BLANK
from robot.intake.subject import Subject, about_header
from robot.lazy import lazy_pattern

_LINE_WITH_MARKS = re.compile(rb"(?:^|(?<=[\r\n\xbf\xfe]))([\w -]{3,30})[:=]([ -~\t]{0,600})(?=[\r\n]|$)")
# Marks behind a Latin word end a question.
_LOST_WORD = lazy_pattern(r"(?<![A-Za-z?])[?\ufffd]{2,}(?![A-Za-z?])")
_LOST_LETTER = lazy_pattern(r"[А-яЁё][?\ufffd][а-яё]")
_HEADER_BYTES = 20_000
_MOST_LINES = 100


def lost_letters(subject: Subject) -> Iterator[Finding]:
    for log in subject.logs:
        for header in _as_written(log):
            if _has_lost_letters(header.value):
                yield about_header("letters-lost", "warning", log, header, tag=header.tag, call=subject.entry.call)


def _has_lost_letters(value: str) -> bool:
    if re.search("[А-яЁё]", value):
        return _LOST_LETTER.search(value) is not None
    lost = _LOST_WORD.findall(value)
    # The robot's own mark of a blank was never a word.
    return len(lost) > 1 or any(len(word) > len(BLANK) for word in lost)


def _as_written(log: Log) -> list[Header]:
    """The headers with the question marks that the readers take off their ends, as marks of a blank."""
    headers = log.headers[:_MOST_LINES]
    start = log.source[:_HEADER_BYTES].replace(b"\0", b"")
    if b"???" not in start:
        return headers
    for written_tag, written_value in _LINE_WITH_MARKS.findall(start):
        tag, value = written_tag.decode().strip().upper(), " ".join(written_value.decode().split())
        for place, header in enumerate(headers):
            if header.tag == tag and header.value == value.strip("? ") != value:
                headers[place] = replace(header, value=value)
                break
    return headers


CHECKS = (lost_letters,)
