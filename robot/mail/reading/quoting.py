"""Tells what a sender wrote from what the mail program quoted."""

import re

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
