"""Goes through a contest's keys for those that can never apply."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress

from msgspec import Struct
from msgspec.structs import asdict

from robot.rules.idle.domains import can_match, has_tours, listed_codes, needs_any_of
from robot.rules.idle.logic import Logic
from robot.rules.language.conditions import AllOf, Condition, Has, Not, Same, read_condition, refs_in
from robot.rules.language.shorthand import condition_of
from robot.rules.language.stations import cases_of
from robot.rules.language.vocabulary import OF_CALL, OF_PLACE, RuleError, Vocabulary
from robot.rules.schema import Contest, PointsCase, TraitCase
from robot.rules.toml_file import suggestion

Warnings = Iterator[tuple[str, str]]  # a key, and what is amiss with it
_NO_RULES = ("id", "examples", "title", "organiser", "traits_used")
_BUILT_IN_FIELDS = ("report", "serial", "zone", "locator")


def idle_rules(contest: Contest, headers: Collection[str]) -> list[tuple[str, str]]:
    """Of a contest that has loaded. `headers` are those that the log formats define."""
    search = _Search(contest, {*headers, *map(str.upper, contest.log.required)})
    found = [*search.conditions(), *search.hidden_cases(), *search.tours(), *search.patterns(), *search.unused()]
    return list(dict.fromkeys(found))


def _walk(key: str, value: object) -> Iterator[tuple[str, object]]:
    """Every key with its value, however deep."""
    yield key, value
    if isinstance(value, Struct):
        value = {name: it for name, it in asdict(value).items() if name not in _NO_RULES}
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _walk(f"{key}.{name}".lstrip("."), inner)
    elif isinstance(value, list | tuple):
        for number, inner in enumerate(value, 1):
            yield from _walk(f"{key}[{number}]", inner)


def _tests_in(condition: Condition) -> list[Has]:
    if isinstance(condition, Has | Same):
        return [condition] if isinstance(condition, Has) else []
    parts = [condition.part] if isinstance(condition, Not) else condition.parts
    return [test for part in parts for test in _tests_in(part)]


class _Search:
    def __init__(self, contest: Contest, headers: Collection[str]) -> None:
        self._contest, self._headers = contest, headers
        self._vocabulary, self._logic = Vocabulary(contest), Logic(contest)
        self._keys = list(_walk("", contest))

    def conditions(self) -> Warnings:
        may_work = read_condition(self._contest.may_work, self._vocabulary, "qso")
        yield from self._check("may_work", may_work)
        for key, rule in self._keys:
            if isinstance(rule, PointsCase):
                yield from self._check(key, self._condition(key, rule))
            elif isinstance(rule, Struct) and getattr(rule, "when", None):
                yield from self._check(f"{key}.when", self._condition(key, rule))
            elif key.endswith((".each", ".of")) and isinstance(rule, str) and rule.isupper():
                with suppress(RuleError):
                    if (ref := self._vocabulary.trait(rule, "my")).kind == "header":
                        yield from self._header(key, ref.name)

    def hidden_cases(self) -> Warnings:
        for key, cases in self._keys:
            is_of_trait = key.startswith("traits.") and key.count(".") == 1
            if not isinstance(cases, tuple) or not (is_of_trait or key in ("points", "repeats.cases")):
                continue
            earlier: dict[str, Condition] = {}
            for number, case in enumerate(cases, 1):
                condition = self._condition(key, case)
                if self._logic.is_possible(condition) and not self._logic.is_possible(condition, [*earlier.values()]):
                    alone = [name for name, it in earlier.items() if not self._logic.is_possible(condition, [it])]
                    hiding = alone[0] if alone else "the cases above it"
                    cause = f"this case never applies, since whatever it fits is taken by {hiding}"
                    yield f"{key}[{number}]", f"{cause}. The first that fits counts: put it higher, or take it out"
                # A trait's case that finds no value leaves the turn to the next.
                if not (isinstance(case, TraitCase) and case.of):
                    earlier[f"{key}[{number}]"] = condition

    def tours(self) -> Warnings:
        contest = self._contest
        for key, value in self._keys:
            name = key.rpartition(".")[2]
            scopes = value if isinstance(value, tuple) else (value,)
            if name not in ("per", "gap_per"):
                continue
            if "tour" in scopes and not has_tours(contest):
                yield key, 'the contest has no tours. Give `tour_minutes`, or take "tour" out'
            if "period" in scopes and not contest.periods:
                yield key, 'the contest has no periods. Give `periods`, or take "period" out'
        if contest.cross_check.same_tour and not has_tours(contest):
            yield "cross_check.same_tour", "the contest has no tours. Give `tour_minutes`, or take this key out"

    def patterns(self) -> Warnings:
        contest = self._contest
        for name, field in contest.fields.items():
            key, codes = f"fields.{name}.pattern", listed_codes(field)
            if field.pattern and needs_any_of(field.pattern, "a-z -"):
                yield key, "nothing matches it. Values are read in capitals, with no hyphen or space: write it so"
            elif field.pattern and codes and not any(re.fullmatch(field.pattern, code) for code in codes):
                yield key, "none of the field's `values` matches it. Mend it, or take it out"
        for name in contest.traits:
            for case in (case for case in cases_of(contest, name) if case.pattern):
                key, source = f"traits.{name}.pattern", contest.fields.get("-".join(case.sources))
                codes = listed_codes(source) if source and source.kind == "code" else []
                if needs_any_of(case.pattern, "a-z"):
                    yield key, "nothing matches it. Values are read in capitals: write it so"
                elif codes and not any(re.search(case.pattern, code) for code in codes):
                    yield key, f"it finds nothing in any of the `values` of `{case.of}`. Mend it or them"

    def unused(self) -> Warnings:
        contest = self._contest
        uses = {"lists": 'Ask for "in {}" in a condition', "tables": "Write {}(...) in a formula"}
        uses["traits"] = "Ask for their.{} in a condition, or count it with `each`"
        for kind, use in uses.items():
            for name in getattr(contest, kind):
                hides_another = kind == "traits" and name in (*OF_CALL, *OF_PLACE, *contest.exchange)
                if not hides_another and not self._is_mentioned(kind, name):
                    yield f"{kind}.{name}", f"no rule uses it. {use.format(name)}, or take it out"
        for name in contest.fields:
            if name not in (*contest.exchange, *_BUILT_IN_FIELDS) and not contest.extends:
                yield f"fields.{name}", f'nobody sends it. Add "{name}" to `exchange`, or take it out'

    def _is_mentioned(self, kind: str, name: str) -> bool:
        mention = re.compile(rf"(?<![^\W_]){re.escape(name.replace('_', '-'))}(?![^\W_])")
        definition = re.compile(rf"{kind}\.{re.escape(name)}(?:$|[.\[])")
        for key, value in self._keys:
            texts = [value if isinstance(value, str) else "", key.partition("when")[2], key.partition("may_work")[2]]
            if not definition.match(key) and any(mention.search(text.replace("_", "-")) for text in texts):
                return True
        return False

    def _condition(self, key: str, rule: object) -> Condition:
        if isinstance(rule, PointsCase):
            return condition_of(rule, self._vocabulary)
        when = getattr(rule, "when", None)
        if isinstance(rule, TraitCase):
            return read_condition(when, self._vocabulary, "station", re.sub(r"^traits\.|\[\d+\]$", "", key))
        try:
            return read_condition(when, self._vocabulary, "qso")
        except RuleError:
            return read_condition(when, self._vocabulary, "station")

    def _check(self, key: str, condition: Condition) -> Warnings:
        is_explained = False
        for test in _tests_in(condition):
            for value in (*test.values.wanted, *test.values.unwanted):
                if not can_match(value, test.ref, self._contest):
                    is_explained = True
                    hint = "In a pattern, * is any text, ? one letter and # one digit"
                    if value.kind != "pattern" and test.ref.kind == "field":
                        hint = f"Mend it, or the `kind`, `shape` or `values` of fields.{test.ref.name}"
                    elif value.kind != "pattern":
                        hint = (
                            f'For all that begin so, write "{value.text}*"'
                            if test.ref.name in ("call", "station")
                            else "Mend it, or take it out"
                        )
                    yield key, f"no `{test.ref.name}` can match `{value.text}`. {hint}"
        for ref in refs_in(condition):
            if ref.kind == "header":
                yield from self._header(key, ref.name)
        if not is_explained and condition != AllOf(()) and not self._logic.is_possible(condition):
            yield key, "nothing can meet all parts of this condition. For either of two, write [{ ... }, { ... }]"

    def _header(self, key: str, tag: str) -> Warnings:
        if tag not in self._headers and not tag.startswith("X-"):
            hint = suggestion(tag, sorted(self._headers))
            yield key, f"no log format has the header `{tag}`, so entrants must add it by hand. {hint}"
