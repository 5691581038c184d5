"""Checks of the declared category, against the rules and against the QSOs."""

from collections.abc import Iterator

from robot.formats.model import Finding, Log, Severity
from robot.intake.categories import (
    declared_category,
    declaring_header,
    is_marked_for_checking,
    kind_sent,
    likeliest_category,
)
from robot.intake.entry import is_declared_checklog
from robot.intake.subject import Subject, about_header, header_line
from robot.rules.terms import countries, modes_scored, open_to


def _about_category(
    code: str, severity: Severity, subject: Subject, better: str = "", for_judges: bool = False, **values: str | int
) -> Finding:
    log: Log = next((log for log in subject.entry.logs if not is_marked_for_checking(log)), subject.logs[0])
    fix = header_line(log, "PSect" if log.format == "edi" else "CATEGORY-OPERATOR", better) if better else ""
    category = subject.entry.category
    return about_header(code, severity, log, declaring_header(log), fix, for_judges, category=category, **values)


def _better_category(subject: Subject) -> str:
    """Another category for the same kind of station, if one suits the log better."""
    contest, own = subject.contest, subject.category
    pool = {name: it for name, it in contest.categories.items() if own and it.operators == own.operators}
    logs = [log for log in subject.entry.logs if not is_marked_for_checking(log)]
    better = likeliest_category(logs, {name: it for name, it in pool.items() if not it.checklog}, contest)
    return "" if better == subject.entry.category else better


def declaration(subject: Subject) -> Iterator[Finding]:
    contest, entry = subject.contest, subject.entry
    if not entry.declared.name:
        choices = ", ".join(contest.categories)
        if contest.log.guess_category:
            yield _about_category("category-guessed", "warning", subject, entry.category, True, choices=choices)
        else:
            yield _about_category("category-unknown", "error", subject, entry.category, choices=choices)
    elif is_declared_checklog(entry.category, contest):
        yield _about_category("checklog-declared", "info", subject)
    elif not entry.declared.by_name and not contest.log.standard_categories:
        yield _about_category("category-assumed", "info", subject)
    if entry.check_bands:
        yield Finding("check-bands", "info", values={"bands": ", ".join(sorted(entry.check_bands))})
    scored = [log for log in entry.logs if not is_marked_for_checking(log)]
    others = {declared_category([log], contest).name for log in scored[1:]} - {"", entry.category}
    if others:
        yield _about_category(
            "category-conflict", "warning", subject, for_judges=True, others=", ".join(sorted(others))
        )


def fit_to_station(subject: Subject) -> Iterator[Finding]:
    contest, entry, category = subject.contest, subject.entry, subject.category
    if category is None or not entry.declared.name:
        return
    if not open_to(contest, category, entry.call):
        country = countries(contest).name_of(entry.call)
        yield _about_category("category-country", "warning", subject, _better_category(subject), True, country=country)
    if category.sends and kind_sent(entry.logs, contest) not in ("", category.sends):
        yield _about_category("category-exchange", "error", subject, _better_category(subject), sends=category.sends)


def fit_to_qsos(subject: Subject) -> Iterator[Finding]:
    contest, entry, category = subject.contest, subject.entry, subject.category
    if category is None or entry.checklog or not entry.declared.name:
        return
    allowed, scored = modes_scored(contest.modes), modes_scored(category.modes)
    outside = sum(
        qso.band not in category.bands or qso.mode not in scored
        for _, qso, _ in subject.qsos()
        if qso.band in contest.bands and qso.mode in allowed and qso.band not in entry.check_bands
    )
    if outside:
        # A few QSOs made to help others are usual, and no reason to change the category.
        better = _better_category(subject) if outside * 3 > entry.line_count else ""
        yield _about_category("category-contradicted", "warning", subject, better, count=outside)


CHECKS = (declaration, fit_to_station, fit_to_qsos)
