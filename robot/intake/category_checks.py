"""Checks of the declared category, against the rules and against the QSOs."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from robot.formats.model import Finding, Log, Severity
from robot.intake.categories import (
    declared_category,
    declaring_header,
    kind_of_value,
    kind_sent,
    likeliest_category,
    values_exchanged,
)
from robot.intake.entry import is_declared_checklog
from robot.intake.header.check_marks import scored_files
from robot.intake.header.papers import Applicant
from robot.intake.subject import Subject, about_header, about_qso, header_line
from robot.rules.schema import Category
from robot.rules.terms import countries, has_shape, matches, modes_scored, open_to, shaped_code


def _about_category(
    code: str, severity: Severity, subject: Subject, better: str = "", for_judges: bool = False, **values: str | int
) -> Finding:
    log: Log = next(iter(scored_files(subject.entry.logs)), subject.logs[0])
    fix = header_line(log, "PSect" if log.format == "edi" else "CATEGORY-OPERATOR", better) if better else ""
    category = subject.entry.category
    return about_header(code, severity, log, declaring_header(log), fix, for_judges, category=category, **values)


def _better_category(subject: Subject, *, same_qsos: bool) -> str:
    """Another category that the station may enter as its log stands, if one suits the log better."""
    contest, entry, own = subject.contest, subject.entry, subject.category
    logs, sent = scored_files(entry.logs), kind_sent(entry.logs, contest)
    pool = {}
    for name, other in contest.categories.items():
        if own is None or other.checklog or other.operators != own.operators:
            continue
        may_enter = open_to(contest, other, entry.call) and (not sent or other.sends in ("", sent))
        if may_enter and (not same_qsos or (other.bands, other.modes) == (own.bands, own.modes)):
            pool[name] = other
    better = likeliest_category(logs, pool, contest)
    return "" if better == entry.category else better


def declaration(subject: Subject) -> Iterator[Finding]:
    contest, entry = subject.contest, subject.entry
    if not entry.declared.name:
        choices = ", ".join(contest.categories)
        better = entry.category if _sent_column_is_credible(subject) else ""
        if contest.log.guess_category:
            yield _about_category("category-guessed", "warning", subject, better, True, choices=choices)
        else:
            yield _about_category("category-unknown", "error", subject, better, choices=choices)
    elif is_declared_checklog(entry.category, contest):
        yield _about_category("checklog-declared", "info", subject)
    elif entry.declared.further:
        yield _about_category("several-entries", "info", subject, names=", ".join(entry.categories))
    elif entry.declared.by_qsos:
        yield _about_category("category-from-qsos", "info", subject)
    elif not entry.declared.by_name and not contest.log.standard_categories:
        yield _about_category("category-assumed", "info", subject)
    if refused := ", ".join(entry.declared.refused):
        names = ", ".join(entry.categories)
        yield _about_category("entries-refused", "warning", subject, for_judges=True, names=names, refused=refused)
    if entry.check_bands:
        yield Finding("check-bands", "info", values={"bands": ", ".join(sorted(entry.check_bands))})
    others = {declared_category([log], contest).name for log in scored_files(entry.logs)[1:]} - {"", *entry.categories}
    if others:
        yield _about_category(
            "category-conflict", "warning", subject, for_judges=True, others=", ".join(sorted(others))
        )


def fit_to_station(subject: Subject) -> Iterator[Finding]:
    contest, entry, category = subject.contest, subject.entry, subject.category
    if category is None or not entry.declared.name:
        return
    if not open_to(contest, category, entry.call):
        better, country = _better_category(subject, same_qsos=True), countries(contest).name_of(entry.call)
        yield _about_category("category-country", "warning", subject, better, True, country=country)
    yield from _against_conditions(subject)
    if not category.sends or kind_sent(entry.logs, contest) in ("", category.sends):
        return
    if _sent_column_is_credible(subject):
        better = _better_category(subject, same_qsos=True)
        yield _about_category("category-exchange", "error", subject, better, sends=category.sends)
    else:
        yield from _about_sent_column(subject, category)


def _against_conditions(subject: Subject) -> Iterator[Finding]:
    contest, entry = subject.contest, subject.entry
    for name in entry.categories:
        category = contest.categories[name]
        if category.when and (facts := Applicant(entry.logs, contest).facts_against(category)):
            shown = ", ".join(f"{trait}: {value}" for trait, value in facts.items())
            yield _about_category("category-condition", "warning", subject, for_judges=True, name=name, facts=shown)


def _sent_column_is_credible(subject: Subject) -> bool:
    """Whether the log shows what was sent on the air, so that the category may be told from it."""
    contest, entry = subject.contest, subject.entry
    sent, received = values_exchanged(entry.logs, contest)
    kind = kind_sent(entry.logs, contest)
    values = [value for value in sent if value]
    if not kind:
        return True
    if kind == "code":
        # A station has one code. Many are its partners', in the wrong column.
        return 3 * Counter(values).most_common(1)[0][1] > 2 * len(values)
    numbers = [int(value) for value in values if kind_of_value(value, contest) == "serial"]
    rising = sum(later > earlier for earlier, later in pairwise(numbers))
    codes = [value for value in received if kind_of_value(value, contest) == "code"]
    receives_own_code = len(codes) == len(received) > 2 and len(set(codes)) == 1
    return 3 * rising >= 2 * (len(numbers) - 1) and not receives_own_code and not _is_of_the_region(subject)


def _is_of_the_region(subject: Subject) -> bool:
    """Whether the call or LOCATION shows a station that has a code to send."""
    contest, entry = subject.contest, subject.entry
    patterns = [pattern for it in contest.categories.values() if it.sends == "code" for pattern in it.usual_calls]
    shapes = [field.shape for field in contest.fields.values() if field.kind == "serial-or-code" and field.shape]
    states_code = any(has_shape(shaped_code(entry.value("LOCATION"), shape), shape) for shape in shapes)
    return states_code or (bool(patterns) and matches(entry.call, patterns))


def _about_sent_column(subject: Subject, category: Category) -> Iterator[Finding]:
    sent, _ = values_exchanged(subject.entry.logs, subject.contest)
    lines = [(log, qso) for log in subject.entry.logs for qso in log.qsos]
    kinds = [kind_of_value(value, subject.contest) for value in sent]
    log, qso = next(line for line, kind in zip(lines, kinds, strict=True) if kind not in ("", category.sends))
    name, sends = subject.entry.category, category.sends
    yield about_qso("category-exchange", "error", log, qso, category=name, sends=sends)
    yield about_qso("sent-column-wrong", "warning", log, qso, category=name, sends=sends)


def fit_to_qsos(subject: Subject) -> Iterator[Finding]:
    contest, entry, category = subject.contest, subject.entry, subject.category
    if category is None or entry.checklog or not entry.declared.name:
        return
    allowed, entered = modes_scored(contest.modes), [contest.categories[name] for name in entry.categories]
    scored = {(band, mode) for it in entered for band in it.bands for mode in modes_scored(it.modes)}
    outside = sum(
        (qso.band, qso.mode) not in scored
        for _, qso, _ in subject.qsos()
        if qso.band in contest.bands and qso.mode in allowed and qso.band not in entry.check_bands
    )
    if outside:
        # A few QSOs made to help others are usual, and no reason to change the category.
        is_misplaced = outside * 3 > entry.line_count and not entry.declared.further
        better = _better_category(subject, same_qsos=False) if is_misplaced else ""
        yield _about_category("category-contradicted", "warning", subject, better, count=outside)


CHECKS = (declaration, fit_to_station, fit_to_qsos)
