"""Judges the entries that `judge --logs` has read, writes the results, and tells of them."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from robot.cli.terminal import print_table, warn, working
from robot.folders import export
from robot.folders.decisions.proposing import write_proposals
from robot.folders.decisions.reading import Applied, apply_files, decision_files
from robot.folders.decisions.records import FolderRecords
from robot.folders.results import Edition, write_results
from robot.folders.reviewing import review_folder
from robot.formats.model import Finding
from robot.judging import contest as judging
from robot.judging.model import Results
from robot.radio.minutes import utc_text
from robot.reports.phrases import table_title
from robot.reports.review import item_text
from robot.review import Item
from robot.rules.schema import Contest
from robot.rules.terms import language_for
from robot.wording import Wording, number, printable, wording

_SHOWN = 3
_DOUBTS_SHOWN = 20
_ITEMS_SHOWN = 50


def judge_entries(options: Namespace, source: export.Reloaded, findings: list[Finding]) -> None:
    words = wording("en", options.home)
    decision_paths = decision_files(options.decisions, (options.logs, options.out))
    contest, records = source.contest, FolderRecords(source.contest, source.entries, source.archive.rulings)
    judges_words = wording(language_for(contest, ""), options.home)
    applied = apply_files(decision_paths, records, judges_words)
    with working("Cross-checking"):
        results = judging.judge(contest, records.entries, records.rulings)
    with working("Reviewing, and writing results"):
        reviewer = partial(review_folder, results, records, findings, source.entries, judges_words)
        edition = Edition(results, options.home, source.final or options.final, reviewer=reviewer)
        archive = replace(source.archive, rulings=records.rulings)
        # An earlier run's export would be removed as out of date, even if it is what has just been judged.
        is_of_own_export = not options.publish and options.logs.resolve().is_relative_to(
            options.out.resolve() / "export"
        )
        write_results(edition, options.out, archive if options.publish else None, keeps_export=is_of_own_export)
        items = list(edition.items or ())
        proposals = [(item_text(judges_words, contest, item), item.repairs) for item in items if item.repairs]
        proposals_path = write_proposals(options.out, proposals, records, judges_words)
    _warn_of_open_cases(results)
    _warn_of_review(items, contest, words, proposals_path)
    _report_decisions(applied, words, options.quiet)
    if not options.quiet:
        print_leaders(results, words)
        lines = sum(sheet.entry.line_count for sheet in results.sheets.values())
        print(f"Judged {len(results.sheets):,} logs with {lines:,} QSO lines. The results are in {options.out}")


def _warn_of_review(items: list[Item], contest: Contest, words: Wording, proposals: Path) -> None:
    untold = [item for item in items if item.code not in ("refused", "files")]  # those were named as they were read
    for item in untold[:_ITEMS_SHOWN]:
        warn(f"For the judges: {item_text(words, contest, item)}")
    if len(untold) > _ITEMS_SHOWN:
        warn(f"For the judges: review.csv lists all {len(items):,} items.")
    if any(item.repairs for item in items):
        warn(f"To accept a proposed repair, take away its # marks in {proposals} and judge again.")


def _report_decisions(files: list[Applied], words: Wording, quiet: bool) -> None:
    for file in files:
        for decision in file.lapsed:
            warn(
                f"{file.path}: lapsed, as the log has changed since it was proposed: {decision.wording(words)}. "
                "To apply it all the same, delete its `stamp` line."
            )
        if quiet:
            continue
        count = len(file.decisions)
        repeated = f" {file.repeated} more were in force already." if file.repeated else ""
        print(f"Applied {count} {words.plural(count, 'decision', 'decisions')} from {file.path}.{repeated}")
        for decision in file.decisions:
            print(f"  {decision.wording(words)}")


def print_leaders(results: Results, words: Wording) -> None:
    rows = [
        (
            table_title(words, table),
            len(table.rows),
            ", ".join(f"{row.sheet.call} {number(row.sheet.score.total)}" for row in table.rows[:_SHOWN]),
        )
        for table in results.tables
    ]
    print_table(words.title(results.contest), ("standing", "entries", "leaders"), rows)


def _warn_of_open_cases(results: Results) -> None:
    sheets = results.sheets.values()
    if untimely := [it.call for it in sheets if it.lines and all(line.verdict == "out-of-period" for line in it.lines)]:
        began = utc_text(results.contest.start)
        warn(f"No QSO lies in the contest, which began {began}, in the logs of {printable(', '.join(untimely))}.")
    for doubt in results.doubts[:_DOUBTS_SHOWN]:
        others = " and ".join(f"{line.station} line {line.qso.line}" for line in doubt.candidates)
        warn(
            f"For the judges: {doubt.line.station} line {doubt.line.qso.line} fits {others} equally; nobody is blamed."
        )
    if len(results.doubts) > _DOUBTS_SHOWN:
        warn("For the judges: doubts.csv lists all such cases.")
    if results.unknown_oblasts:
        warn(f"For the judges: no oblast is known for {printable(', '.join(results.unknown_oblasts))}.")
    for joining in results.joinings:
        warn(
            f"For the judges: {printable(', '.join(joining.codes))} are taken for one team, as all are named "
            f"{printable(joining.name)}. If they are not, list them apart under teams.joined in contests.toml."
        )
