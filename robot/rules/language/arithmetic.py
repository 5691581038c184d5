"""Working a formula out, and writing it down. A value that is unknown is None, and adds nothing to a sum."""

import math
import operator
from collections.abc import Callable

from robot.memo import Memo
from robot.rules.language.conditions import Reader, Subject
from robot.rules.language.formulas import Best, Call, Formula, LookUp, Operation
from robot.rules.language.tables import LARGEST
from robot.rules.language.values import as_number
from robot.rules.language.vocabulary import Ref

Compiled = Callable[[Subject], float | None]
# Gives an entry's tours or bands, each as a subject of its own.
Parter = Callable[[Subject, str], list[Subject]]

_SHOWN_SIGNS = {"+": "+", "-": "−", "*": "×", "/": "/"}
_STRENGTH = {"+": 1, "-": 1, "*": 2, "/": 2}
_WORK: dict[str, Callable[..., float]] = {
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "min": min,
    "abs": abs,
    # To nine places first, so that 1.1 × 50 is 55 and no more. A half goes up, as in regulations.
    "round": lambda value: math.floor(round(value, 9) + 0.5),
    "round_down": lambda value: math.floor(round(value, 9)),
    "round_up": lambda value: math.ceil(round(value, 9)),
    "log10": math.log10,
    "sqrt": math.sqrt,
}


def as_text(value: float | None) -> str:
    return "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")


def compile_formula(
    formula: Formula, reader: Reader[Subject], parter: Parter[Subject] | None = None
) -> Compiled[Subject]:
    if isinstance(formula, Ref):
        read, numbers = reader(formula), Memo(as_number)
        return lambda subject: numbers[read(subject)]
    if isinstance(formula, LookUp):
        keys = [_compile_key(argument, reader, parter) for argument in formula.arguments]
        cells = Memo[tuple[str, ...], float | None](formula.table.look_up)
        return lambda subject: cells[tuple([key(subject) for key in keys])]
    if isinstance(formula, Best):
        part = compile_formula(formula.part, reader, parter)
        return lambda subject: sum(part(it) or 0.0 for it in best_parts(formula, subject, part, parter))
    if isinstance(formula, Operation | Call):
        name = formula.sign if isinstance(formula, Operation) else formula.function
        operands = (formula.left, formula.right) if isinstance(formula, Operation) else formula.arguments
        parts = [compile_formula(operand, reader, parter) for operand in operands]
        return lambda subject: _apply(name, [part(subject) for part in parts])
    return lambda _: formula


def adjusted(value: float, sign: str, amount: float | None) -> float:
    """A factor or an addition that is unknown changes nothing."""
    result = _apply(sign, [value, amount])
    return value if result is None else result


def best_parts(best: Best, whole: Subject, worth: Compiled[Subject], parter: Parter[Subject] | None) -> list[Subject]:
    parts = parter(whole, best.function) if parter else []
    return sorted(parts, key=lambda part: -(worth(part) or 0.0))[: best.count]


def _compile_key(formula: Formula, reader: Reader[Subject], parter: Parter[Subject] | None) -> Callable[[Subject], str]:
    if isinstance(formula, Ref):
        return reader(formula)
    work = compile_formula(formula, reader, parter)
    return lambda subject: as_text(work(subject))


def _apply(name: str, values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    if name in ("+", "max"):
        return (sum(known) if name == "+" else max(known)) if known else None
    if len(known) < len(values):
        return None
    try:
        result = float(_WORK[name](*known))
    except (ArithmeticError, ValueError):  # a division by zero, or the logarithm of zero
        return None
    return result if abs(result) < LARGEST else None


def written_out(formula: Formula, leaf: Callable[[Ref | Call | LookUp | Best], str], strength: int = 0) -> str:
    """With no more brackets than it needs. `leaf` words whatever is neither a number nor an operation."""
    if isinstance(formula, Operation):
        own = _STRENGTH[formula.sign]
        left = written_out(formula.left, leaf, own)
        right = written_out(formula.right, leaf, own + (formula.sign in "-/"))
        text = f"{left} {_SHOWN_SIGNS[formula.sign]} {right}"
        return f"({text})" if own < strength else text
    return leaf(formula) if isinstance(formula, Ref | Call | LookUp | Best) else as_text(formula)
