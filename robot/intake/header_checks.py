"""Checks of a log's file name and header."""

import re
from collections.abc import Callable, Iterator

from robot.formats.model import Finding, Severity
from robot.intake.entry import Entry, location_of
from robot.intake.subject import Subject, about_header
from robot.radio.calls import additions, fold, home_call
from robot.radio.locators import is_locator
from robot.radio.oblasts import in_russia
from robot.rules.terms import counts_oblasts, has_shape, is_home

_RANK_STEPS = ("б/р", "3", "2", "1", "КМС", "МС", "МСМК")
_RANK_TWINS = {"3ю": "б/р", "2ю": "б/р", "1ю": "б/р", "ЗМС": "МСМК"}
_POWERS = ("QRP", "LOW", "HIGH")


def _has_full_name(entry: Entry) -> bool:
    # A patronymic cannot be asked of a foreigner.
    wanted = 3 if in_russia(entry.call) else 2
    names = [entry.name, *(operator.name for operator in entry.players)]
    return any(len(re.findall(r"[^\W\d_]{2,}", name)) >= wanted for name in names)


_FACTS: dict[str, Callable[[Entry], object]] = {
    "name": lambda entry: entry.name or any(operator.name for operator in entry.players),
    "full-name": _has_full_name,
    "birth-year": lambda entry: entry.players and all(it.birth_year or it.birth_date for it in entry.players),
    "birth-date": lambda entry: any(operator.birth_date for operator in entry.players),
    "rank": lambda entry: entry.players and all(operator.rank for operator in entry.players),
    "address": lambda entry: entry.value("ADDRESS", "ADDRESS-CITY", "RADR1", "RADR2", "RCITY", "PADR1"),
    "equipment": lambda entry: entry.value("STXEQ", "SRXEQ", "SANTE", "SPOWE", "EQUIPMENT"),
    "locator": lambda entry: all(is_locator(log.locator) for log in entry.logs),
}
# The header in which each fact belongs, in Cabrillo and in EDI.
_FACT_TAGS = {
    "name": ("NAME", "RNAME"),
    "full-name": ("NAME", "RNAME"),
    "birth-year": ("OPERATORS", "RNAME"),
    "birth-date": ("NAME", "RNAME"),
    "rank": ("OPERATORS", "NALOPRAZR1"),
    "address": ("ADDRESS", "RADR1"),
    "equipment": ("EQUIPMENT", "STXEQ"),
    "locator": ("GRID-LOCATOR", "PWWLO"),
}


def cabrillo_tag(item: str) -> str:
    """The header that holds a required item."""
    return _FACT_TAGS[item][0] if item in _FACT_TAGS else item


def expected_file_name(pattern: str, call: str) -> str:
    return pattern.replace("CALL", call.replace("/", "-"))


def file_name(subject: Subject) -> Iterator[Finding]:
    pattern = subject.contest.log.file_name
    for log in subject.logs if pattern else ():
        expected = expected_file_name(pattern, log.call)
        # A browser saves a second download of the robot's own attachment as "NAME (1).cbr".
        name = re.sub(r" ?\(\d{1,2}\)(?=\.\w+$)", "", log.file)
        if fold(name).replace("_", "-") != fold(expected).replace("_", "-") and log.format != "table":
            yield Finding("file-name", "error", log.file, values={"expected": expected})


def required_items(subject: Subject) -> Iterator[Finding]:
    rules, entry = subject.contest.log, subject.entry
    if entry.checklog:
        demands: list[tuple[Severity, tuple[str, ...]]] = [("error", tuple({"locator"} & set(rules.required)))]
    else:
        demands = [("error", rules.required), ("warning", rules.wanted)]
    told: set[str] = set()
    for severity, items in demands:
        for item in items:
            if _FACTS[item](entry) if item in _FACTS else entry.value(item):
                continue
            log = next((log for log in entry.logs if item == "locator" and not is_locator(log.locator)), entry.logs[0])
            tag = _FACT_TAGS[item][log.format == "edi"] if item in _FACTS else item
            if tag not in told:
                code = "fact-missing" if item in _FACTS else "header-missing"
                yield about_header(code, severity, log, log.header(tag), tag=tag, fact=item, call=entry.call)
            if item not in _FACTS:
                told.add(tag)


def _is_russian(text: str) -> bool:
    words = " ".join(word for word in re.split(r"[\s,]+", text) if not re.search(r"[0-9@]", word))
    return len(re.findall("[А-яЁё]", words)) > len(re.findall("[A-Za-z]", words)) / 2


def written_in_russian(subject: Subject) -> Iterator[Finding]:
    contest, entry, log = subject.contest, subject.entry, subject.logs[0]
    if not contest.log.in_russian or entry.checklog or not is_home(contest, entry.call):
        return
    for tag in contest.log.in_russian:
        if log.value(tag) and not _is_russian(log.value(tag)):
            yield about_header("not-in-russian", "error", log, log.header(tag), tag=tag, call=entry.call)


def location(subject: Subject) -> Iterator[Finding]:
    contest, entry, log = subject.contest, subject.entry, subject.logs[0]
    shape, header = contest.log.location, log.header("LOCATION")
    if shape and not has_shape(location_of(log, contest), shape):
        yield about_header("location-outside", "error", log, header, for_judges=True, shape=shape)
    if counts_oblasts(contest) and in_russia(entry.call) and not entry.oblast and not subject.is_listener:
        yield about_header("oblast-unknown", "warning", log, header, for_judges=True)


def operator_count(subject: Subject) -> Iterator[Finding]:
    category, log, count = subject.category, subject.logs[0], len(subject.entry.players)
    if category is None or subject.entry.checklog or not count:
        return
    header, name = log.header("OPERATORS"), subject.entry.category
    most = category.max_operators or 0
    if count < category.min_operators or count > (most or count):
        least = category.min_operators
        yield about_header("operator-count", "error", log, header, count=count, least=least, most=most, category=name)
    elif category.operators == "single" and count > 1:
        yield about_header("several-operators", "warning", log, header, for_judges=True, count=count, category=name)


def warnings_for_judges(subject: Subject) -> Iterator[Finding]:
    rules, entry, log = subject.contest.warnings, subject.entry, subject.logs[0]
    if entry.checklog or subject.is_listener:
        return
    declared = fold(entry.value("CATEGORY-POWER", "CATEGORY")).split()
    if rules.max_power and any(power in declared for power in _POWERS[_POWERS.index(rules.max_power) + 1 :]):
        header = log.header("CATEGORY-POWER")
        yield about_header("power-too-high", "warning", log, header, for_judges=True, limit=rules.max_power)
    if rules.regular_calls and not re.fullmatch(rules.regular_calls, home_call(entry.call)):
        yield about_header("special-call", "warning", log, log.header("CALLSIGN"), for_judges=True, call=entry.call)
    if set(additions(entry.call)) & set(subject.contest.cross_check.barred_suffixes):
        yield about_header("barred-call", "warning", log, None, for_judges=True, call=entry.call)
    ranks = [_RANK_TWINS.get(operator.rank, operator.rank) for operator in entry.players]
    steps = [_RANK_STEPS.index(rank) for rank in ranks if rank in _RANK_STEPS]
    if rules.max_rank_gap is not None and steps and max(steps) - min(steps) > rules.max_rank_gap:
        yield about_header("rank-gap", "warning", log, log.header("OPERATORS"), for_judges=True, gap=rules.max_rank_gap)


CHECKS = (file_name, required_items, written_in_russian, location, operator_count, warnings_for_judges)
