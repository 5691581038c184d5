"""A mail's content. A template in templates/mail says what it holds; two layouts make plain text and HTML of it."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from msgspec import Struct

from robot.reports import phrases
from robot.wording import Wording, printable

_LARGEST_PLAIN_FILE = 50_000


class Block(Struct, frozen=True):
    kind: str
    text: str = ""
    rows: list[list[str]] = []
    tone: str = ""


class Letter(Struct, frozen=True):
    subject: str
    blocks: list[Block]
    words: Wording
    full_lists: list[tuple[str, bytes]] = []  # the file to attach, if any list was cut short

    def text(self) -> str:
        return self.words.render("mail/layout.txt", blocks=self.blocks, aligned=aligned).lstrip("\n")

    def html(self) -> str:
        return self.words.render("mail/layout.html", blocks=self.blocks)


class _Draft:
    """The `mail` of a template. Its methods collect blocks and print nothing."""

    def __init__(self, words: Wording, is_whole: bool = False) -> None:
        """A whole draft cuts no list short, and has no links."""
        self._words, self.is_whole, self.was_cut = words, is_whole, False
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

    def table(self, head: Sequence[str], rows: Iterable[Sequence[object]], most: int | None = None) -> str:
        every = list(rows)
        shown = every if self.is_whole else every[:most]
        self._rows("table", [head, *shown])
        return self.text(self._rest(len(every) - len(shown)))

    def some(self, things: Iterable[object], most: int) -> Iterator[object]:
        """For a loop over the first few. After them the mail says how many more the attached file has."""
        every = list(things)
        shown = every if self.is_whole else every[:most]
        yield from shown
        self.text(self._rest(len(every) - len(shown)))

    def listed(self, names: Iterable[str], most: int = 50) -> str:
        """The first few with commas, and how many more there are."""
        every = list(names)
        shown = every if self.is_whole else every[:most]
        return f"{', '.join(shown)} {self._rest(len(every) - len(shown))}".rstrip()

    def links(self, rows: Iterable[Sequence[str]]) -> str:
        return "" if self.is_whole else self._add(Block("links", rows=[list(row) for row in rows]))

    def _rest(self, count: int) -> str:
        self.was_cut = self.was_cut or count > 0
        return self._words.say("editions.more", count=count) if count else ""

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
    def drafted(is_whole: bool) -> _Draft:
        draft = _Draft(words, is_whole)
        words.render(f"mail/{template}.j2", mail=draft, phrases=phrases, **values)
        return draft

    draft = drafted(is_whole=False)
    if not draft.was_cut:
        return Letter(draft.subject_line, draft.blocks, words)
    whole = Letter(draft.subject_line, drafted(is_whole=True).blocks, words)
    return Letter(draft.subject_line, draft.blocks, words, [_small_file(whole.text())])


def _small_file(text: str) -> tuple[str, bytes]:
    name, data = "full-lists.txt", text.replace("\n", "\r\n").encode("utf-8-sig", "replace")
    if len(data) <= _LARGEST_PLAIN_FILE:
        return name, data
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return "full-lists.zip", packed.getvalue()
