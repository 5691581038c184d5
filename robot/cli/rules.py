"""Commands on contests.toml."""

from argparse import Namespace
from datetime import UTC, datetime
from pathlib import Path

from robot.cli.examples import list_examples
from robot.cli.terminal import print_table, warn
from robot.errors import ConfigError
from robot.formats.edi.keys import EDI_KEYS
from robot.formats.words.tags import STANDARD_TAGS
from robot.judging.examples import failures
from robot.reports.clauses import Clauses
from robot.reports.letters import write_letter
from robot.rules import terms
from robot.rules.idle.search import idle_rules
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.rules.toml_file import read_text
from robot.wording import wording


def contests(options: Namespace) -> None:
    if options.examples:
        list_examples()
        return
    rulebook, now = Rulebook.of_home(options.home), datetime.now(UTC)
    rows = [
        (
            *(it.id, terms.full_title(it, "en"), it.start, it.deadline),
            "ahead" if now < it.start else "open" if now <= it.deadline else "past",
        )
        for it in map(rulebook.get, rulebook.ids)
    ]
    print_table("Contests", ("ID", "title", "start, UTC", "deadline, UTC", "now"), rows)


def check(options: Namespace) -> int:
    if options.file and not options.file.is_file():
        raise ConfigError(f"There is no file {options.file}.")
    rulebook = Rulebook(options.file) if options.file else Rulebook.of_home(options.home)
    if options.file and not rulebook.own_ids and not options.file.samefile(rulebook.file_of("")):
        raise ConfigError(f"{options.file} defines no contest. One begins with a heading such as [my-cup-2027].")
    failed = False
    for contest_id in rulebook.own_ids or rulebook.ids:
        try:
            contest = rulebook.get(contest_id)
        except ConfigError as error:
            mistakes = [str(error)]
        else:
            for key, cause in idle_rules(contest, STANDARD_TAGS | EDI_KEYS):
                warn(f"{rulebook.file_of(contest_id)}: {contest_id}.{key}: warning: {cause}")
            where = f"{rulebook.file_of(contest_id)}: {contest_id}.examples"
            numbered = enumerate(contest.examples, 1)
            mistakes = [f"{where}[{number}].{it}" for number, example in numbered for it in failures(contest, example)]
        if mistakes:
            warn("\n".join(mistakes))
            failed = True
        else:
            print(f"{contest_id}: valid; examples that pass: {len(contest.examples)}")
    return 2 if failed else 0


def show(options: Namespace) -> None:
    contest = Rulebook.of_home(options.home).get(options.contest)
    words = wording(options.language or contest.language, options.home)
    if _is_beyond_own_template(contest, options.home):
        warn("Your templates/mail/rules.j2 cannot word conditions and formulas, so the shipped templates are used.")
        words = wording(words.language)
    print(write_letter(words, "rules", contest=contest, terms=terms, clauses=Clauses(words, contest)).text(), end="")


def _is_beyond_own_template(contest: Contest, home: Path) -> bool:
    """A copy of an older rules.j2 would silently leave out what decides the score."""
    own = home / "templates" / "mail" / "rules.j2"
    if not own.is_file() or "clauses" in read_text(own):
        return False
    has_cases = any(case.when or isinstance(case.points, str) for case in contest.points)
    has_counts = any(it.when or it.weight != 1 or it.with_own for it in (*contest.bonuses, *contest.multipliers))
    others = (contest.may_work, contest.adjust_points, contest.score, contest.adjust_score, contest.traits)
    has_fields = any(it.may_be_absent or it.several or it.repeats_received for it in contest.fields.values())
    return has_cases or has_counts or has_fields or _has_terms_of_time(contest) or any(others)


def _has_terms_of_time(contest: Contest) -> bool:
    repeats, systematic = contest.repeats, contest.systematic
    has_limits = any(it.changes not in ("band", "mode") or it.when or it.across_hours for it in contest.limits)
    has_runs = systematic and (systematic.band or systematic.mode)
    has_repeats = repeats.gap_per or repeats.gap_lifted_by_qsos or repeats.cases or repeats.anew_with
    return any((contest.periods, has_repeats, has_limits, has_runs))


def keys(_: Namespace) -> None:
    from robot.rules.reference import reference
    from robot.service.config import Settings

    print(reference({"contests.toml": Contest, "robot.toml": Settings}), end="")
