"""Bytes to text, and text to lines."""

import codecs
import re
from itertools import filterfalse, islice
from typing import NamedTuple

from robot.formats.text.codepages import CANDIDATES, PRIORS, line_scores, total

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_HEADER_BYTES = 1500
_LINES_TOLD_APART = 20_000  # later ones are taken to be in the code page of the file
_LINES_SCORED = 40
_BYTES_SCORED = 400
_SURE_MARGIN = 2.5
_OWN_PAGE_MARGIN = 20.0  # by which a single line must prefer another code page than its file's
_UTF8_WORD = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_UTF8_RUN = re.compile(rb"((?:[\xd0\xd1][\x80-\xbf]|\xd2[\x90\x91]|\xc2[\xa0\xab\xbb]|\xe2[\x80\x84][\x80-\xbf])++)")
_NOT_EUROPEAN = re.compile("[^\x00-\x7f\xa0-\u021b\u0300-\u036f\u0400-\u045f\u0490\u0491\u2000-\u2122\ufeff]")

# Ctrl-Z, padding, stray byte-order marks, zero-width characters and soft hyphens.
_INVISIBLE = "\x00\x1a\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad"
# Python would end a line at these; an editor does not.
_FALSE_LINE_ENDS = "\x0c\x1c\x1d\x1e"


class Decoded(NamedTuple):
    text: str
    encoding: str  # of a mixed file, that of the lines which are not UTF-8
    guessed: bool  # another code page, which gives other letters, fitted almost as well


def decode(data: bytes) -> Decoded:
    """The text of a file in any encoding that entrants use, without a byte-order mark."""
    if wide := wide_encoding(data):
        return Decoded(data.decode(wide, "replace").removeprefix("\ufeff"), wide, False)
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return Decoded(data.decode("utf-8"), "utf-8", False)
    except UnicodeDecodeError:
        return _decode_code_page(data)


def wide_encoding(data: bytes) -> str:
    """UTF-16 or UTF-32, told by the mark or by where the zero bytes fall; else empty."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096].rstrip(b"\0")
    if b"\0" not in head:
        return ""
    zeros = [head[place::4].count(0) * 4 / len(head) for place in range(4)]
    if zeros[0] < 0.1 and min(zeros[2:]) > 0.8:
        return "utf-32-le"
    if zeros[3] < 0.1 and min(zeros[:2]) > 0.8:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > 0.4 and min(even, odd) < 0.1:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def visible(text: str) -> str:
    """The text without the characters that an editor does not show."""
    for character in _INVISIBLE:
        if character in text:
            text = text.replace(character, "")
    for character in _FALSE_LINE_ENDS:
        if character in text:
            text = text.replace(character, " ")
    return text


def _decode_code_page(data: bytes) -> Decoded:
    # Usually only the header is not ASCII, and the rest need not be split into lines.
    border = data.find(b"\n", _HEADER_BYTES) + 1
    head, tail = (data[:border], data[border:]) if data[border:].isascii() else (data, b"")
    lines = head.splitlines(keepends=True)
    if _UTF8_WORD.search(head):
        # A line may itself be mixed; its parts are then treated as lines.
        lines = [part for line in lines for part in (_UTF8_RUN.split(line) if _UTF8_WORD.search(line) else [line])]
    foreign = dict.fromkeys(islice(filterfalse(bytes.isascii, lines), _LINES_TOLD_APART))
    own_pages = {line: "utf-8" for line in foreign if _is_utf8(line)}
    sample = [*filterfalse(own_pages.__contains__, foreign)][:_LINES_SCORED]
    scores = [line_scores(line[:_BYTES_SCORED]) for line in sample]
    totals = total([PRIORS, *scores])
    best = totals.index(max(totals))
    page = CANDIDATES[best]
    for line, score in zip(sample, scores, strict=True):
        if max(score) - score[best] > _OWN_PAGE_MARGIN:
            own_pages[line] = CANDIDATES[score.index(max(score))]
    rivals = {other for other, score in zip(CANDIDATES, totals, strict=True) if totals[best] - score < _SURE_MARGIN}
    guessed = len({b"".join(sample).decode(rival, "replace") for rival in rivals}) > 1
    text = "".join(line.decode(own_pages.get(line, page), "replace") for line in lines) if own_pages else None
    return Decoded((text or head.decode(page, "replace")) + tail.decode("ascii"), page, guessed)


def _is_utf8(line: bytes) -> bool:
    """A short line in a code page can be valid UTF-8 by chance, but then it is in no European script."""
    try:
        return not _NOT_EUROPEAN.search(line.decode("utf-8"))
    except UnicodeDecodeError:
        return False
