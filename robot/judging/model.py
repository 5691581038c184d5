"""What judging works on, and what it gives."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from robot.formats.model import Qso
from robot.intake.entry import Entry
from robot.rules.exchange import Exchange
from robot.rules.schema import Award, Contest, Limit, Multiplier, Need, Text

Status = Literal["scored", "checklog", "disqualified"]


class Line(Struct, eq=False):
    """A readable QSO line under a contest's rules."""

    qso: Qso
    file: str
    station: str  # whose log it is in
    worked: str  # without /P and such marks
    minute: int  # UTC
    band: str
    mode: str
    sent: Exchange
    received: Exchange
    partner: "Line | None" = None
    cross: str = ""  # what the cross-check alone found
    verdict: str = ""
    credit: float = 0.0
    tour: int = 0
    worth: float = 0.0  # its points at full credit
    repeats: "Line | None" = None  # the earlier line that makes it a dupe or too soon
    period: str = ""  # its name, where the contest has periods
    limit: Limit | None = None  # the one that it is over

    @property
    def points(self) -> float:
        return self.worth * self.credit


class Ruling(Struct, frozen=True, omit_defaults=True):
    """A judge's decision that bears on verdicts or scores. Of two about the same thing, the later holds."""

    kind: Literal[
        "category", "checklog", "disqualify", "penalty", "verdict", "oblast", "shift", "set", "forgive", "rank"
    ]
    call: str
    value: str = ""
    line: int = 0
    text: str = ""  # finds its lines again in a resent log: the overruled line, or a repair's fingerprint
    judge: str = ""
    reason: str = ""
    at: datetime | None = None
    band: str = ""  # of the overruled line, where there is a file for each band
    last_line: int = 0  # a repair covers `line` to this; with neither, the whole log
    item: str = ""  # what `set` sets: call, band, mode, columns, an exchange field's name, or a header's TAG
    removed: bool = False  # the judges took the line out and named no cause, so `value` only sets its points


class Tally(Struct, frozen=True):
    """How many of one bonus or multiplier an entry has."""

    rule: Multiplier
    count: float
    each_worth: float = 1.0
    applies: bool = True  # false where the rule is for other entrants


class Score(Struct, frozen=True):
    confirmed: int = 0
    qso_points: float = 0.0
    bonuses: tuple[Tally, ...] = ()
    qso_penalty: float = 0.0
    multipliers: tuple[Tally, ...] = ()
    judges_penalty: float = 0.0
    total: float = 0.0
    working: str = ""  # the arithmetic before the judges' penalty, where the rules have a formula of their own
    of_entries: "tuple[tuple[str, Score], ...]" = ()  # by category, this one included, where a log enters several

    @property
    def multiplier(self) -> float:
        return sum(tally.count * tally.each_worth for tally in self.multipliers)


class Excuse(Struct, frozen=True):
    """The faults of a line that belong to a systematic run."""

    minutes: int = 0  # by which its time was ahead of the partner's, which it now follows
    fields: tuple[int, ...] = ()  # in which it misstates what was sent
    band: str = ""  # as it was logged, where the line now has the partner's
    mode: str = ""  # likewise


class BandResult(Struct, frozen=True):
    band: str
    confirmed: int
    points: float


class Sheet(Struct, eq=False):
    """An entry while and after it is judged."""

    entry: Entry
    lines: list[Line]  # in time order, ties by line
    unscored: list[Line]
    category: str  # whose bands and modes it scores
    status: Status
    listener: bool
    group: str = ""  # where it is ranked: its category, or a guests' one
    score: Score = Score()
    place: int | None = None
    clock_offset: int = 0  # minutes by which its clock is steadily ahead
    rulings: list[Ruling] = []
    overruled: dict[Line, Ruling] = {}
    unconfirmed_claims: list[Line] = []  # others' lines with this station that its log lacks
    heard: dict[Line, list[Line]] = {}  # a listener's lines, with the stations' lines that they were checked against
    excuses: dict[Line, Excuse] = {}
    further: "list[Sheet]" = []  # the log's other entries, each with its own copy of the lines
    chosen_bands: tuple[str, ...] = ()  # where its category scores only some
    unranked: bool = False  # the rules give it a score, but no place
    unmet_need: Need | None = None
    side: str = ""  # its value of the trait by which categories are ranked apart
    longest_km: int = 0  # where that parts equal scores
    shown_traits: tuple[tuple[str, str], ...] = ()  # the protocol's further columns, with its values
    had_gaps: bool = False  # some line left out what it sent, which may since have been filled in

    @property
    def entries(self) -> "list[Sheet]":
        return [self, *self.further]

    @property
    def call(self) -> str:
        return self.entry.call


class Doubt(Struct, frozen=True):
    """A line that fits several others equally well, so that nobody can be blamed."""

    line: Line
    candidates: list[Line]


class Row(Struct, frozen=True):
    sheet: Sheet
    place: int | None
    demoted: bool = False  # by the prize rule


class Table(Struct, frozen=True):
    standing: str  # "category", or the name of a standing
    title: Text
    category: str  # empty if it spans categories
    rows: list[Row]
    part: str = ""  # the country, club or the like, where a standing has a table for each


class Team(Struct, frozen=True):
    name: str
    members: list[Sheet]  # those whose results count
    total: float
    place: int | None = None
    key: str = ""  # what its members share, such as an oblast's code


class TeamTable(Struct, frozen=True):
    standing: str
    title: Text
    by_places: bool  # or else by scores
    teams: list[Team]


class Joining(Struct, frozen=True):
    """Codes that were taken for one municipality because their teams bear one name. The judges are to be told."""

    name: str
    codes: tuple[str, ...]


class Prize(Struct, frozen=True):
    """An award as given to one entry."""

    award: Award
    sheet: Sheet
    table: Table
    place: int | None
    people: tuple[str, ...] = ()


class Results(Struct):
    contest: Contest
    sheets: dict[str, Sheet]  # by station, in alphabetical order
    tables: list[Table]
    teams: list[Team]
    prizes: list[Prize]
    doubts: list[Doubt]
    absent: dict[str, int]  # stations that sent no log, and in how many logs each stands
    oblasts: dict[str, str]  # as entrants' logs and the judges give them
    unknown_oblasts: list[str]
    joinings: list[Joining] = []
    team_tables: list[TeamTable] = []

    @property
    def entries(self) -> list[Sheet]:
        """A sheet for each category that each log enters."""
        return [entered for sheet in self.sheets.values() for entered in sheet.entries]
