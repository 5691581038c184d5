"""The `demo` command's way to the starting points, and what its invented stations cannot show of a contest."""

from argparse import Namespace

from robot.cli import demo as by_mail
from robot.cli.examples import example_files, find_example
from robot.cli.terminal import warn
from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.errors import RefusedError
from robot.formats.reading import read_file
from robot.intake.decision import Outcome, examine
from robot.judging.contest import judge
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.rules.toml_file import read_toml
from robot.wording import wording

_STATIONS, _QSOS_EACH = 26, 10


def demo(options: Namespace) -> None:
    rulebook = Rulebook.of_home(options.home)
    if options.contest and options.contest not in rulebook.ids and _is_example(options.contest):
        path, ids = find_example(options.contest)
        options, rulebook = Namespace(**vars(options) | {"home": path.parent, "contest": ids[0]}), Rulebook(path)
    shortfall = _rehearse(rulebook.get(options.contest)) if options.contest in rulebook.own_ids else ""
    by_mail.demo(options)
    if shortfall:
        warn(f"\nThese scores say little about the rules: {shortfall}. `rules check` judges their worked examples.")


def _is_example(name: str) -> bool:
    return any(name == folder or name in read_toml(path) for folder, path in example_files().items())


def _rehearse(contest: Contest) -> str:
    """What goes wrong even with no fault planted. If every log would be rejected, there is no story to tell."""
    stations = [it for it in simulate(contest, _STATIONS, _QSOS_EACH, faults=0) if it.contacts]
    outcomes = [examine(read_file(*log_file(contest, it)).logs, contest) for it in stations]
    if outcomes and all(outcome.decision == "rejected" for outcome in outcomes):
        raise RefusedError(
            f"The demo cannot play {contest.id}: its rules reject the invented stations' logs. {_cause(outcomes[0])}\n"
            "`rules check` judges its worked examples instead."
        )
    sheets = judge(contest, [outcome.entry for outcome in outcomes if outcome.entry]).sheets.values()
    verdicts = [line.verdict for sheet in sheets for line in sheet.lines]
    is_malformed = any(it.code == "sent-exchange" for outcome in outcomes for it in outcome.findings)
    if is_malformed or verdicts.count("busted-exchange") * 2 > len(verdicts):
        return "the invented stations do not know how to send this exchange"
    if not any(sheet.score.total for sheet in sheets):
        return "none of the invented stations is one that gives points or multipliers"
    return ""


def _cause(outcome: Outcome) -> str:
    errors = [finding for finding in outcome.findings if finding.severity == "error"]
    return wording("en").finding(errors[0]) if errors else ""
