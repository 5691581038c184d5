"""A message as a tree of parts, cut out within the limits. Parts point into the message and copy nothing."""

import re
from collections.abc import Iterator

from robot.mail.limits import MAX_DEPTH, MAX_PARTS, Problem
from robot.mail.reading.headers import Headers, bare_message, read_headers
from robot.mail.reading.transfer import decode_transfer

_MAX_BOUNDARY_HITS = 50 * MAX_PARTS  # a boundary may also begin another, so there are more hits than parts
_DELIMITER_END = re.compile(rb"(--)?[ \t]{0,100}\r{0,2}(?:\n|\Z)")
_LIKELY_DELIMITER = re.compile(rb"\n--([!-~]{1,100})\r?\ncontent-", re.I)


class Part:
    def __init__(self, raw: bytes, start: int, end: int, depth: int, default_type: str) -> None:
        self.headers: Headers
        self.headers, self.start = read_headers(raw, start, end)
        self.raw, self.end, self.depth = raw, end, depth
        declared = self.headers.token("content-type")
        self.content_type = declared if "/" in declared else default_type
        self.parameters = self.headers.parameters("content-type")
        self.children: list[Part] = []

    def content(self) -> bytes:
        return decode_transfer(self.raw[self.start : self.end], self.headers.token("content-transfer-encoding"))

    def file_name(self, *, guess: bool) -> str:
        disposition = self.headers.parameters("content-disposition")
        return disposition.text("filename", guess=guess) or self.parameters.text("name", guess=guess)

    def leaves(self) -> Iterator["Part"]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.leaves()


class Splitter:
    """Splits one message and those forwarded in it, on one budget."""

    def __init__(self) -> None:
        self.problem: Problem = ""
        self.parts_left = MAX_PARTS
        self._hits_left = _MAX_BOUNDARY_HITS

    def note(self, problem: Problem) -> None:
        self.problem = self.problem or problem

    def split(self, raw: bytes, depth: int = 0) -> Part:
        raw = bare_message(raw)
        return self._part(raw, 0, len(raw), depth, "text/plain")

    def _part(self, raw: bytes, start: int, end: int, depth: int, default_type: str) -> Part:
        self.parts_left -= 1
        part = Part(raw, start, end, depth, default_type)
        if part.headers.oversized:
            self.note("huge-header")
        if part.content_type.startswith("multipart/"):
            if depth >= MAX_DEPTH:
                self.note("too-deep")
                part.start = part.end
            else:
                self._add_children(part)
            if not part.children:
                part.content_type = "text/plain"
        return part

    def _add_children(self, part: Part) -> None:
        spans = self._spans(part, part.parameters.raw("boundary").rstrip())
        if not spans and (likely := _LIKELY_DELIMITER.search(part.raw, part.start - 1, part.end)):
            spans = self._spans(part, likely[1])
        default_type = "message/rfc822" if part.content_type == "multipart/digest" else "text/plain"
        for start, end in spans:
            if self.parts_left <= 0:
                self.note("too-many-parts")
                break
            part.children.append(self._part(part.raw, start, end, part.depth + 1, default_type))

    def _spans(self, part: Part, boundary: bytes) -> list[tuple[int, int]]:
        raw, delimiter = part.raw, b"\n--" + boundary
        spans: list[tuple[int, int]] = []
        start, position = None, part.start - 1
        while boundary and (found := raw.find(delimiter, position, part.end)) >= 0:
            self._hits_left -= 1
            if self._hits_left < 0:
                self.note("too-many-parts")
                return spans
            position = found + len(delimiter)
            if tail := _DELIMITER_END.match(raw, position, part.end):
                if start is not None:
                    spans.append((start, max(start, found - (raw[found - 1] == ord("\r")))))
                if tail[1]:
                    return spans
                start = tail.end()
        # With no closing delimiter, the last part runs to the end.
        return spans if start is None else [*spans, (start, part.end)]
