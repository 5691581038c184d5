"""One station's logs, understood under a contest's rules."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from robot.formats.model import Finding, Log, Operator
from robot.formats.people.headers import named_people
from robot.formats.people.roster import matched
from robot.intake.categories import Declared, declared_category
from robot.intake.fitting.logs import fit_to_exchange
from robot.intake.header.check_marks import check_files
from robot.intake.header.doubts import doubts_of, with_coaches
from robot.intake.header.papers import oblast_of
from robot.intake.siblings import are_versions, share_a_band_by_mistake
from robot.radio.calls import additions, station_of
from robot.radio.minutes import MINUTES_A_DAY
from robot.rules.schema import Contest
from robot.rules.terms import CHECKLOG, finish, has_shape, is_for_listeners, period, shaped_code, zone_offset


class Entry(Struct):
    call: str
    logs: list[Log]
    shifts: list[int]  # for each log, the minutes that turn its times into UTC
    declared: Declared
    category: str  # empty if none fits
    checklog: bool
    check_bands: frozenset[str]
    oblast: str
    read_as_utc: bool = False  # although the rules ask for local time
    arrived: datetime | None = None  # when these QSO lines first came; unknown for a folder of logs

    @property
    def station(self) -> str:
        return station_of(self.call)

    @property
    def categories(self) -> tuple[str, ...]:
        """Its category, and any further ones that the log enters."""
        return (self.category, *self.declared.further)

    @property
    def name(self) -> str:
        return next((log.name for log in self.logs if log.name), "")

    @property
    def operators(self) -> list[Operator]:
        return next((log.operators for log in self.logs if log.operators), [])

    @property
    def players(self) -> list[Operator]:
        return [operator for operator in self.operators if not operator.coach]

    @property
    def named(self) -> list[Operator]:
        """Those in NAME or RName, whether or not they operated."""
        return next((people for log in self.logs if (people := named_people(log))), [])

    @property
    def player_names(self) -> list[str]:
        """Each operator by the fuller of the names in NAME and OPERATORS, or else by call."""
        players, named = self.players, self.named
        if len(players) < 2 and not any(person.name for person in players):
            return [self.name] if self.name else []
        names = [person.name or person.call for person in players]
        for index, place in matched(named, players).items():
            other = self.name if len(named) == 1 else named[index].name
            if named[index].name.isascii() == names[place].isascii():
                names[place] = max(names[place], other, key=len)
        return [name for name in names if name]

    @property
    def line_count(self) -> int:
        return sum(len(log.qsos) + len(log.unreadable) for log in self.logs)

    def value(self, *tags: str) -> str:
        return next((value for log in self.logs for tag in tags if (value := log.value(tag))), "")


def make_entry(logs: Sequence[Log], contest: Contest) -> Entry:
    """An entry that counts whatever its paperwork lacks. Where files disagree, the first decides."""
    return entry_of_fitted([fit_to_exchange(log, contest) for log in logs], contest)


def entry_of_fitted(logs: Sequence[Log], contest: Contest) -> Entry:
    """As `make_entry`, for logs that `fit_to_exchange` has given."""
    logs = [replace(log, operators=with_coaches(log, contest)) for log in logs]
    declared = declared_category(logs, contest)
    if declared.further:
        logs = [replace(log, findings=[it for it in log.findings if not _is_second_category(it)]) for log in logs]
    name = declared.name or declared.likeliest
    call = logs[0].call
    shifts, read_as_utc = _shifts(logs, contest)
    location = location_of(logs[0], contest)
    outsider = bool(location and contest.log.location) and not has_shape(location, contest.log.location)
    checklog = is_declared_checklog(name, contest)
    return Entry(
        call=call,
        logs=list(logs),
        shifts=shifts,
        declared=declared,
        category=name,
        checklog=checklog or outsider or is_barred_entry(call, contest),
        check_bands=frozenset(() if checklog else (log.band for log in check_files(logs))),
        oblast=oblast_of(logs[0]),
        read_as_utc=read_as_utc,
    )


def _is_second_category(finding: Finding) -> bool:
    """A log that enters several categories may give each a line."""
    return finding.code == "header-repeated" and finding.values.get("tag") == "CATEGORY-OPERATOR"


def is_age_in_doubt(entry: Entry, contest: Contest) -> bool:
    """Such an entry gets nothing that goes by age until its header is mended."""
    log = next((log for log in entry.logs if log.operators), entry.logs[0])
    return any(doubt.bars_youth for doubt in doubts_of(log, contest))


def is_barred_entry(call: str, contest: Contest) -> bool:
    barred = set(additions(call)) & set(contest.cross_check.barred_suffixes)
    return bool(barred) and contest.log.barred_entry == "checklog"


def is_declared_checklog(category: str, contest: Contest) -> bool:
    return category == CHECKLOG or (category in contest.categories and contest.categories[category].checklog)


def location_of(log: Log, contest: Contest) -> str:
    return shaped_code(log.value("LOCATION"), contest.log.location)


def is_undated(log: Log) -> bool:
    """A typed table has times only."""
    return bool(log.qsos) and all(0 <= qso.minute < MINUTES_A_DAY for qso in log.qsos)


def _shifts(logs: Sequence[Log], contest: Contest) -> tuple[list[int], bool]:
    minutes, offset = period(contest), zone_offset(contest, contest.log.time_zone)
    midnight = minutes.start - minutes.start % MINUTES_A_DAY
    as_utc = [midnight if is_undated(log) else 0 for log in logs]
    as_local = [shift - offset for shift in as_utc]

    def inside(shifts: list[int]) -> int:
        return sum(qso.minute + shift in minutes for log, shift in zip(logs, shifts, strict=True) for qso in log.qsos)

    if not offset:
        return as_local, False
    by_local_time = inside(as_local)
    if by_local_time < sum(len(log.qsos) for log in logs) and inside(as_utc) > by_local_time:
        return as_utc, True
    return as_local, False


def prize_deadline(contest: Contest) -> datetime | None:
    rule = contest.prize_rule
    return (
        finish(contest) + timedelta(minutes=rule.within_minutes) if rule and rule.within_minutes is not None else None
    )


def came_too_late_for_prizes(entry: Entry, contest: Contest) -> bool:
    limit = prize_deadline(contest)
    return bool(limit and entry.arrived and entry.arrived > limit)


def meets_prize_rule(entry: Entry, contest: Contest) -> bool:
    if not contest.prize_rule or is_for_listeners(contest, entry.category):
        return True
    exact = not contest.prize_rule.exact_frequencies or all(qso.khz for log in entry.logs for qso in log.qsos)
    return exact and not came_too_late_for_prizes(entry, contest)


def split_by_entry(logs: Iterable[Log]) -> list[list[Log]]:
    """A station's files for different bands make one entry; any other log stands alone.

    So do two for one band that hold different QSOs, or the second would displace the first.
    """
    entries: list[list[Log]] = []
    banded: dict[str, list[list[Log]]] = {}
    for log in sorted(logs, key=lambda log: (station_of(log.call), log.file, log.band)):
        joinable = banded.setdefault(station_of(log.call), []) if log.band and log.call else []
        entry = next((files for files in joinable if _has_room(files, log)), None)
        if entry is None:
            entries.append(entry := [])
            joinable.append(entry)
        entry.append(log)
    return entries


def _has_room(files: list[Log], log: Log) -> bool:
    return all(file.band != log.band or share_a_band_by_mistake(file, log) for file in files)


def with_kept_bands(new: Sequence[Log], earlier: Sequence[Log]) -> list[Log]:
    """The new files, and the earlier ones for bands that were not sent again."""
    bands = {log.band for log in new}
    kept = [log for log in earlier if log.band and "" not in bands and log.band not in bands]

    def came_again(old: Log) -> bool:
        """Of two files that named one band, this one has come again under its own."""
        shared_its_band = sum(log.band == old.band for log in earlier) > 1
        return shared_its_band and any(log.qsos and are_versions(log, old) for log in new)

    return [*new, *(log for log in kept if not came_again(log))]
