"""What a log must be like, and the categories."""

from msgspec.structs import replace

from robot.radio.calls import plain_code
from robot.rules.checks.base import Review
from robot.rules.checks.entrants import entrant_condition
from robot.rules.language.conditions import refs_in
from robot.rules.schema import Category, Contest
from robot.rules.terms import REQUIRED_FACTS, matches


def settle_paperwork(review: Review) -> Contest:
    contest = review.contest
    _check_log_rules(review)
    categories = contest.categories or {"ALL": Category(operators="any")}
    _check_entries(review, list(categories))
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


def _check_entries(review: Review, categories: list[str]) -> None:
    rule = review.contest.entries
    if rule.at_most == 1 and (rule.categories or rule.together):
        review.mistake("entries.at_most", "say how many categories one log may enter, as in at_most = 2")
    if rule.at_most > len(categories):
        review.mistake("entries.at_most", "the contest has fewer `categories` than this")
    review.category_patterns("entries.categories", rule.categories, categories)
    for group in rule.together:
        review.category_patterns("entries.together", group, categories)
    if len(rule.together) == 1 or not all(rule.together):
        advice = 'Write two groups or more; for any two of one group, write categories = ["A", "B", "C"] instead'
        review.mistake("entries.together", f"a log enters at most one category of each group. {advice}")
    elif twice := [name for name in categories if sum(matches(name, group) for group in rule.together) > 1]:
        review.mistake("entries.together", f"`{twice[0]}` is in two groups. Leave it in one")


def _category(review: Review, key: str, category: Category) -> Category:
    contest = review.contest
    if category.sends and not any(contest.fields[name].kind == "serial-or-code" for name in review.compared):
        review.mistake(f"{key}.sends", "the exchange has no field of the kind `serial-or-code`")
    condition = entrant_condition(review, f"{key}.when", category.when)
    if condition and any(ref.kind == "category" for ref in refs_in(condition)):
        advice = 'Ask for a header or a trait, as in { CATEGORY-POWER = "LOW" }'
        review.mistake(f"{key}.when", f"this condition decides the `category`, so it cannot ask for it. {advice}")
    band_count = len(category.bands or contest.bands)
    if category.best_bands and category.best_bands >= band_count:
        review.mistake(f"{key}.best_bands", f"it has {band_count} to choose from. Write fewer, or leave the key out")
    return replace(
        category,
        bands=review.bands(f"{key}.bands", category.bands) or contest.bands,
        modes=review.modes(f"{key}.modes", category.modes) or contest.modes,
        countries=review.countries(f"{key}.countries", category.countries),
        except_countries=review.countries(f"{key}.except_countries", category.except_countries),
    )
