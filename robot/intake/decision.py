"""Runs every check on a log, and turns the findings into one decision."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from robot.formats.condensing import condense
from robot.formats.model import Finding, Log, Qso, Reading
from robot.intake import category_checks, header_checks, line_checks, loss_checks, time_checks
from robot.intake.conversion import convert, renamed
from robot.intake.entry import Entry, make_entry, with_kept_bands
from robot.intake.fitting.dates import with_day_filled_in
from robot.intake.header import file_checks
from robot.intake.siblings import are_versions, seem_one_station
from robot.intake.subject import Arrival, Subject
from robot.rules.schema import Contest

Decision = Literal["accepted", "checklog", "held", "rejected"]
BEST_FIRST: tuple[Decision, ...] = ("accepted", "checklog", "held", "rejected")


class Outcome(Struct):
    decision: Decision
    logs: list[Log]  # those just sent, as they were read; the entry has them fitted to the exchange
    findings: list[Finding]
    entry: Entry | None = None  # none without a contest
    timely_decision: Decision = "rejected"  # what it would be, had the log come in time
    converted: tuple[str, bytes] | None = None  # the same log in the right format and name, to be sent back

    @property
    def call(self) -> str:
        return self.logs[0].call if self.logs else ""

    @property
    def faultless(self) -> bool:
        """Only such a log, if it came in time, displaces one that was accepted earlier."""
        return not any(finding.severity == "error" for finding in _lateness_aside(self.findings))


def form(subject: Subject) -> Iterator[Finding]:
    rules, log = subject.contest.log, subject.logs[0]
    wanted = " / ".join(name.capitalize() if name == "cabrillo" else name.upper() for name in rules.formats)
    if log.format == "table" and rules.paper == "held":
        yield Finding("typed-table", "error", log.file)
    elif log.format not in rules.formats:
        yield Finding("wrong-format", "error", log.file, values={"wanted": wanted})
    elif subject.arrival and subject.arrival.pasted:
        yield Finding("pasted-log", "error")


def ownership(subject: Subject) -> Iterator[Finding]:
    if subject.arrival and subject.arrival.contested:
        yield Finding(subject.arrival.contested, "error", values={"call": subject.entry.call})


CHECKS: tuple[Callable[[Subject], Iterator[Finding]], ...] = (
    form,
    *header_checks.CHECKS,
    *category_checks.CHECKS,
    *file_checks.CHECKS,
    time_checks.qso_times,
    time_checks.deadline,
    ownership,
    time_checks.prize_rule,
    *line_checks.CHECKS,
    *loss_checks.CHECKS,
)

# What an error leads to. "breach" is whatever the contest's rules say; an error that is not listed rejects.
_CONSEQUENCES: dict[str, Decision | Literal["breach"]] = {
    "file-name": "breach",
    "header-missing": "breach",
    "fact-missing": "breach",
    "not-in-russian": "breach",
    "operator-count": "breach",
    "category-unknown": "breach",
    "category-exchange": "breach",
    "no-sent-numbers": "breach",
    "location-outside": "checklog",
    "late-checklog": "checklog",
    "late-but-dated-in-time": "held",
    "typed-table": "held",
    "scan": "held",
    "other-address": "held",
    "forged": "held",
    "after-results": "held",
}
_LATENESS = ("late", "late-checklog", "late-but-dated-in-time")
_NEEDS_CONVERTING = ("wrong-format", "pasted-log")


def _decide(findings: Sequence[Finding], contest: Contest | None, checklog: bool = False) -> Decision:
    errors = [finding.code for finding in findings if finding.severity == "error"]
    # Whether a paper log is good enough is for the judges alone.
    breach: Decision = "held" if "typed-table" in errors else contest.log.breach if contest else "rejected"
    consequences = [_CONSEQUENCES.get(code, "rejected") for code in errors]
    decisions: list[Decision] = [breach if it == "breach" else it for it in consequences]
    decisions.append("checklog" if checklog else "accepted")
    return max(decisions, key=BEST_FIRST.index)


def _lateness_aside(findings: Sequence[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.code not in _LATENESS]


def with_lateness(timely: Decision, contest: Contest, arrival: Arrival) -> tuple[Decision, bool]:
    """The decision under the contest's present deadline, and whether the log is late by it."""
    findings = list(time_checks.lateness(contest, arrival))
    if not findings:
        return timely, False
    late = _decide(findings, contest)
    return max(timely, late, key=BEST_FIRST.index), late != "accepted"


def _reading_findings(logs: Sequence[Log]) -> list[Finding]:
    findings = [finding for log in logs for finding in log.findings]
    if not any(log.qsos for log in logs):
        findings.append(Finding("no-qsos", "error", logs[0].file))
    return findings


