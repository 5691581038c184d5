"""Checks of the keys that sort entrants into categories, tables and teams."""

import re

from robot.rules.checks.base import Review
from robot.rules.language.conditions import Condition, read_condition
from robot.rules.language.stations import cases_of
from robot.rules.language.vocabulary import Ref, RuleError, Vocabulary
from robot.rules.schema import Contest

# Cabrillo's and EDI's headers that tell of a person.
_PERSONAL = re.compile(r"ADDRESS|MAIL|NAME|OPERATORS|PHON|BIRTH|SOAPBOX|^[RP]ADR|^R(?:POCO|CITY|HBBS)|^MOPE")


def entrant_condition(review: Review, key: str, when: object) -> Condition | None:
    """None if it has a mistake. It bears on no score, so its traits are not noted as used."""
    with review.at(key):
        return read_condition(when, Vocabulary(review.contest), "station")
    return None


def published_trait(review: Review, key: str, name: str) -> Ref | None:
    """A trait whose values the results will show. None if it has a mistake."""
    with review.at(key):
        vocabulary = Vocabulary(review.contest)
        if name.upper() in ("CLUB", "LOCATION") and not name.isupper() and not _is_own(name, review.contest):
            raise RuleError(f"write `{name.upper()}`: a header of the log is named in capitals")
        ref = vocabulary.name(name, "station")
        if personal := [tag for tag in _headers_behind(ref, vocabulary) if _PERSONAL.search(tag)]:
            raise RuleError(f"this would publish {personal[0]}, which is personal. Write `oblast`, `CLUB` or the like")
        return ref
    return None


def _is_own(name: str, contest: Contest) -> bool:
    return name in (*contest.traits, *contest.exchange, *contest.lists)


def _headers_behind(ref: Ref, vocabulary: Vocabulary) -> list[str]:
    """The headers whose text may show through a trait. One with `groups` shows only their names."""
    headers, waiting, seen = [], [ref], {ref}
    while waiting:
        ref = waiting.pop()
        if ref.kind == "header":
            headers.append(ref.name)
        for case in cases_of(vocabulary.contest, ref.name) if ref.kind == "defined" else ():
            for source in () if case.groups else vocabulary.sources(ref.name, case):
                waiting += {source} - seen
                seen.add(source)
    return headers
