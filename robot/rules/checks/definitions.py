"""The names that a contest defines for itself: traits, lists and tables."""

from robot.rules.checks.base import Review
from robot.rules.checks.exchange import check_senders
from robot.rules.language.formulas import BEST_OF, FUNCTIONS
from robot.rules.language.stations import StationTraits, cases_of
from robot.rules.language.tables import ANY_VALUE, depth_of, read_table
from robot.rules.language.values import read_values
from robot.rules.schema import Contest

MOST_TRAITS = 30


def settle_definitions(review: Review) -> Contest:
    contest, before = review.contest, len(review.mistakes)
    for name, values in contest.lists.items():
        with review.at(f"lists.{name}"):
            read_values(values, ANY_VALUE, review.vocabulary, in_list=True)
    for name, table in contest.tables.items():
        if name in FUNCTIONS or name in BEST_OF:
            review.mistake(f"tables.{name}", "this is the name of a function. Choose another")
        with review.at(f"tables.{name}"):
            read_table(table, [ANY_VALUE] * depth_of(table), review.vocabulary)
    if len(contest.traits) > MOST_TRAITS:
        review.mistake("traits", f"a contest may define at most {MOST_TRAITS}")
    else:
        _check_traits(review)
    if len(review.mistakes) == before:
        check_senders(review)
    return contest


def _check_traits(review: Review) -> None:
    traits = StationTraits(review.contest)
    traits.vocabulary = review.vocabulary
    before = len(review.mistakes)
    for name in review.contest.traits:
        cases = cases_of(review.contest, name)
        for number, case in enumerate(cases, 1):
            key = f"traits.{name}" + (f"[{number}]" if len(cases) > 1 else "")
            review.quick_expression(f"{key}.pattern", case.pattern)
            if bool(case.of) == (case.value != ""):
                review.mistake(key, "give either `of`, the trait that it is made from, or a fixed `value`")
            elif not case.of and (case.first or case.last or case.pattern or case.groups):
                review.mistake(key, "`first`, `last`, `pattern` and `groups` need `of`")
            with review.at(key):
                traits.case(name, case)
        if len(review.mistakes) > before:
            return  # the traits below may rest on this one
