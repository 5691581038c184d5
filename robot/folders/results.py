"""Writes results into a folder."""

import io
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from functools import cached_property
from pathlib import Path

from msgspec import Struct

from robot.folders.export import Archive, export_files
from robot.folders.logs import MANIFEST
from robot.folders.parallel import in_parallel
from robot.judging.model import Results, Sheet
from robot.radio.calls import file_stem
from robot.reports import csv_files
from robot.reports.review import review_csv
from robot.reports.ubn import UbnMaker
from robot.review import Item
from robot.rules.schema import Contest
from robot.rules.terms import language_for
from robot.wording import Wording, wording

Files = Iterable[tuple[str, bytes]]
_LINES_WORTH_TWO_CORES = 5000
_UBNS_BEFORE_FORK = 3


class Edition(Struct, frozen=True, dict=True):
    results: Results
    home: Path
    final: bool = False
    published: datetime | None = None
    review: Sequence[Item] | None = None  # for the judges alone

    @cached_property
    def ubns(self) -> UbnMaker:
        return UbnMaker(self.results)

    def words(self, sheet: Sheet | None = None) -> Wording:
        return wording(language_for(self.results.contest, sheet.call if sheet else ""), self.home)


def write_results(
    edition: Edition, folder: Path, archive: Archive | None = None, with_site: bool = True, with_pdfs: bool = True
) -> None:
    """The tables and the UBNs; with an archive, also everything that is published."""
    results, words = edition.results, edition.words()
    sheets = list(results.sheets.values())
    tables = {
        "results.csv": csv_files.results_csv(results),
        "standings.csv": csv_files.standings_csv(results, words),
        "awards.csv": csv_files.awards_csv(results, words),
        "doubts.csv": csv_files.doubts_csv(results),
    }
    if edition.review is not None:
        tables["review.csv"] = review_csv(edition.review, words, results.contest)
    written = write_files(folder, ((name, text.encode("utf-8", "replace")) for name, text in tables.items()))
    maker = edition.ubns

    def ubns(share: Sequence[Sheet]) -> None:
        write_files(folder, ((_ubn_name(it), maker.text(it, edition.words(it), edition.final)) for it in share))

    def qsos_and_some_ubns() -> None:
        with (folder / "qsos.csv").open("w", encoding="utf-8", errors="replace", newline="") as file:
            file.write(csv_files.QSOS_HEADING)
            file.writelines(csv_files.qso_rows(sheets))
        ubns(sheets[early:split])

    split = len(sheets) * 2 // 5
    early = min(split, _UBNS_BEFORE_FORK)
    (folder / "ubn").mkdir(exist_ok=True)
    is_large = sum(len(sheet.lines) for sheet in sheets) > _LINES_WORTH_TWO_CORES
    for sheet in sheets if archive else ():
        maker.make(sheet, edition.words(sheet))  # before the fork, or the site and the mail would build it again
    ubns(sheets[:early])  # so that the common templates are compiled once, and not on each core
    in_parallel(qsos_and_some_ubns, lambda: ubns(sheets[split:]), is_large)
    written += ["qsos.csv", *map(_ubn_name, sheets)]
    if archive:
        written += write_files(folder, _published(edition, archive, with_site, with_pdfs))
    _forget_others(folder, written, lambda name: with_site or not name.startswith("site/"))


def _ubn_name(sheet: Sheet) -> str:
    return f"ubn/{file_stem(sheet.call)}.txt"


def _published(edition: Edition, archive: Archive, with_site: bool, with_pdfs: bool) -> Iterator[tuple[str, bytes]]:
    from robot.reports.certificates import certificate_pdfs
    from robot.reports.protocol import protocol_xlsx
    from robot.reports.site.pages import site_pages

    results, words, final, published = edition.results, edition.words(), edition.final, edition.published
    for name, for_judges in (("protocol.xlsx", False), ("protocol-judges.xlsx", True)):
        yield name, protocol_xlsx(results, words, final=final, for_judges=for_judges, published=published)
    for sheet, pdf in certificate_pdfs(results, edition.words, final=final) if with_pdfs else ():
        yield f"certificates/{file_stem(sheet.call)}.pdf", pdf
    for name, data in (
        site_pages(results, words, final=final, published=published, ubns=edition.ubns) if with_site else ()
    ):
        yield f"site/{name}", data
    entries = [sheet.entry for sheet in results.sheets.values()]
    yield from ((f"export/{name}", data) for name, data in export_files(results.contest, entries, archive, final))


def write_intake_site(
    folder: Path, contest: Contest, logs: Sequence[tuple[str, str, str, datetime]], words: Wording, now: datetime
) -> None:
    """`logs` gives each log's call, category, decision and arrival."""
    from robot.reports.site.pages import ReceivedLog, intake_pages

    received = [ReceivedLog(call, category, it == "checklog", it == "held", at) for call, category, it, at in logs]
    pages = ((f"site/{name}", data) for name, data in intake_pages(contest, received, words, updated=now))
    _forget_others(folder, write_files(folder, pages), lambda name: name.startswith("site/"))


def write_files(folder: Path, files: Files) -> list[str]:
    names, made = [], set()
    for name, data in files:
        path = folder / name
        if path.parent not in made:
            path.parent.mkdir(parents=True, exist_ok=True)
            made.add(path.parent)
        path.write_bytes(data)
        names.append(name)
    return names


def _forget_others(folder: Path, written: list[str], in_scope: Callable[[str], bool]) -> None:
    manifest = folder / MANIFEST
    earlier = manifest.read_text(encoding="utf-8", errors="replace").splitlines() if manifest.is_file() else []
    for name in set(filter(in_scope, earlier)).difference(written):
        if (folder / name).resolve().is_relative_to(folder.resolve()) and (folder / name).is_file():
            (folder / name).unlink()
    manifest.write_text("\n".join([*written, *(name for name in earlier if not in_scope(name))]), encoding="utf-8")


def zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder.parent))
    return content.getvalue()
