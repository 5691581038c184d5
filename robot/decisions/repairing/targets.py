"""The entry and the lines that a judge means."""

import re
from typing import NamedTuple

from robot.decisions.kind import Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records, entrant
from robot.formats.edi.bands import band_in_words
from robot.formats.model import Log
from robot.intake.entry import Entry, make_entry
from robot.intake.siblings import name_among
from robot.lazy import lazy_pattern
from robot.radio.calls import station_of

LINES = Argument(
    "lines", "as in 12-30, 144:12-30 or 80m; by default the whole log", "repairs", optional=True, listing="spans"
)

_EVERYTHING = lazy_pattern(r"|[-–—*]|(?:вс[её]|весь|вс[іь]|ус[іе]|увесь|all|whole|every)\b\D*")
_LINE_WORDS = lazy_pattern(r"\b(?:стр(?:ок\w*)?|ряд(?:ок|к\w+)?|lines?)(?![^\W\d])\.?|№")
_FILE_WORDS = re.compile(r"^(?:файл|file|диапазон|діапазон|band)\w*\s+")
_RANGE = lazy_pattern(
    r"(?:(?P<file>.+?)(?:\s*[:/,]\s*|\s+))??(?:(?P<onwards>с|со|з|із|от|від|from)\s*)?(?P<first>[0-9]{1,9})"
    r"(?:\s*(?P<to>[-–—−]|\.{2,3}|…|по|до|to)\s*(?P<last>[0-9]{1,9}|конца|кінця|(?:the )?end)?)?"
)


class Span(NamedTuple):
    """No lines mean all of them."""

    line: int = 0
    last_line: int = 0
    band: str = ""


class KeepsParts:
    """Marks records in which an entry may have several files for the same bands."""


def entry_meant(order: Order, records: Records) -> tuple[str, Entry]:
    """Its call as the judges know it, and its logs as they were sent."""
    try:
        call = entrant(order, records)
    except OrderError as unknown:
        try:
            refused = records.named_log(order.given("call"))
        except OrderError:
            raise unknown from None
        raise OrderError("repairs.admit-first", call=refused.call, number=refused.receipt) from None
    return call, make_entry(records.logs(station_of(call)), records.contest)


def span_meant(order: Order, call: str, logs: list[Log]) -> Span:
    typed = order.given("lines") if "lines" in order.arguments else ""
    text = " ".join(_LINE_WORDS.sub(" ", typed[:300].lower()).split())
    if _EVERYTHING.fullmatch(text):
        return Span()
    whole_file = _band_or_file(text.rstrip(":"), logs)
    # A bare 144 or 80 is a line wherever the log has such a line, or was said to be one.
    is_line = text.isdecimal() and (text != typed or any(_numbers(log, Span(int(text), int(text))) for log in logs))
    if whole_file and not is_line:
        return Span(band=whole_file)
    found = _RANGE.fullmatch(text)
    band = _band_or_file(found["file"], logs) if found and found["file"] else ""
    if not found or (found["file"] and not band):
        raise OrderError("repairs.lines", value=typed)
    first, last = int(found["first"]), found["last"] or ""
    end = int(last) if last.isdecimal() else 10**9 if found["onwards"] or found["to"] else first
    span = Span(first, end, band)
    touched = [numbers for log in logs if (numbers := _numbers(log, span))]
    if not touched:
        raise OrderError("repairs.no-lines", value=typed, call=call)
    if len(touched) > 1:
        raise OrderError("which-file", line=text, call=call)
    return Span(min(touched[0]), max(touched[0]), band or _file_with(span, logs))


def _numbers(log: Log, span: Span) -> list[int]:
    qsos = [qso for qso in (*log.qsos, *log.unscored) if span.band in ("", log.file, qso.band)]
    return [qso.line for qso in qsos if span.line <= qso.line <= span.last_line]


def _file_with(span: Span, logs: list[Log]) -> str:
    """So that a file sent later, with the same line numbers, is not taken for this one."""
    return next(log.band and name_among(log, logs) for log in logs if _numbers(log, span))


def _band_or_file(text: str, logs: list[Log]) -> str:
    text = _FILE_WORDS.sub("", text.strip(" ,:"))
    for log in logs:
        if text == log.file.lower():
            return name_among(log, logs)
    band = band_in_words(text) if len(re.findall(r"[0-9]+(?:[.,][0-9]+)?", text)) <= 1 else ""
    is_there = any(band in (log.band, *(qso.band for qso in log.qsos)) for log in logs)
    return band if is_there else ""
