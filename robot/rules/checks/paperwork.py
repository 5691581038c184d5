"""What a log must be like, and the categories."""

from msgspec.structs import replace

from robot.radio.calls import plain_code
from robot.rules.checks.base import Review
from robot.rules.schema import Category, Contest
from robot.rules.terms import REQUIRED_FACTS


def settle_paperwork(review: Review) -> Contest:
    contest = review.contest
    _check_log_rules(review)
    categories = contest.categories or {"ALL": Category(operators="any")}
    return replace(
        contest,
        home_countries=review.countries("home_countries", contest.home_countries),
        categories={name: _category(review, f"categories.{name}", it) for name, it in categories.items()},
        log=replace(contest.log, location=plain_code(contest.log.location)),
    )


def _check_log_rules(review: Review) -> None:
    contest, rules = review.contest, review.contest.log
    for key, items in (("log.required", rules.required), ("log.wanted", rules.wanted)):
        facts = [item for item in items if not item.isupper()]
        review.known(key, facts, REQUIRED_FACTS, "a header tag in capitals, nor a known fact")
    review.known("log.in_russian", rules.in_russian, [tag.upper() for tag in rules.in_russian], "a header tag")
    if rules.file_name and "CALL" not in rules.file_name:
        review.mistake("log.file_name", "it must hold the word CALL, as in CALL.cbr")
    if contest.foreign_language and not contest.home_countries:
        review.mistake("foreign_language", "it needs `home_countries`")
    review.regular_expression("warnings.regular_calls", contest.warnings.regular_calls)


def _category(review: Review, key: str, category: Category) -> Category:
    contest = review.contest
    if category.sends and not any(contest.fields[name].kind == "serial-or-code" for name in review.compared):
        review.mistake(f"{key}.sends", "the exchange has no field of the kind `serial-or-code`")
    return replace(
        category,
        bands=review.bands(f"{key}.bands", category.bands) or contest.bands,
        modes=review.modes(f"{key}.modes", category.modes) or contest.modes,
        countries=review.countries(f"{key}.countries", category.countries),
        except_countries=review.countries(f"{key}.except_countries", category.except_countries),
    )
