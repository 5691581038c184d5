"""Tells what a sender wrote from what the mail program quoted."""

import re
from collections.abc import Sequence

_MAX_SEPARATOR_LENGTH = 400
_RULE = re.compile(r"[-_]{8,}")
_BANNER = re.compile(
    r"-{2,20} ?[^-]{0,40}(?:message|сообщени|письм|повідомлен|лист)[^-]{0,80}-{2,}"
    r"|(?:begin forwarded message|начало пере\w+ сообщения|початок пере\w+ (?:повідомлення|листа)):",
    re.I,
)
_FIRST_FIELD = re.compile(r"\*?(?:from|от|от кого|від|від кого|кому) ?:", re.I)
_NEXT_FIELD = re.compile(
    r"\*?(?:sent|date|to|subject|отправлено|дата|кому|тема|надіслано|відправлено) ?:",
    re.I,
)
_WROTE = re.compile(r"\b(?:wrote|writes|пишет|пише|(?:на)?писа(?:л|ла|ли|в)(?: ?\(л?а\))?) ?:$", re.I)
_AUTHOR = re.compile(r"@|\b(?:от|від|from) ", re.I)
_YEAR = re.compile(r"\b(?:19|20)\d\d\b|\b\d\d[./]\d\d[./]\d\d\b")
_TIME = re.compile(r"\b\d\d?:\d\d")
_ADDRESS = re.compile(r"(?<![\w.+-])[A-Za-z0-9_.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}")
_LINK = re.compile(r"<?mailto:\S*|\S*%[0-9A-F]{2}%[0-9A-F]{2}\S*")
_WORD_OR_OUTCRY = re.compile(r"[^\W_]+|[?!]{2,}")  # a lone "?" may stand for a sign that the charset lacks
_SURELY_COPIED = 30  # characters; a person may well write a shorter line that our mail has too
_MOST_COMPARED_LINES = 2000


def unflow(text: str, *, delete_space: bool) -> str:
    """Join the lines that format=flowed has wrapped (RFC 3676)."""
    paragraphs: list[tuple[int, list[str]]] = []
    flowing = False
    for line in text.split("\n"):
        content = line.lstrip(">")
        depth = len(line) - len(content)
        content = content.removeprefix(" ")
        if not flowing or depth != paragraphs[-1][0] or content == "-- ":
            paragraphs.append((depth, []))
        flowing = content.endswith(" ") and content != "-- "
        paragraphs[-1][1].append(content[:-1] if flowing and delete_space else content)
    return "\n".join((">" * depth + " " if depth else "") + "".join(pieces) for depth, pieces in paragraphs)


def own_text(text: str) -> str:
    """The text above the first reply or forward separator, without its quoted lines."""
    lines = text.split("\n")
    stripped = [line.strip() for line in lines]
    end = _first_separator(stripped)
    return "\n".join(lines[index] for index in range(end) if not stripped[index].startswith(">")).strip()


def may_quote(text: str) -> bool:
    """False for a short note such as "73!", in which no line could be taken for a copy of another mail's."""
    lines = text.split("\n")
    if any(len(line) >= _SURELY_COPIED or ">" in line for line in lines):
        return True
    return _first_separator([line.strip() for line in lines]) < len(lines)


def added_text(text: str, copied: Sequence[str]) -> str:
    """All that the sender wrote, also between and below quoted lines. `copied` are the mails that may be quoted.

    A remark inside a quotation keeps the quoted line before it. A mail that is passed on counts as written.
    """
    lines = [line.rstrip() for line in text.split("\n")]
    stripped = [line.strip() for line in lines]
    start, source = _first_separator(stripped), _Source(copied)
    framing = _framing(stripped, start)
    marked = [line for line in stripped if line.startswith(">") and _plain(line)]
    found = sum(map(source.has, marked))
    # Only in a faithful quotation does a line that we never wrote stand out as the sender's.
    is_faithful = found >= 3 and 2 * found > len(marked)
    is_bare = bool(marked) and not own_text(text) and found == 0 and start == len(lines)
    kept: list[str] = []
    context, quote_goes_on = "", len(marked)
    for index, line in enumerate(stripped):
        is_marked = line.startswith(">")
        quote_goes_on -= is_marked and bool(_plain(line))
        if index in framing:
            continue
        if is_marked and not is_bare and (not is_faithful or source.has(line) or _is_nested(line)):
            context = line if _plain(line) else context
        elif not line:
            kept += [""] if kept and kept[-1] else []
        elif source.has(line) and ((index >= start and not marked) or len(line) >= _SURELY_COPIED):
            context = f"> {line}" if _plain(line) else context
        else:
            kept += [context] if context and quote_goes_on else []
            kept.append(line.lstrip("> ") if is_marked else lines[index])
            context = ""
    return "\n".join(kept).strip()


