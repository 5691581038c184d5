"""Judges the contest again with a proposal accepted, to see what it would change."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from robot.intake.entry import Entry
from robot.judging.contest import judge
from robot.judging.model import Results, Ruling, Sheet
from robot.judging.repairs.model import sets_call
from robot.radio.calls import station_of
from robot.review.model import Effect

# Each proposal is tried alone while that takes no more lines than this in all, which is a few seconds' work.
MOST_LINES_TRIED = 600_000

_Podium = dict[tuple[int, str, str], set[tuple[str, int | None]]]


class Outcome(Struct, frozen=True):
    effect: Effect
    changes_award: bool

    @property
    def helps(self) -> bool:
        return self.effect.regained > 0 or (self.effect.regained == 0 and bool(self.effect.partners))


class Trial:
    """The results with some repairs accepted."""

    def __init__(self, before: Results, entries: Sequence[Entry], rulings: Sequence[Ruling], repairs: Sequence[Ruling]):
        self._before = before
        self._after = judge(before.contest, entries, [*rulings, *repairs])
        # A call that another log bears is not given.
        calls = (it for it in repairs if sets_call(it) and station_of(it.call) not in self._after.sheets)
        self._renamed = {station_of(it.call): station_of(it.value) for it in calls}
        was, now = _podiums(before, self._renamed), _podiums(self._after, {})
        self._changed = {key: was[key] ^ now[key] for key in {*was, *now} if was[key] != now[key]}

    def outcome(self, sheet: Sheet, among: set[str] | None = None) -> Outcome:
        """Where several logs were repaired at once, `among` are this one's partners."""
        after = self._later(sheet)
        joined = [it for it in self._before.sheets.values() if self._later(it) is after]
        others = [it for key, it in self._before.sheets.items() if it not in joined and (among is None or key in among)]
        partners = [it for it in others if it.status == "scored" and self._later(it).score.total > it.score.total]
        regained = _credit_gained(joined, after)
        calls = tuple(it.call for it in partners)
        effect = Effect(_score(sheet), _score(after), sheet.place, after.place, regained, calls, among is not None)
        moved = {station for holders in self._changed.values() for station, _ in holders}
        if among is not None:
            moved &= {after.entry.station, *(it.entry.station for it in partners)}
        return Outcome(effect, bool(moved or (among is None and self._teams_change())))

    def _later(self, sheet: Sheet) -> Sheet:
        station = sheet.entry.station
        return self._after.sheets[self._renamed.get(station, station)]

    def _teams_change(self) -> bool:
        return _leading_teams(self._before) != _leading_teams(self._after)


def _score(sheet: Sheet) -> float | None:
    return None if sheet.status == "checklog" else sheet.score.total


def _credit_gained(before: list[Sheet], after: Sheet) -> int:
    was = {(line.file, line.qso.line): line.credit for sheet in before for line in sheet.lines}
    changes = [line.credit - was.get((line.file, line.qso.line), 0) for line in after.lines]
    return sum(change > 0 for change in changes) - sum(change < 0 for change in changes)


def _podiums(results: Results, renamed: dict[str, str]) -> _Podium:
    """Who holds each award that is given for a place. Where the rules name none, the first three places."""
    holders: _Podium = defaultdict(set)
    awards = results.contest.awards
    if any(award.places for award in awards):
        places = [(awards.index(it.award), it.table, it.sheet, it.place) for it in results.prizes if it.award.places]
    else:
        rows = ((table, row) for table in results.tables for row in table.rows)
        places = [(0, table, row.sheet, row.place) for table, row in rows if row.place and row.place <= 3]
    for award, table, sheet, place in places:
        station = sheet.entry.station
        holders[award, table.standing, table.category].add((renamed.get(station, station), place))
    return holders


def _leading_teams(results: Results) -> set[tuple[str, int]]:
    return {(team.name, team.place) for team in results.teams if team.place and team.place <= 3}
