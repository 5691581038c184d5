"""The `judge` command."""

import gc
from argparse import Namespace
from functools import partial
from importlib import import_module
from pathlib import Path

from robot.cli.terminal import warn, with_progress
from robot.collecting import collector_paused
from robot.errors import ConfigError, RefusedError
from robot.folders import export
from robot.folders.logs import files_in, read_entries
from robot.formats.condensing import condense
from robot.formats.model import Finding
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.wording import wording


def judge(options: Namespace) -> int:
    if options.due:
        if options.logs or options.out or options.contest or options.publish or options.final or options.decisions:
            raise ConfigError("`judge --due` judges every served contest from its mailboxes, and takes no folder.")
        from robot.cli.running import run_due

        return run_due(options, with_digest=False)
    if not (options.contest and options.logs and options.out):
        raise ConfigError("Give --contest ID, --logs DIR and --out DIR, or else --due.")
    if options.out.resolve() == options.logs.resolve():
        raise ConfigError("--out must be another folder than --logs.")
    # Nothing made here is garbage before the process ends.
    with collector_paused():
        _judge_folder(options)
        gc.freeze()
    return 0


def _judge_folder(options: Namespace) -> None:
    words = wording("en", options.home)
    findings: list[Finding] = []
    if export.is_export(options.logs):
        source = export.reload(options.logs, options.contest)
    else:
        rulebook = Rulebook.of_home(options.home)
        contest = rulebook.get(options.contest)
        given = options.decisions and options.decisions.resolve()
        paths = [path for path in files_in(options.logs, options.out) if not given or path.resolve() != given]
        warm_up = partial(_warm_up, contest, options.home)
        entries, findings = read_entries(with_progress(paths, "Reading logs"), contest, meanwhile=warm_up)
        for finding in condense(findings):
            warn(words.located(finding, contest))
        source = export.Reloaded(contest, entries, export.Archive(rulebook.table(contest.id)), final=False)
    if not source.entries:
        raise RefusedError(f"{options.logs} holds no readable log.")
    from robot.cli.folder_results import judge_entries

    judge_entries(options, source, findings)


def _warm_up(contest: Contest, home: Path) -> None:
    """Loads what every judging needs later. In a small contest, that takes as long as reading the logs."""
    import_module("robot.cli.folder_results")
    for language in filter(None, (contest.language, contest.foreign_language)):
        wording(language, home).prepare("ubn.txt")
    import_module("rapidfuzz.distance.OSA")
