"""Checks of a log's file name and header."""

import re
from collections.abc import Callable, Iterator

from robot.formats.model import Finding, Severity
from robot.formats.people.free_text import read_persons
from robot.intake.entry import Entry, is_barred_entry, location_of
from robot.intake.header import lost_letters, people_checks, repeats
from robot.intake.header.people_checks import gives, may_yet_compete
from robot.intake.subject import Subject, about_header
from robot.radio.calls import additions, fold, home_call
from robot.radio.locators import is_locator
from robot.radio.oblasts import in_russia
from robot.rules.terms import counts_oblasts, has_shape, is_home

_RANK_STEPS = ("б/р", "3", "2", "1", "КМС", "МС", "МСМК")
_RANK_TWINS = {"3ю": "б/р", "2ю": "б/р", "1ю": "б/р", "ЗМС": "МСМК"}
_NUMBER_AFTER_A_NAME = re.compile(r"(?:(?<=[А-яЁё]{2})|(?<=[A-Za-z]{4}))[-–—№#/]*\d+\W*$")  # Сочи-2
_POWERS = ("QRP", "LOW", "HIGH")


def _has_full_name(entry: Entry) -> bool:
    return any(gives(person, "full-name", entry.call) for person in (*entry.named, *entry.players))


_FACTS: dict[str, Callable[[Entry], object]] = {
    "name": lambda entry: entry.name or any(operator.name for operator in entry.players),
    "full-name": _has_full_name,
    "birth-year": lambda entry: entry.players and all(it.birth_year or it.birth_date for it in entry.players),
    "birth-date": lambda entry: any(person.birth_date for person in (*entry.players, *entry.named)),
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
    demands: list[tuple[Severity, tuple[str, ...]]] = [("error", rules.required), ("warning", rules.wanted)]
    if entry.checklog:
        others = [item for item in rules.required if item != "locator"] if may_yet_compete(subject) else []
        demands = [("error", tuple({"locator"} & set(rules.required))), ("warning", tuple(others))]
    told: set[str] = set()
    for severity, items in demands:
        for item in items:
            if _FACTS[item](entry) if item in _FACTS else entry.value(item):
                continue
            log = next((log for log in entry.logs if item == "locator" and not is_locator(log.locator)), entry.logs[0])
            tag = _FACT_TAGS[item][log.format == "edi"] if item in _FACTS else item
            if tag in told:
                continue
            if item in ("birth-year", "rank") and len(entry.players) > 1 and any(it.operators for it in subject.logs):
                yield from people_checks.lacking_in_team(subject, item, severity)
            else:
                code = "fact-missing" if item in _FACTS else "header-missing"
                yield about_header(code, severity, log, log.header(tag), tag=tag, fact=item, call=entry.call)
            if item not in _FACTS:
                told.add(tag)


def _words_only(text: str) -> str:
    words = [_NUMBER_AFTER_A_NAME.sub("", word) for word in re.split(r"[\s,]+", text)]
    return " ".join(word for word in words if not re.search(r"[0-9@]", word))


def _is_russian(text: str) -> bool:
    words = _words_only(text)
    return len(re.findall("[А-яЁё]", words)) > len(re.findall("[A-Za-z]", words)) / 2


def written_in_russian(subject: Subject) -> Iterator[Finding]:
    contest, entry, log = subject.contest, subject.entry, subject.logs[0]
    if not contest.log.in_russian or not may_yet_compete(subject) or not is_home(contest, entry.call):
        return
    severity: Severity = "warning" if entry.checklog else "error"
    for tag in contest.log.in_russian:
        lines = [header for header in log.headers if header.tag == tag and header.value]
        foreign = [header for header in lines if re.search("[A-Za-z]{3}", _words_only(header.value))]
        foreign = [header for header in foreign if not _is_russian(header.value)]
        # Each person has a line, while the lines of an address are one text.
        names_foreigner = tag == "OPERATORS" and any(it.name for line in foreign for it in read_persons(line.value))
        if lines and (names_foreigner or not _is_russian(log.value(tag))):
            for header in foreign or lines[:1]:
                call = next((it.call for it in read_persons(header.value) if it.call), entry.call)
                yield about_header("not-in-russian", severity, log, header, tag=tag, call=call)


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
        if subject.contest.log.team_size == "warning":
            yield about_header(
                "team-size", "warning", log, header, "", True, count=count, least=least, most=most, category=name
            )
        else:
            yield about_header(
                "operator-count", "error", log, header, count=count, least=least, most=most, category=name
            )
    elif category.operators == "single" and count > 1:
        yield about_header("several-operators", "warning", log, header, for_judges=True, count=count, category=name)


def warnings_for_judges(subject: Subject) -> Iterator[Finding]:
    rules, entry, log = subject.contest.warnings, subject.entry, subject.logs[0]
    if is_barred_entry(entry.call, subject.contest):
        yield about_header("barred-entry", "warning", log, None, for_judges=True, call=entry.call)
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


CHECKS = (
    file_name,
    required_items,
    written_in_russian,
    location,
    operator_count,
    warnings_for_judges,
    *lost_letters.CHECKS,
    *people_checks.CHECKS,
    *repeats.CHECKS,
)
