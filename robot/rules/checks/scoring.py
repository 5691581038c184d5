"""Points, bonuses, multipliers and the score."""

import re
from typing import TypeVar

from msgspec.structs import replace

from robot.radio.calls import plain_code
from robot.radio.countries import CONTINENTS
from robot.rules.checks.base import Review
from robot.rules.language.formulas import TOTALS, Best, nodes_in, read_score
from robot.rules.language.vocabulary import Ref, RuleError
from robot.rules.schema import Adjustment, Contest, Multiplier, PointsCase

_Counted = TypeVar("_Counted", bound=Multiplier)
_NAME = re.compile(r"[^\W\d][\w-]*")


def settle_scoring(review: Review) -> Contest:
    contest = review.contest
    for number, case in enumerate(contest.points[:-1], 1):
        if replace(case, when=case.when or None) == PointsCase(case.points, case.per_km):
            review.mistake(f"points[{number}]", "this case fits every QSO, so no later one can apply. Put it last")
    points = [_case(review, f"points[{number}]", case) for number, case in enumerate(contest.points, 1)]
    for number, step in enumerate(contest.adjust_points, 1):
        _check_step(review, f"adjust_points[{number}]", step, of_score=False)
    for number, step in enumerate(contest.adjust_score, 1):
        _check_step(review, f"adjust_score[{number}]", step, of_score=True)
    bonuses = [_count(review, f"bonuses[{number}]", it) for number, it in enumerate(contest.bonuses, 1)]
    multipliers = [_count(review, f"multipliers[{number}]", it) for number, it in enumerate(contest.multipliers, 1)]
    if contest.score:
        with review.at("score"):
            _check_score(review)
    return replace(contest, points=tuple(points), bonuses=tuple(bonuses), multipliers=tuple(multipliers))


def _case(review: Review, key: str, case: PointsCase) -> PointsCase:
    review.known(f"{key}.received", case.received, review.compared, "a field of the exchange")
    review.known(f"{key}.continents", case.continents, CONTINENTS, "a continent")
    review.condition(f"{key}.when", case.when, "qso")
    review.formula(f"{key}.points", case.points, "qso")
    if case.same:
        with review.at(f"{key}.same"):
            _trait(review, case.same, "comparable")
    if case.per_km and not _has_locator(review):
        cause = 'the exchange has no `locator`. For the locators in the logs\' headers, write points = "km"'
        review.mistake(f"{key}.per_km", cause)
    return replace(
        case,
        bands=review.bands(f"{key}.bands", case.bands),
        modes=review.modes(f"{key}.modes", case.modes),
        countries=review.countries(f"{key}.countries", case.countries),
        received={name: plain_code(shape) for name, shape in case.received.items()},
    )


def _has_locator(review: Review) -> bool:
    contest = review.contest
    return "locator" in contest.traits or any(contest.fields[name].kind == "locator" for name in review.compared)


def _trait(review: Review, written: str, what: str) -> Ref:
    try:
        return review.vocabulary.trait(written, "their")
    except RuleError as error:
        raise RuleError(re.sub("not a trait.*?capitals", f"not {what}", str(error))) from None


def _check_step(review: Review, key: str, step: Adjustment, of_score: bool) -> None:
    review.condition(f"{key}.when", step.when, "station" if of_score else "qso")
    if (step.times is None) == (step.plus is None):
        review.mistake(key, "give either `times` or `plus`. For both, write two steps in the order meant")
    for name, written in (("times", step.times), ("plus", step.plus)):
        if written is not None and of_score:
            with review.at(f"{key}.{name}"):
                read_score(written, review.vocabulary)
        elif written is not None:
            review.formula(f"{key}.{name}", written, "qso")


def _count(review: Review, key: str, rule: _Counted) -> _Counted:
    review.condition(f"{key}.when", rule.when, "qso")
    if rule.name and (rule.name in TOTALS or not _NAME.fullmatch(rule.name)):
        review.mistake(f"{key}.name", f"it must be one word that begins with a letter, and none of {', '.join(TOTALS)}")
    if rule.each == "qso" and "qso" not in review.compared:
        if rule.with_own:
            review.mistake(f"{key}.with_own", "QSOs are counted, so the entrant has none of its own to add")
        return rule
    with review.at(f"{key}.each"):
        return replace(rule, each=_trait(review, rule.each.removeprefix("their."), "something to count").name)
    return rule


def _check_score(review: Review) -> None:
    """A bonus or multiplier that the score leaves out is surely a slip."""
    contest, vocabulary = review.contest, review.vocabulary
    nodes = nodes_in(read_score(contest.score, vocabulary))
    for step in contest.adjust_score:
        nodes += nodes_in(read_score(step.amount, vocabulary))
    named = {node.name for node in nodes if isinstance(node, Ref) and node.kind == "count"}
    for total, rules in (("bonuses", contest.bonuses), ("multipliers", contest.multipliers)):
        if total in named and not rules:
            raise RuleError(f"it uses `{total}`, but the contest has none")
        for number, rule in enumerate(rules, 1):
            if total not in named and rule.name not in named:
                review.mistake("score", f"it leaves out {total}[{number}]. Use `{total}`, or that one's `name`")
    choices = {node.function for node in nodes if isinstance(node, Best)}
    if "best_tours" in choices and not (contest.tour_minutes or contest.periods):
        raise RuleError("`best_tours` needs tours: give `tour_minutes`")
    if "best_periods" in choices and not contest.periods:
        raise RuleError("`best_periods` needs periods: give `periods.NAME` with a `start` and an `end`")
