"""Every key of contests.toml. The descriptions here are the reference in docs/keys.md."""

from datetime import datetime
from typing import Annotated, Literal

from msgspec import Meta, Struct

from robot.radio.locators import IARU_KM_PER_DEGREE


def doc(text: str) -> Meta:
    return Meta(description=text)


Language = Literal["ru", "uk", "en"]
CrossCheckVerdict = Literal[
    "ok",
    "no-log",
    "not-in-log",
    "busted-call",
    "busted-exchange",
    "partner-busted-call",
    "partner-busted-exchange",
    "time-mismatch",
    "tour-mismatch",
    "band-mismatch",
    "mode-mismatch",
    "systematic-error",
]
Verdict = Literal[
    "unreadable",
    "out-of-period",
    "out-of-band",
    "barred-station",
    CrossCheckVerdict,
    "out-of-category",
    "over-limit",
    "dupe",
    "too-soon",
]
Scope = Literal["tour", "band", "mode"]
TieBreak = Literal["confirmed-share", "confirmed", "stations", "stations-per-band", "multipliers"]
Text = str | dict[Language, str]
Names = tuple[str, ...]
Count = Annotated[int, Meta(ge=0, le=1_000_000)]
Positive = Annotated[int, Meta(ge=1, le=1_000_000)]
Days = Annotated[int, Meta(ge=0, le=1000)]
Amount = Annotated[float, Meta(ge=0, le=1_000_000)]
Share = Annotated[float, Meta(ge=0, le=1)]


