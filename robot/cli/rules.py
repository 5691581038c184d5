"""Commands on contests.toml."""

from argparse import Namespace
from datetime import UTC, datetime

from robot.cli.examples import list_examples
from robot.cli.terminal import print_table, warn
from robot.errors import ConfigError
from robot.formats.edi.keys import EDI_KEYS
from robot.formats.words.tags import STANDARD_TAGS
from robot.judging.examples import failures
from robot.reports.rules_letter import is_beyond_own_template, rules_letter
from robot.rules import terms
from robot.rules.idle.search import idle_rules
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest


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
    if is_beyond_own_template(contest, options.home):
        warn("Your templates/mail/rules.j2 cannot word conditions and formulas, so the shipped templates are used.")
    print(rules_letter(contest, options.language or contest.language, options.home).text(), end="")


def keys(_: Namespace) -> None:
    from robot.rules.reference import reference
    from robot.service.config import Settings

    print(reference({"contests.toml": Contest, "robot.toml": Settings}), end="")
