"""A whole contest, with its worked examples."""

from datetime import datetime
from typing import Annotated

from msgspec import Meta

from robot.rules.schema.base import (
    Amount,
    AwardKind,
    Count,
    CrossCheckVerdict,
    Language,
    Listed,
    Names,
    Part,
    Positive,
    Rows,
    Share,
    Text,
    Verdict,
    When,
    doc,
)
from robot.rules.schema.checking import CrossCheck, Disqualification, Limit, Repeats, Segment, Systematic
from robot.rules.schema.definitions import TraitCase
from robot.rules.schema.exchange import Field
from robot.rules.schema.paperwork import Category, Entries, LogRules, Warnings
from robot.rules.schema.periods import Period
from robot.rules.schema.protocol import Protocol
from robot.rules.schema.ranking import Award, Guests, PrizeRule, Publishing, Ranking, Standing, Teams
from robot.rules.schema.scoring import Adjustment, Bonus, Distance, Listeners, Multiplier, PointsCase
from robot.rules.schema.teams import TeamStanding


class ExampleLog(Part, frozen=True):
    """One station of an example."""

    qsos: Annotated[
        Names,
        doc("Lines as `kHz mode hhmm sent call received`, or with `= verdict` added. A date may stand before `hhmm`."),
    ]
    category: Annotated[
        str,
        doc("Its category, or several with commas; the first if left out. With CATEGORY-OPERATOR, the one expected."),
    ] = ""
    score: Annotated[float | None, doc("The score that it must get.")] = None
    headers: Annotated[dict[str, str], doc('Further header lines, as in `{ GRID-LOCATOR = "KO85TS" }`.')] = {}
    place: Annotated[Count | None, doc("The place that it must get in its category; 0 for none.")] = None
    scores: Annotated[dict[str, float], doc("The score that it must get in each of several categories.")] = {}
    places: Annotated[dict[str, Count], doc("Its place in each standing, or in each of several categories.")] = {}
    awards: Annotated[tuple[AwardKind, ...] | None, doc("All the awards that it must get.")] = None


class Example(Part, frozen=True):
    """A small contest with known results, which `rules check` judges. Examples are not inherited."""

    name: Annotated[str, doc("What it shows.")]
    logs: Annotated[dict[str, ExampleLog], doc("A log for each call.")]
    teams: Annotated[
        dict[str, dict[str, float]], doc("For a team standing, the sum that each team must get; 0 if it has no place.")
    ] = {}


class Contest(Part, frozen=True, kw_only=True):
    """A contest. The table's name is its ID."""

    id: str
    traits_used: Names = ()  # the built-in traits that its rules ask for; filled in when they load
    extends: Annotated[
        str,
        doc("A contest whose keys are inherited. A new `start` moves `end`, `periods`, `deadline` and `born_since`."),
    ] = ""
    title: Annotated[Text, doc("Its name without the year: one text, or one for each of `ru`, `uk`, `en`.")]
    organiser: Annotated[Text, doc("Who signs the protocol and the diplomas.")] = ""
    language: Annotated[Language, doc("The language of replies and results.")] = "ru"
    foreign_language: Annotated[Language | None, doc("The language for calls outside `home_countries`.")] = None
    home_countries: Annotated[Names, doc("Countries by their names in cty.csv.")] = ()
    country_file: Annotated[str, doc("A cty.csv or cty.dat of your own, beside contests.toml.")] = ""
    time_zone: Annotated[str, doc("The local time shown beside UTC, as in `Europe/Moscow`.")] = "UTC"
    start: Annotated[datetime, doc("The first minute; UTC unless it has an offset. With `extends`, a date will do.")]
    end: Annotated[datetime, doc("The last minute, which is included. With `periods`, leave out both.")]
    deadline: Annotated[datetime, doc("The last moment for logs. A date alone means the end of that day in UTC.")]
    tour_minutes: Annotated[Positive | None, doc("The length of a tour.")] = None
    bands: Annotated[Names, Meta(min_length=1), doc("As in `80m` or `144`.")]
    modes: Annotated[Names, Meta(min_length=1), doc("Of `CW`, `SSB`, `FM`, `AM` and `DIGI` (RTTY, BPSK).")]
    periods: dict[str, Period] = {}
    segments: tuple[Segment, ...] = ()
    enforce_segments: Annotated[bool, doc("A QSO outside the segments is lost, not just warned of.")] = False
    exchange: Annotated[Names, Meta(min_length=1), doc("The fields, in the order sent.")] = ("report", "serial")
    fields: dict[str, Field] = {}
    traits: dict[str, TraitCase | tuple[TraitCase, ...]] = {}
    lists: Annotated[dict[str, Listed], doc('Named lists of values. A condition asks for `"in NAME"`.')] = {}
    tables: Annotated[dict[str, Rows], doc("Named [tables](writing-a-contest.md#formulas) for formulas.")] = {}
    log: LogRules = LogRules()
    warnings: Warnings = Warnings()
    categories: dict[str, Category] = {}
    entries: Entries = Entries()
    guests: Guests | None = None
    cross_check: CrossCheck = CrossCheck()
    systematic: Systematic | None = None
    credit: Annotated[
        dict[CrossCheckVerdict, Share], doc("The share of its points that a verdict keeps: 1 for `ok`, else 0.")
    ] = {}
    penalty: Annotated[dict[Verdict, Amount], doc("A verdict also costs this many times the QSO's points.")] = {}
    may_work: Annotated[When, doc("A QSO that does not meet this condition is `barred-station`.")] = None
    repeats: Repeats = Repeats()
    limits: tuple[Limit, ...] = ()
    points: Annotated[tuple[PointsCase, ...], doc("Cases, or just a number or a formula.")] = (PointsCase(points=1),)
    adjust_points: tuple[Adjustment, ...] = ()
    distance: Distance = Distance()
    bonuses: tuple[Bonus, ...] = ()
    multipliers: tuple[Multiplier, ...] = ()
    score: Annotated[str, doc("A [formula](writing-a-contest.md#bonuses-multipliers-and-the-score) for the score.")] = (
        ""
    )
    adjust_score: tuple[Adjustment, ...] = ()
    listeners: Listeners = Listeners()
    disqualify: Disqualification | None = None
    ranking: Ranking = Ranking()
    prize_rule: PrizeRule | None = None
    standings: dict[str, Standing] = {}
    teams: Teams | None = None
    team_standings: dict[str, TeamStanding] = {}
    awards: tuple[Award, ...] = ()
    publishing: Publishing = Publishing()
    protocol: Protocol = Protocol()
    examples: tuple[Example, ...] = ()

    @property
    def forgives_unsent(self) -> bool:
        """Unless the rules say, those that punish only wrong copying do."""
        chosen = self.cross_check.forgive_unsent
        return self.credit.get("partner-busted-exchange") == 1 if chosen is None else chosen

    @property
    def goes_by_distance(self) -> bool:
        return "km" in self.traits_used or any(case.per_km for case in self.points)

    @property
    def shown_bands(self) -> Names:
        """The bands whose results are shown apart. Unless the rules say, a contest for distance shows them."""
        shown = self.ranking.show_bands
        if shown is None:
            shown = len(self.bands) > 1 and self.goes_by_distance
        return self.bands if shown else ()
