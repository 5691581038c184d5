"""One worksheet of the protocol, laid out for A4 on its side."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from msgspec import Struct

Cell = str | float | None

# Also the workbook's default, since column widths are counted in its digits.
FONT = {"font_name": "Arial", "font_size": 10}

_A4 = 9
_FULL_WIDTH = 132  # characters
_PAGE_HEIGHT = 485  # points: a little less than fits between the margins, since printers differ
_LINE, _PADDING = 13, 4
_TALLEST_ROW = 400
_MOST_BREAKS = 1023
_RULE = "#8A96A3"


class Column(Struct, frozen=True):
    title: str
    width: float
    align: str = "left"
    bold: bool = False

    @property
    def style(self) -> dict[str, Any]:
        return {"align": self.align, "indent": int(self.align != "center"), "bold": self.bold, "border_color": _RULE}


class Heading(Struct, frozen=True):
    """What every sheet says above and below its table."""

    organiser: str
    title: str
    details: str
    warning: str
    footer: str
    page_numbers: str
    signers: tuple[str, ...]
    signature_hint: str
    official_facts: str = ""
    signers_names: tuple[str, ...] = ()  # where the rules give them


class _Row(Struct):
    cells: Sequence[Cell]
    height: float
    style: dict[str, Any]
    merged: bool = False
    keep_with_next: bool = False


class Styles:
    """A workbook holds a limited number of formats, so each is made once."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._made: dict[frozenset[tuple[str, Any]], Any] = {}

    def get(self, **style: Any) -> Any:
        key = frozenset(style.items())
        if key not in self._made:
            base = {**FONT, "valign": "vcenter", "text_wrap": True}
            self._made[key] = self._workbook.add_format(base | style)
        return self._made[key]


class _CellFormats:
    def __init__(self, styles: Styles, style: dict[str, Any]) -> None:
        self.usual = styles.get(**style)
        self.quoted = styles.get(**style, quote_prefix=True)  # stays text even after somebody edits the cell


