"""New numbers on a preliminary certificate without drawing it again: one decision can change the place on hundreds.

All digits are equally wide, so other digits move nothing on the page, and nothing in the file.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from string import digits

from reportlab.pdfgen.canvas import Canvas

from robot.reports.certificate_text import drawable

_OPENING, _CLOSING = b"\n%digits\n", b"\n%/digits"
_SECOND_SET = re.compile(rb"/F\d+\+[1-9]")  # after 256 letters of a font, the codes begin again
_ESCAPE = re.compile(rb"\\(?:[0-7]{3}|.)")
_CODES = {digit: b"\\%03o" % code for code, digit in enumerate(digits, 1)}
_ZEROS = str.maketrans(digits, "0" * len(digits))


def reserve_digits(canvas: Canvas) -> None:
    """Before any text. A font numbers its letters by first use, so a text that is never drawn fixes the codes."""
    canvas.beginText().textOut(digits)


@contextmanager
def changeable_digits(canvas: Canvas) -> Iterator[None]:
    """Marks one text of the page, in the canvas's first font, and leaves the page unpacked."""
    canvas.setPageCompression(0)
    canvas.addLiteral("%digits")
    yield
    canvas.addLiteral("%/digits")


def with_zeros(text: str) -> str:
    return text.translate(_ZEROS)


def with_digits_of(pdf: bytes, texts: Sequence[str]) -> bytes | None:
    """There is a text for each marked one, which differs from it in digits alone. None if the file must be drawn."""
    pieces, end = [], 0
    for text in texts:
        start = pdf.index(_OPENING, end)
        pieces.append(pdf[end:start])
        end = pdf.index(_CLOSING, start)
        if _SECOND_SET.search(pdf, start, end):
            return None
        pieces.append(_renumbered(pdf[start:end], text))
    return b"".join([*pieces, pdf[end:]])


def _renumbered(marked: bytes, text: str) -> bytes:
    new = (_CODES[mark] for mark in drawable(text) if mark in digits)
    return _ESCAPE.sub(lambda old: next(new) if old[0] in _CODES.values() else old[0], marked)
