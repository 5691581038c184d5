"""Header lines that have been through a spreadsheet: `CALLSIGN: R6AAA;;;`, `CALLSIGN:;R6AAA`, `"NAME: A, B",,`."""

import re

from robot.formats import limits
from robot.formats.words.tags import header_tag

_AT_START = re.compile(r"\s*([;,|])")
_AFTER_TAG = re.compile(r'\s*(?:"[^"]*(?:""[^"]*)*"|[^\s:;,|"]{3,40}:?) ?([;,|\t])')
_AT_END = re.compile(r"([;,|]) ?\1$")
_LISTS = ("OPERATORS", "ADDRESS", "SOAPBOX")
_ANY_MARK = re.compile(r'[;,|"]')


def header_in_cells(line: str) -> tuple[str, str]:
    """As `header_tag`, with the cells of the value joined and the empty ones dropped."""
    if len(line) > limits.MAX_LINE_CHARS or not _ANY_MARK.search(line):
        return header_tag(line)
    text = line.strip()
    found = _AT_END.search(text[-3:]) or _AT_START.match(text) or _AFTER_TAG.match(text)
    if not found and not text.startswith('"'):
        tag, value = header_tag(line)
        # Some loggers end each operator with a comma, before a field that is mostly empty.
        return tag, value if tag in _LISTS and text.endswith(",") else value.rstrip().rstrip(";,")
    from robot.formats.cabrillo.tables.cells import split_cells

    separator = found[1] if found else ";"
    first, *others = [cell for cell in split_cells(text, separator) if cell] or [""]
    tag, value = header_tag(first)
    if not tag and others and (named := header_tag(first + ":"))[0] and header_tag(first.upper())[0]:
        tag, value = named
    if text.startswith(";") and not others and not text.endswith(";"):
        return header_tag(line)  # a comment, not an empty first column
    gap = ", " if tag in _LISTS or separator == "," else " "
    return tag, gap.join(filter(None, [value.strip(), *others]))
