"""A cache for the few thousand distinct words that a million QSO lines are made of."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TypeVar

Value = TypeVar("Value")

CAPACITY = 50_000
LONGEST_KEY = 80


class Memo(dict[str, Value]):
    """`memo[word]` is `work(word)`, at the price of a dict look-up. It starts afresh when full."""

    def __init__(self, work: Callable[[str], Value]) -> None:
        super().__init__()
        self._work = work

    def column(self, keys: Sequence[str]) -> Sequence[Value]:
        """The value of each key. Many columns of a log hold one word all the way down."""
        if keys[0] == keys[-1] and keys.count(keys[0]) == len(keys):
            return [self[keys[0]]] * len(keys)
        values: Sequence[Value] = itemgetter(*keys)(self)
        return values

    def __missing__(self, key: str) -> Value:
        value = self._work(key)
        if len(key) <= LONGEST_KEY:
            if len(self) >= CAPACITY:
                self.clear()
            self[key] = value
        return value
