"""A log's line with the words marked in which the partner's log disagrees."""

import re

from markupsafe import Markup, escape

from robot.radio.calls import fold
from robot.service.dockets.snapshot import Quoted
from robot.wording import printable

_BETWEEN_WORDS = re.compile(r"([\s;,]+)")


def marked(line: Quoted) -> Markup:
    text = printable(line.text)
    if not (line.copied_wrongly or line.sent_otherwise or ";" in text):
        return escape(text)
    pieces = _BETWEEN_WORDS.split(text)
    plain = [_plain(piece) for piece in pieces]
    # What was sent stands before what was received, and the two may be the same number.
    places = {plain.index(word) for word in map(_plain, line.sent_otherwise) if word and word in plain}
    backwards = plain[::-1]
    places |= {len(plain) - 1 - backwards.index(it) for it in map(_plain, line.copied_wrongly) if it and it in plain}
    shown = (Markup("<mark>%s</mark>") % it if place in places else it for place, it in enumerate(pieces))
    # An EDI line has no spaces at which a narrow page could break it.
    return Markup("").join(Markup("%s<wbr>") % it if it.startswith(";") else it for it in shown)


def _plain(word: str) -> str:
    return fold(word).replace(":", "").lstrip("0")
