"""The text of xlsx and ods workbooks: sheet after sheet, a line for each row, with tabs between cells.

The XML is read as a stream, and no grid is built: a cell repeated a million times costs nothing unless it is filled.
"""

import posixpath
import re
from collections.abc import Callable, Iterator, Sequence
from io import BytesIO
from xml.etree.ElementTree import Element

from robot.formats import limits
from robot.formats.cabrillo.tables.headings import section_values
from robot.formats.containers.archives import loading_library
from robot.formats.containers.spreadsheets.cell_values import excel_number, odf_value
from robot.formats.containers.xml_names import local_name
from robot.formats.faults import RefusedError

Member = Callable[[str], bytes]
Grid = dict[int, dict[int, str]]  # the filled cells, by row and column

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_HIDDEN = ("hidden", "veryHidden")


class _Workbook:
    """Gathers the lines, within the limits."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._cells_left = limits.MAX_SHEET_CELLS
        self._elements_left = limits.MAX_SHEET_ELEMENTS

    def elements(self, xml: bytes, *names: str) -> Iterator[tuple[str, Element]]:
        """Each element of these names once it is complete. It is emptied afterwards."""
        with loading_library():
            from defusedxml.ElementTree import iterparse

        self._elements_left -= xml.count(b"<") - xml.count(b"</")
        if self._elements_left < 0:
            raise _too_large()
        for _, element in iterparse(BytesIO(xml)):
            if (name := local_name(element)) in names:
                yield name, element
                element.clear()

    def put(self, grid: Grid, rows: range, columns: range, text: str) -> None:
        columns = columns[: max(0, limits.MAX_SHEET_COLUMNS - columns.start)]
        text = text[: limits.MAX_CELL_CHARS]
        if not text.strip() or not columns:
            return
        self._cells_left -= len(rows) * len(columns) * (1 + len(text) // 100)
        if self._cells_left < 0:
            raise _too_large()
        for row in rows:
            grid.setdefault(row, {}).update(dict.fromkeys(columns, text))

    def add_sheet(self, name: str, grid: Grid) -> None:
        if grid and section_values(name):
            self.lines.append(name)  # a sheet for each band or day
        first_line = len(self.lines)
        for row in sorted(grid):
            # Empty rows are kept, so that on the first sheet a line's number is its row's.
            self.lines += [""] * min(first_line + row - len(self.lines), 100)
            cells = [grid[row].get(column, "") for column in range(max(grid[row]) + 1)]
            if len(grid[row]) == 1:
                self.lines += "\t".join(cells).splitlines()  # a whole header may sit in one cell
            else:
                self.lines.append("\t".join(" ".join(cell.split()) for cell in cells))


def _too_large() -> RefusedError:
    return RefusedError("too-many-cells", limit=limits.MAX_SHEET_CELLS)


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def xlsx_text(names: Sequence[str], member: Member) -> str:
    book = _Workbook()
    strings: list[str] = []
    if "xl/sharedStrings.xml" in names:
        strings = [_xlsx_string(item) for _, item in book.elements(member("xl/sharedStrings.xml"), "si")]
    formats = _number_formats(book, member("xl/styles.xml")) if "xl/styles.xml" in names else []
    links = book.elements(member("xl/_rels/workbook.xml.rels"), "Relationship")
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for _, link in links}
    from_1904 = False
    for name, element in book.elements(member("xl/workbook.xml"), "workbookPr", "sheet"):
        about = _attributes(element)
        if name == "workbookPr":
            from_1904 = from_1904 or about.get("date1904") in ("1", "true")
        elif about.get("state") not in _HIDDEN:
            grid = _xlsx_grid(book, member(paths[about["id"]]), strings, formats, from_1904)
            book.add_sheet(about.get("name", ""), grid)
    return "\n".join(book.lines)


def _xlsx_string(item: Element) -> str:
    return "".join(part.text or "" for part in item.iter() if local_name(part) == "t").replace("_x000D_", "")


def _number_formats(book: _Workbook, styles: bytes) -> list[str]:
    """The format of each cell style. Built-in ones have only numbers; what matters is whether they show a date."""
    codes = dict.fromkeys(map(str, [*range(14, 23), 45, 46, 47]), "d h") | {"3": "#,##0"}
    formats = []
    for name, element in book.elements(styles, "numFmt", "cellXfs"):
        if name == "numFmt":
            codes[element.get("numFmtId", "")] = element.get("formatCode", "")
        else:
            formats = [codes.get(style.get("numFmtId", ""), "") for style in element]
    return formats


def _place(reference: str) -> tuple[int, int] | None:
    found = _REFERENCE.fullmatch(reference)
    if not found:
        return None
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1


def _xlsx_grid(book: _Workbook, xml: bytes, strings: list[str], formats: list[str], from_1904: bool) -> Grid:
    grid: Grid = {}
    row = column = 0
    for name, element in book.elements(xml, "c", "row", "mergeCell"):
        if name == "row":
            row, column = row + 1, 0
        elif name == "c":
            row, column = _place(element.get("r", "")) or (row, column)
            text = _xlsx_cell(element, strings, formats, from_1904)
            book.put(grid, range(row, row + 1), range(column, column + 1), text)
            column += 1
        else:
            first, _, last = map(_place, element.get("ref", "").partition(":"))
            if first and last:
                _fill_down(book, grid, first, last[0] - first[0] + 1)
    return grid


def _xlsx_cell(cell: Element, strings: list[str], formats: list[str], from_1904: bool) -> str:
    kind = cell.get("t", "n")
    if kind == "inlineStr":
        return _xlsx_string(cell)
    value = next((child.text or "" for child in cell if local_name(child) == "v"), "")
    if not value or kind not in ("s", "n"):
        return value
    if kind == "s":
        return strings[int(value)]
    style = int(cell.get("s", "0"))
    return excel_number(float(value), formats[style] if style < len(formats) else "", from_1904)


def _fill_down(book: _Workbook, grid: Grid, corner: tuple[int, int], height: int) -> None:
    """A cell merged over several rows holds for each of them that has anything in it."""
    row, column = corner
    text = grid.get(row, {}).get(column, "")
    if not section_values(text):
        return  # a heading or a header is given once, however tall its cell
    for below in range(row + 1, row + min(height, limits.MAX_OTHER_LINES)):
        if below in grid:
            book.put(grid, range(below, below + 1), range(column, column + 1), text)


def ods_text(content: bytes) -> str:
    book = _Workbook()
    grid: Grid = {}
    cells: list[tuple[range, str]] = []
    merged: list[tuple[tuple[int, int], int]] = []
    row = column = 0
    hidden_styles = set()
    for name, element in book.elements(content, "style", "table", "table-row", "table-cell", "covered-table-cell"):
        about = _attributes(element)
        if name == "style":
            if any(_attributes(child).get("display") == "false" for child in element):
                hidden_styles.add(about.get("name", ""))
        elif name == "table":
            for corner, height in merged:
                _fill_down(book, grid, corner, height)
            if about.get("style-name") not in hidden_styles:
                book.add_sheet(about.get("name", ""), grid)
            grid, merged, row = {}, [], 0
        elif name == "table-row":
            rows = range(row, row + int(about.get("number-rows-repeated", "1")))
            for columns, text in cells:
                book.put(grid, rows, columns, text)
            cells, row, column = [], rows.stop, 0
        else:
            columns = range(column, column + int(about.get("number-columns-repeated", "1")))
            if name == "table-cell":
                shown = "\n".join(_odf_text(child) for child in element if local_name(child) == "p")
                cells.append((columns, odf_value(about, shown)))
            if (height := int(about.get("number-rows-spanned", "1"))) > 1:
                merged.append(((row, column), height))
            column = columns.stop
    return "\n".join(book.lines)


def _odf_text(element: Element) -> str:
    own = " " if local_name(element) in ("s", "tab", "line-break") else element.text or ""
    return own + "".join(_odf_text(child) + (child.tail or "") for child in element)
