"""Keeping a list of findings short enough to read."""

from collections.abc import Iterable

from msgspec.structs import replace

from robot.formats.model import Finding

SHOWN_SINGLY = 3
_SEVERITY_ORDER = {"error": 0, "warning": 1, "info": 2}


def condense(findings: Iterable[Finding]) -> list[Finding]:
    """Gravest first; more than a few lines with the same finding become one finding that lists them."""
    groups: dict[tuple[str, str, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.code, finding.severity, finding.file), []).append(finding)
    condensed: list[Finding] = []
    for group in groups.values():
        first, *rest = group
        # Findings about different headers share a code but need different mending.
        if len(group) <= SHOWN_SINGLY or first.line is None or len({item.values.get("tag") for item in group}) > 1:
            condensed += group
        else:
            lines = [*first.more_lines, *(line for item in rest for line in (item.line, *item.more_lines) if line)]
            condensed.append(replace(first, more_lines=tuple(lines)))
    return sorted(condensed, key=lambda item: (_SEVERITY_ORDER[item.severity], item.file, item.line or 0))
