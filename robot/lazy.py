"""Modules and patterns that most runs never need, kept out of the start-up."""

import re
from importlib import import_module
from typing import cast


class LazyModule:
    """Imports on first use. Unlike importlib's LazyLoader before Python 3.12.3, it is safe among threads."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> object:
        value = getattr(import_module(self._name), attribute)
        setattr(self, attribute, value)
        return value


class _LazyPattern:
    def __init__(self, source: str, flags: int) -> None:
        self._source, self._flags = source, flags

    def __getattr__(self, attribute: str) -> object:
        value = getattr(re.compile(self._source, self._flags), attribute)
        setattr(self, attribute, value)
        return value


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Compiles on first use of a method, since a pattern with Cyrillic in it takes a millisecond or more."""
    return cast(re.Pattern[str], _LazyPattern(source, flags))
