"""A log put into the form that a contest wants, for the entrant to check and send back."""

from msgspec.structs import replace

from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.formats.writing import write_cabrillo
from robot.intake import header_checks
from robot.intake.entry import make_entry
from robot.radio.calls import file_stem
from robot.rules.schema import Contest


def convert(log: Log, contest: Contest | None) -> tuple[str, bytes]:
    """A file name and the log as Cabrillo, with what the header still lacks marked in it."""
    tags, name = ["CALLSIGN", "CATEGORY-OPERATOR"], f"{file_stem(log.call or 'LOG')}.cbr"
    if contest:
        rules = contest.log
        tags += [*map(header_checks.cabrillo_tag, rules.required), *(["LOCATION"] if rules.location else [])]
        entry = make_entry([log], contest)
        log = replace(entry.logs[0], fitted=True)
        if shift := entry.shifts[0]:
            log = replace(log, qsos=[replace(qso, minute=qso.minute + shift) for qso in log.qsos])
        if rules.file_name and log.call:
            name = header_checks.expected_file_name(rules.file_name, log.call)
    title = contest.log.contest_name or contest.id.upper() if contest else ""
    # The mark at the start tells an old Notepad that the file is UTF-8.
    return name, write_cabrillo(log, contest_name=title, required_tags=list(dict.fromkeys(tags))).encode("utf-8-sig")


def renamed(log: Log, contest: Contest) -> tuple[str, bytes] | None:
    """Windows hides extensions, so renaming defeats many. None if the file holds other logs too."""
    is_alone = len(read_file(log.file, log.source).logs) == 1
    return (header_checks.expected_file_name(contest.log.file_name, log.call), log.source) if is_alone else None
