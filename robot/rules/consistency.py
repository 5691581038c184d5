"""Checks that a contest's names refer to something, and gives each name one spelling."""

import re
from collections.abc import Collection
from datetime import timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from msgspec.structs import replace

from robot.errors import ConfigError
from robot.radio.bands import BANDS, band_at, band_named
from robot.radio.calls import fold, plain_code
from robot.radio.countries import CONTINENTS
from robot.radio.modes import MODES, mode_named
from robot.radio.oblasts import DISTRICTS, oblasts
from robot.rules.schema import Category, Contest, Field, Names, PointsCase
from robot.rules.terms import CALL_TRAITS, REQUIRED_FACTS, countries, matches
from robot.rules.toml_file import suggestion

_BUILT_IN_FIELDS = {
    "report": Field("report"),
    "serial": Field("serial"),
    "zone": Field("number"),
    "locator": Field("locator"),
}
_LONGEST_CONTEST = timedelta(days=62)


def settle(contest: Contest, where: str) -> Contest:
    """The contest with defaults filled in; raises one error that lists every mistake."""
    review = _Review(contest)
    settled = review.settled()
    if review.mistakes:
        raise ConfigError("\n".join(f"{where}.{key}: {cause}" for key, cause in review.mistakes))
    return settled


class _Review:
    def __init__(self, contest: Contest) -> None:
        self.contest = contest
        self.mistakes: list[tuple[str, str]] = []
        self.bands = self._bands("bands", contest.bands, BANDS)
        self.modes = self._modes("modes", contest.modes, MODES)
        self.fields = {name: self._field(name, field) for name, field in (_BUILT_IN_FIELDS | contest.fields).items()}
        self.compared = [name for name in contest.exchange if name in self.fields and not self.fields[name].ignored]
        self.has_locator = any(self.fields[name].kind == "locator" for name in self.compared)

    def settled(self) -> Contest:
        contest = self.contest
        self._check_times()
        self._check_log_rules()
        self._check_glued_fields()
        self._check_scoring()
        categories = contest.categories or {"ALL": Category(operators="any")}
        self._check_standings([*categories, *(contest.guests.groups if contest.guests else ())])
        segments = [
            replace(segment, modes=self._modes(f"segments[{number}].modes", segment.modes, self.modes))
            for number, segment in enumerate(contest.segments, 1)
        ]
        for number, segment in enumerate(segments, 1):
            if segment.low > segment.high or not {band_at(segment.low), band_at(segment.high)} <= set(self.bands):
                self._mistake(f"segments[{number}]", f"{segment.low}-{segment.high} kHz lies in none of the bands")
        barred = tuple(fold(suffix).strip("/") for suffix in contest.cross_check.barred_suffixes)
        return replace(
            contest,
            bands=self.bands,
            modes=self.modes,
            fields=self.fields,
            segments=tuple(segments),
            categories={name: self._category(name, category) for name, category in categories.items()},
            points=tuple(self._points(f"points[{number}]", case) for number, case in enumerate(contest.points, 1)),
            cross_check=replace(contest.cross_check, barred_suffixes=barred),
            log=replace(contest.log, location=plain_code(contest.log.location)),
        )

    def _mistake(self, key: str, cause: str) -> None:
        self.mistakes.append((key, cause))

    def _known(self, key: str, names: Collection[str], known: Collection[str], what: str) -> None:
        for name in (name for name in names if name not in known):
            self._mistake(key, f"`{name}` is not {what}. {suggestion(name, known)}")

    def _bands(self, key: str, labels: Names, known: Collection[str]) -> Names:
        bands = tuple(band_named(label) or label for label in labels)
        self._known(key, bands, known, "a band here")
        return bands

    def _modes(self, key: str, labels: Names, known: Collection[str]) -> Names:
        modes = tuple(dict.fromkeys(mode_named(label) or label for label in labels))
        self._known(key, modes, known, "a mode here")
        return modes

    def _countries(self, key: str, names: Collection[str]) -> None:
        if not names:
            return
        try:
            self._known(key, names, countries(self.contest).names.values(), "a country's name in cty.csv")
        except (OSError, ValueError, IndexError) as error:
            self._mistake("country_file", f"cannot be read as cty.csv: {error}")

    def _patterns(self, key: str, patterns: Names, categories: list[str]) -> None:
        unmatched = [pattern for pattern in patterns if not any(matches(name, [pattern]) for name in categories)]
        self._known(key, unmatched, categories, "a category")

    def _field(self, name: str, field: Field) -> Field:
        self._countries(f"fields.{name}.values_by_country", field.values_by_country)
        try:
            re.compile(field.pattern)
        except re.error as error:
            self._mistake(f"fields.{name}.pattern", f"not a regular expression: {error}")
        if field.pattern and field.kind in ("report", "locator", "call"):
            self._mistake(f"fields.{name}.pattern", f"a field of the kind `{field.kind}` has a form of its own")
        by_country = {country: tuple(map(plain_code, codes)) for country, codes in field.values_by_country.items()}
        values = tuple(map(plain_code, field.values))
        return replace(field, shape=plain_code(field.shape), values=values, values_by_country=by_country)

    def _category(self, name: str, category: Category) -> Category:
        key = f"categories.{name}"
        self._countries(f"{key}.countries", category.countries + category.except_countries)
        if category.sends and not any(self.fields[field].kind == "serial-or-code" for field in self.compared):
            self._mistake(f"{key}.sends", "the exchange has no field of the kind `serial-or-code`")
        bands = self._bands(f"{key}.bands", category.bands, self.bands) or self.bands
        modes = self._modes(f"{key}.modes", category.modes, self.modes) or self.modes
        return replace(category, bands=bands, modes=modes)

    def _points(self, key: str, case: PointsCase) -> PointsCase:
        self._known(f"{key}.received", case.received, self.compared, "a field of the exchange")
        self._known(f"{key}.same", [case.same] if case.same else [], [*CALL_TRAITS, *self.compared], "comparable")
        self._known(f"{key}.continents", case.continents, CONTINENTS, "a continent")
        self._countries(f"{key}.countries", case.countries)
        if case.per_km and not self.has_locator:
            self._mistake(f"{key}.per_km", "the exchange has no `locator`")
        return replace(
            case,
            bands=self._bands(f"{key}.bands", case.bands, self.bands),
            modes=self._modes(f"{key}.modes", case.modes, self.modes),
            received={name: plain_code(shape) for name, shape in case.received.items()},
        )

    def _check_times(self) -> None:
        contest = self.contest
        if not contest.start <= contest.end <= contest.start + _LONGEST_CONTEST:
            self._mistake("end", f"it must lie after `start`, by at most {_LONGEST_CONTEST.days} days")
        elif contest.tour_minutes and ((contest.end - contest.start).total_seconds() / 60 + 1) % contest.tour_minutes:
            self._mistake("tour_minutes", "tours do not fill the period. `end` is the last minute: 17:59, not 18:00")
        if contest.deadline < contest.end:
            self._mistake("deadline", "it lies before `end`")
        for key, zone in (("time_zone", contest.time_zone), ("log.time_zone", contest.log.time_zone)):
            try:
                if zone != "UTC":
                    ZoneInfo(zone)
            except (ZoneInfoNotFoundError, ValueError, OSError):
                hint = suggestion(zone, [name for name in available_timezones() if "/" in name]) if "/" in zone else ""
                self._mistake(key, f"`{zone}` is not a time zone, which is written as `Europe/Moscow`. {hint}".strip())

    def _check_log_rules(self) -> None:
        contest, rules = self.contest, self.contest.log
        for key, items in (("log.required", rules.required), ("log.wanted", rules.wanted)):
            facts = [item for item in items if not item.isupper()]
            self._known(key, facts, REQUIRED_FACTS, "a header tag in capitals, nor a known fact")
        self._known("log.in_russian", rules.in_russian, [tag.upper() for tag in rules.in_russian], "a header tag")
        if rules.file_name and "CALL" not in rules.file_name:
            self._mistake("log.file_name", "it must hold the word CALL, as in CALL.cbr")
        self._countries("home_countries", contest.home_countries)
        if contest.foreign_language and not contest.home_countries:
            self._mistake("foreign_language", "it needs `home_countries`")
        try:
            re.compile(contest.warnings.regular_calls)
        except re.error as error:
            self._mistake("warnings.regular_calls", f"not a regular expression: {error}")

    def _check_glued_fields(self) -> None:
        before: Field | None = None
        for name in (name for name in self.contest.exchange if name in self.fields):
            has_end = before and (before.kind == "report" or before.shape or before.pattern or before.values)
            if self.fields[name].glued and not has_end:
                cause = "the field before it needs a `shape`, a `pattern` or `values`, to tell where that one ends"
                self._mistake(f"fields.{name}.glued", cause)
            before = self.fields[name]

    def _check_scoring(self) -> None:
        contest = self.contest
        self._known("exchange", contest.exchange, self.fields, "a field; define it under [fields]")
        countable = [*CALL_TRAITS, *self.compared, *(["square"] if self.has_locator else [])]
        for key, counts in (("bonuses", contest.bonuses), ("multipliers", contest.multipliers)):
            for number, count in enumerate(counts, 1):
                self._known(f"{key}[{number}].each", [count.each], countable, "something to count")
        for number, case in enumerate(contest.points[:-1], 1):
            if case == PointsCase(case.points, case.per_km):
                self._mistake(f"points[{number}]", "this case fits every QSO, so no later one can apply. Put it last")
        if contest.systematic:
            self._known("systematic.fields", contest.systematic.fields, self.compared, "a field of the exchange")

    def _check_standings(self, categories: list[str]) -> None:
        contest = self.contest
        for name, standing in contest.standings.items():
            self._patterns(f"standings.{name}.categories", standing.categories, categories)
            self._countries(f"standings.{name}.countries", standing.countries)
            if standing.oblasts:
                self._known(f"standings.{name}.oblasts", standing.oblasts, oblasts(), "an oblast's code")
            if name == "category":
                self._mistake("standings.category", "this name is kept for the categories' own standings")
        for number, award in enumerate(contest.awards, 1):
            self._known(f"awards[{number}].standing", [award.standing], ["category", *contest.standings], "a standing")
            self._patterns(f"awards[{number}].categories", award.categories, categories)
            self._countries(f"awards[{number}].countries", award.countries)
        if contest.guests:
            self._known("guests.home_districts", contest.guests.home_districts, DISTRICTS, "a federal district")
            for name, patterns in contest.guests.groups.items():
                self._patterns(f"guests.groups.{name}", patterns, categories)
        if contest.prize_rule and contest.prize_rule.moves_to <= contest.prize_rule.places:
            self._mistake("prize_rule.moves_to", "it must lie below the places that the rule guards")
