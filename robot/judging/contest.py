"""Judges a whole contest."""

from collections.abc import Iterable, Sequence

from robot.collecting import collector_paused
from robot.intake.entry import Entry
from robot.judging.checking.cross_check import CrossChecker
from robot.judging.checking.omissions import Omissions
from robot.judging.checking.pairing import pair_lines
from robot.judging.checking.systematic import forgive_systematic_errors
from robot.judging.listeners import index_for
from robot.judging.model import Line, Results, Ruling, Sheet
from robot.judging.ranking.awards import give_awards
from robot.judging.ranking.entrants import Entrants
from robot.judging.ranking.standings import make_tables, unplaced_tables
from robot.judging.ranking.team_standings import make_team_tables
from robot.judging.ranking.teams import joinings, rank_teams
from robot.judging.repairs.entries import with_repairs
from robot.judging.repairs.qsos import settle_forgiven
from robot.judging.scoring import Scorer
from robot.judging.sheets import group_of, make_sheet
from robot.radio.calls import station_of
from robot.radio.oblasts import in_russia, oblast_of_call
from robot.rules.exchange import reader_for
from robot.rules.schema import Contest
from robot.rules.terms import counts_oblasts


@collector_paused()
def judge(contest: Contest, entries: Iterable[Entry], rulings: Sequence[Ruling] = ()) -> Results:
    """Takes one entry a station. The order of the entries changes nothing, and none of them is changed."""
    entries, about = with_repairs(entries, contest, rulings)
    by_station = dict(sorted(((entry.station, entry) for entry in entries), key=lambda item: item[0]))
    oblasts = {station: entry.oblast for station, entry in by_station.items() if entry.oblast}
    oblasts |= {station: it.value for station, its in about.items() for it in its if it.kind == "oblast"}
    scorer = Scorer(contest, oblasts, {station: entry.call for station, entry in by_station.items()})
    sheets = {key: make_sheet(entry, contest, about[key]) for key, entry in by_station.items()}
    scorer.traits.know(sheets.values())
    stations = {station: sheet for station, sheet in sheets.items() if not sheet.listener}

    omissions = Omissions(contest)
    incomplete = {sheet: omissions.fill_from_own_log(sheet) for sheet in stations.values()}
    inexact: set[Line] = set()
    doubts, absent = pair_lines(stations, contest, inexact)
    inexact.update(end for lines in incomplete.values() for line in lines for end in (line, line.partner) if end)
    unsent = [line for sheet, lines in incomplete.items() for line in omissions.fill_from_partners(sheet, lines)]
    settle_forgiven(unsent, reader_for(contest))
    checker = CrossChecker(contest, stations, absent, unsent)
    for sheet in stations.values():
        checker.check(sheet, inexact)
    if contest.systematic:
        forgive_systematic_errors(list(stations.values()), contest, contest.systematic, checker, inexact)

    everyone = list(sheets.values())
    index = index_for([sheet for sheet in everyone if sheet.listener], stations)
    for station, sheet in sheets.items():
        scorer.score(sheet, index)
        is_disqualified = sheet.status == "scored" and any(_has_too_many_faults(it, contest) for it in sheet.entries)
        for entered in sheet.entries:
            entered.group = group_of(entered.category, sheet.call, oblasts.get(station, ""), contest)
            entered.status = "disqualified" if is_disqualified else sheet.status

    entrants, all_entries = Entrants(contest, scorer.traits), [it for sheet in everyone for it in sheet.entries]
    tables = make_tables(all_entries, contest, oblasts, entrants)
    best_placed = [min(sheet.entries, key=lambda it: (not it.place, it.place or 0)) for sheet in everyone]
    teams = rank_teams(best_placed, contest.teams, contest.log.location) if contest.teams else []
    team_tables = make_team_tables(all_entries, contest, entrants)
    for column in contest.protocol.columns:
        for sheet, label in entrants.labels(column, all_entries).items():
            sheet.shown_traits = (*sheet.shown_traits, (column, label.name))
    unknown = _unknown_oblasts(all_entries, contest, oblasts)
    joined = joinings(everyone, contest.teams, contest.log.location) if contest.teams else []
    prizes = give_awards([*tables, *unplaced_tables(all_entries)], contest, entrants, team_tables)
    return Results(contest, sheets, tables, teams, prizes, doubts, absent, oblasts, unknown, joined, team_tables)


def _has_too_many_faults(sheet: Sheet, contest: Contest) -> bool:
    rule = contest.disqualify
    if rule is None:
        return False
    return 100 * sum(line.verdict in rule.verdicts for line in sheet.lines) > rule.over_percent * sheet.entry.line_count


def _unknown_oblasts(sheets: list[Sheet], contest: Contest, oblasts: dict[str, str]) -> list[str]:
    """Russian stations that would bring an oblast, or stand for one, if a judge entered it."""
    calls: set[str] = set()
    if counts_oblasts(contest):
        calls |= {line.qso.worked for sheet in sheets for line in sheet.lines if line.credit}
    named = [it.each for it in contest.team_standings.values()] + [it.each for it in contest.standings.values()]
    if "oblast" in (*named, *contest.protocol.columns) and "oblast" not in contest.exchange:
        calls |= {sheet.call for sheet in sheets if sheet.status == "scored"}
    return sorted(
        call for call in calls if in_russia(call) and not (station_of(call) in oblasts or oblast_of_call(call))
    )
