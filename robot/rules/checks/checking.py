"""When a QSO counts: the cross-check, and who may be worked."""

from msgspec.structs import replace

from robot.radio.calls import fold
from robot.rules.checks.base import Review
from robot.rules.schema import Contest


def settle_checking(review: Review) -> Contest:
    contest = review.contest
    review.condition("may_work", contest.may_work, "qso")
    for name, category in contest.categories.items():
        review.known(f"categories.{name}.periods", category.periods, contest.periods, "one of the `periods`")
    if contest.systematic:
        review.known("systematic.fields", contest.systematic.fields, review.compared, "a field of the exchange")
    barred = tuple(fold(suffix).strip("/") for suffix in contest.cross_check.barred_suffixes)
    return replace(contest, cross_check=replace(contest.cross_check, barred_suffixes=barred))
