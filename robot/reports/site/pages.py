"""Every file of the site: while logs come in, and with the results."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import partial
from hashlib import sha256
from typing import Any

from msgspec import Struct

from robot.judging.entries import whole_log
from robot.judging.model import Results, Sheet
from robot.judging.scoring import band_results
from robot.radio.calls import file_stem, fold
from robot.reports import entries, phrases, public
from robot.reports.masking import masked
from robot.reports.site import charts, paths
from robot.reports.site.cases import CaseShower
from robot.reports.site.comparison import Comparer
from robot.reports.ubn import UbnMaker
from robot.rules.schema import Contest
from robot.wording import Wording, printable

File = tuple[str, bytes]


class ReceivedLog(Struct, frozen=True):
    call: str
    category: str
    checklog: bool
    held: bool
    received: datetime


class _Listed(Struct, frozen=True):
    """A row of the list of logs received."""

    call: str
    category: str
    status: str
    received: str
    path: str = ""


class _Site:
    def __init__(self, contest: Contest, words: Wording, **common: Any) -> None:
        self._words = words
        # In the page and not in a file: Gmail refuses an archive that holds a .js, and judges get the site by mail.
        script = words.render("site/search.js")
        self._common = {
            "script": script,
            "script_hash": b64encode(sha256(script.encode()).digest()).decode(),
            "contest": contest,
            "days": public.contest_days(contest, words),
            "entries": entries,
            "fold": fold,
            "masked": partial(masked, contest_year=contest.start.year),
            "phrases": phrases,
            "public": public,
            **common,
        }

    def file(self, path: str, template: str = "", **values: Any) -> File:
        root = "../" * path.count("/")
        text = self._words.render(f"site/{template or path}", **self._common, root=root, page=path, **values)
        return path, text.encode("utf-8", "replace")

    def assets(self) -> list[File]:
        return [self.file("site.css")]


def intake_pages(
    contest: Contest, received: Sequence[ReceivedLog], words: Wording, *, updated: datetime
) -> Iterator[File]:
    """Who has sent a log, and nothing that would help those who have not."""
    logs = [
        _Listed(
            printable(log.call),
            masked(log.category, contest.start.year),
            "held" if log.held else "checklog" if log.checklog else "accepted",
            _stamp(log.received, words),
        )
        for log in sorted(received, key=lambda log: (log.call, log.received))
    ]
    site = _Site(contest, words, stage="intake", published=updated, menu=[])
    yield site.file("index.html", "intake.html", logs=logs)
    yield from site.assets()


def site_pages(
    results: Results, words: Wording, *, final: bool, published: datetime | None = None, ubns: UbnMaker | None = None
) -> Iterator[File]:
    """The relative path and the content of each file."""
    contest, sheets = results.contest, list(results.sheets.values())
    links = entrant_paths(results)
    profiles = {sheet: public.profile(sheet.entry, contest, words) for sheet in results.entries}
    maker = ubns or UbnMaker(results)
    # The report on a log with several entries has a sheet of its own.
    profiles |= {maker.make(sheet, words).sheet: profiles[sheet] for sheet in sheets if sheet.further}
    anchors = {id(table): f"table-{number}" for number, table in enumerate(results.tables, 1)}
    site = _Site(
        contest,
        words,
        stage="final" if final else "preliminary",
        published=published,
        menu=["index", *(["awards"] if results.prizes else []), "logs"],
        links=links,
        profiles=profiles,
        anchor=lambda table: anchors[id(table)],
    )
    # A listener's lines are other stations' QSOs over again.
    stations = [whole_log(sheet) for sheet in sheets if not sheet.listener]
    yield site.file(
        "index.html",
        band_results=band_results,
        standings=public.tables_by_standing(results),
        teams=results.teams,
        team_tables=results.team_tables,
        outside=public.outside_tables(results),
        log_count=len(sheets),
        line_count=sum(sheet.entry.line_count for sheet in stations),
        confirmed=sum(bool(line.credit) for sheet in stations for line in sheet.lines),
        timeline=charts.timeline(stations, contest),
        bars=charts.losses(stations),
    )
    if results.prizes:
        yield site.file("awards.html", awards=public.prizes_by_award(results))
    yield site.file("logs.html", logs=[_listed(sheet, links[sheet.entry.station], words) for sheet in sheets])
    yield from site.assets()
    comparer = Comparer(contest, words.say("site.day-format"))
    for ubn in (maker.make(sheet, words) for sheet in sheets):
        sheet = ubn.sheet
        yield site.file(
            links[sheet.entry.station],
            "entrant.html",
            ubn=ubn,
            show=CaseShower(sheet, comparer, contest.start.year).show,
            timeline=charts.timeline([sheet], contest),
            bars=charts.losses([sheet]),
            plot=paths.plot(sheet, contest, words.say("site.km")),
        )


def entrant_paths(results: Results) -> dict[str, str]:
    """Each station's page. A folder of their own keeps them clear of the site's pages, whatever the call."""
    taken: dict[str, int] = {}
    links = {}
    for station, sheet in results.sheets.items():
        stem = file_stem(sheet.call)
        taken[stem] = taken.get(stem, 0) + 1
        links[station] = f"calls/{stem}.html" if taken[stem] == 1 else f"calls/{stem}.{taken[stem]}.html"
    return links


def _listed(sheet: Sheet, path: str, words: Wording) -> _Listed:
    groups = ", ".join(it.group for it in sheet.entries)
    return _Listed(printable(sheet.call), groups, sheet.status, _stamp(sheet.entry.arrived, words), path)


def _stamp(moment: datetime | None, words: Wording) -> str:
    return f"{moment.astimezone(UTC):{words.say('terms.time-format')}}" if moment else ""
