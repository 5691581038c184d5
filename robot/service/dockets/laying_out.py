"""Turns results into the parts of a snapshot."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import attrgetter
from pathlib import Path
from typing import get_args

from msgspec.structs import replace

from robot.intake.siblings import name_among
from robot.judging.checking.evidence import wrong_fields
from robot.judging.entries import whole_log
from robot.judging.model import Line, Prize, Results, Sheet, Table, Team
from robot.judging.repairs.model import repairs_of
from robot.judging.sheets import in_order_of_files
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.reports import csv_files, phrases, public
from robot.reports.ubn import UbnMaker
from robot.rules.schema import Language
from robot.service.dockets.snapshot import (
    SUMMARY,
    EntryRow,
    QsoRow,
    Quoted,
    SheetDetail,
    Standing,
    StandingRow,
    Summary,
    Worded,
)
from robot.wording import Wording, wording

_MOST_DOUBTS = 200


class Layout:
    def __init__(self, results: Results, home: Path) -> None:
        self._results, self._ubns = results, UbnMaker(results)
        self._languages = [wording(language, home) for language in get_args(Language)]
        self._usual_words = wording(results.contest.language, home)
        self._calls = {station: sheet.call for station, sheet in results.sheets.items()}
        self._banded = {station for station, sheet in results.sheets.items() if len(sheet.entry.logs) > 1}

    def parts(self, begun: Summary) -> Iterator[tuple[str, object]]:
        """`begun` has what the results do not tell."""
        results = self._results
        doubts = [list(map(self._quote, (it.line, *it.candidates))) for it in results.doubts[:_MOST_DOUBTS]]
        entries, standings = list(map(_entry_row, results.entries)), list(self._standings())
        known = {"entries": entries, "standings": standings, "doubts": doubts}
        yield SUMMARY, replace(begun, unknown_oblasts=results.unknown_oblasts, **known)
        for station, sheet in results.sheets.items():
            yield f"sheet {station}", self._detail(whole_log(sheet))
        yield "table results.csv", csv_files.results_csv(results).encode("utf-8", "replace")
        yield "table standings.csv", csv_files.standings_csv(results, self._usual_words).encode("utf-8", "replace")

    def _worded(self, phrase: Callable[..., str], *arguments: object) -> Worded:
        return {words.language: phrase(words, *arguments) for words in self._languages}

    def _standings(self) -> Iterator[Standing]:
        prizes: dict[tuple[int, Sheet], list[Prize]] = defaultdict(list)
        for prize in self._results.prizes:
            if prize.award.places is not None:
                prizes[id(prize.table), prize.sheet].append(prize)
        for table in self._results.tables:
            rows = []
            for row in table.rows:
                sheet, won = row.sheet, prizes.get((id(table), row.sheet))
                note = self._worded(_awards, won) if won else {}
                rows.append(StandingRow(row.place, sheet.entry.station, sheet.call, sheet.score.total, note))
            yield Standing(self._worded(_table_title, table), rows)
        if self._results.teams:
            yield Standing(self._worded(Wording.say, "terms.teams"), list(map(self._team_row, self._results.teams)))
        for teams in self._results.team_tables:
            yield Standing(self._worded(Wording.text, teams.title), list(map(self._team_row, teams.teams)))

    def _team_row(self, team: Team) -> StandingRow:
        members = ", ".join(sheet.call for sheet in team.members)
        return StandingRow(team.place, "", team.name, team.total, self._worded(lambda _: members))

    def _detail(self, sheet: Sheet) -> SheetDetail:
        logs = sheet.entry.logs
        files = {log.file: name_among(log, logs) if len(logs) > 1 else "" for log in logs}
        rows = []
        for line in in_order_of_files(sheet):
            row = QsoRow(
                self._quote(line), files.get(line.file, ""), line.worked, line.verdict, line.credit, line.points
            )
            if line.verdict != "ok" or line in sheet.overruled or _is_repaired(line):
                self._explain(row, sheet, line)
            elif line.partner:
                row.others = (self._quote(line.partner),)
            else:
                row.others = tuple(map(self._quote, sheet.heard.get(line, ())))
            rows.append(row)
        for log in logs:
            for bad in log.unreadable:
                own = Quoted(sheet.call, sheet.entry.station, bad.line, bad.text, 0)
                rows.append(QsoRow(own, files[log.file], "", "unreadable", 0, 0))
        claims = list(map(self._quote, sheet.unconfirmed_claims))
        headers = [(header.tag, header.value) for header in logs[0].headers if header.value]
        return SheetDetail(phrases.arithmetic(sheet.score), rows, claims, headers)

    def _explain(self, row: QsoRow, sheet: Sheet, line: Line) -> None:
        cases = {words.language: self._ubns.case_of(sheet, line, words) for words in self._languages}
        others = next(iter(cases.values())).others
        row.reason = {language: case.reason for language, case in cases.items()}
        row.is_overruled = line in sheet.overruled
        row.is_removed = row.is_overruled and sheet.overruled[line].removed
        if line.partner and others == [line.partner]:
            row.own, row.others = self._marked(line, line.partner), (self._marked(line.partner, line),)
            return
        if not others and line.cross == "not-in-log":
            others, row.is_nearby = self._nearby(line), True
        row.others = tuple(map(self._quote, others))

    def _nearby(self, line: Line) -> list[Line]:
        """The partner's lines just before and after, for a judge who weighs a protest."""
        lines = partner.lines if (partner := self._results.sheets.get(line.worked)) else []
        after = bisect_left(lines, line.minute, key=attrgetter("minute"))
        return lines[max(after - 1, 0) : after + 2]

    def _quote(self, line: Line) -> Quoted:
        call, band = self._calls.get(line.station, line.station), line.band if line.station in self._banded else ""
        return Quoted(call, line.station, line.qso.line, line.qso.text, line.minute, band=band)

    def _marked(self, line: Line, other: Line) -> Quoted:
        copied = [line.received[index] for index in wrong_fields(other.sent, line.received)]
        sent = [line.sent[index] for index in wrong_fields(line.sent, other.received)]
        if line.worked != other.station:
            copied.append(line.qso.worked)
        if other.worked != line.station:
            sent.append(line.qso.own)
        if line.cross in ("time-mismatch", "tour-mismatch"):
            at, is_other_day = from_minute(line.qso.minute), abs(line.minute - other.minute) > MINUTES_A_DAY // 2
            sent += [f"{at:%Y-%m-%d}", f"{at:%y%m%d}"] if is_other_day else [f"{at:%H%M}"]
        return replace(self._quote(line), copied_wrongly=tuple(copied), sent_otherwise=tuple(sent))


def _is_repaired(line: Line) -> bool:
    """Lines are quoted as written, so a judge must be told why two that differ agree."""
    return bool(repairs_of(line.qso) or (line.partner and repairs_of(line.partner.qso)))


def _entry_row(sheet: Sheet) -> EntryRow:
    entry, score = sheet.entry, None if sheet.status == "checklog" else sheet.score.total
    figures = (entry.line_count, entry.name, sheet.place, sheet.score.confirmed, score)
    return EntryRow(entry.station, sheet.call, sheet.group, sheet.status, *figures)


def _awards(words: Wording, prizes: list[Prize]) -> str:
    return ", ".join(phrases.award_name(words, prize.award) for prize in prizes)


def _table_title(words: Wording, table: Table) -> str:
    return public.table_heading(table, words)
