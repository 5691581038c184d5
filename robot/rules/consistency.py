"""Checks that a contest's names refer to something, and gives each name one spelling."""

from msgspec.structs import replace

from robot.errors import ConfigError
from robot.rules.checks.base import Review
from robot.rules.checks.checking import settle_checking
from robot.rules.checks.definitions import settle_definitions
from robot.rules.checks.exchange import settle_exchange
from robot.rules.checks.paperwork import settle_paperwork
from robot.rules.checks.ranking import settle_ranking
from robot.rules.checks.schedule import settle_schedule
from robot.rules.checks.scoring import settle_scoring
from robot.rules.schema import Contest

# Each topic sees what those before it have settled.
_TOPICS = (
    settle_schedule,
    settle_exchange,
    settle_definitions,
    settle_paperwork,
    settle_checking,
    settle_scoring,
    settle_ranking,
)


def settle(contest: Contest, where: str) -> Contest:
    """The contest with defaults filled in; raises one error that lists every mistake."""
    review = Review(contest)
    for topic in _TOPICS:
        review.contest = topic(review)
    if review.mistakes:
        raise ConfigError("\n".join(f"{where}.{key}: {cause}" for key, cause in review.mistakes))
    return replace(review.contest, traits_used=tuple(sorted(review.used)))
