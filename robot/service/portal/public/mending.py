"""The form in which the checked logs' headers are mended."""

from typing import NamedTuple

from robot.intake.decision import BEST_FIRST
from robot.intake.mending.drafts import File, drafts_of, is_mendable
from robot.intake.mending.fields import Field, fields_of
from robot.intake.mending.rewriting import Answers, mended_files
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
        fields = [field for section in self.sections for field in section.fields]
        return self.is_converted or bool(self.check.calls_sent_twice) or any(field.is_faulty for field in fields)

    def mended(self, answers: Answers) -> list[File]:
        """A log that has no section passes through."""
        logs = [(log, section.verdict.contest) for section in self.sections for log in section.verdict.outcome.logs]
        fields = [field for section in self.sections for field in section.fields]
        rewritten = {(log.file, log.source) for log, _ in logs}
        every = dict.fromkeys((log.file, log.source) for it in self.check.verdicts for log in it.outcome.logs)
        return mended_files(logs, fields, answers) + [file for file in every if file not in rewritten]


def has_new_faults(mended: Check, before: Check) -> bool:
    """Such a log is not handed over before its receipt has been shown."""

    def faults(check: Check) -> set[tuple[str, str]]:
        findings = [finding for verdict in check.verdicts for finding in verdict.outcome.findings]
        return {(finding.code, finding.severity) for finding in findings if finding.severity != "info"}

    def worst(check: Check) -> int:
        return max(BEST_FIRST.index(verdict.outcome.decision) for verdict in check.verdicts)

    return worst(mended) > worst(before) or not faults(mended) <= faults(before)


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
    if sorted(drafts) == sorted(check.files):
        return form_of(check)
    try:
        return form_of(checker.check(drafts, check.contest, check.at), is_converted)
    except StoppedError:
        return Form(check, [])  # the receipt holds good without a form
