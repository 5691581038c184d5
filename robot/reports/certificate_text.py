"""Text for a PDF: in a font that has Cyrillic, shrunk and wrapped to fit its room."""

import unicodedata
from functools import cache
from importlib.resources import files

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

REGULAR, BOLD, ITALIC = "PT_Sans-Web-Regular", "PT_Sans-Web-Bold", "PT_Sans-Web-Italic"
LEADING = 1.22
_SMALLEST = 7.0
_STAND_INS = {"ʼ": "’", "ʻ": "‘", "‐": "-", "‑": "-"}


@cache
def load_fonts() -> frozenset[int]:
    """Registers the fonts, and returns the characters that all of them have."""
    folder = files("fontpkg_pt_sans") / "files"
    # Otherwise every PDF would carry all of ASCII in each font, used or not.
    fonts = [TTFont(name, str(folder / f"{name}.ttf"), asciiReadable=False) for name in (REGULAR, BOLD, ITALIC)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset.intersection(*(frozenset(font.face.charToGlyph) for font in fonts))


def drawable(text: str) -> str:
    """A letter that the font lacks loses its accent or becomes `?`; any other such character is left out."""
    known = load_fonts()

    def stand_in(mark: str) -> str:
        if ord(mark) in known or mark.isspace():
            return mark
        parts = _STAND_INS.get(mark) or unicodedata.normalize("NFKD", mark)
        return "".join(part for part in parts if ord(part) in known) or ("?" if mark.isalnum() else "")

    return " ".join("".join(map(stand_in, unicodedata.normalize("NFC", text))).split())


def width_of(text: str, font: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(text, font, size))


def fit(text: str, font: str, size: float, width: float, height: float) -> tuple[list[str], float]:
    """The lines, and the greatest size up to `size` at which they fit. What even small print cannot hold is cut."""
    text = drawable(text)
    whole_words_down_to = size * 0.45
    while True:
        lines = _wrap(text, font, size, width)
        unbroken = size <= whole_words_down_to or all(width_of(word, font, size) <= width for word in text.split())
        room = max(1, int(height / (size * LEADING)))
        if size <= _SMALLEST and len(lines) > room:
            return [*lines[: room - 1], lines[room - 1][:-2] + "…"], size
        if size <= _SMALLEST or (unbroken and len(lines) * size * LEADING <= height):
            return _balanced(lines, text, font, size, width), size
        size = max(_SMALLEST, size * 0.94)


def _balanced(lines: list[str], text: str, font: str, size: float, width: float) -> list[str]:
    """As many lines, but of like length, so that no word is left alone on the last."""
    widest_word = max((width_of(word, font, size) for word in text.split()), default=width)
    while len(lines) > 1 and (width := width * 0.95) >= widest_word:
        narrower = _wrap(text, font, size, width)
        if len(narrower) > len(lines):
            break
        lines = narrower
    return lines


def _wrap(text: str, font: str, size: float, width: float) -> list[str]:
    """Breaks a list after its commas where it can, then between words, and inside a word only if it must."""
    lines: list[str] = []

    def add(piece: str, joint: str) -> None:
        if lines and width_of(lines[-1] + joint + piece, font, size) <= width:
            lines[-1] += joint + piece
        elif len(piece) == 1 or width_of(piece, font, size) <= width:
            lines.append(piece)
        elif " " in piece:
            for word in piece.split():
                add(word, " ")
        else:
            for index, letter in enumerate(piece):
                add(letter, "" if index else " ")

    for item in filter(None, text.replace(", ", ",\n").split("\n")):
        add(item, " ")
    return lines
