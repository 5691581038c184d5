"""When a QSO counts: the cross-check, who may be worked, repeats and limits."""

from msgspec.structs import replace

from robot.radio.calls import fold
from robot.rules.checks.base import Review
from robot.rules.schema import Contest, Limit, Systematic
from robot.rules.schema.checking import RepeatCase

# Each kind of limit by its leading key: the key that it needs, those that it may have, and a sample.
_LIMITS: dict[str, tuple[str, tuple[str, ...], str]] = {
    "changes": ("at_most", ("per", "across_hours"), '{ changes = "band", at_most = 10, per = "hour" }'),
    "stay_on": ("min_minutes", ("except_new_multiplier",), '{ stay_on = "band", min_minutes = 10 }'),
    "operating_minutes": ("min_break_minutes", (), "{ operating_minutes = 2160, min_break_minutes = 60 }"),
}


def settle_checking(review: Review) -> Contest:
    contest = review.contest
    review.condition("may_work", contest.may_work, "qso")
    _check_periods_named(review)
    _check_repeats(review)
    for number, limit in enumerate(contest.limits, 1):
        _check_limit(review, f"limits[{number}]", limit)
    if contest.systematic:
        _check_systematic(review, contest.systematic)
    barred = tuple(fold(suffix).strip("/") for suffix in contest.cross_check.barred_suffixes)
    return replace(contest, cross_check=replace(contest.cross_check, barred_suffixes=barred))


def _check_periods_named(review: Review) -> None:
    contest, repeats = review.contest, review.contest.repeats
    for name, category in contest.categories.items():
        review.known(f"categories.{name}.periods", category.periods, contest.periods, "one of the `periods`")
    scopes: dict[str, tuple[str, ...]] = {"repeats.per": repeats.per, "repeats.gap_per": repeats.gap_per}
    scopes |= {f"repeats.cases[{number}].per": it.per or () for number, it in enumerate(repeats.cases, 1)}
    scopes |= {f"limits[{number}].per": (it.per,) for number, it in enumerate(contest.limits, 1)}
    for key, rules in (("bonuses", contest.bonuses), ("multipliers", contest.multipliers)):
        scopes |= {f"{key}[{number}].per": it.per for number, it in enumerate(rules, 1)}
    for key, per in scopes.items():
        if "period" in per and not contest.periods:
            review.mistake(key, 'the contest has no `periods`. Give them, or write "tour" for tours of `tour_minutes`')


def _check_repeats(review: Review) -> None:
    repeats = review.contest.repeats
    has_gap = repeats.min_gap_minutes or any(case.min_gap_minutes for case in repeats.cases)
    if repeats.gap_per and not (has_gap or repeats.gap_lifted_by_qsos):
        review.mistake("repeats.gap_per", "there is no gap for it to apply to: add `min_gap_minutes = 3` or the like")
    for name in repeats.anew_with:
        with review.at("repeats.anew_with"):
            review.vocabulary.trait(name, "their")
    for number, case in enumerate(repeats.cases, 1):
        key = f"repeats.cases[{number}]"
        review.condition(f"{key}.when", case.when, "qso")
        if not case.when:
            review.mistake(f"{key}.when", 'say which QSOs it is for, as in when = { their.suffix = "M" }')
        if case == RepeatCase(case.when):
            review.mistake(key, "say what differs for these QSOs: `per`, `after_minutes` or `min_gap_minutes`")


def _check_limit(review: Review, key: str, limit: Limit) -> None:
    review.condition(f"{key}.when", limit.when, "station")
    blank = Limit()
    given = [name for name in limit.__struct_fields__ if getattr(limit, name) != getattr(blank, name)]
    kinds = [kind for kind in _LIMITS if kind in given]
    if len(kinds) != 1:
        samples = " or ".join(sample for *_, sample in _LIMITS.values())
        review.mistake(key, f"give each limit its own {{ }}, in one of these forms: {samples}")
        return
    needed, optional, sample = _LIMITS[kinds[0]]
    if needed not in given:
        review.mistake(f"{key}.{needed}", f"this key is required, as in {sample}")
    for name in given:
        if name not in (kinds[0], needed, *optional, "when"):
            review.mistake(f"{key}.{name}", f"it does not go with `{kinds[0]}`. Write such a limit as {sample}")
    if limit.changes and limit.across_hours is not None and limit.per != "hour":
        review.mistake(f"{key}.across_hours", 'it is for a limit with per = "hour". Add that, or leave this out')
    if limit.stay_on and limit.except_new_multiplier and not review.contest.multipliers:
        review.mistake(f"{key}.except_new_multiplier", "the contest has no `multipliers`. Give them, or leave this out")


def _check_systematic(review: Review, rule: Systematic) -> None:
    review.known("systematic.fields", rule.fields, review.compared, "a field of the exchange")
    if rule.mode and not review.contest.cross_check.same_mode:
        review.mistake("systematic.mode", "modes are not compared. Leave it out, or set `cross_check.same_mode = true`")
