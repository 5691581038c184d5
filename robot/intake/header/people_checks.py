"""Checks of the people that a header lists."""

import re
from collections.abc import Iterator, Sequence

from robot.formats.model import Finding, Log, Operator, Severity
from robot.formats.people.free_text import read_line, read_persons
from robot.formats.people.headers import NAME_TAGS, header_of, operator_headers, people_text
from robot.intake.entry import is_barred_entry, is_declared_checklog
from robot.intake.subject import Subject, about_header
from robot.radio.oblasts import in_russia


def gives(person: Operator, detail: str, station: str) -> bool:
    # A patronymic cannot be asked of a foreigner.
    parts_of_name = 3 if in_russia(station) else 2
    known = {
        "full-name": len(re.findall(r"[^\W\d_][\w'’-]+", person.name)) >= parts_of_name,
        "birth-year": person.birth_year,
        "rank": person.rank,
        "call": person.call,
        "licence": person.licence,
    }
    return bool(known[detail])


def may_yet_compete(subject: Subject) -> bool:
    """A check log by a mistyped LOCATION is told of its other faults too, so that one resend mends all."""
    entry, contest = subject.entry, subject.contest
    return not is_declared_checklog(entry.category, contest) and not is_barred_entry(entry.call, contest)


def _people_log(subject: Subject) -> Log:
    """Among the files just sent: bands kept from before may be another sender's, and hold birth dates."""
    sent = subject.entry.logs[: len(subject.logs)]
    return next((log for log in sent if log.operators), sent[0])


def unplaced_words(subject: Subject) -> Iterator[Finding]:
    log = _people_log(subject)
    name_lines = [header for tag in NAME_TAGS if (header := log.header(tag))]
    for header in (*name_lines, *operator_headers(log)):
        line = read_line(people_text(header))
        unplaced = list(line.unplaced)
        if line.organisation and header not in name_lines:
            unplaced.insert(0, line.organisation)
        if unplaced:
            yield about_header("people-unplaced", "warning", log, header, tag=header.tag, unplaced=", ".join(unplaced))
        if line.private:
            yield about_header("people-private", "info", log, header, tag=header.tag, unplaced=" ".join(line.private))


def operator_details(subject: Subject) -> Iterator[Finding]:
    entry = subject.entry
    for person in _people_log(subject).operators if may_yet_compete(subject) else ():
        lacking = [it for it in subject.contest.log.operator_details if not gives(person, it, entry.call)]
        if lacking:
            yield _incomplete(subject, person, lacking)


def lacking_in_team(subject: Subject, detail: str, severity: Severity) -> Iterator[Finding]:
    """A fact that is asked of every operator, told at the line of each who lacks it."""
    log, entry = _people_log(subject), subject.entry
    for person in log.operators:
        if person.coach or gives(person, detail, entry.call):
            continue
        if severity == "error":
            tag, call = "RNAME" if log.format == "edi" else "OPERATORS", person.call or entry.call
            yield about_header("fact-missing", severity, log, header_of(log, person), tag=tag, fact=detail, call=call)
        else:
            yield _incomplete(subject, person, [detail])


def _incomplete(subject: Subject, person: Operator, lacking: Sequence[str]) -> Finding:
    log = _people_log(subject)
    header = header_of(log, person)
    if log.format != "edi" and header and header.tag in NAME_TAGS:
        header = None
    tag = header.tag if header else "MOpe1" if log.format == "edi" else "OPERATORS"
    values: dict[str, str | int] = {
        "person": person.name or person.call,
        "lacking": " ".join(lacking),
        "prefix": f"{tag}=" if log.format == "edi" else f"{tag}: ",
        "name": "" if "full-name" in lacking else person.name,
        "born": f"{person.birth_date:%d.%m.%Y}" if person.birth_date else person.birth_year or "",
        "rank": person.rank,
        "call": person.call,
        "licence": person.licence,
        "coach": int(person.coach),
        # Findings with different tags are never condensed into one, and each person needs a line of their own.
        "tag": f"{tag} {person.name or person.call}",
    }
    # A line that holds others too is not to be replaced by this person's.
    shared = header is not None and len(read_persons(people_text(header))) > 1
    return about_header("operator-incomplete", "warning", log, None if shared else header, "", False, **values)


CHECKS = (unplaced_words, operator_details)