class Part(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Field(Part, frozen=True):
    """A part of the exchange. `report`, `serial`, `zone` and `locator` need no definition."""

    kind: Annotated[
        Literal["report", "serial", "number", "code", "serial-or-code", "locator"],
        doc("A report compares on R and S; a serial, which changes with each QSO, and a number compare as integers."),
    ]
    title: Annotated[Text, doc("What reports call the field.")] = ""
    shape: Annotated[str, doc("The form of a code: `#` is a digit, `?` a letter, as in `CH##`.")] = ""
    values: Annotated[Names, doc("The codes that exist. Others bring no bonus or multiplier.")] = ()
    values_by_country: Annotated[dict[str, Names], doc("The same, listed for each country.")] = {}
    ignored: Annotated[bool, doc("A log may have the field or not, and it is never compared.")] = False


class Segment(Part, frozen=True):
    """A range of frequencies in which to work."""

    low: Annotated[Positive, doc("The lowest frequency, kHz.")]
    high: Annotated[Positive, doc("The highest frequency, kHz.")]
    modes: Annotated[Names, doc("The modes that it is for; all if left out.")] = ()


class LogRules(Part, frozen=True):
    """What a log must be like."""

    formats: Annotated[tuple[Literal["cabrillo", "edi", "adif"], ...], doc("Ермак is `cabrillo`.")] = ("cabrillo",)
    contest_name: Annotated[str, doc("The CONTEST line of a converted log.")] = ""
    file_name: Annotated[str, doc("The name that the file must have, as in `CALL.cbr`.")] = ""
    time_zone: Annotated[str, doc("The zone of log times. An entry that fits better as UTC is read as UTC.")] = "UTC"
    required: Annotated[
        Names,
        doc(
            "What a log must state: header tags in capitals, or `name`, `full-name`, `birth-year`, `birth-date`, "
            "`rank`, `address`, `locator`, `equipment`."
        ),
    ] = ()
    wanted: Annotated[Names, doc("The same, but a lack is only a warning.")] = ()
    in_russian: Annotated[Names, doc("Headers that stations of the home countries must write in Russian.")] = ()
    breach: Annotated[Literal["rejected", "checklog"], doc("What a log that breaks these rules is.")] = "rejected"
    standard_categories: Annotated[
        bool, doc("Entrants are expected to declare the category by standard Cabrillo headers, not by its name.")
    ] = False
    guess_category: Annotated[bool, doc("An unclear category is no breach: it is guessed, with a warning.")] = False
    location: Annotated[str, doc("The shape of LOCATION, as in `KR##`. Any other makes a check log.")] = ""
    paper: Annotated[Literal["held", "rejected"], doc("What a typed table or a scan is.")] = "rejected"
    late: Annotated[Literal["rejected", "checklog"], doc("What a late log is, until results are final.")] = "rejected"


class Warnings(Part, frozen=True):
    """What the entrant and the judges are warned of. A warning changes no score."""

    max_power: Annotated[Literal["", "QRP", "LOW"], doc("Warn of a declared power above this.")] = ""
    regular_calls: Annotated[str, doc("A regular expression; warn of an entrant's call that does not match.")] = ""
    max_rank_gap: Annotated[Count | None, doc("Warn of a team whose sports ranks differ by more steps.")] = None


class Category(Part, frozen=True):
    """A category. With none defined, all entries are in `ALL`."""

    operators: Annotated[Literal["single", "multi", "listener", "any"], doc("Who enters it.")] = "single"
    bands: Annotated[Names, doc("The bands that it scores; all if left out.")] = ()
    modes: Annotated[Names, doc("The modes that it scores; all if left out.")] = ()
    power: Annotated[tuple[Literal["HIGH", "LOW", "QRP"], ...], doc("The CATEGORY-POWER values that mean it.")] = ()
    aliases: Annotated[Names, doc("Other names by which a log may declare it.")] = ()
    checklog: Annotated[bool, doc("Its entries are check logs.")] = False
    min_operators: Annotated[Count, doc("The least number of operators, a coach aside.")] = 0
    max_operators: Annotated[Positive | None, doc("The greatest number of operators, a coach aside.")] = None
    countries: Annotated[Names, doc("The countries that it is for. Another is a warning.")] = ()
    except_countries: Annotated[Names, doc("The countries that it is not for.")] = ()
    sends: Annotated[Literal["", "serial", "code"], doc("What it must send in a `serial-or-code` field.")] = ""


class Guests(Part, frozen=True):
    """Entrants from outside some Russian federal districts are ranked apart."""

    home_districts: Annotated[Names, doc("Today's federal districts, as in `ЮФО`.")]
    groups: Annotated[dict[str, Names], doc("Each guest category, and the categories whose guests go into it.")]


class CrossCheck(Part, frozen=True):
    """When two logs agree."""

    tolerance_minutes: Annotated[Count, doc("The greatest difference in time that still agrees.")] = 2
    same_tour: Annotated[bool, doc("Both logs must put the QSO in the same tour.")] = False
    same_mode: Annotated[bool, doc("Both logs must give the same mode.")] = True
    same_suffix: Annotated[bool, doc("`/P`, `/QRP` or such a mark in one log only is a miscopied call.")] = False
    cut_numbers: Annotated[bool, doc("In a number, T is 0, A is 1 and N is 9.")] = False
    barred_suffixes: Annotated[Names, doc("QSOs with stations that sign so, as in `M`, score nothing.")] = ()
    no_log_min_logs: Annotated[Count, doc("A `no-log` QSO gets its credit only if the call is in this many logs.")] = 0
    no_log_valid_codes: Annotated[bool, doc("It also needs a code that exists in that station's country.")] = False


class Systematic(Part, frozen=True):
    """A run of lines with one fault is a `systematic-error`, and their partners are `ok`."""

    min_lines: Annotated[int, Meta(ge=2, le=1000), doc("The shortest run.")] = 3
    time: Annotated[bool, doc("The fault may be a time that is off by one amount.")] = True
    fields: Annotated[Names, doc("The fault may be in what the log says it sent in one of these fields.")] = ()


class Repeats(Part, frozen=True):
    """When a station may be worked again."""

    per: Annotated[tuple[Scope, ...], doc("A station counts once in each of these.")] = ("band", "mode")
    after_minutes: Annotated[Positive | None, doc("A repeat in the same slot counts after this long.")] = None
    min_gap_minutes: Annotated[Count, doc("Any two QSOs with a station must lie this far apart.")] = 0


class Limit(Part, frozen=True):
    """A limit on changes. Lines score nothing from the first change past it."""

    changes: Annotated[Literal["band", "mode"], doc("What is counted.")]
    at_most: Annotated[Count, doc("The last change that is allowed.")]
    per: Annotated[Literal["contest", "tour", "hour"], doc("When the count starts again.")] = "contest"


class PointsCase(Part, frozen=True):
    """Points for a QSO. The first case whose conditions all hold is used; if none does, the QSO has 0."""

    points: Annotated[Amount, doc("Points for the QSO.")] = 0
    per_km: Annotated[Amount, doc("Further points for each kilometre between the locators.")] = 0
    bands: Annotated[Names, doc("Condition: the QSO is on one of these.")] = ()
    modes: Annotated[Names, doc("Condition: the QSO is in one of these.")] = ()
    received: Annotated[dict[str, str], doc("Condition: a field received has this shape or value.")] = {}
    countries: Annotated[Names, doc("Condition: the station worked is in one of these.")] = ()
    continents: Annotated[Names, doc("Condition: it is on one of these, as in `EU`.")] = ()
    same: Annotated[
        str, doc("Condition: both share a `country`, `continent`, `cq-zone`, `itu-zone`, `oblast` or field.")
    ] = ""


class Distance(Part, frozen=True):
    """How kilometres are measured between the centres of two locators."""

    km_per_degree: Annotated[Amount, doc("The length of a degree.")] = IARU_KM_PER_DEGREE
    rounding: Annotated[Literal["drop-and-add-one", "nearest"], doc("How to get whole km.")] = "drop-and-add-one"


class Multiplier(Part, frozen=True):
    """Something counted once. The score is points and bonuses times the sum of all multipliers."""

    each: Annotated[
        str,
        doc("`station`, `country`, `continent`, `cq-zone`, `itu-zone`, `oblast`, `prefix`, `square`, or a field."),
    ]
    per: Annotated[tuple[Scope, ...], doc("It counts anew in each of these; once in the contest if left out.")] = ()


class Bonus(Multiplier, frozen=True):
    """Points for each new thing worked, scaled by the credit of its best QSO."""

    points: Annotated[Amount, doc("Points for each.")] = 1


class Listeners(Part, frozen=True):
    """How a listener's observations score. Listeners get no bonuses."""

    one_way: Annotated[Amount, doc("Points with one exchange right.")] = 1
    two_way: Annotated[Amount, doc("Points with both right.")] = 3
    max_per_call_in_tour: Annotated[Positive | None, doc("How many lines with credit a call may stand in.")] = None
    multipliers: Annotated[bool, doc("Stations whose exchange is right bring multipliers.")] = False


class Disqualification(Part, frozen=True):
    """An entry with too many faults keeps its score and gets no place."""

    verdicts: Annotated[tuple[Verdict, ...], doc("The faults that are counted.")]
    over_percent: Annotated[Amount, doc("The greatest share of the log's lines that is allowed.")]


class Ranking(Part, frozen=True):
    """How places are given."""

    tie_breaks: Annotated[tuple[TieBreak, ...], doc("What parts equal scores, in order; more is better.")] = ()
    min_entries: Annotated[Count, doc("A category with fewer entries gets no places.")] = 1


class PrizeRule(Part, frozen=True):
    """Conditions for the top places of transmitting stations."""

    within_minutes: Annotated[Count | None, doc("The log must arrive this soon after the end.")] = None
    exact_frequencies: Annotated[bool, doc("Every QSO line must give its frequency.")] = False
    places: Annotated[Positive, doc("How many top places the rule guards.")] = 3
    moves_to: Annotated[Positive, doc("The place to which an entry in breach moves.")] = 5


class Standing(Part, frozen=True):
    """A standing beside those of the categories."""

    title: Annotated[Text, doc("Its heading.")]
    categories: Annotated[Names, doc("The categories in it, `*` standing for any text; all if left out.")] = ()
    per_category: Annotated[bool, doc("Make one table for each category.")] = False
    born_since: Annotated[Positive | None, doc("All operators were born in this year or later.")] = None
    under_age: Annotated[Positive | None, doc("All operators are younger than this at the start.")] = None
    oblasts: Annotated[Names, doc("The station is in one of these Russian oblasts.")] = ()
    countries: Annotated[Names, doc("The station is in one of these countries.")] = ()


class Teams(Part, frozen=True):
    """Teams are ranked by the sum of their best category places; ties by more first places, then second."""

    header: Annotated[str, doc("The header that tells an entry's team.")] = "LOCATION"
    best: Annotated[Positive, doc("How many places are summed. A team with fewer is not ranked.")] = 3
    joined: Annotated[
        dict[str, Names], doc("Team names, each with its header values. Others are named by their commonest CLUB.")
    ] = {}


class Award(Part, frozen=True):
    """Who gets what. A diploma or certificate is made as a PDF."""

    kind: Annotated[Literal["cup", "medal", "prize", "diploma", "certificate"], doc("What it is.")]
    title: Annotated[Text, doc("Its own name, if it has one.")] = ""
    standing: Annotated[str, doc("`category`, or the name of a standing.")] = "category"
    categories: Annotated[Names, doc("Only entries of these categories compete for it.")] = ()
    countries: Annotated[Names, doc("Only entries of these countries compete for it.")] = ()
    places: Annotated[Positive | None, doc("How many top places get it; everyone if left out.")] = None
    min_entries: Annotated[Count, doc("It is not given in a table with fewer entries.")] = 0
    min_confirmed: Annotated[Count, doc("It needs this many confirmed QSOs.")] = 0
    youngest: Annotated[bool, doc("It goes to the youngest operator.")] = False
    highest_only: Annotated[bool, doc("Of all awards of its kind marked so, an entry gets only the highest.")] = False
    each_operator: Annotated[bool, doc("Each operator of a team is named.")] = False
    max_operators: Annotated[Positive | None, doc("No more operators than this are named.")] = None
    coach: Annotated[bool, doc("The team's coach is named too.")] = False


class Publishing(Part, frozen=True):
    """From preliminary to final results."""

    wait_for_judge: Annotated[bool, doc("Preliminary UBNs wait until a judge releases them.")] = False
    protest_days: Annotated[Days, doc("How long protests are taken after the preliminary results.")] = 3
    preliminary_days: Annotated[Days | None, doc("Preliminary results are due this long after the deadline.")] = None
    final_days: Annotated[Days | None, doc("Final results are due this long after `final_from`.")] = None
    final_from: Annotated[Literal["end", "preliminary"], doc("What `final_days` counts from.")] = "preliminary"


class ExampleLog(Part, frozen=True):
    """One station of an example."""

    qsos: Annotated[Names, doc("Lines as `kHz mode hhmm sent call received`, or with `= verdict` added.")]
    category: Annotated[str, doc("Its category; the first one if left out.")] = ""
    score: Annotated[float | None, doc("The score that it must get.")] = None


class Example(Part, frozen=True):
    """A small contest with known results, which `rules check` judges. Examples are not inherited."""

    name: Annotated[str, doc("What it shows.")]
    logs: Annotated[dict[str, ExampleLog], doc("A log for each call.")]


class Contest(Part, frozen=True, kw_only=True):
    """A contest. The table's name is its ID."""

    id: str
    extends: Annotated[
        str, doc("A contest whose keys are inherited. A new `start` moves `end`, `deadline` and `born_since` with it.")
    ] = ""
    title: Annotated[Text, doc("Its name without the year: one text, or one for each of `ru`, `uk`, `en`.")]
    organiser: Annotated[Text, doc("Who signs the protocol and the diplomas.")] = ""
    language: Annotated[Language, doc("The language of replies and results.")] = "ru"
    foreign_language: Annotated[Language | None, doc("The language for calls outside `home_countries`.")] = None
    home_countries: Annotated[Names, doc("Countries by their names in cty.csv.")] = ()
    country_file: Annotated[str, doc("A newer cty.csv, beside contests.toml.")] = ""
    time_zone: Annotated[str, doc("The local time shown beside UTC, as in `Europe/Moscow`.")] = "UTC"
    start: Annotated[datetime, doc("The first minute; UTC unless it has an offset. With `extends`, a date will do.")]
    end: Annotated[datetime, doc("The last minute, which is included.")]
    deadline: Annotated[datetime, doc("The last moment for logs. A date alone means the end of that day in UTC.")]
    tour_minutes: Annotated[Positive | None, doc("The length of a tour.")] = None
    bands: Annotated[Names, Meta(min_length=1), doc("As in `80m` or `144`.")]
    modes: Annotated[Names, Meta(min_length=1), doc("Of `CW`, `SSB`, `FM`, `AM` and `DIGI` (RTTY, BPSK).")]
    segments: tuple[Segment, ...] = ()
    enforce_segments: Annotated[bool, doc("A QSO outside the segments is lost, not just warned of.")] = False
    exchange: Annotated[Names, Meta(min_length=1), doc("The fields, in the order sent.")] = ("report", "serial")
    fields: dict[str, Field] = {}
    log: LogRules = LogRules()
    warnings: Warnings = Warnings()
    categories: dict[str, Category] = {}
    guests: Guests | None = None
    cross_check: CrossCheck = CrossCheck()
    systematic: Systematic | None = None
    credit: Annotated[
        dict[CrossCheckVerdict, Share], doc("The share of its points that a verdict keeps: 1 for `ok`, else 0.")
    ] = {}
    penalty: Annotated[dict[Verdict, Amount], doc("A verdict also costs this many times the QSO's points.")] = {}
    repeats: Repeats = Repeats()
    limits: tuple[Limit, ...] = ()
    points: Annotated[tuple[PointsCase, ...], doc("Cases, or just a number.")] = (PointsCase(points=1),)
    distance: Distance = Distance()
    bonuses: tuple[Bonus, ...] = ()
    multipliers: tuple[Multiplier, ...] = ()
    listeners: Listeners = Listeners()
    disqualify: Disqualification | None = None
    ranking: Ranking = Ranking()
    prize_rule: PrizeRule | None = None
    standings: dict[str, Standing] = {}
    teams: Teams | None = None
    awards: tuple[Award, ...] = ()
    publishing: Publishing = Publishing()
    examples: tuple[Example, ...] = ()
