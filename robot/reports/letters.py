"""A mail's content. A template in templates/mail says what it holds; two layouts make plain text and HTML of it."""

from collections.abc import Iterable, Sequence
from typing import Any

from msgspec import Struct

from robot.reports import phrases
from robot.wording import Wording, printable


class Block(Struct, frozen=True):
    kind: str
    text: str = ""
    rows: list[list[str]] = []
    tone: str = ""


class Letter(Struct, frozen=True):
    subject: str
    blocks: list[Block]
    words: Wording

    def text(self) -> str:
        return self.words.render("mail/layout.txt", blocks=self.blocks, aligned=aligned).lstrip("\n")

    def html(self) -> str:
        return self.words.render("mail/layout.html", blocks=self.blocks)


class _Draft:
    """The `mail` of a template. Its methods collect blocks and print nothing."""

    def __init__(self) -> None:
        self.subject_line = ""
        self.blocks: list[Block] = []

    def subject(self, text: str) -> str:
        self.subject_line = printable(text).lstrip(": ")  # what a template put before the colon may be empty
        return ""

    def title(self, text: str, tone: str = "plain") -> str:
        return self._add(Block("title", text, tone=tone))

    def heading(self, text: str) -> str:
        return self._add(Block("heading", text))

    def text(self, text: str, tone: str = "") -> str:
        return self._add(Block("text", text, tone=tone))

    def item(self, text: str) -> str:
        return self._add(Block("item", text))

    def quote(self, text: str) -> str:
        return self._add(Block("quote", rows=[[printable(line, len(line))] for line in text.strip().splitlines()]))

    def facts(self, rows: Iterable[Sequence[object]]) -> str:
        """Labels with values; a row without a value is left out."""
        return self._rows("facts", (row for row in rows if row[1] not in ("", None)))

    def lines(self, rows: Iterable[Sequence[object]]) -> str:
        """Labels with lines of a log, in fixed width."""
        return self._rows("lines", (row for row in rows if row[1]))

    def table(self, head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
        return self._rows("table", [head, *rows])

    def links(self, rows: Iterable[Sequence[str]]) -> str:
        return self._add(Block("links", rows=[list(row) for row in rows]))

    def _rows(self, kind: str, rows: Iterable[Sequence[object]]) -> str:
        return self._add(Block(kind, rows=[["" if it is None else printable(str(it)) for it in row] for row in rows]))

    def _add(self, block: Block) -> str:
        if block.text or block.rows:
            self.blocks.append(block)
        return ""


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def write_letter(words: Wording, template: str, /, **values: Any) -> Letter:
    draft = _Draft()
    words.render(f"mail/{template}.j2", mail=draft, phrases=phrases, **values)
    return Letter(draft.subject_line, draft.blocks, words)
