"""Modules that most logs never need, kept out of the start-up."""

from importlib import import_module


class LazyModule:
    """Imports on first use. Unlike importlib's LazyLoader before Python 3.12.3, it is safe among threads."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> object:
        value = getattr(import_module(self._name), attribute)
        setattr(self, attribute, value)
        return value
