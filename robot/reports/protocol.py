"""The protocol that the judges print and sign, as an XLSX workbook."""

import io
import re
from collections.abc import Iterator
from datetime import UTC, datetime

import xlsxwriter

from robot.judging.model import Results, Sheet, Table, Team
from robot.judging.scoring import band_results
from robot.reports import entries, phrases, public
from robot.reports.masking import masked
from robot.reports.protocol_page import FONT, Cell, Column, Heading, Page, Styles
from robot.wording import Wording

_LONGEST_SHEET_NAME = 31
_SIGNERS = 2


def protocol_xlsx(
    results: Results,
    words: Wording,
    *,
    final: bool,
    for_judges: bool,
    published: datetime | None = None,
    edition: int = 1,
) -> bytes:
    """Only the judges' copy has years of birth."""
    contest, output = results.contest, io.BytesIO()
    heading = _heading(results, words, public.stage_name(words, final, edition), for_judges, published)
    workbook = xlsxwriter.Workbook(output, {"in_memory": True, "default_format_properties": FONT})
    # Left alone, the date of creation would come from the clock, and no two copies would be the same.
    created = (published or contest.end).astimezone(UTC)
    workbook.set_properties({"title": heading.title, "author": heading.organiser, "created": created})
    styles, taken = Styles(workbook), set[str]()
    for page in _Protocol(results, words, heading, for_judges).pages():
        page.write(workbook.add_worksheet(_sheet_name(page.subject, taken)), styles)
    workbook.close()
    return output.getvalue()


def _heading(results: Results, words: Wording, stage: str, for_judges: bool, published: datetime | None) -> Heading:
    contest = results.contest
    details = [public.contest_days(contest, words), stage]
    if published:
        details.append(words.say("site.published", moment=words.moment(published)))
    signing = contest.protocol.judges[:_SIGNERS]
    roles = tuple(words.text(judge.role) for judge in signing)
    return Heading(
        organiser=words.text(contest.organiser),
        title=words.say("protocol.title", contest=words.title(contest)),
        details="  ·  ".join(details),
        warning=words.say("protocol.for-judges") if for_judges else "",
        footer=f"{stage} · {words.title(contest)}",
        page_numbers=words.say("protocol.page", page="&P", pages="&N"),
        signers=roles or (words.say("protocol.chief-judge"), words.say("protocol.secretary")),
        signature_hint=words.say("protocol.signature-hint"),
        official_facts="  ·  ".join(entries.official_facts(contest, words)),
        signers_names=tuple(entries.judge_name(judge, words) for judge in signing),
    )


def _sheet_name(title: str, taken: set[str]) -> str:
    """Excel's rules: short, free of some marks, not "History", and unique whatever the case."""
    plain = " ".join(re.sub(r"[\[\]:*?/\\\x00-\x1f\U00010000-\U0010ffff]", " ", title).split())
    name, copies = plain[:_LONGEST_SHEET_NAME].strip("' ") or "1", 1
    stem = name
    while name.lower() in taken or name.lower() == "history":
        copies += 1
        name = f"{stem[: _LONGEST_SHEET_NAME - len(str(copies)) - 3]} ({copies})"
    taken.add(name.lower())
    return name


