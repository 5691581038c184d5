"""Checks of the people that a header lists."""

import re
from collections.abc import Iterator, Sequence

from robot.formats.model import Finding, Header, Log, Operator, Severity
from robot.formats.people.free_text import read_line, read_persons
from robot.formats.people.headers import header_of, name_headers, operator_headers, people_text
from robot.intake.entry import is_barred_entry, is_declared_checklog
from robot.intake.header.doubts import birth_text, doubts_of
from robot.intake.subject import Subject, about_header, header_line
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
    name_lines = name_headers(log)
    for header in (*name_lines, *operator_headers(log)):
        line = read_line(people_text(header))
        unplaced = list(line.unplaced)
        if line.organisation and header not in name_lines:
            unplaced.insert(0, line.organisation)
        if unplaced:
            yield about_header("people-unplaced", "warning", log, header, tag=header.tag, unplaced=", ".join(unplaced))
        if line.private:
            yield about_header("people-private", "info", log, header, tag=header.tag, unplaced=" ".join(line.private))


def doubtful_people(subject: Subject) -> Iterator[Finding]:
    log, contest = _people_log(subject), subject.contest
    by_age = any(it.born_since or it.under_age for it in contest.standings.values())
    by_age = by_age or any(award.youngest for award in contest.awards)
    for doubt in doubts_of(log, contest) if may_yet_compete(subject) else ():
        whose = doubt.person.name or doubt.person.call or subject.entry.call
        values: dict[str, str | int] = {"tag": whose, "whose": whose, "written": doubt.written}
        values |= {"bars_youth": int(doubt.bars_youth and by_age), "coach": int(doubt.person.coach)}
        values["list_tag"] = "MOpe1" if log.format == "edi" else "OPERATORS"
        yield about_header(doubt.code, "warning", log, doubt.header, "", True, **values)


def operator_details(subject: Subject) -> Iterator[Finding]:
    details = subject.contest.log.operator_details
    if details and may_yet_compete(subject):
        yield from _incomplete(subject, _people_log(subject).operators, details)


def lacking_in_team(subject: Subject, detail: str, severity: Severity) -> Iterator[Finding]:
    """A fact that is asked of every operator, told at the line of each who lacks it."""
    log, entry = _people_log(subject), subject.entry
    players = [person for person in log.operators if not person.coach]
    if severity != "error":
        yield from _incomplete(subject, players, [detail])
        return
    for person in (person for person in players if not gives(person, detail, entry.call)):
        header = header_of(log, person)
        # The sample line is for one person, and must not take the place of a line that names others.
        if header and (header.tag == "NAME" or sum(bool(it.name) for it in read_persons(header.value)) > 1):
            header = None
        tag, call = "RNAME" if log.format == "edi" else "OPERATORS", person.call or entry.call
        yield about_header("fact-missing", severity, log, header, tag=tag, fact=detail, call=call)


def _incomplete(subject: Subject, asked: Sequence[Operator], details: Sequence[str]) -> Iterator[Finding]:
    """One finding a line, with the whole line written out and a gap for each detail that is lacking."""
    log, station = _people_log(subject), subject.entry.call
    lines: dict[Header | None, list[Operator]] = {}
    for person in log.operators:
        header = header_of(log, person)
        lines.setdefault(None if header and header.tag == "NAME" else header, []).append(person)
    for header, people in lines.items():
        gaps = {it: [one for one in details if it in asked and not gives(it, one, station)] for it in people}
        lacking = [detail for detail in details if any(detail in own for own in gaps.values())]
        if not lacking:
            continue
        tag = header.tag if header else "MOpe1" if log.format == "edi" else "OPERATORS"
        form = header_line(log, tag, "; ".join(_with_gaps(person, gaps[person]) for person in people))
        whose = ", ".join(person.name or person.call for person in people if gaps[person])
        # Findings with different tags are never condensed into one, and each line needs its own mending.
        values = {"tag": f"{tag} {whose}", "whose": whose, "lacking": " ".join(lacking), "form": form}
        yield about_header("operator-incomplete", "warning", log, header, "", False, **values)


def _with_gaps(person: Operator, lacking: Sequence[str]) -> str:
    known = {
        "full-name": person.name,
        "birth-year": birth_text(person),
        "rank": person.rank,
        "call": person.call,
        "licence": person.licence,
    }
    parts = [f"<{detail}>" if detail in lacking else text for detail, text in known.items()]
    return ", ".join(filter(None, [*parts, "<coach>" if person.coach else ""]))


CHECKS = (unplaced_words, doubtful_people, operator_details)
