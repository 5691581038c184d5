"""Commands on single log files."""

import codecs
import gc
import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from robot.cli.terminal import warn
from robot.errors import RefusedError
from robot.folders.logs import read_or_stop
from robot.formats.condensing import condense
from robot.formats.model import Finding
from robot.intake import conversion, decision
from robot.intake.checking import outcomes_of
from robot.intake.decision import BEST_FIRST, Outcome
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.rules.terms import language_for
from robot.wording import Wording, wording

if TYPE_CHECKING:
    from robot.judging.model import Score


def _contest(options: Namespace) -> Contest | None:
    return Rulebook.of_home(options.home).get(options.contest) if options.contest else None


def check(options: Namespace) -> int:
    contest = _contest(options)

    def words(outcome: Outcome) -> Wording:
        return wording(options.language or (language_for(contest, outcome.call) if contest else "en"), options.home)

    checked = [(path, outcomes_of(read_or_stop(path), contest)) for path in options.files]
    if options.json:
        objects = [_file_object(path, [_object(it, words(it), contest) for it in found]) for path, found in checked]
        print(json.dumps(objects, ensure_ascii=False, indent=2))
    else:
        from robot.reports.receipts import receipt

        for path, outcomes in checked:
            for outcome in outcomes:
                print(f"=== {path}\n{receipt(words(outcome), contest, outcome).text()}")
    gc.freeze()  # nothing is left open, so the last collection on the way out would only take time
    return any(outcome.decision == "rejected" for _, outcomes in checked for outcome in outcomes)


def _object(outcome: Outcome, words: Wording, contest: Contest | None) -> dict[str, Any]:
    declared = next((log.category for log in outcome.logs if log.category), "")
    entry = outcome.entry
    is_settled = entry and contest and (entry.declared.name or contest.log.guess_category)
    score = _claimed_score(outcome, contest)
    found: dict[str, Any] = {
        "call": outcome.call,
        "name": next((log.name for log in outcome.logs if log.name), ""),
        "category": ", ".join(entry.categories) if entry and is_settled else declared,
        "qsos": sum(len(log.qsos) for log in outcome.logs),
        "claimed_score": _number(score.total) if score else None,
        "decision": outcome.decision,
        "findings": [_finding_object(finding, words, contest) for finding in outcome.findings],
    }
    if score and score.of_entries:
        found["claimed_scores"] = {category: _number(it.total) for category, it in score.of_entries}
    return found


def _claimed_score(outcome: Outcome, contest: Contest | None) -> "Score | None":
    """As in the receipt: what the log scores by the rules if every QSO is confirmed."""
    if not (contest and outcome.entry):
        return None
    from robot.judging.scoring import Scorer  # which a check of the format need not load

    return Scorer(contest).claimed(outcome.entry).score


def _number(total: float) -> float:
    return int(total) if total == int(total) else total


def _finding_object(finding: Finding, words: Wording, contest: Contest | None) -> dict[str, object]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "line": finding.line,
        "message": words.finding(finding, contest),
        "file": finding.file,
        "text": finding.text,
        "fix": words.fix(finding),
        "more_lines": finding.more_lines,
    }


def _file_object(path: Path, entries: list[dict[str, Any]]) -> dict[str, object]:
    """A file with several stations' logs is summed up under the first, and each is also given apart."""
    summary = {"file": str(path), **entries[0]}
    if len(entries) > 1:
        summary["qsos"] = sum(entry["qsos"] for entry in entries)
        summary["decision"] = max((entry["decision"] for entry in entries), key=BEST_FIRST.index)
        summary["findings"] = [finding for entry in entries for finding in entry["findings"]]
        summary["entries"] = entries
    return summary


def convert(options: Namespace) -> None:
    contest, reading, words = _contest(options), read_or_stop(options.file), wording("en", options.home)
    if not reading.logs:
        findings = decision.examine_without_log(reading.findings, reading.scans, None).findings
        raise RefusedError("\n".join(f"{options.file}: {words.finding(finding)}" for finding in findings))
    for finding in condense([*reading.findings, *(finding for log in reading.logs for finding in log.findings)]):
        warn(words.located(finding))
    files = [conversion.convert(log, contest) for log in reading.logs]
    out: Path | None = options.out
    if out and (out.is_dir() or not (out.suffix or out.exists())):
        out.mkdir(parents=True, exist_ok=True)
        several = len({name for name, _ in files}) < len(files)
        for number, (name, data) in enumerate(files, 1):
            _write(out / (f"{number}-{name}" if several else name), data, options.file)
        return
    joined = files[0][1] + b"".join(data.removeprefix(codecs.BOM_UTF8) for _, data in files[1:])
    if out:
        _write(out, joined, options.file)
    else:
        sys.stdout.buffer.write(joined.removeprefix(codecs.BOM_UTF8))


def _write(path: Path, data: bytes, source: Path) -> None:
    if path.exists() and path.samefile(source):
        raise RefusedError(f"{path} is the original, which is never overwritten. Name another file with --out.")
    path.write_bytes(data)
    lacking = " Fill in the lines marked ???." if b": ???" in data else ""
    warn(f"Wrote {path}.{lacking}")
