"""Writes results into a folder."""

import io
import zipfile
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cached_property
from pathlib import Path

from msgspec import Struct

from robot.folders.export import Archive
from robot.folders.output import OutputFolder
from robot.folders.tables import ubn_name, write_tables_and_ubns
from robot.judging.model import Results, Sheet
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
    reviewer: Callable[[], Sequence[Item]] | None = None  # makes it instead, while the second core writes

    @cached_property
    def items(self) -> Sequence[Item] | None:
        return self.reviewer() if self.reviewer else self.review

    @cached_property
    def ubns(self) -> UbnMaker:
        return UbnMaker(self.results)

    def words(self, sheet: Sheet | None = None) -> Wording:
        return wording(language_for(self.results.contest, sheet.call if sheet else ""), self.home)


def write_results(
    edition: Edition,
    folder: Path,
    archive: Archive | None = None,
    with_site: bool = True,
    with_pdfs: bool = True,
    keeps_export: bool = False,
) -> None:
    """The tables and the UBNs; with an archive, also everything that is published."""
    output = OutputFolder(folder)
    if archive:
        from robot.folders.publishing import Publication

        Publication(edition, archive, output).write(with_site, with_pdfs)
    else:
        output.announce(map(ubn_name, edition.results.sheets.values()))
        output.note(write_tables_and_ubns(edition, folder, keep_ubns=False))
    spared = (*(() if with_site else ("site/",)), *(("export/",) if keeps_export else ()))
    output.finish(lambda name: not name.startswith(spared))


def write_intake_site(
    folder: Path, contest: Contest, logs: Sequence[tuple[str, str, str, datetime]], words: Wording, now: datetime
) -> None:
    """`logs` gives each log's call, category, decision and arrival."""
    from robot.reports.site.pages import ReceivedLog, intake_pages

    received = [ReceivedLog(call, category, it == "checklog", it == "held", at) for call, category, it, at in logs]
    output = OutputFolder(folder)
    for name, data in intake_pages(contest, received, words, updated=now):
        output.write(f"site/{name}", data)
    output.finish(lambda name: name.startswith("site/"))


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


def zipped(folder: Path, most_bytes: int | None = None) -> bytes:
    """An archive that grows past `most_bytes` is left incomplete, and serves only to show that it is too large."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder.parent))
            if most_bytes is not None and content.tell() > most_bytes:
                break
    return content.getvalue()
