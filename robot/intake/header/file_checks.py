"""Checks of an entry's files against each other."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from robot.formats.model import Finding, Log, Severity
from robot.intake.header.check_marks import remarks_of
from robot.intake.siblings import band_in_file_name, share_a_band_by_mistake
from robot.intake.subject import Subject, about_header
from robot.radio.locators import is_locator
from robot.rules.schema import Contest


def _other_band_in_name(log: Log, contest: Contest) -> str:
    named = band_in_file_name(log)
    return named if log.band and named != log.band and named in contest.bands else ""


def _about_band(code: str, severity: Severity, log: Log, contest: Contest, other: str = "") -> Finding:
    named = _other_band_in_name(log, contest)
    fix = f"PBand={named}" if named else ""
    header = log.header("PBAND")
    return about_header(code, severity, log, header, fix, True, own=log.file, other=other, stated=log.band, named=named)


def bands_of_files(subject: Subject) -> Iterator[Finding]:
    contest, told = subject.contest, set()
    for pair in combinations([log for log in subject.entry.logs if log.band], 2):
        first, second = sorted(pair, key=lambda log: bool(_other_band_in_name(log, contest)))
        if first.band == second.band and second.file not in told:
            told.add(second.file)
            yield _about_band("band-twice", "warning", second, contest, first.file)
    for log in subject.logs:
        if log.file not in told and log.band in contest.bands and _other_band_in_name(log, contest):
            yield _about_band("band-differs-from-file", "warning", log, contest)


def displacements(logs: Sequence[Log], earlier: Sequence[Log], contest: Contest) -> Iterator[Finding]:
    """New files that would take the place of one with other QSOs. One that is named for another band may not."""
    for log in logs:
        for old in earlier:
            if not share_a_band_by_mistake(log, old) or any(new.file == old.file for new in logs):
                continue
            if _other_band_in_name(log, contest):
                yield _about_band("band-taken", "error", log, contest, old.file)
            else:
                yield _about_band("band-replaced", "warning", log, contest, old.file)


def locators_of_files(subject: Subject) -> Iterator[Finding]:
    located = [log for log in subject.entry.logs if is_locator(log.locator)]
    if len({log.locator[:6] for log in located}) > 1:
        listed = ", ".join(f"{log.locator} ({log.file})" for log in located)
        yield Finding("locators-differ", "warning", values={"locators": listed}, for_judges=True)


def remarks(subject: Subject) -> Iterator[Finding]:
    """A logger copies the remarks into every file, so each is told once."""
    told = set()
    for log in subject.entry.logs:
        for remark in remarks_of(log, subject.entry.logs):
            text = remark.header.value[:200]
            if text not in told:
                told.add(text)
                is_doubtful = not remark.bands
                code = "remark-doubtful" if is_doubtful else "remark-followed"
                severity: Severity = "warning" if is_doubtful else "info"
                yield Finding(
                    code, severity, log.file, remark.header.line, values={"remark": text}, for_judges=is_doubtful
                )


CHECKS = (bands_of_files, locators_of_files, remarks)
