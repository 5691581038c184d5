"""Whether a regular expression could hold the robot up on one odd word of a log."""

from importlib import import_module
from typing import Any

_MOST_WAYS = 5_000_000
_LONGEST_RUN = 20  # of a word in an exchange


def may_run_away(pattern: str) -> bool:
    """The pattern must be valid. `re` has no time limit, so the ways in which it may backtrack are counted."""
    return _ways(import_module("re._parser").parse(pattern)) > _MOST_WAYS


def _ways(sequence: Any) -> int:
    ways = 1
    for operation, operands in sequence:
        ways = min(ways * _ways_of_one(str(operation), operands), _MOST_WAYS + 1)
    return ways


def _ways_of_one(operation: str, operands: Any) -> int:
    if operation.endswith("_REPEAT"):
        least, most, inner = operands
        each = _ways(inner)
        return sum(each**times for times in range(min(least, _LONGEST_RUN), min(most, _LONGEST_RUN) + 1))
    if operation == "BRANCH":
        return sum(map(_ways, operands[1]))
    if operation in ("SUBPATTERN", "ASSERT", "ASSERT_NOT"):
        return _ways(operands[-1])
    if operation == "GROUPREF_EXISTS":
        return sum(_ways(branch) for branch in operands[1:] if branch)
    return _ways(operands) if operation == "ATOMIC_GROUP" else 1
