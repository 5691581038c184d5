"""Every key of contests.toml. The descriptions in these files are the reference in docs/keys.md."""

from robot.rules.schema.base import (
    Amount,
    Count,
    CrossCheckVerdict,
    Days,
    Language,
    Names,
    Part,
    Positive,
    Scope,
    Share,
    Text,
    TieBreak,
    Verdict,
    When,
    doc,
)
from robot.rules.schema.checking import CrossCheck, Disqualification, Limit, Repeats, Segment, Systematic
from robot.rules.schema.contest import Contest, Example, ExampleLog
from robot.rules.schema.definitions import TraitCase
from robot.rules.schema.exchange import Field
from robot.rules.schema.paperwork import Category, Entries, LogRules, Warnings
from robot.rules.schema.periods import Period
from robot.rules.schema.protocol import Judge, Protocol
from robot.rules.schema.ranking import Award, Guests, Need, PrizeRule, Publishing, Ranking, Standing, Teams
from robot.rules.schema.scoring import Adjustment, Bonus, Distance, Listeners, Multiplier, PointsCase
from robot.rules.schema.teams import Quota, TeamStanding

__all__ = [
    "Adjustment",
    "Amount",
    "Award",
    "Bonus",
    "Category",
    "Contest",
    "Count",
    "CrossCheck",
    "CrossCheckVerdict",
    "Days",
    "Disqualification",
    "Distance",
    "Entries",
    "Example",
    "ExampleLog",
    "Field",
    "Guests",
    "Judge",
    "Language",
    "Limit",
    "Listeners",
    "LogRules",
    "Multiplier",
    "Names",
    "Need",
    "Part",
    "Period",
    "PointsCase",
    "Positive",
    "PrizeRule",
    "Protocol",
    "Publishing",
    "Quota",
    "Ranking",
    "Repeats",
    "Scope",
    "Segment",
    "Share",
    "Standing",
    "Systematic",
    "TeamStanding",
    "Teams",
    "Text",
    "TieBreak",
    "TraitCase",
    "Verdict",
    "Warnings",
    "When",
    "doc",
]
