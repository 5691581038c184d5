"""An HTML body as plain text. It takes linear time on any input, which html.parser does not."""

import re
from html import unescape

_MAX_QUOTE_DEPTH = 10
_MARKUP = re.compile(r"<!--.*?(?:-->|\Z)|<[!?][^<>]*>|<(/?)([a-zA-Z][a-zA-Z0-9:-]{0,30})((?:[\s/][^<>]*)?)>", re.S)
_WHITESPACE = re.compile(r"[ \t\r\n\f]+")
_KEEPS_WHITESPACE = re.compile(r"white-space:\s{0,5}pre", re.I)
_LONG_NUMBER = re.compile(r"&#\d{10,}")  # int() refuses very long ones
_HIDDEN = {"script", "style", "title"}
_BLOCKS = {"p", "div", "tr", "li", "table", "ul", "ol", "dt", "dd", "pre", "hr", "blockquote"}
_BLOCKS |= {f"h{level}" for level in range(1, 7)}


def html_to_text(html: str) -> str:
    page = _Page()
    position = 0
    for markup in _MARKUP.finditer(html):
        if markup.start() > position:
            page.write(html[position : markup.start()])
        position = markup.end()
        closing, name, attributes = markup.groups()
        if name:
            page.tag(name.lower(), attributes, step=-1 if closing else 1)
    page.write(html[position:])
    page.end_line()
    return "\n".join(page.lines)


class _Page:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._line: list[str] = []
        self._quote_depth = 0
        self._hidden_by = ""
        self._preformatted_by = ""
        self._preformatted_depth = 0

    def write(self, text: str) -> None:
        if self._hidden_by:
            return
        if self._preformatted_depth:
            *whole_lines, text = text.split("\n")
            for line in whole_lines:
                self._line.append(line)
                self.end_line()
        else:
            text = _WHITESPACE.sub(" ", text)
            if not self._line or self._line[-1].endswith((" ", "\t")):
                text = text.lstrip(" ")
        if text:
            self._line.append(text)

    def end_line(self) -> None:
        line = "".join(self._line)
        if "&" in line:
            line = unescape(_LONG_NUMBER.sub("\ufffd", line))
        self.lines.append(("> " * min(self._quote_depth, _MAX_QUOTE_DEPTH) + line.replace("\xa0", " ")).rstrip())
        self._line.clear()

    def tag(self, name: str, attributes: str, step: int) -> None:
        if self._hidden_by:
            if name in (self._hidden_by, "body"):
                self._hidden_by = ""
            return
        if name == "br" or (name in _BLOCKS and self._line):
            self.end_line()
        if name == "blockquote":
            self._quote_depth = max(0, self._quote_depth + step)
        elif name in ("td", "th") and step > 0 and self._line:
            self._line.append("\t")
        elif name in _HIDDEN and step > 0 and not attributes.endswith("/"):
            self._hidden_by = name
        if self._preformatted_depth:
            self._preformatted_depth += step if name == self._preformatted_by else 0
        elif step > 0 and name not in ("br", "hr", "img") and (name == "pre" or _KEEPS_WHITESPACE.search(attributes)):
            self._preformatted_by, self._preformatted_depth = name, 1
