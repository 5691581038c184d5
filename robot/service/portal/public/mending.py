"""The form in which the checked logs' headers are mended."""

from typing import NamedTuple

from robot.intake.mending.drafts import File, drafts_of, is_mendable
from robot.intake.mending.fields import Field, fields_of
from robot.intake.mending.rewriting import Answers, is_edited, mended_files
from robot.service.portal.public.checks import Check, Checker, StoppedError, Verdict


class Section(NamedTuple):
    verdict: Verdict
    fields: list[Field]


class Form(NamedTuple):
    check: Check  # of the files that the form carries
    sections: list[Section]
    is_converted: bool = False

    @property
    def has_faults(self) -> bool:
        return self.is_converted or bool(self.check.calls_sent_twice) or any(it.is_faulty for it in self.fields)

    @property
    def fields(self) -> list[Field]:
        return [field for section in self.sections for field in section.fields]

    def is_edited(self, answers: Answers) -> bool:
        return any(is_edited(field, answers) for field in self.fields)

    def names_of_logs(self) -> list[str]:
        """Those with which `mended` begins."""
        return [name for name, data in self.mended({}) if (name, data) not in self.check.others]

    def mended(self, answers: Answers) -> list[File]:
        """A log that has no section passes through, and so does a file with no log."""
        logs = [(log, section.verdict.contest) for section in self.sections for log in section.verdict.outcome.logs]
        rewritten = {(log.file, log.source) for log, _ in logs}
        every = dict.fromkeys((log.file, log.source) for it in self.check.verdicts for log in it.outcome.logs)
        untouched = [file for file in every if file not in rewritten]
        return [*mended_files(logs, self.fields, answers), *untouched, *self.check.others]


def form_of(check: Check, is_converted: bool = False) -> Form:
    """For files that a form has carried."""
    sections = [
        Section(verdict, fields_of(verdict.outcome, verdict.contest, f"{number}-"))
        for number, verdict in enumerate(check.verdicts)
        if is_mendable(verdict.outcome.logs, verdict.contest)
    ]
    return Form(check, sections, is_converted)


def form_for(checker: Checker, check: Check) -> Form:
    """For files as they came: archives are unpacked first, and other formats converted."""
    drafts: list[File] = []
    is_converted = False
    for contest, outcome in check.verdicts:
        drafts += drafts_of(outcome.logs, contest, check.reading.logs)
        is_converted |= bool(outcome.logs) and not is_mendable(outcome.logs, contest)
    drafts = list(dict.fromkeys(drafts))
    if not drafts:
        return Form(check, [])
    drafts += check.others
    if sorted(drafts) == sorted(check.files):
        return form_of(check)
    try:
        return form_of(checker.check(drafts, check.contest, check.at), is_converted)
    except StoppedError:
        return Form(check, [])  # the receipt holds good without a form
