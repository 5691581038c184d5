"""The `judge` command."""

import gc
from argparse import Namespace

from robot.cli.terminal import print_table, warn, with_progress, working
from robot.errors import ConfigError, RefusedError
from robot.folders import export
from robot.folders.logs import files_in, read_entries
from robot.folders.results import Edition, write_results
from robot.formats.condensing import condense
from robot.judging import contest as judging
from robot.judging.model import Results
from robot.radio.minutes import utc_text
from robot.reports.phrases import table_title
from robot.rules.rulebook import Rulebook
from robot.wording import Wording, number, printable, wording

_SHOWN = 3
_DOUBTS_SHOWN = 20


def judge(options: Namespace) -> int:
    if options.due:
        if options.logs or options.out or options.contest or options.publish or options.final:
            raise ConfigError("`judge --due` judges every served contest from its mailboxes, and takes no folder.")
        from robot.cli.running import run_due

        return run_due(options, with_digest=False)
    if not (options.contest and options.logs and options.out):
        raise ConfigError("Give --contest ID, --logs DIR and --out DIR, or else --due.")
    if options.out.resolve() == options.logs.resolve():
        raise ConfigError("--out must be another folder than --logs.")
    # Nothing made here is garbage before the process ends.
    with judging.collector_paused():
        _judge_folder(options)
        gc.freeze()
    return 0


def _judge_folder(options: Namespace) -> None:
    words = wording("en", options.home)
    if export.is_export(options.logs):
        source = export.reload(options.logs, options.contest)
    else:
        rulebook = Rulebook.of_home(options.home)
        contest = rulebook.get(options.contest)
        entries, findings = read_entries(with_progress(files_in(options.logs, options.out), "Reading logs"), contest)
        for finding in condense(findings):
            warn(words.located(finding, contest))
        source = export.Reloaded(contest, entries, export.Archive(rulebook.table(contest.id)), final=False)
    if not source.entries:
        raise RefusedError(f"{options.logs} holds no readable log.")
    with working("Cross-checking"):
        results = judging.judge(source.contest, source.entries, source.archive.rulings)
    with working("Writing results"):
        edition = Edition(results, options.home, source.final or options.final)
        write_results(edition, options.out, source.archive if options.publish else None)
    _warn_of_open_cases(results)
    if not options.quiet:
        print_leaders(results, words)
        lines = sum(sheet.entry.line_count for sheet in results.sheets.values())
        print(f"Judged {len(results.sheets):,} logs with {lines:,} QSO lines. The results are in {options.out}")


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
