"""Brings all that is published up to date. Pages, certificates and readings are made only if their sources changed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from robot.fingerprints import CODE, fingerprint
from robot.folders.export import Archive, export_contents
from robot.folders.output import OutputFolder
from robot.folders.tables import write_tables_and_ubns
from robot.folders.templates import current_templates
from robot.formats.rereading import freeze
from robot.judging.model import Sheet
from robot.radio.calls import file_stem
from robot.reports.site.overrides import entrant_pages_may_show_more
from robot.reports.site.pages import ResultsSite

if TYPE_CHECKING:
    from robot.folders.results import Edition

_FILES_WORTH_TWO_CORES = 50


class _Due(NamedTuple):
    name: str
    sources: str
    maker: Callable[[], bytes]


class Publication:
    def __init__(self, edition: "Edition", archive: Archive, output: OutputFolder) -> None:
        self._edition, self._archive, self._output = edition, archive, output
        self._tools = fingerprint(CODE, current_templates(edition.home))

    def write(self, with_site: bool, with_pdfs: bool) -> None:
        edition, output = self._edition, self._output
        results, sheets = edition.results, list(edition.results.sheets.values())
        site = None
        if with_site:
            words, number = edition.words(), self._archive.edition
            site = ResultsSite(results, words, edition.final, edition.published, edition.ubns, number)

        def ubns_and_pages() -> None:
            self._tables_and_ubns()
            if site:
                self._entrant_pages(site, sheets)

        def the_rest() -> None:
            self._protocols()
            self._export()
            for name, data in site.overview() if site else ():
                output.write(f"site/{name}", data)
            if with_pdfs:
                self._certificates()

        output.on_two_cores(ubns_and_pages, the_rest, worth_it=len(sheets) >= _FILES_WORTH_TWO_CORES)

    def _tables_and_ubns(self) -> None:
        drafts = self._output.scratch / "tables"
        for name in set(write_tables_and_ubns(self._edition, drafts, keep_ubns=True)):
            self._output.take(name, drafts / name)

    def _protocols(self) -> None:
        from robot.reports.protocol import protocol_xlsx

        edition = self._edition
        stage = partial(protocol_xlsx, final=edition.final, published=edition.published, edition=self._archive.edition)
        for name, for_judges in (("protocol.xlsx", False), ("protocol-judges.xlsx", True)):
            self._output.write(name, stage(edition.results, edition.words(), for_judges=for_judges))

    def _entrant_pages(self, site: ResultsSite, sheets: Sequence[Sheet]) -> None:
        can_keep = not entrant_pages_may_show_more(self._edition.home)
        due = []
        for sheet in sheets:
            name = f"site/{site.path_of(sheet)}"
            sources = fingerprint(self._tools, site.sources_of(sheet)) if can_keep else ""
            earlier = self._output.kept(name, sources)
            if earlier is None:
                due.append(_Due(name, sources, partial(site.entrant_page, sheet)))
            elif (page := site.entrant_page(sheet, earlier)) != earlier:
                self._output.amend(name, page)
        self._make(due)

    def _certificates(self) -> None:
        from robot.reports.certificates import certificate_faces, certificate_pdf, certificate_sources, renumbered

        edition, output = self._edition, self._output
        due = []
        for sheet, faces in certificate_faces(edition.results, edition.words, final=edition.final):
            name, words = f"certificates/{file_stem(sheet.call)}.pdf", edition.words(sheet)
            sources = fingerprint(self._tools, certificate_sources(faces, words))
            earlier = output.kept(name, sources)
            pdf = renumbered(earlier, faces) if earlier else None
            if pdf is None:
                due.append(_Due(name, sources, partial(certificate_pdf, faces, words)))
            elif earlier and pdf != earlier:
                output.patch(name, earlier, pdf)
        self._make(due)

    def _make(self, due: list[_Due]) -> None:
        def every_other(first: int) -> None:
            for name, sources, maker in due[first::2]:
                self._output.write(name, maker(), sources)

        self._output.on_two_cores(partial(every_other, 0), partial(every_other, 1), len(due) >= _FILES_WORTH_TWO_CORES)

    def _export(self) -> None:
        results = self._edition.results
        entries = [sheet.entry for sheet in results.sheets.values()]
        for name, content in export_contents(results.contest, entries, self._archive, self._edition.final):
            if isinstance(content, bytes):
                self._output.write(f"export/{name}", content)
                continue
            sources = fingerprint(CODE, content)
            if self._output.kept(f"export/{name}", sources) is None:
                self._output.write(f"export/{name}", freeze(content), sources)