def without_copied_lines(text: str, copied: Sequence[str]) -> str:
    """For a mail program that quotes with no mark at all."""
    source = _Source(copied)
    return "\n".join(line for line in text.split("\n") if len(line) < _SURELY_COPIED or not source.has(line))


def forwarded_authors(text: str) -> list[str]:
    """The addresses in the From lines and attributions of the mails that the text passes on."""
    lines = [line.lstrip("> \t").rstrip() for line in text.split("\n", _MOST_COMPARED_LINES)[:_MOST_COMPARED_LINES]]
    authors = []
    for index in sorted(_framing(lines, _first_separator(lines))):
        line = lines[index]
        if not _NEXT_FIELD.match(line) and (found := _ADDRESS.search(line)):
            authors.append(found[0].lower())
    return authors


class _Source:
    """Our own mails, in which a line is found however it has been wrapped."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._words = f" {' '.join(map(_plain, texts))} "
        self._comparisons_left = 3 * _MOST_COMPARED_LINES

    def has(self, line: str) -> bool:
        self._comparisons_left -= 1
        words = _plain(line)
        return not words or (self._comparisons_left > 0 and f" {words} " in self._words)


def _plain(text: str) -> str:
    words = (word for word in text.split() if len(word) > _MAX_SEPARATOR_LENGTH or not _LINK.match(word))
    return " ".join(_WORD_OR_OUTCRY.findall(" ".join(word for word in words if "mailto:" not in word).lower()))


def _is_nested(line: str) -> bool:
    return line[1:].lstrip().startswith(">")


def _framing(lines: list[str], start: int) -> set[int]:
    """The lines with which a mail program introduces what it quotes: banners, header fields and attributions."""
    framing: set[int] = set()
    bare = [line.lstrip("> ") for line in lines[: start + _MOST_COMPARED_LINES]]
    for index, line in enumerate(bare):
        if (index < start and line == lines[index]) or not line or len(line) > _MAX_SEPARATOR_LENGTH:
            continue
        if _RULE.fullmatch(line) or _BANNER.fullmatch(line) or _FIRST_FIELD.match(line) or _NEXT_FIELD.match(line):
            framing.add(index)
        elif line[-1] == ":" and (first := _attribution_start(bare, index)) is not None:
            framing.update(range(first, index + 1))
        elif index == start and line[-1] == ":":
            framing.add(index)
    return framing


def _first_separator(lines: list[str]) -> int:
    for index, line in enumerate(lines):
        if not line or len(line) > _MAX_SEPARATOR_LENGTH:
            continue
        if line[-1] in "-:" and _BANNER.fullmatch(line):
            return index
        if line[-1] == ":" and (start := _attribution_start(lines, index)) is not None:
            return start
        if _FIRST_FIELD.match(line) and any(map(_NEXT_FIELD.match, lines[index + 1 : index + 4])):
            return index - 1 if index and _RULE.fullmatch(lines[index - 1]) else index
    return len(lines)


def _attribution_start(lines: list[str], last: int) -> int | None:
    """Where a line like "On DATE, NAME wrote:" begins, if one ends here. Gmail wraps it over up to three lines."""
    if lines[last].startswith(">") and lines[last] != ">:":
        return None
    wrote = _WROTE.search(lines[last][-30:])
    if wrote or lines[last].endswith(">:") or _AUTHOR.search(lines[last]):
        for first in range(last, max(last - 3, -1), -1):
            line = lines[first]
            if not line or len(line) > _MAX_SEPARATOR_LENGTH:
                break
            if _TIME.search(line) and _YEAR.search(line):
                return first
    quote_follows = any(line.startswith(">") for line in lines[last + 1 : last + 3])
    return last if wrote and (quote_follows or "@" in lines[last]) else None
