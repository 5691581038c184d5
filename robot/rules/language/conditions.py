"""The one condition: read from a `when` table into a tree, and compiled into a function."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from msgspec import Struct

from robot.memo import Memo
from robot.rules.language.values import Values, read_values, without_not, written_values
from robot.rules.language.vocabulary import About, Ref, RuleError, Vocabulary

Subject = TypeVar("Subject")
# Gives, for a name, the function that finds its value in a line or a station; empty where it is unknown.
Reader = Callable[[Ref], Callable[[Subject], str]]
DEEPEST = 8


class Has(Struct, frozen=True):
    ref: Ref
    values: Values


class Same(Struct, frozen=True):
    """Both are known, and equal."""

    one: Ref
    other: Ref


class Not(Struct, frozen=True):
    part: "Condition"


class AllOf(Struct, frozen=True):
    parts: tuple["Condition", ...]


class AnyOf(Struct, frozen=True):
    parts: tuple["Condition", ...]


Condition = Has | Same | Not | AllOf | AnyOf
ALWAYS = AllOf(())


def read_condition(written: object, vocabulary: Vocabulary, about: About, defining: str = "") -> Condition:
    """None always holds. Raises RuleError."""
    return ALWAYS if written is None else _Parser(vocabulary, about, defining).condition(written, 0)


def parts_of(condition: Condition) -> list[Condition]:
    """Those that must all hold."""
    if isinstance(condition, AllOf):
        return [part for inner in condition.parts for part in parts_of(inner)]
    return [condition]


def refs_in(condition: Condition) -> list[Ref]:
    if isinstance(condition, Has):
        return [condition.ref]
    if isinstance(condition, Same):
        return [condition.one, condition.other]
    if isinstance(condition, Not):
        return refs_in(condition.part)
    return [ref for part in condition.parts for ref in refs_in(part)]


def split(condition: Condition, is_wanted: Callable[[Ref], bool]) -> tuple[AllOf, AllOf]:
    """The parts that ask only for wanted names, and the rest."""
    wanted: list[Condition] = []
    rest: list[Condition] = []
    for part in parts_of(condition):
        (wanted if all(map(is_wanted, refs_in(part))) else rest).append(part)
    return AllOf(tuple(wanted)), AllOf(tuple(rest))


def compile_condition(condition: Condition, reader: Reader[Subject]) -> Callable[[Subject], bool]:
    if isinstance(condition, Has):
        read, fits = reader(condition.ref), Memo(condition.values.fit)
        return lambda subject: fits[read(subject)]
    if isinstance(condition, Same):
        one, other = reader(condition.one), reader(condition.other)
        return lambda subject: "" != one(subject) == other(subject)
    if isinstance(condition, Not):
        holds = compile_condition(condition.part, reader)
        return lambda subject: not holds(subject)
    tests = [compile_condition(part, reader) for part in condition.parts]
    if len(tests) == 1:
        return tests[0]
    decisive = isinstance(condition, AnyOf)

    def combined(subject: Subject) -> bool:
        for test in tests:
            if test(subject) == decisive:
                return decisive
        return not decisive

    return combined


def _joined(kind: type[AllOf] | type[AnyOf], parts: list[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else kind(tuple(parts))


class _Parser:
    def __init__(self, vocabulary: Vocabulary, about: About, defining: str) -> None:
        self._vocabulary, self._about, self._defining = vocabulary, about, defining

    def condition(self, written: object, depth: int) -> Condition:
        if depth > DEEPEST:
            raise RuleError(f"conditions may be nested at most {DEEPEST} deep")
        if isinstance(written, list | tuple) and written:
            return _joined(AnyOf, [self.condition(part, depth + 1) for part in written])
        if not isinstance(written, Mapping):
            raise RuleError(f'expected a condition such as {{ their.continent = "EU" }}, not `{written}`')
        return _joined(AllOf, list(self._parts(written, depth)))

    def _parts(self, table: Mapping[str, object], depth: int) -> Iterator[Condition]:
        for key, value in table.items():
            if key == "not":
                yield Not(self.condition(value, depth + 1))
            elif key == "any":
                if isinstance(value, Mapping):
                    raise RuleError("`any` takes a list of conditions: any = [{ ... }, { ... }]")
                yield self.condition(value, depth + 1)
            elif isinstance(value, Mapping):
                if key not in ("my", "their") and self._about == "qso" and set(value) <= {"not", "any"}:
                    raise RuleError(f'`{key}`: write "not X" for any value but X, and a list for any of several')
                for name, values in value.items():
                    yield self._test(self._ref(f"{key}.{name}"), values)
            else:
                yield self._test(self._ref(key), value)

    def _ref(self, written: str) -> Ref:
        if self._defining:
            return self._vocabulary.trait(written.removeprefix("my.").removeprefix("their."), "my", self._defining)
        return self._vocabulary.name(written, self._about)

    def _test(self, ref: Ref, written: object) -> Condition:
        wanted: list[Condition] = []
        required: list[Condition] = []
        plain: list[str] = []
        for item in written_values(written):
            is_negated, text = without_not(item)
            if other := self._other(ref, text):
                (required if is_negated else wanted).append(Not(Same(ref, other)) if is_negated else Same(ref, other))
            else:
                plain.append(item)
        if plain:
            values = read_values(plain, ref, self._vocabulary)
            if not wanted:
                required.append(Has(ref, values))
            if wanted and values.unwanted:
                required.append(Has(ref, values._replace(wanted=())))
            if wanted and values.wanted:
                wanted.append(Has(ref, values._replace(unwanted=())))
        return _joined(AllOf, [_joined(AnyOf, wanted), *required] if wanted else required)

    def _other(self, ref: Ref, text: str) -> Ref | None:
        """The trait that a value names, if it is one to compare with."""
        if text.startswith(("my.", "their.")):
            return self._ref(text)
        if text.lower() in ("different", "other", "mine", "own") and text.islower():
            raise RuleError(f'`{text}`: write "same" or "not same"')
        if text not in ("same", "same as mine"):
            return None
        if self._about == "station" or not ref.side:
            raise RuleError('"same" compares a trait of the two stations of a QSO, as in their.country = "same"')
        return ref._replace(side="my" if ref.side == "their" else "their")