def examine(
    logs: Sequence[Log],
    contest: Contest,
    arrival: Arrival | None = None,
    earlier: Sequence[Log] = (),
    first_arrived: datetime | None = None,
) -> Outcome:
    """The decision on one station's logs.

    `earlier` are its files that stand; `first_arrived` is when these same QSO lines first came, if they came before.
    """
    entry = make_entry(with_kept_bands(logs, earlier), contest)
    entry.arrived = first_arrived or (arrival.received if arrival else None)
    fitted = entry.logs[: len(logs)]
    subject = Subject(contest, entry, fitted, arrival)
    findings = _reading_findings(fitted)
    if entry.call:
        findings += [finding for check in CHECKS for finding in check(subject)]
        findings += file_checks.displacements(logs, earlier, contest)
    findings = [with_day_filled_in(finding, contest) for finding in findings]
    converted = None
    if any(finding.code in _NEEDS_CONVERTING for finding in findings):
        findings = [finding for finding in findings if finding.code != "file-name"]
        converted = convert(logs[0], contest) if contest.log.formats[:1] == ("cabrillo",) else None
    elif any(finding.code == "file-name" for finding in findings):
        converted = renamed(logs[0], contest)
    decision, timely = (_decide(found, contest, entry.checklog) for found in (findings, _lateness_aside(findings)))
    return Outcome(decision, list(logs), condense(findings), entry, timely, converted)


def examine_format(logs: Sequence[Log]) -> Outcome:
    """What can be said of a log without any contest's rules."""
    findings = _reading_findings(logs)
    for log in (log for log in logs if log.call):
        findings += [*line_checks.call_in_lines(log), *line_checks.call_in_file_name(log)]
    return Outcome(_decide(findings, None), list(logs), condense(findings))


def examine_without_log(
    findings: Sequence[Finding], scans: Sequence[str], contest: Contest | None, arrival: Arrival | None = None
) -> Outcome:
    """The decision on files in which no log could be read."""
    allowed = contest is not None and contest.log.paper == "held"
    found = [Finding("scan" if allowed else "scan-refused", "error", name) for name in scans]
    # A note beside a scan is no reason to turn the scan away.
    found += [replace(finding, severity="warning") if scans else finding for finding in findings]
    if contest and arrival:
        found += time_checks.lateness(contest, arrival)
    decision, timely = (_decide(it, contest) if scans else "rejected" for it in (found, _lateness_aside(found)))
    return Outcome(decision, [], condense(found), None, timely)


def as_answered(outcomes: Sequence[Outcome], reading: Reading) -> list[Outcome]:
    """The outcomes of one mail's logs. Of a log sent in several forms, only the best-received copy is answered."""
    # Trouble with the other files is told with each log, and costs none of them.
    asides = [replace(it, severity="warning") if it.severity == "error" else it for it in reading.findings]
    asides += [Finding("scan-ignored", "info", name) for name in reading.scans]
    best: dict[object, Outcome] = {}
    for outcome in outcomes:
        lines = tuple((qso.minute, qso.worked) for log in outcome.logs for qso in log.qsos)
        rival = best.setdefault((outcome.call, lines), outcome)
        if BEST_FIRST.index(outcome.decision) < BEST_FIRST.index(rival.decision):
            best[outcome.call, lines] = outcome
    answered = list(best.values())
    return [replace(it, findings=condense([*it.findings, *asides, *_among_others(it, answered)])) for it in answered]


def _among_others(outcome: Outcome, together: Sequence[Outcome]) -> Iterator[Finding]:
    """One station's files that a mistyped call parts, and different logs that bear one call."""
    for other in together if outcome.call else ():
        if other.call == outcome.call and other is not outcome and not are_versions(outcome.logs[0], other.logs[0]):
            names: dict[str, str | int] = {"call": outcome.call, "other": other.logs[0].file}
            yield Finding("logs-share-a-call", "warning", outcome.logs[0].file, values=names, for_judges=True)
        elif other.call not in ("", outcome.call) and seem_one_station(outcome.logs, other.logs):
            files = ", ".join(log.file for log in other.logs)
            values: dict[str, str | int] = {"call": outcome.call, "other": other.call, "files": files}
            yield Finding("calls-differ", "warning", outcome.logs[0].file, values=values, for_judges=True)


def _kept_elsewhere(qso: Qso) -> str:
    """A logger's own fields, where the standard ones hold no more than a report."""
    named = qso.received_fields
    return repr(named.others) if named and named.others and not (named.serial or named.text) else ""


def lines_hash(logs: Sequence[Log]) -> str:
    """The same for logs whose QSO lines say the same."""
    lines = sorted(
        (qso.minute, qso.band, qso.khz, qso.mode, qso.sent, qso.worked, qso.received + _kept_elsewhere(qso))
        for log in logs
        for qso in log.qsos
    )
    return hashlib.sha256(repr(lines).encode()).hexdigest()
