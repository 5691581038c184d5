"""A cache for the few thousand distinct words that a million QSO lines are made of."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

CAPACITY = 50_000
LONGEST_KEY = 80


class Memo(dict[Key, Value]):
    """`memo[word]` is `work(word)`, at the price of a dict look-up. It starts afresh when full."""

    def __init__(self, work: Callable[[Key], Value]) -> None:
        super().__init__()
        self._work = work

    def column(self, keys: Sequence[Key]) -> Sequence[Value]:
        """The value of each key. Many columns of a log hold one word all the way down."""
        if keys[0] == keys[-1] and keys.count(keys[0]) == len(keys):
            return [self[keys[0]]] * len(keys)
        values: Sequence[Value] = itemgetter(*keys)(self)
        return values

    def __missing__(self, key: Key) -> Value:
        value = self._work(key)
        if not isinstance(key, str) or len(key) <= LONGEST_KEY:
            if len(self) >= CAPACITY:
                self.clear()
            self[key] = value
        return value


# Python makes a new object for each number above 256. Shared, they stay in the processor's cache.
NUMBERS = Memo[int, int](int)
