"""Writes a form's answers into a header. Every other line stays as it was."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from robot.errors import RobotError
from robot.formats.kinds import base_name
from robot.formats.model import Header, Log
from robot.formats.reading import read_file
from robot.formats.station import declared_call
from robot.formats.words.tags import END
from robot.intake.header_checks import expected_file_name
from robot.intake.line_checks import call_in_file_name
from robot.intake.mending.drafts import File, encoded, lines_of, suffix_for
from robot.intake.mending.fields import CALL_TAGS, LOCATOR_TAGS, Field, headers_of
from robot.intake.subject import header_line
from robot.radio.calls import file_stem, plain_code
from robot.radio.locators import is_locator
from robot.rules.schema import Contest

LONGEST_VALUE = 1000
Answers = Mapping[str, Sequence[str]]
_EDI_SPELLINGS = {
    key.upper(): key
    for key in ("PCall", "PSect", "PBand", "PWWLo", "RName", "RAdr1", "MOpe1", "MOpe2", "STXEq", "nalOpRazr1")
}
_LINE_END = re.compile("\r\n|[\r\n\x0b\x85\u2028\u2029]")


class NotAHeaderError(RobotError):
    """What was typed would be read as a QSO, or as the start of another log."""


def spelt(tag: str) -> str:
    """As loggers write it."""
    return _EDI_SPELLINGS.get(tag, tag)


def mended_files(logs: Sequence[tuple[Log, Contest]], fields: Sequence[Field], answers: Answers) -> list[File]:
    """The files of these logs. A field with no answer is left alone."""
    drafts = {(log.file, log.source): _Draft(log, contest) for log, contest in logs}
    for field in (field for field in fields if field.key in answers):
        typed = [_on_one_line(value) for value in answers[field.key][: len(field.values)]]
        for log in field.logs:
            _answer(drafts[log.file, log.source], log, field, typed)
    return _named_apart([draft.finished() for draft in drafts.values()])


def is_edited(field: Field, answers: Answers) -> bool:
    if field.key not in answers:
        return False
    typed, offered = ([it for it in map(_on_one_line, values) if it] for values in (answers[field.key], field.values))
    if field.kind == "remark":
        return bool(typed)
    # A list in which nothing is chosen leaves the header alone.
    return typed != offered and bool(typed or not field.choices)


def _named_apart(files: list[File]) -> list[File]:
    """As a browser would name them, which the check of a file's name allows."""
    seen: Counter[str] = Counter()
    named = []
    for name, data in files:
        stem, dot, suffix = name.rpartition(".")
        seen[name] += 1
        named.append((f"{stem} ({seen[name]}){dot}{suffix}" if seen[name] > 1 else name, data))
    return named


def _cleaned(tag: str, value: str) -> str:
    """A call or a locator as the robot reads it, so that other programs can too."""
    if tag in CALL_TAGS:
        return declared_call(Header(0, tag, value)) or value.upper()
    if tag in LOCATOR_TAGS:
        return plain_code(value) if is_locator(plain_code(value)) else value.upper()
    return value


def _on_one_line(value: str) -> str:
    shown = "".join(character for character in " ".join(value.split()) if character.isprintable())
    return unicodedata.normalize("NFC", shown).strip()


def _answer(draft: "_Draft", log: Log, field: Field, typed: list[str]) -> None:
    first = next(iter(typed), "")
    if field.kind == "remark":
        for header in headers_of(log, field.tag) if first else ():
            if header.value == field.values[0]:
                draft.rewrite(log, header.line, "")
    elif field.kind == "file-name":
        draft.name = base_name(first) if first else draft.name
    elif typed == [*map(_on_one_line, field.values)] and (field.is_undecided or not field.is_faulty):
        return
    elif field.kind == "text":
        draft.set(log, field.tag, [_cleaned(field.tag, value) for value in typed])
    elif chosen := ", ".join(dict.fromkeys(value for value in typed if value in field.choices)):
        draft.set(log, field.tag, [f"{chosen} MHz" if field.kind == "band" and chosen.isdigit() else chosen])


class _Draft:
    """One file, which may hold several bands' logs."""

    def __init__(self, log: Log, contest: Contest) -> None:
        self._pattern = contest.log.file_name
        self.name, self._first_name, self._source = log.file, log.file, log.source
        self._lines = lines_of(log.source)
        self._end = next((found[0] for line in self._lines if (found := _LINE_END.search(line))), "\r\n")
        self._rewritten: dict[int, str] = {}
        self._added: dict[int, list[str]] = defaultdict(list)  # below the line of that number

    def set(self, log: Log, tag: str, values: list[str]) -> None:
        headers = headers_of(log, tag)
        below = headers[-1].line if headers else self._last_header_line(log)
        for header, value in zip_longest(headers, values):
            if header and _on_one_line(header.value) == (value or ""):
                continue
            line = header_line(log, spelt(header.tag if header else tag), value[:LONGEST_VALUE]) if value else ""
            if header:
                self.rewrite(log, header.line, line)
            elif line and line not in self._added[below]:
                self._added[below].append(line)

    def rewrite(self, log: Log, number: int, text: str) -> None:
        """An empty text takes the line out."""
        old = self._lines[number - 1]
        if "QSO:" in old and number in _qso_line_numbers(log):
            # A lost line end has put a QSO on the header's line.
            self._rewritten[number] = f"{text} {old[old.index('QSO:') :]}".lstrip()
        else:
            end = _LINE_END.search(old)
            self._rewritten[number] = text and text + (end[0] if end else "")

    def finished(self) -> File:
        lines: list[str] = []
        for number, line in enumerate(["", *self._lines]):
            line = self._rewritten.get(number, line)
            added = [text + self._end for text in self._added.get(number, ())]
            lines += [line + self._end if added and line and not _LINE_END.search(line) else line, *added]
        data = encoded(lines)
        logs = read_file(self._first_name, data).logs
        if _shape(logs) != _shape(read_file(self._first_name, self._source).logs):
            raise NotAHeaderError
        return self._name_for(logs), data

    def _last_header_line(self, log: Log) -> int:
        """Above the QSOs, and in EDI above the remarks."""
        first_qso = min(_qso_line_numbers(log), default=len(self._lines) + 1)
        above = [it for it in log.headers if it.line < first_qso and it.tag not in (END, "REMARKS")]
        if log.format != "edi":
            return max((header.line for header in above), default=first_qso - 1)
        # The keys that begin with NAL are read in any section.
        keys = [header.line for header in above if not header.tag.startswith("NAL")]
        signatures = [number for number, line in enumerate(self._lines[:first_qso], 1) if "[REG" in line.upper()]
        return max([*keys, *signatures], default=0)

    def _name_for(self, logs: list[Log]) -> str:
        log = logs[0]
        if self._pattern and log.call:
            return expected_file_name(self._pattern, log.call)
        if self.name == self._first_name and log.call and any(call_in_file_name(log)):
            band = f"_{log.band}" if log.band and len(logs) == 1 else ""
            return f"{file_stem(log.call)}{band}{suffix_for(log)}"
        # Under another ending it might be taken for a picture or a document.
        is_same_kind = self.name.lower().endswith((suffix_for(log), ".log", ".txt", ".cab"))
        return self.name if is_same_kind or self.name == self._first_name else self.name + suffix_for(log)


def _qso_line_numbers(log: Log) -> set[int]:
    return {line.line for lines in (log.qsos, log.unscored, log.unreadable) for line in lines}


def _shape(logs: list[Log]) -> list[tuple[str, int]]:
    return [(log.format, len(_qso_line_numbers(log))) for log in logs]
