"""What a table's headings call its columns, and lines that give a date, band or mode for the rows below."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Literal

from robot.formats.cabrillo.tables.cells import BAND_CELLS, DATE_CELLS, MOST_CELLS, row_cells, split_cells
from robot.formats.words.calls import SURE_CALLS
from robot.formats.words.fields import MODES
from robot.memo import Memo

Label = Literal[
    "", "remark", "points", "call", "date", "time", "frequency", "mode", "sent", "received", "report", "number", "field"
]
SIDES: tuple[Label, Label] = ("sent", "received")

# In ru, uk, be and en. The first that matches a word of the heading names the column.
_VOCABULARY: tuple[tuple[Label, str], ...] = (
    ("remark", r"прим\w*|коммент\w*|комент\w*|замет\w*|заўв\w*|нотат\w*|отмет\w*|rem\w*|notes?|comm\w*|qsl\w*"),
    ("points", r"очк\w*|оч|ачк\w*|бал\w*|множ\w*|points?|pts?|score|mult\w*|км|km|qrb|тур|tour"),
    ("call", r"поз|позыв\w*|позив\w*|пазыў\w*|клич\w*|\w*call\w*"),
    ("date", r"дата|число|день|дзень|date|day"),
    ("time", r"врем\w*|вр|час|часы|ч|мин|минуты|год|хв|hours?|min|time\w*|utc|gmt|ut|мск|msk"),
    ("frequency", r"диап\w*|діап\w*|дыяп\w*|част\w*|[кмг]гц|band|freq\w*|fr?q|qrg|[kmg]hz"),
    ("mode", r"вид|від|мод\w*|мадул\w*|режим|рэжым|род|рід|излуч\w*|mode?|emission"),
    (
        "sent",
        r"пер|пере?д\w*|перад\w*|прд|отпр\w*|відпр\w*|адпр\w*|посл\w*|надісл\w*|дасл\w*|отдан\w*|исх\w*|мой|мій|свой"
        r"|sent|send|snt|tx|stx|s|rsts|out|my|given",
    ),
    (
        "received",
        r"пр|прин\w*|при[её]м\w*|прий\w*|прын\w*|прыём|прм|получ\w*|отрим\w*|атрым\w*|вх|вход\w*|его|його"
        r"|rec\w*|rcv\w*|rx|srx|r|rstr|in|his|their",
    ),
    ("report", r"rst?|рст?|рапорт|report|rpt"),
    ("number", r"№|#|nr?|no|num\w*|ном\w*|нум\w*|кн|serial|ser|пп"),
    (
        "field",
        r"exch\w*|обмен|обмін|контр\w*|кантр\w*|район|раён|обл\w*|distr\w*|rda|loc\w*|лок\w*|лак\w*|grid\w*|wwl|zone|зона|код",
    ),
    ("call", r"кор|корр\w*|корес\w*|карэс\w*|station|stn|worked|станц\w*|радиостанц\w*"),
    ("remark", r"имя|ім|імя|name|qth|op|operator|оператор|город|power|pwr|мощн\w*"),
)
_PATTERNS = [(label, re.compile(pattern)) for label, pattern in _VOCABULARY]
_WORDS = re.compile(r"[№#]|[^\W\d_]+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_THEIRS = re.compile(r"кор+(?:есп|\b)|карэсп", re.IGNORECASE)
_MY_CALL = re.compile(r"\b(?:мой|мій|свой|my)[ _](?:поз|паз|call)\w*", re.IGNORECASE)
_LONGEST_HEADING = 400
_LONGEST_SECTION = 80
_SECTION_WORDS = frozenset({"category", "работы", "роботи", "связи", "соревнований", "змагань", "м", "m"})


def _label(heading: str) -> Label:
    words = _WORDS.findall(_CAMEL.sub(" ", heading).lower())
    for label, pattern in _PATTERNS:
        if any(map(pattern.fullmatch, words)):
            return "received" if label in ("report", "number", "field") and _THEIRS.search(heading) else label
    return ""


LABELS = Memo(_label)


def word_labels(line: str) -> list[Label]:
    return [LABELS[word] for word in _WORDS.findall(_MY_CALL.sub("call", line))]


def is_heading(line: str) -> bool:
    """Whether a line names columns, alone or as one storey of two."""
    if len(line) > _LONGEST_HEADING or sum(map(str.isdigit, line)) > 3:
        return False
    labels = word_labels(line)
    known = [label for label in labels if label]
    enough = len(set(known)) >= 3 or set(SIDES) <= set(known) or (len(known) >= 4 and len(known) == len(labels))
    return enough and 2 * len(known) >= len(labels) and not any(SURE_CALLS[word] for word in line.split())


def is_lower_storey(line: str) -> bool:
    """Straight below a heading, two names of columns are enough."""
    if len(line) > _LONGEST_HEADING or any(map(str.isdigit, line)):
        return False
    labels = word_labels(line)
    return len(labels) > 1 and all(labels)


def cell_labels(storeys: Sequence[str], separator: str) -> list[Label]:
    """A label for each column. A heading over several columns stands in the first of them."""
    rows = [split_cells(storey, separator)[:MOST_CELLS] for storey in storeys[-2:]]
    upper, lower = rows if len(rows) == 2 else (rows[0], [])
    labels: list[Label] = []
    spanning = ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spanning = above or spanning
        own = LABELS[below]
        if own and not above and own not in (*SIDES, "report", "number", "field"):
            labels.append(own)
        elif above or below or LABELS[spanning] in SIDES:
            labels.append(LABELS[f"{spanning} {below}"])
        else:
            labels.append("")
    return labels


def section_values(line: str) -> dict[str, str]:
    """The date, frequency and mode that a line such as `20.12.2019` or `Диапазон: 80 м` gives, if that is all of it."""
    text = line.strip(' \t;,|"-=*')
    if not text or len(text) > _LONGEST_SECTION:
        return {}
    values = {}
    for word in row_cells(re.sub(r"(?<=[^\W\d])[:,-](?=\s|[^\W\d]{4}|\d)", " ", text), ""):
        if BAND_CELLS[word]:
            values["frequency"] = BAND_CELLS[word]
        elif DATE_CELLS[word]:
            values["date"] = DATE_CELLS[word]
        elif MODES[word]:
            values["mode"] = word
        elif LABELS[word] not in ("date", "frequency", "mode") and word.lower() not in _SECTION_WORDS:
            return {}
    # "160m, 80m" lists a category's bands.
    several = sum(bool(BAND_CELLS[word] or MODES[word]) for word in re.split(r"[\s;]+|, ", text)) > len(values)
    return {} if several else values
