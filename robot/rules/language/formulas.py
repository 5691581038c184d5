"""Reading a formula into a tree. Every name and function is checked here, when the rules load."""

import re
from collections.abc import Collection

from msgspec import Struct

from robot.rules.language.tables import ANY_VALUE, Table, depth_of, read_table
from robot.rules.language.vocabulary import About, Ref, RuleError, Vocabulary, find_name
from robot.rules.toml_file import suggestion

LONGEST, DEEPEST, MOST_TERMS = 500, 20, 150
# With the least and the most values that each takes.
FUNCTIONS = {
    "min": (2, 20),
    "max": (2, 20),
    "abs": (1, 1),
    "round": (1, 1),
    "round_down": (1, 1),
    "round_up": (1, 1),
    "log10": (1, 1),
    "sqrt": (1, 1),
}
# Functions of a score, each with the attribute of a line by which it parts the log.
BEST_OF = {"best_tours": "tour", "best_bands": "band", "best_periods": "period"}
TOTALS = ("points", "bonuses", "multipliers", "qsos")
_SIGNS = str.maketrans("×·−–÷:", "**--//")
_NUMBER = re.compile(r"[0-9]{1,12}(?:\.[0-9]{1,12})?")
_NAME = re.compile(r"[^\W\d]\w*(?:\.\w+)?(?:-\w+)*")


class Operation(Struct, frozen=True):
    sign: str
    left: "Formula"
    right: "Formula"


class Call(Struct, frozen=True):
    function: str
    arguments: tuple["Formula", ...]


class LookUp(Struct, frozen=True):
    name: str
    table: Table
    arguments: tuple["Formula", ...]


class Best(Struct, frozen=True):
    """The sum of the best few results, where each tour, period or band is scored on its own."""

    function: str
    count: int
    part: "Formula"


Formula = float | Ref | Operation | Call | LookUp | Best


def read_formula(written: str | float, vocabulary: Vocabulary, about: About, counts: Collection[str] = ()) -> Formula:
    """`counts` are the totals that a score's formula may name. Raises RuleError."""
    if not isinstance(written, str):
        return float(written)
    if len(written) > LONGEST:
        raise RuleError(f"a formula may have at most {LONGEST} characters")
    return _Parser(written.translate(_SIGNS), vocabulary, about, counts).whole()


def read_score(written: str | float, vocabulary: Vocabulary) -> Formula:
    contest = vocabulary.contest
    named = [rule.name for rule in (*contest.bonuses, *contest.multipliers) if rule.name]
    return read_formula(written, vocabulary, "station", [*TOTALS, *named])


def nodes_in(formula: Formula) -> list[Formula]:
    inner: tuple[Formula, ...] = ()
    if isinstance(formula, Operation):
        inner = (formula.left, formula.right)
    elif isinstance(formula, Call | LookUp):
        inner = formula.arguments
    elif isinstance(formula, Best):
        inner = (formula.part,)
    return [formula, *(node for part in inner for node in nodes_in(part))]


