"""Findings that tell of a failure of the robot or of its machine, and so say nothing about the file."""

from collections.abc import Iterable

from robot.formats.model import Finding

UNPACK_FAILED = "unpack-failed"  # the machine may do better next time
READER_FAILED = "reader-failed"  # a bug, which stays until it is mended


def own_failure(findings: Iterable[Finding]) -> Finding | None:
    return next((finding for finding in findings if finding.code in (UNPACK_FAILED, READER_FAILED)), None)


def describe(failure: Finding) -> str:
    """For the operator."""
    verb = "unpacking" if failure.code == UNPACK_FAILED else "reading"
    cause = f": {failure.values['cause']}" if "cause" in failure.values else ""
    return f"the robot failed while {verb} {failure.file}{cause}"
