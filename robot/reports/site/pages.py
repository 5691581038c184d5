"""Every file of the site: while logs come in, and with the results."""

import re
from base64 import b64encode
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import partial
from hashlib import sha256
from typing import Any

from msgspec import Struct

from robot.fingerprints import fingerprint
from robot.judging.entries import whole_log
from robot.judging.model import Results, Sheet
from robot.judging.scoring import band_results
from robot.radio.calls import file_stem, fold
from robot.reports import entries, phrases, public
from robot.reports.masking import masked
from robot.reports.site import charts, paths
from robot.reports.site.cases import CaseShower
from robot.reports.site.comparison import Comparer
from robot.reports.site.sources import page_sources
from robot.reports.ubn import Ubn, UbnMaker
from robot.rules.schema import Contest
from robot.wording import Wording, printable

File = tuple[str, bytes]
# No entrant's text can pass for these marks, since it is escaped.
_GAP = b"<!--places--><!--/places-->"
_PLACES = re.compile(rb"<!--places-->.*?<!--/places-->", re.DOTALL)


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
        # On every entrant's page, the time would make each publication change them all.
        values |= {"root": root, "page": path, "shown_time": None if root else self._common["published"]}
        text = self._words.render(f"site/{template or path}", **self._common, **values)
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
    site = _Site(contest, words, stage="intake", stage_name=words.say("site.intake"), published=updated, menu=[])
    yield site.file("index.html", "intake.html", logs=logs)
    yield from site.assets()


def site_pages(
    results: Results,
    words: Wording,
    *,
    final: bool,
    published: datetime | None = None,
    ubns: UbnMaker | None = None,
    edition: int = 1,
) -> Iterator[File]:
    """The relative path and the content of each file."""
    site = ResultsSite(results, words, final, published, ubns or UbnMaker(results), edition)
    yield from site.overview()
    for sheet in results.sheets.values():
        yield site.path_of(sheet), site.entrant_page(sheet)


class ResultsSite:
    def __init__(
        self, results: Results, words: Wording, final: bool, published: datetime | None, ubns: UbnMaker, edition: int
    ) -> None:
        self._results, self._words, self._ubns = results, words, ubns
        contest = results.contest
        self._links = entrant_paths(results)
        self._profiles = {sheet: public.profile(sheet.entry, contest, words) for sheet in results.entries}
        # The report on a log with several entries has a sheet of its own.
        for sheet in results.sheets.values():
            if sheet.further:
                self._profiles[ubns.make(sheet, words).sheet] = self._profiles[sheet]
        anchors = {id(table): f"table-{number}" for number, table in enumerate(results.tables, 1)}
        frame = {
            "stage": "final" if final else "preliminary",
            "stage_name": public.stage_name(words, final, edition),
            "edition": edition,
            "menu": ["index", *(["awards"] if results.prizes else []), "logs"],
        }
        self._site = _Site(
            contest,
            words,
            published=published,
            links=self._links,
            profiles=self._profiles,
            anchor=lambda table: anchors[id(table)],
            **frame,
        )
        self._shared_sources = fingerprint(contest, words.language, public.contest_days(contest, words), frame)
        self._comparer = Comparer(contest, words.say("site.day-format"))

    def overview(self) -> Iterator[File]:
        """All but the entrants' pages."""
        results, site, sheets = self._results, self._site, list(self._results.sheets.values())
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
            timeline=charts.timeline(stations, results.contest),
            bars=charts.losses(stations),
        )
        if results.prizes:
            yield site.file("awards.html", awards=public.prizes_by_award(results))
        yield site.file("logs.html", logs=[_listed(sheet, self.path_of(sheet), self._words) for sheet in sheets])
        yield from site.assets()

    def path_of(self, sheet: Sheet) -> str:
        return self._links[sheet.entry.station]

    def sources_of(self, sheet: Sheet) -> object:
        """What the shipped templates make an entrant's page from, but for its places and awards."""
        ubn = self._ubns.make(sheet, self._words)
        return self._shared_sources, self._profiles[sheet], page_sources(ubn, self._results.contest, self._links)

    def entrant_page(self, sheet: Sheet, earlier: bytes | None = None) -> bytes:
        """An earlier page with the same sources needs only new places, which one decision can change for everyone."""
        ubn, path = self._ubns.make(sheet, self._words), self.path_of(sheet)
        page = earlier or self._page_with_gaps(ubn, path)
        _, places = self._site.file(path, "places.html", ubn=ubn)
        pieces = iter(_PLACES.findall(places))
        return _PLACES.sub(lambda _: next(pieces, _GAP), page)

    def _page_with_gaps(self, ubn: Ubn, path: str) -> bytes:
        sheet, contest = ubn.sheet, self._results.contest
        _, page = self._site.file(
            path,
            "entrant.html",
            ubn=ubn,
            show=CaseShower(sheet, self._comparer, contest.start.year).show,
            timeline=charts.timeline([sheet], contest),
            bars=charts.losses([sheet]),
            plot=paths.plot(sheet, contest, self._words.say("site.km")),
        )
        return page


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
