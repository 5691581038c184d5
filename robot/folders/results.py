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
from robot.folders.tables import write_tables_and_ubns
from robot.judging.model import Results, Sheet
from robot.radio.calls import file_stem
from robot.reports.ubn import UbnMaker
from robot.review import Item
from robot.rules.schema import Contest
from robot.rules.terms import language_for
from robot.wording import Wording, wording

Files = Iterable[tuple[str, bytes]]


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
    written = write_tables_and_ubns(edition, folder, keep_ubns=archive is not None)
    if archive:
        written += write_files(folder, _published(edition, archive, with_site, with_pdfs))
    _forget_others(folder, written, lambda name: with_site or not name.startswith("site/"))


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