class Page:
    def __init__(self, heading: Heading, subject: str, columns: Sequence[Column]) -> None:
        self.subject, self._heading, self._columns = subject, heading, columns
        scale = _FULL_WIDTH / sum(column.width for column in columns)
        self._widths = [column.width * scale for column in columns]
        self._rows: list[_Row] = []
        self._line(heading.warning, 11, align="center", bold=True, font_color="#A01800")
        self._line(heading.organiser, 11, align="center")
        self._line(heading.title, 15, align="center", bold=True)
        self._line(heading.details, 10, align="center")
        self._line(heading.official_facts, 10, align="center")
        self._line(subject, 13, align="center", bold=True)
        self._header_row = len(self._rows)
        titles = [column.title for column in columns]
        style = {"bold": True, "align": "center", "bg_color": "#DDE4EC", "border": 1, "font_size": 9}
        self._rows.append(_Row(titles, self._height(titles), style))

    def section(self, title: str) -> None:
        self._line(title, 11, bold=True, bg_color="#F1F4F7", indent=1, border=1, border_color=_RULE)
        self._rows[-1].keep_with_next = True

    def note(self, text: str) -> None:
        self._rows[-1].keep_with_next = True
        self._line(text, 9, italic=True)

    def entry(self, *rows: Sequence[Cell]) -> None:
        """Rows that are ruled as one and stay on one page, such as a team's operators."""
        for number, cells in enumerate(rows, 1):
            style = {"left": 1, "right": 1, "top": int(number == 1), "bottom": int(number == len(rows))}
            self._rows.append(_Row(cells, self._height(cells), style, keep_with_next=number < len(rows)))

    def write(self, sheet: Any, styles: Styles) -> None:
        self._add_signatures()
        last = len(self._columns) - 1
        for index, width in enumerate(self._widths):
            sheet.set_column(index, index, width)
        formats: dict[object, list[_CellFormats]] = {}  # of a row's cells, since most rows are styled alike
        for number, row in enumerate(self._rows):
            sheet.set_row(number, row.height)
            if row.merged:
                sheet.merge_range(number, 0, number, last, "", styles.get(**row.style))
            is_plain = row.merged or number == self._header_row
            look = (is_plain, *row.style.items())
            if look not in formats:
                formats[look] = [
                    _CellFormats(styles, ({} if is_plain else it.style) | row.style) for it in self._columns
                ]
            for index, (cell, cell_formats) in enumerate(zip(row.cells, formats[look], strict=False)):
                _put(sheet, number, index, cell, cell_formats)
        self._set_up_printing(sheet)

    def _line(self, text: str, size: int, **style: Any) -> None:
        if text:
            lines = _line_count(text, _FULL_WIDTH * 10 / size)
            height = min(_TALLEST_ROW, lines * size * 1.3 + 6)
            self._rows.append(_Row([text], height, {"font_size": size, **style}, merged=True))

    def _height(self, cells: Sequence[Cell]) -> float:
        lines = (_line_count(cell, width) for cell, width in zip(cells, self._widths, strict=True) if type(cell) is str)
        return min(_TALLEST_ROW, max(lines, default=1) * _LINE + _PADDING)

    def _add_signatures(self) -> None:
        """They never stand alone on a page, where they would vouch for nothing."""
        self._rows[-1].keep_with_next = True
        for signer, name in zip_longest(self._heading.signers, self._heading.signers_names):
            line = f"{signer}   {'_' * 24}  /  {name or '_' * 34}  /"
            hint = self._heading.signature_hint
            self._rows += [
                _Row([line], 32, {"font_size": 11, "align": "right", "valign": "bottom"}, True, True),
                _Row([hint], 12, {"font_size": 8, "align": "right", "valign": "top", "indent": 10}, True, True),
            ]

    def _set_up_printing(self, sheet: Any) -> None:
        heading = self._heading
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(left=0.6, right=0.6, top=0.65, bottom=0.65)
        sheet.center_horizontally()
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        sheet.repeat_rows(self._header_row)
        sheet.print_area(0, 0, len(self._rows) - 1, len(self._columns) - 1)
        sheet.set_h_pagebreaks(self._page_breaks()[:_MOST_BREAKS])
        sheet.set_header(f'&R&"Arial,Bold"&8 {_margin_text(heading.warning)}')
        sheet.set_footer(f'&L&"Arial"&8 {_margin_text(heading.footer)}&R&"Arial"&8 {heading.page_numbers}')
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})

    def _page_breaks(self) -> list[int]:
        breaks, used, start, block = [], 0.0, 0, 0.0
        for number, row in enumerate(self._rows, 1):
            block += row.height
            if row.keep_with_next and number < len(self._rows):
                continue
            if used + block > _PAGE_HEIGHT and start > self._header_row + 1:
                breaks.append(start)
                used = self._rows[self._header_row].height
            used, start, block = used + block, number, 0.0
        return breaks


def _put(sheet: Any, row: int, column: int, cell: Cell, formats: _CellFormats) -> None:
    if cell is None or cell == "":
        sheet.write_blank(row, column, None, formats.usual)
    elif isinstance(cell, str):
        # XlsxWriter passes a string between <r> and </r> through as XML.
        text = f"{cell} " if cell.endswith("</r>") else cell
        sheet.write_string(row, column, text, formats.quoted if text[0] in "=+-@" else formats.usual)
    else:
        sheet.write_number(row, column, cell, formats.usual)


def _line_count(text: str, width: float) -> int:
    """An estimate, since a spreadsheet does not fit merged rows itself. Capitals are wider than digits."""
    room = max(1, int((width - 1) * (0.82 if text.isupper() else 0.97)))
    return 1 if len(text) <= room else len(textwrap.wrap(text, room))


def _margin_text(text: str) -> str:
    """A header or footer holds 255 characters, and & starts a code there."""
    return text[:90].replace("&", "&&")
