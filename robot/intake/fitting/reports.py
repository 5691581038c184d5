"""Reports that pass for serials, or hide them. Only the log as a whole shows either."""

import re
from collections import Counter
from collections.abc import Sequence
from operator import attrgetter

from msgspec.structs import replace

from robot.formats.model import Qso
from robot.intake.fitting.voting import Side, are_reports
from robot.rules.exchange import ExchangeReader, is_by_voice
from robot.rules.layouts import Fitted
from robot.rules.shapes import Fit

_HABIT = 0.8  # of a log's lines
_REPORT_THEN_SERIAL = {2: "(5[5-9])([0-9]{1,4})", 3: "(5[5-9]9|5NN)([0-9]{1,4})"}


def may_hide_reports(qsos: Sequence[Qso], side: Side, reader: ExchangeReader) -> bool:
    """A glance at three lines, so that a plain log stays quick."""
    index = reader.position("serial", "serial-or-code")
    if index is None or reader.position("report") is None:
        return False
    suspects = 0
    for qso in (qsos[0], qsos[len(qsos) // 2], qsos[-1]):
        words = getattr(qso, side).split() or [""]
        serial = words[index if len(words) == len(reader.fields) else 0]
        suspects += serial.startswith(("57", "58", "59"))
    return suspects >= 2


def with_reports_parted(qsos: list[Qso], side: Side, reader: ExchangeReader) -> list[Qso]:
    """`5991` as 599 and 1, in a log that runs every report into a serial with no zeros before it."""
    serial = reader.position("serial", "serial-or-code")
    if reader.position("report") != 0 or serial != 1 or qsos[0].sent_fields:
        return qsos
    texts = list(map(attrgetter(side), qsos))
    if len([text for text in texts if "5" in text]) < _HABIT * len(qsos):
        return qsos  # every report that is parted has a 5
    lines = [text.split() or [""] for text in texts]
    by_voice = [words[0] for qso, words in zip(qsos, lines, strict=True) if is_by_voice(qso.mode)]
    voice_size = 3 if all(word.startswith("599") and len(word) > 3 for word in by_voice) else 2
    parted = {}
    for place, (qso, words) in enumerate(zip(qsos, lines, strict=True)):
        found = re.fullmatch(_REPORT_THEN_SERIAL[voice_size if is_by_voice(qso.mode) else 3], words[0])
        if found and len(words) == len(reader.fields) - 1:
            parted[place] = [found[1], found[2], *words[1:]]
    serials = {words[1] for words in parted.values()}
    is_habit = len(parted) >= _HABIT * len(qsos) and len(serials) >= min(len(parted) // 2 + 2, 10)
    if not is_habit or all(len(serial) > 2 for serial in serials):
        return qsos
    result = list(qsos)
    for place, words in parted.items():
        text = " ".join(words)
        result[place] = replace(qsos[place], sent=text) if side == "sent" else replace(qsos[place], received=text)
    return result


def leave_out_reports(lines: list[Fitted], side: Side, reader: ExchangeReader) -> None:
    """A serial is missing where a report stands for it all through the log, or on a line that alone has no other."""
    report, serial = reader.position("report"), reader.position("serial", "serial-or-code")
    if report is None or serial is None:
        return
    is_throughout = are_reports([line.fits[serial].written for line in lines])
    usual_reports = Counter(line.fits[report].written for line in lines if line.fits[report].value)
    has_reports = 2 * usual_reports.total() > len(lines)
    for line in lines:
        word = line.fits[serial].written
        as_report = reader.shapes.fit(reader.fields[report], word)
        if as_report is None:
            continue
        if not line.fits[report].value and (is_throughout or (has_reports and word in usual_reports)):
            line.fits[report], line.fits[serial] = as_report, Fit("", "", 0)
        elif is_throughout and side == "sent":
            line.fits[serial] = Fit("", "", 0)
