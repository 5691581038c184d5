"""The text of documents and workbooks: a line for each paragraph or table row, with tabs between cells."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from robot.formats import limits
from robot.formats.containers.archives import loading_library, open_zip, read_zip_member
from robot.formats.containers.budget import Budget
from robot.formats.containers.xml_names import local_name
from robot.formats.faults import RefusedError
from robot.formats.kinds import Kind
from robot.formats.text.decoding import decode

_ODF_TEXT = b"application/vnd.oasis.opendocument.text"
_ODF_SHEETS = b"application/vnd.oasis.opendocument.spreadsheet"
# Element names without their namespaces; those of docx and odt do not clash.
_MARKS = {"tab": "\t", "br": "\n", "cr": "\n", "line-break": "\n", "noBreakHyphen": "-", "s": " "}
_PARAGRAPHS = ("p", "h")
_ROWS = ("tr", "table-row")
_CELLS = ("tc", "table-cell")
# Formatting, deleted text, comments, and the second copy of a text box.
_UNSEEN = ("pPr", "del", "moveFrom", "instrText", "Fallback", "tracked-changes", "annotation", "note")


class Document(NamedTuple):
    text: str
    pictured: bool


def read_document(kind: Kind, data: bytes, budget: Budget) -> Document | None:
    """None if the file is no document."""
    if kind == "rtf":
        return _rtf(data)
    if kind != "zip":
        return None
    archive = open_zip(data)
    names = archive.namelist()

    def member(name: str) -> bytes:
        budget.spend_bytes(archive.getinfo(name).file_size)
        return read_zip_member(archive, archive.getinfo(name))

    pictured = any(name.startswith(("word/media/", "xl/media/", "Pictures/")) for name in names)
    if "[Content_Types].xml" in names:
        body = next((name for name in ("word/document.xml", "word/document2.xml") if name in names), None)
        if body:
            return Document(_xml_text(member(body), bare_text=False), pictured)
        if "xl/workbook.xml" in names and "xl/_rels/workbook.xml.rels" in names:
            with loading_library():
                from robot.formats.containers.spreadsheets.workbooks import xlsx_text
            return Document(xlsx_text(names, member), pictured)
    elif "mimetype" in names and "content.xml" in names:
        if b"encryption-data" in (member("META-INF/manifest.xml") if "META-INF/manifest.xml" in names else b""):
            raise RefusedError("archive-encrypted")
        if member("mimetype").startswith(_ODF_TEXT):
            return Document(_xml_text(member("content.xml"), bare_text=True), pictured)
        if member("mimetype").startswith(_ODF_SHEETS):
            with loading_library():
                from robot.formats.containers.spreadsheets.workbooks import ods_text
            return Document(ods_text(member("content.xml")), pictured)
    else:
        return None
    raise RefusedError("not-a-log", kind="spreadsheet")


def _rtf(data: bytes) -> Document:
    with loading_library():
        from striprtf.striprtf import rtf_to_text

    if data.count(b"\\") > limits.MAX_DOCUMENT_ELEMENTS or data.count(b"\\par") > limits.MAX_RTF_PARAGRAPHS:
        raise RefusedError("too-many-lines", limit=limits.MAX_OTHER_LINES)
    text: str = rtf_to_text(decode(data).text, encoding="cp1251", errors="replace")  # type: ignore[no-untyped-call]
    # The library ends each cell with a bar.
    return Document(text.replace("|\n", "\n").replace("|", "\t"), b"\\pict" in data)


def _xml_text(xml: bytes, *, bare_text: bool) -> str:
    with loading_library():
        from defusedxml.ElementTree import fromstring

    if xml.count(b"<") - xml.count(b"</") > limits.MAX_DOCUMENT_ELEMENTS:
        raise RefusedError("too-many-lines", limit=limits.MAX_OTHER_LINES)
    return "".join(_pieces(fromstring(xml), bare_text, False))


def _pieces(element: Element, bare_text: bool, in_paragraph: bool) -> Iterator[str]:
    """In odt, text stands bare inside a paragraph; in docx, only in `t` elements."""
    name = local_name(element)
    if name in _UNSEEN:
        return
    if name in _ROWS:
        yield _row(element, bare_text)
        return
    in_paragraph = in_paragraph or name in _PARAGRAPHS
    yield _MARKS.get(name, "")
    if name == "t" or (bare_text and in_paragraph):
        yield element.text or ""
    for child in element:
        yield from _pieces(child, bare_text, in_paragraph)
        if bare_text and in_paragraph:
            yield child.tail or ""
    if name in _PARAGRAPHS:
        yield "\n"


def _row(row: Element, bare_text: bool) -> str:
    cells = ["".join(_pieces(cell, bare_text, False)).strip("\n") for cell in row if local_name(cell) in _CELLS]
    columns = [cell.split("\n") for cell in cells]
    if len({len(column) for column in columns}) == 1:
        # A whole log may sit in one cell, or each column's entries in one cell each.
        return "".join("\t".join(parts) + "\n" for parts in zip(*columns, strict=True))
    return "\t".join(" ".join(column) for column in columns) + "\n"