class _Parser:
    def __init__(self, text: str, vocabulary: Vocabulary, about: About, counts: Collection[str]) -> None:
        self._rest, self._vocabulary, self._about, self._counts = text.strip(), vocabulary, about, counts
        self._depth = self._terms = 0

    def whole(self) -> Formula:
        formula = self._numeric(self._sum())
        if self._rest.startswith(","):
            raise RuleError("write a fraction with a point: 1.5")
        if self._rest:
            raise self._expected("one of + - * /")
        return formula

    def _expected(self, what: str) -> RuleError:
        return RuleError(f"expected {what} " + (f"before `{self._rest[:20]}`" if self._rest else "at the end"))

    def _skip(self, size: int) -> None:
        self._rest = self._rest[size:].lstrip()

    def _take(self, signs: str) -> str:
        sign = self._rest[:1] if self._rest[:1] in signs else ""
        self._skip(len(sign))
        return sign

    def _numeric(self, formula: Formula) -> Formula:
        if isinstance(formula, Ref) and not self._vocabulary.is_numeric(formula):
            raise RuleError(f"`{formula.name}` is not a number. Give it to one of the `tables`, or test it in `when`")
        return formula

    def _sum(self) -> Formula:
        self._depth += 1
        if self._depth > DEEPEST:
            raise RuleError(f"brackets may be nested at most {DEEPEST} deep")
        formula = Operation("-", 0.0, self._numeric(self._product())) if self._take("-") else self._product()
        while sign := self._take("+-"):
            formula = Operation(sign, self._numeric(formula), self._numeric(self._product()))
        self._depth -= 1
        return formula

    def _product(self) -> Formula:
        formula = self._term()
        while sign := self._take("*/"):
            formula = Operation(sign, self._numeric(formula), self._numeric(self._term()))
            if sign == "/" and formula.right == 0.0:
                raise RuleError("it divides by zero")
        return formula

    def _term(self) -> Formula:
        self._terms += 1
        if self._terms > MOST_TERMS:
            raise RuleError(f"a formula may have at most {MOST_TERMS} terms")
        if self._take("("):
            inner = self._sum()
            if not self._take(")"):
                raise self._expected("`)`")
            return inner
        if found := _NUMBER.match(self._rest):
            self._skip(found.end())
            return float(found[0])
        if found := _NAME.match(self._rest):
            return self._named(found[0])
        raise self._expected("a number, a name or `(`")

    def _named(self, written: str) -> Formula:
        """A hyphen may be a minus, so the longest name that is known counts."""
        words = written.split("-")
        mistakes = []
        for size in range(len(words), 0, -1):
            name = "-".join(words[:size])
            is_called = self._rest[len(name) :].lstrip().startswith("(")
            try:
                known = self._function(name) if is_called else self._ref(name)
            except RuleError as mistake:
                mistakes.append(mistake)
                continue
            self._skip(len(name))
            return known if isinstance(known, Ref) else self._call(known)
        raise mistakes[0]

    def _ref(self, name: str) -> Ref:
        if count := find_name(name, self._counts):
            return Ref("", "count", count)
        if find_name(name, self._vocabulary.contest.tables):
            raise RuleError(f"say what the table goes by, as in `{name}(km)`")
        if self._counts and "." not in name:
            raise RuleError(
                f"`{name}` is no total, nor a bonus's or multiplier's `name`. {suggestion(name, self._counts)}"
            )
        return self._vocabulary.name(name, self._about)

    def _function(self, name: str) -> str:
        known = [*self._vocabulary.contest.tables, *FUNCTIONS, *(BEST_OF if self._counts else ())]
        if found := find_name(name, known):
            return found
        raise RuleError(f"`{name}` is neither a function here nor one of the `tables`. {suggestion(name, known)}")

    def _call(self, name: str) -> Formula:
        self._take("(")
        arguments = [self._sum()]
        while self._take(",;"):
            arguments.append(self._sum())
        if not self._take(")"):
            raise self._expected("`)`")
        if name in self._vocabulary.contest.tables:
            return self._look_up(name, arguments)
        arguments = list(map(self._numeric, arguments))
        if name in BEST_OF:
            count, part = arguments[0], arguments[-1]
            if len(arguments) != 2 or not isinstance(count, float) or count < 1 or count % 1:
                raise RuleError(f"say how many count, and how each is scored: `{name}(2, points)`")
            if any(isinstance(node, Best) for node in nodes_in(part)):
                raise RuleError(f"`{name}` cannot hold another choice of the best")
            return Best(name, int(count), part)
        least, most = FUNCTIONS[name]
        if not least <= len(arguments) <= most:
            raise RuleError(f"`{name}` takes {'one value' if most == 1 else f'from {least} to {most} values'}")
        return Call(name, tuple(arguments))

    def _look_up(self, name: str, arguments: list[Formula]) -> LookUp:
        written = self._vocabulary.contest.tables[name]
        if len(arguments) != depth_of(written):
            raise RuleError(f"the table `{name}` goes by {depth_of(written)} value(s), but is given {len(arguments)}")
        keys = [argument if isinstance(argument, Ref) else ANY_VALUE for argument in arguments]
        try:
            return LookUp(name, read_table(written, keys, self._vocabulary), tuple(arguments))
        except RuleError as mistake:
            raise RuleError(f"in the table `{name}`: {mistake}") from None
