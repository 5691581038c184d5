"""What the checks of every topic share: the list of mistakes, and the checks of names."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from robot.radio.bands import band_named
from robot.radio.modes import mode_named
from robot.rules.checks.patterns import may_run_away
from robot.rules.language.conditions import Condition, read_condition
from robot.rules.language.formulas import Formula, read_formula
from robot.rules.language.vocabulary import About, RuleError, Vocabulary, country_hint
from robot.rules.schema import Contest, Names
from robot.rules.terms import countries, matches
from robot.rules.toml_file import suggestion


class Review:
    def __init__(self, contest: Contest) -> None:
        self.contest = contest  # as far as it is settled
        self.mistakes: list[tuple[str, str]] = []
        self.used: set[str] = set()

    @property
    def compared(self) -> list[str]:
        """The fields of the exchange that are not ignored."""
        fields = self.contest.fields
        return [name for name in self.contest.exchange if name in fields and not fields[name].ignored]

    @property
    def vocabulary(self) -> Vocabulary:
        vocabulary = Vocabulary(self.contest)
        vocabulary.used = self.used
        return vocabulary

    def mistake(self, key: str, cause: str) -> None:
        if (key, cause) not in self.mistakes:
            self.mistakes.append((key, cause))

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """A RuleError within becomes a mistake of this key."""
        try:
            yield
        except RuleError as error:
            self.mistake(key, str(error))
        except (OSError, ValueError, IndexError) as error:
            if not self.contest.country_file:
                raise
            self.mistake("country_file", f"cannot be read as cty.csv or cty.dat: {error}")

    def condition(self, key: str, when: object, about: About) -> Condition | None:
        """None if it has a mistake."""
        with self.at(key):
            return read_condition(when, self.vocabulary, about)
        return None

    def formula(self, key: str, written: str | float, about: About) -> Formula | None:
        """None if it has a mistake."""
        with self.at(key):
            return read_formula(written, self.vocabulary, about)
        return None

    def known(self, key: str, names: Collection[str], known: Collection[str], what: str) -> None:
        for name in (name for name in names if name not in known):
            self.mistake(key, f"`{name}` is not {what}. {suggestion(name, known)}")

    def bands(self, key: str, labels: Names, known: Collection[str] | None = None) -> Names:
        bands = tuple(band_named(label) or label for label in labels)
        self.known(key, bands, known or self.contest.bands, "a band here")
        return bands

    def modes(self, key: str, labels: Names, known: Collection[str] | None = None) -> Names:
        modes = tuple(dict.fromkeys(mode_named(label) or label for label in labels))
        self.known(key, modes, known or self.contest.modes, "a mode here")
        return modes

    def countries(self, key: str, names: Collection[str]) -> Names:
        """The names as cty.csv has them: `Russia` is three."""
        found: list[str] = []
        with self.at(key):
            for name in names:
                table = countries(self.contest)
                found += table.named(name)
                if not table.named(name):
                    self.mistake(
                        key, f"`{name}` is not a country's name in cty.csv. {country_hint(name, table.spellings)}"
                    )
        return tuple(dict.fromkeys(found))

    def category_patterns(self, key: str, patterns: Names, categories: list[str]) -> None:
        unmatched = [pattern for pattern in patterns if not any(matches(name, [pattern]) for name in categories)]
        self.known(key, unmatched, categories, "a category")

    def regular_expression(self, key: str, pattern: str) -> bool:
        """False if it has a mistake."""
        try:
            re.compile(pattern)
        except (re.error, OverflowError, RecursionError) as error:
            self.mistake(key, f"not a regular expression: {error}")
            return False
        return True

    def quick_expression(self, key: str, pattern: str) -> None:
        """A regular expression that every QSO line is put to."""
        if self.regular_expression(key, pattern) and may_run_away(pattern):
            cause = (
                "one odd word in a log could take hours to match. Put no + or * after a group, and use fewer of them"
            )
            self.mistake(key, f"{cause}: write [A-Z]+ for ([A-Z]+)+, and [0-9]{{1,3}} for [0-9]+")
