"""Which of an entry's files are only for checking, by their category line or by the remarks."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from robot.formats.model import Header, Log
from robot.lazy import lazy_pattern
from robot.radio.bands import band_named
from robot.radio.calls import fold

_CHECK_WORDS = ("CHECK", fold("КОНТРОЛ"), fold("КАНТРОЛ"), "KONTROL", "CONTROL")
# Remarks are prose, in which "контрольный номер" or "please check" marks nothing.
_MARKS = (
    "(?:ДЛЯ|НА|ТОЛЬКО|КАК|FOR|DL[YJI]A) ?(?:К[ОА]НТР(?:ОЛ[ЯЮЬ])?|ПРОВЕРКИ|CHECK(?:ING)?|[CK]ONTROL(?:[YJI]A)?)",
    "CHECK[- _]?(?:LOG|BAND|ONLY)|ЧЕК[- ]?ЛОГ|КОНТРОЛЬН(?:ЫЙ|ИЙ) (?:ОТЧ[ЕЁ]Т|ЗВІТ|ЛОГ|Д[ИІ]АПАЗОН|ФАЙЛ)",
    "КОНТРОЛЬН(?:ЫМИ?|ИМИ?)(?! НОМЕР)|КАК КОНТРОЛЬН(?:ЫЙ|ЫЕ)",
    "(?:НЕ (?:ДЛЯ|В|НА)|ВНЕ|БЕЗ) (?:ЗАЧ[ЕЁ]ТА?|КОНКУРСА)|(?:НЕ ДЛЯ|ПОЗА) ЗАЛІК(?:У|ОМ)|NOT FOR (?:SCORING|RANKING)",
    "(?:В|НА) ЗАЧ[ЕЁ]Т НЕ (?:ЗАЯВЛЯ[^ ]+|ИД[ЕЁ]Т|БРАТЬ|ВКЛЮЧАТЬ|ПОДАЮ)|НЕ ЗАЯВЛЯЮ (?:В|НА) ЗАЧ[ЕЁ]Т",
    "ДЛЯ (?:ПОДТВЕРЖДЕНИЯ|ПІДТВЕРДЖЕННЯ)(?: (?:СВЯЗЕЙ|QSO|ЗВ.ЯЗКІВ))?",
)
_MARK = lazy_pattern(rf"\b(?:{fold('|'.join(_MARKS))})\b|^\W*(?:CHECK|{fold('КОНТРОЛЬ|КОНТРОЛЬНЫЙ')})\W*$")
# A mark is followed only if the rest of its clause speaks of nothing but the log and its bands.
_OF_THE_LOG = lazy_pattern(
    fold(
        "ОТЧ[ЕЁ]Т.?|ЗВІТ.?|ЛОГ.?|ФАЙЛ.?|Д[ИІ]АПАЗОН.{0,2}|ЭТО.?|ЭТИ|ЦЕЙ?|ДАННЫЙ|МО[ЙИ]|МІЙ|ВЕСЬ|ВС[ЕЁІ]|ПРОШУ|ПРОСЬБА|"
        "ПОЖАЛУЙСТА|СЧИТА(?:ТЬ|ЙТЕ)|ЗАСЧИТАТЬ|ВВАЖАТИ|ПРИНЯТЬ|ПРИМИТЕ|ПРИЙНЯТИ|ИСПОЛЬЗ(?:ОВАТЬ|УЙТЕ)|ЗАЯВЛ.{1,5}|"
        "(?:ВЫ|ПО|ПРИ)СЫЛА.{1,4}|(?:ОТ|НА)ПРАВЛЯ.{1,4}|НАДСИЛАЮ|ИД[ЕЁУ]Т|РАБОТАЛ.?|УЧАСТВ.{2,5}|ВЫСТУПА.{1,2}|"
        "ТОЛЬКО|ТІЛЬКИ|ЛИШЕ|ЛИШЬ|КАК|ЯК|ДЛЯ|НА|ЗА|ПО|В|И|І|А|Я|ЕГО|СВЯЗИ|ОСТАЛЬН..|ДРУГИЕ|ПРОЧИЕ|ІНШІ|РЕШТА|СПАСИБО|"
        "[МГ]ГЦ|СМ|М|[MG]HZ|QSOS?|THIS|THE|IS|ARE|AS|MY|LOG|FILE|BANDS?|ONLY|PLEASE|PSE|USE|IT|FOR|ON|AND|OTHERS?|REST|"
        "TNX|OTCHET|TOLKO"
    )
)
# With one of these, the words are about something else, and nobody need be asked.
_OF_OTHER_THINGS = lazy_pattern(
    fold("UBN|ОШИБ|ПОМИЛ|ЗАПИС|АУДИО|ТЕЛЕФОН|АДРЕС|КОПИ|ПОЛУЧЕН|НОМЕР|ЧАСТОТ|СИГНАЛ|МОЩНОСТ|АНТЕНН|АППАРАТ|ПРИ[ЕЁ]МНИК")
    + r"|\b[A-Z]{1,2}\d[A-Z]{1,4}\b"
)
_DENIED = re.compile(rf"\b(?:{fold('НЕ')}|NOT(?: A)?|NO)\W*$")
_OTHER_BANDS = lazy_pattern(fold("ОСТАЛЬН|ДРУГИ|ПРОЧИ|ІНШІ|РЕШТА|OTHER|REST"))
_CLAUSE_END = re.compile(r";|[,.](?!\d)|(?<=\d{3})[,.]")
_FIGURE = re.compile(r"(?<![\w.,])(\d[.,]\d|\d{1,4}) ?(GHZ|ГГЦ|CM\b|M\b)?")
_BAND_ALONE = re.compile(r"(?:[\d\W]|MHZ|GHZ|MГЦ|ГГЦ|AND|И)*")
_LONGEST_REMARK = 1000


class Remark(NamedTuple):
    header: Header
    bands: set[str]  # that it marks; none if its meaning is in doubt


def check_files(logs: Sequence[Log]) -> list[Log]:
    remarked = {band for log in logs for remark in remarks_of(log, logs) for band in remark.bands}
    return [log for log in logs if log.band in remarked or _declares_checking(log)]


def scored_files(logs: Sequence[Log]) -> list[Log]:
    marked = check_files(logs)
    return [log for log in logs if not any(log is other for other in marked)]


def _declares_checking(log: Log) -> bool:
    text = fold(f"{log.category} {log.value('CATEGORY')}")
    return any(word in text for word in _CHECK_WORDS)


def remarks_of(log: Log, logs: Sequence[Log]) -> Iterator[Remark]:
    """A logger copies the remarks into every file, so one that names bands marks those, and not its own file."""
    for header in (header for header in log.headers if header.tag == "REMARKS"):
        remark = fold(header.value[:_LONGEST_REMARK])
        clauses = _CLAUSE_END.split(remark)
        marked: set[str] = set()
        is_doubtful = False
        for place, clause in enumerate(clauses):
            mark = _MARK.search(clause)
            if not mark or _DENIED.search(clause[: mark.start()]):
                continue
            rest = _MARK.sub(" ", clause).replace(log.call, " ")
            if _OF_OTHER_THINGS.search(rest):
                continue
            if not all(map(_OF_THE_LOG.fullmatch, re.findall(r"[^\W\d_]+", rest))):
                is_doubtful = True
            elif not _OTHER_BANDS.search(clause):
                marked |= _bands_around(clauses, place) or {log.band}
            elif entered := _bands_in(remark[: remark.index(mark[0])]) or _bands_in(fold(log.category)):
                marked |= {other.band for other in logs} - entered
        if marked or (is_doubtful and not _declares_checking(log)):
            yield Remark(header, marked)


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
