"""Commands on contests.toml."""

from argparse import Namespace
from datetime import UTC, datetime

from robot.cli.terminal import print_table, warn
from robot.errors import ConfigError
from robot.judging.examples import failures
from robot.reports.letters import write_letter
from robot.rules import terms
from robot.rules.rulebook import Rulebook
from robot.wording import wording


def contests(options: Namespace) -> None:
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
    print(write_letter(words, "rules", contest=contest, terms=terms).text(), end="")


def keys(_: Namespace) -> None:
    from robot.rules.reference import reference
    from robot.rules.schema import Contest
    from robot.service.config import Settings

    print(reference({"contests.toml": Contest, "robot.toml": Settings}), end="")
