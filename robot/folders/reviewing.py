"""The review of a folder: that of its results, and what its files call for."""

from collections.abc import Sequence

from robot.folders.decisions.records import FolderRecords
from robot.folders.logs import FOR_THE_REVIEW
from robot.formats.model import Finding
from robot.intake.entry import Entry
from robot.judging.model import Results
from robot.review import Item, Refused, review
from robot.rules.schema import Contest
from robot.wording import Wording


def review_folder(
    results: Results, records: FolderRecords, findings: list[Finding], read: Sequence[Entry], words: Wording
) -> list[Item]:
    """`read` has the rejected entries too."""
    items = review(results, records.entries, records.rulings, _refused(findings, read, records.contest, words))
    return [*_about_files(findings, records.contest, words), *items]


def _refused(findings: list[Finding], entries: Sequence[Entry], contest: Contest, words: Wording) -> list[Refused]:
    """The files that gave no log."""
    read = {log.file for entry in entries for log in entry.logs}
    errors = [it for it in findings if it.severity == "error" and it.file not in read]
    errors = [it for it in errors if it.code not in ("folder-twice", *FOR_THE_REVIEW)]
    first_errors = {finding.file: finding for finding in reversed(errors)}
    return [Refused("", words.finding(first_errors[file], contest), file) for file in sorted(first_errors)]


def _about_files(findings: list[Finding], contest: Contest, words: Wording) -> list[Item]:
    """Files with QSOs of their own that were left out, joined or given to another station."""
    return [
        Item(str(it.values["call"]), "files", {"subject": it.file, "cause": words.finding(it, contest)})
        for it in findings
        if it.code in FOR_THE_REVIEW
    ]
