"""Conditions, formulas and a contest's own terms in plain words."""

import math
from collections.abc import Mapping

from robot.radio.oblasts import oblasts
from robot.rules.language.arithmetic import as_text, written_out
from robot.rules.language.conditions import AnyOf, Condition, Has, Not, Same, read_condition, split
from robot.rules.language.formulas import TOTALS, Best, Call, Formula, LookUp, read_formula, read_score
from robot.rules.language.stations import cases_of
from robot.rules.language.tables import ANY_VALUE, Table, depth_of, read_table
from robot.rules.language.values import Value, Values, read_values
from robot.rules.language.vocabulary import About, Ref, Vocabulary
from robot.rules.schema import Contest, Multiplier, TraitCase
from robot.wording import Wording


def _with_oblast_names(values: Values) -> Values:
    """A wrong code is often another oblast's, and only the name shows that to whoever proofreads."""

    def named(value: Value) -> Value:
        oblast = oblasts().get(value.text.upper()) if value.kind == "word" else None
        return value._replace(text=f"{oblast.code} ({oblast.name})") if oblast else value

    return values._replace(wanted=tuple(map(named, values.wanted)), unwanted=tuple(map(named, values.unwanted)))


class Clauses:
    def __init__(self, words: Wording, contest: Contest) -> None:
        self._words, self._contest, self._vocabulary = words, contest, Vocabulary(contest)

    def when(self, written: object, about: About = "qso") -> str:
        """As in `the entrant’s country is Poland and the band is 80m`; empty for no condition."""
        return self._condition(read_condition(written, self._vocabulary, about))

    def formula(self, written: str | float, about: About = "qso") -> str:
        return self._formula(read_formula(written, self._vocabulary, about))

    def score(self, written: str | float) -> str:
        return self._formula(read_score(written, self._vocabulary))

    def trait(self, name: str) -> str:
        """As in `country`."""
        return self._name(self._vocabulary.trait(name, "my"))

    def things(self, name: str) -> str:
        """As in `DXCC entities`."""
        is_own = name in self._contest.exchange or name in self._contest.traits
        if not is_own and self._words.has(f"terms.each-{name}"):
            return self._words.say(f"terms.each-{name}")
        return self.trait(name)

    def counted(self, rule: Multiplier, in_full: bool = False) -> str:
        """As in `stations, on each band`. A title stands for all of it, except in the rules themselves."""
        title = self._words.text(rule.title)
        if title and not in_full:
            return title
        parts = [self.things(rule.each), *(self._words.say(f"terms.per-{scope}") for scope in rule.per)]
        if rule.with_own:
            parts.append(self._say("with-own"))
        if rule.weight != 1:
            parts.append(self._say("weight", weight=rule.weight))
        condition = read_condition(rule.when, self._vocabulary, "qso")
        if not in_full and not self._has_twin(rule):
            # A score names only the counts that are open to its entrant, so whom they are for goes without saying.
            _, condition = split(condition, lambda ref: ref.side == "my")
        if when := self._condition(condition):
            parts.append(self._say("only-if", when=when))
        if rule.name and in_full:
            parts.append(self._say("named", name=rule.name))
        return " — ".join(filter(None, (title, ", ".join(parts))))

    @property
    def locators_are_in_headers(self) -> bool:
        contest = self._contest
        fields = [contest.fields[name] for name in contest.exchange]
        return "locator" not in contest.traits and not any(it.kind == "locator" and not it.ignored for it in fields)

    @staticmethod
    def with_notes(name: str, opening: str, notes: list[str]) -> str:
        """A field on one line. Each note begins with the field's name, which is said only once."""
        first, *others = [part for part in (opening, *notes) if part and part != name] or [name]
        for note in others:
            first = f"{first.removesuffix('.')}; {note.removeprefix(f'{name}: ')}"
        return first

    def definition(self, name: str) -> str:
        cases = [self._trait_case(name, case) for case in cases_of(self._contest, name)]
        return f"{self.trait(name)}: " + f"; {self._say('otherwise')} ".join(cases)

    def listed(self, name: str) -> str:
        return self._values(read_values(self._contest.lists[name], ANY_VALUE, self._vocabulary, in_list=True))

    def rows(self, name: str) -> list[str]:
        written = self._contest.tables[name]
        return self._rows(read_table(written, [ANY_VALUE] * depth_of(written), self._vocabulary))

    def _say(self, key: str, **values: object) -> str:
        return self._words.say(f"clauses.{key}", **values)

    def _has_twin(self, rule: Multiplier) -> bool:
        """Whether only its condition tells it from another bonus or multiplier."""
        rules = (*self._contest.bonuses, *self._contest.multipliers)
        return sum((it.each, it.per) == (rule.each, rule.per) for it in rules) > 1

    def _rows(self, table: Table) -> list[str]:
        rows = []
        for values, cell in table.rows:
            key = self._values(values) if values else self._say("otherwise")
            rows.append(
                f"{key}: {'; '.join(self._rows(cell))}" if isinstance(cell, Table) else f"{key} → {as_text(cell)}"
            )
        return rows

    def _trait_case(self, name: str, case: TraitCase) -> str:
        sources = [self._name(source) for source in self._vocabulary.sources(name, case)]
        parts = [" + ".join(sources) or str(case.value)]
        if case.pattern:
            parts.append(self._say("part-pattern", pattern=case.pattern))
        ends = {"first": case.first, "last": case.last}
        parts += [self._say(f"part-{end}", count=count) for end, count in ends.items() if count]
        if case.groups:
            parts.append(self._say("part-groups", groups=self._groups(case.groups)))
        when = self._condition(read_condition(case.when, self._vocabulary, "station", name), sided=False)
        return self._say("if", when=when, what=", ".join(parts)) if when else ", ".join(parts)

    def _groups(self, groups: Mapping[str, object]) -> str:
        read = {name: read_values(values, ANY_VALUE, self._vocabulary) for name, values in groups.items()}
        return "; ".join(f"{name}: {self._values(values)}" for name, values in read.items())

    def _name(self, ref: Ref) -> str:
        if ref.kind == "field":
            return self._words.field(self._contest, ref.name)
        if ref.kind == "defined":
            title = next((case.title for case in cases_of(self._contest, ref.name) if case.title), "")
            return self._words.text(title) or self._say("quoted", name=ref.name)
        if ref.kind == "count":
            return self._say(f"total-{ref.name}") if ref.name in TOTALS else self._say("quoted", name=ref.name)
        if ref.kind in ("header", "list"):
            return self._say("header" if ref.kind == "header" else "listed", name=ref.name)
        return self._say(f"trait-{ref.name}")

    def _whose(self, ref: Ref) -> str:
        return self._say(ref.side, trait=self._name(ref)) if ref.side else self._name(ref)

    def _condition(self, condition: Condition, is_inner: bool = False, sided: bool = True) -> str:
        if isinstance(condition, Has):
            trait = self._whose(condition.ref) if sided else self._name(condition.ref)
            is_oblast = (condition.ref.kind, condition.ref.name) == ("call", "oblast")
            values = _with_oblast_names(condition.values) if is_oblast else condition.values
            return self._say("is", trait=trait, values=self._values(values))
        if isinstance(condition, Same):
            if condition.one.name == condition.other.name:
                return self._say("same", trait=self._name(condition.one))
            return self._say("equal", one=self._whose(condition.one), other=self._whose(condition.other))
        if isinstance(condition, Not):
            part = condition.part
            if isinstance(part, Same) and part.one.name == part.other.name:
                return self._say("not-same", trait=self._name(part.one))
            return self._say("not", part=self._condition(part, True, sided))
        joint = f", {self._say('or')} " if isinstance(condition, AnyOf) else f" {self._say('and')} "
        text = joint.join(self._condition(part, True, sided) for part in condition.parts)
        return f"({text})" if is_inner and text else text

    def _values(self, values: Values) -> str:
        *others, last = [self._value(value) for value in values.wanted] or [""]
        wanted = f"{', '.join(others)} {self._say('or')} {last}" if others else last
        unwanted = f" {self._say('and')} ".join(self._say("not-value", value=self._value(it)) for it in values.unwanted)
        return self._say("but", wanted=wanted, unwanted=unwanted) if wanted and unwanted else wanted or unwanted

    def _value(self, value: Value) -> str:
        if value.kind == "range":
            key = "at-most" if math.isinf(value.low) else "at-least" if math.isinf(value.high) else "range"
            return self._say(key, low=as_text(value.low), high=as_text(value.high))
        if value.kind == "keyword":
            return self._say(f"value-{value.text}")
        if value.kind == "list":
            return self._say("in-list", name=value.text)
        return self._say("pattern", pattern=value.text) if value.kind == "pattern" else value.text

    def _formula(self, formula: Formula) -> str:
        return written_out(formula, self._leaf)

    def _leaf(self, leaf: Ref | Call | LookUp | Best) -> str:
        if isinstance(leaf, Ref):
            return self._whose(leaf)
        if isinstance(leaf, Best):
            return self._say(f"do-{leaf.function}", count=leaf.count, of=self._formula(leaf.part))
        of = "; ".join(map(self._formula, leaf.arguments))
        if isinstance(leaf, LookUp):
            return self._say("look-up", name=leaf.name, of=of)
        return self._say(f"do-{leaf.function}", of=of)