class _Protocol:
    def __init__(self, results: Results, words: Wording, heading: Heading, for_judges: bool) -> None:
        self._results, self._contest, self._words = results, results.contest, words
        self._heading, self._for_judges = heading, for_judges
        self._profiles = {it: public.profile(it.entry, results.contest, words) for it in results.entries}

    def pages(self) -> Iterator[Page]:
        # The first sheet is there to sign even if no log came.
        for name, tables in (public.tables_by_standing(self._results) or {"category": []}).items():
            yield self._standing(name, tables)
        words, contest = self._words, self._contest
        for table in self._results.team_tables:
            note = entries.team_note(table, contest, words)
            yield self._teams(words.text(table.title), table.teams, table.by_places, note)
        if self._results.teams and contest.teams:
            note = words.say("site.teams-note", best=contest.teams.best)
            yield self._teams(words.say("terms.teams"), self._results.teams, True, note)
        if self._results.prizes:
            yield self._awards()
        if outside := public.outside_tables(self._results):
            yield self._without_place(outside)
        if contest.protocol.judges:
            yield self._judges()

    def _column(self, key: str, width: float, align: str = "left", bold: bool = False) -> Column:
        return Column(self._words.say(key), width, align, bold)

    def _band_column(self, band: str) -> Column:
        unbroken = phrases.band_name(self._words, band).replace(" ", "\N{NO-BREAK SPACE}")
        return Column(self._words.say("protocol.band-points", band=unbroken), 12, "right", False)

    def _entry_columns(self) -> list[Column]:
        titles = [entries.column_title(name, self._contest, self._words) for name in self._contest.protocol.columns]
        return [
            self._column("terms.call", 14, bold=True),
            self._column("protocol.operators", 36),
            *([self._column("protocol.birth-year", 13, "center")] if self._for_judges else []),
            self._column("protocol.rank", 9, "center"),
            *(Column(title, 24) for title in titles),
            self._column("protocol.club", 24),
            self._column("terms.category", 17, "center"),
            self._column("protocol.claimed", 11, "center"),
            self._column("protocol.confirmed", 13, "center"),
            *(self._band_column(band) for band in self._contest.shown_bands),
            self._column("terms.score", 12, "right", bold=True),
        ]

    def _entry_rows(self, sheet: Sheet) -> list[list[Cell]]:
        """A row for each operator; the first also holds the entry's figures."""
        who = self._profiles[sheet]
        years = [it.birth_year or (it.birth_date.year if it.birth_date else None) for it in sheet.entry.operators]
        people: list[list[Cell]] = [
            [self._operator(person, who), *([year] if self._for_judges else []), person.rank]
            for person, year in zip(who.operators or [public.Person(who.name)], years or [None], strict=True)
        ]
        score = None if sheet.status == "checklog" else sheet.score.total
        bands = [it.points if it.confirmed and score is not None else None for it in band_results(sheet, self._contest)]
        shown, year = dict(sheet.shown_traits), self._contest.start.year
        figures: list[Cell] = [masked(shown.get(name, ""), year) for name in self._contest.protocol.columns]
        figures += [who.club, sheet.group, sheet.entry.line_count, sheet.score.confirmed, *bands, score]
        return [[who.call, *people[0], *figures], *([None, *it, *[None] * len(figures)] for it in people[1:])]

    def _operator(self, person: public.Person, who: public.Profile) -> str:
        name = public.with_role(person, self._words)
        return f"{name}, {person.call}" if person.name and person.call not in ("", who.call) else name

    def _standing(self, name: str, tables: list[Table]) -> Page:
        words = self._words
        columns = [self._column("site.place", 8, "center", bold=True), *self._entry_columns()]
        page = Page(self._heading, public.standing_title(name, self._contest, words), columns)
        for table in tables:
            if title := public.table_subheading(table, words):
                page.section(title if table.rows[0].place else f"{title} ({words.say('ubn.no-places')})")
            for row in table.rows:
                first, *more = self._entry_rows(row.sheet)
                page.entry([row.place or "—", *first], *([None, *cells] for cells in more))
            if demoted := [self._profiles[row.sheet].call for row in table.rows if row.demoted]:
                page.note(f"{', '.join(demoted)}. {words.say('ubn.demoted')}")
        return page

    def _teams(self, title: str, teams: list[Team], by_places: bool, note: str) -> Page:
        columns = [
            self._column("site.place", 8, "center", bold=True),
            self._column("site.team", 34, bold=True),
            self._column("terms.call", 13),
            self._column("terms.name", 38),
            self._column("terms.category", 16, "center"),
            self._column("site.place-in-category" if by_places else "terms.score", 12, "center"),
            self._column("site.sum-of-places" if by_places else "site.sum-of-scores", 13, "center", bold=True),
        ]
        page = Page(self._heading, title, columns)
        for team in teams:
            first, *more = [
                [self._profiles[it].call, self._profiles[it].name, it.group, it.place if by_places else it.score.total]
                for it in team.members
            ]
            name = masked(team.name, self._contest.start.year)
            page.entry(
                [team.place or "—", name, *first, team.total if team.place else "—"],
                *([None, None, *cells, None] for cells in more),
            )
        page.note(note)
        return page

    def _judges(self) -> Page:
        words = self._words
        columns = [
            self._column("protocol.role", 30),
            self._column("protocol.judge-name", 44, bold=True),
            self._column("protocol.judge-category", 22, "center"),
            self._column("terms.call", 14, "center"),
        ]
        page = Page(self._heading, words.say("protocol.judges"), columns)
        for judge in self._contest.protocol.judges:
            page.entry([*map(words.text, (judge.role, judge.name, judge.category)), judge.call])
        return page

    def _awards(self) -> Page:
        words, contest = self._words, self._contest
        columns = [
            self._column("site.place", 8, "center", bold=True),
            self._column("terms.call", 14, bold=True),
            self._column("protocol.winners", 70),
            self._column("terms.category", 18, "center"),
            self._column("terms.score", 12, "right"),
        ]
        page = Page(self._heading, words.say("site.menu-awards"), columns)
        for award, prizes in public.prizes_by_award(self._results):
            page.section(public.award_heading(award, contest, words))
            for prize in prizes:
                sheet, names = prize.sheet, public.winners(prize, contest, words)
                names = " — ".join(filter(None, (phrases.table_part(prize.table), names)))
                place = prize.place if award.places else None
                page.entry([place, self._profiles[sheet].call, names, sheet.group, sheet.score.total])
        return page

    def _without_place(self, outside: dict[str, list[Sheet]]) -> Page:
        words = self._words
        page = Page(self._heading, words.say("protocol.without-place"), self._entry_columns())
        for status, sheets in outside.items():
            page.section(words.say(f"site.outside-{status}"))
            for sheet in sheets:
                page.entry(*self._entry_rows(sheet))
                if sheet.unranked:
                    rule = phrases.ranking_rule(words, self._contest, sheet.unmet_need)
                    page.note(f"{self._profiles[sheet].call}. {rule}")
                for ruling in sheet.rulings:
                    if ruling.kind in ("disqualify", "checklog"):
                        page.note(f"{self._profiles[sheet].call}. {public.ruling_line(ruling, self._contest, words)}")
        return page
