"""Which of an entry's files are only for checking, by their category line or by the remarks."""

import re
from collections.abc import Sequence

from robot.formats.model import Log
from robot.radio.bands import band_named
from robot.radio.calls import fold

_CHECK_WORDS = ("CHECK", fold("КОНТРОЛ"), fold("КАНТРОЛ"), "KONTROL", "CONTROL")
# Remarks are prose, in which "контрольный номер" or "please check" marks nothing.
_MARK = re.compile(
    fold("(?:ДЛЯ|НА|ТОЛЬКО|КАК|FOR|DL[YJI]A) ?(?:К[ОА]НТРОЛ[ЯЮЬ]|ПРОВЕРКИ|CHECK(?:ING)?|[CK]ONTROL(?:[YJI]A)?)")
    + r"(?! ?\w*(?:ING|"
    + fold("НОМЕР|СВЯЗ|ЧАСТОТ|СИГНАЛ|МОЩНОСТ|АНТЕНН|АППАРАТ")
    + r"))\b|"
    + fold("CHECK[- _]?(?:LOG|BAND|ONLY)|ЧЕК[- ]?ЛОГ|КОНТРОЛЬН(?:ЫЙ|ИЙ) (?:ОТЧ[ЕЁ]Т|ЗВІТ|ЛОГ|Д[ИІ]АПАЗОН|ФАЙЛ)")
    + r"|^\W*(?:CHECK|"
    + fold("КОНТРОЛЬ|КОНТРОЛЬНЫЙ")
    + r")\W*$"
)
_DENIED = re.compile(rf"\b(?:{fold('НЕ')}|NOT(?: A)?|NO)\W*$")
_OTHER_BANDS = re.compile(fold("ОСТАЛЬН|ДРУГИ|ПРОЧИ|ІНШІ|РЕШТА|OTHER|REST"))
_CLAUSE_END = re.compile(r";|[,.](?!\d)|(?<=\d{3})[,.]")
_FIGURE = re.compile(r"(?<![\w.,])(\d[.,]\d|\d{1,4}) ?(GHZ|ГГЦ|CM\b|M\b)?")
_BAND_ALONE = re.compile(r"(?:[\d\W]|MHZ|GHZ|MГЦ|ГГЦ|AND|И)*")


def check_files(logs: Sequence[Log]) -> list[Log]:
    remarked = {band for log in logs for band in _bands_remarked(log, logs)}
    return [log for log in logs if log.band in remarked or _declares_checking(log)]


def scored_files(logs: Sequence[Log]) -> list[Log]:
    marked = check_files(logs)
    return [log for log in logs if not any(log is other for other in marked)]


def _declares_checking(log: Log) -> bool:
    text = fold(f"{log.category} {log.value('CATEGORY')}")
    return any(word in text for word in _CHECK_WORDS)


def _bands_remarked(log: Log, logs: Sequence[Log]) -> set[str]:
    """A logger copies the remarks into every file, so one that names bands marks those, and not its own file."""
    marked: set[str] = set()
    for remark in (fold(header.value) for header in log.headers if header.tag == "REMARKS"):
        clauses = _CLAUSE_END.split(remark)
        for place, clause in enumerate(clauses):
            mark = _MARK.search(clause)
            if not mark or _DENIED.search(clause[: mark.start()]):
                continue
            if not _OTHER_BANDS.search(clause):
                marked |= _bands_around(clauses, place) or {log.band}
            elif entered := _bands_in(remark[: remark.index(mark[0])]) or _bands_in(fold(log.category)):
                marked |= {other.band for other in logs} - entered
    return marked


def _bands_around(clauses: list[str], place: int) -> set[str]:
    """The bands in a clause, and in a list such as `432, 1296` that runs into it or out of it."""
    bands = _bands_in(clauses[place])
    for neighbours in (reversed(clauses[:place]), clauses[place + 1 :]):
        for clause in neighbours:
            if not _BAND_ALONE.fullmatch(clause):
                break
            bands |= _bands_in(clause)
    return bands


def _bands_in(text: str) -> set[str]:
    labels = []
    for figure, unit in _FIGURE.findall(text):
        if not figure.isdecimal():
            labels.append(figure.replace(",", ".") + "G")
        elif unit or len(figure) > 2:
            labels.append(figure + unit)
    return {band for label in labels if (band := band_named(label))}
