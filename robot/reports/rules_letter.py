"""A contest's rules in plain language, for the terminal and for the pages."""

from pathlib import Path

from robot.reports.clauses import Clauses
from robot.reports.letters import Letter, write_letter
from robot.rules import terms
from robot.rules.schema import Contest
from robot.rules.toml_file import read_text
from robot.wording import wording


def rules_letter(contest: Contest, language: str, home: Path) -> Letter:
    words = wording(language) if is_beyond_own_template(contest, home) else wording(language, home)
    return write_letter(words, "rules", contest=contest, terms=terms, clauses=Clauses(words, contest))


def is_beyond_own_template(contest: Contest, home: Path) -> bool:
    """A copy of an older rules.j2 would silently leave out what decides the score."""
    own = home / "templates" / "mail" / "rules.j2"
    if not own.is_file() or "clauses" in read_text(own):
        return False
    has_cases = any(case.when or isinstance(case.points, str) for case in contest.points)
    has_counts = any(it.when or it.weight != 1 or it.with_own for it in (*contest.bonuses, *contest.multipliers))
    others = (contest.may_work, contest.adjust_points, contest.score, contest.adjust_score, contest.traits)
    has_fields = any(it.may_be_absent or it.several or it.repeats_received for it in contest.fields.values())
    return has_cases or has_counts or has_fields or _has_terms_of_time(contest) or any(others)


def _has_terms_of_time(contest: Contest) -> bool:
    repeats, systematic = contest.repeats, contest.systematic
    has_limits = any(it.changes not in ("band", "mode") or it.when or it.across_hours for it in contest.limits)
    has_runs = systematic and (systematic.band or systematic.mode)
    has_repeats = repeats.gap_per or repeats.gap_lifted_by_qsos or repeats.cases or repeats.anew_with
    return any((contest.periods, has_repeats, has_limits, has_runs))
