"""How a log passes from one process to another: its QSOs as columns, which pickle several times as fast as rows."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec import Struct
from msgspec.structs import astuple, replace

from robot.formats.model import Log
from robot.memo import NUMBERS

Recipe = tuple[Callable[..., object], tuple[object, ...]]


class _Table:
    """Unpickles as the list of these rows, which are of one type."""

    def __init__(self, rows: Sequence[Struct]) -> None:
        self._rows = rows

    def __reduce__(self) -> Recipe:
        columns = zip(*map(astuple, self._rows), strict=True)
        return _rows, (type(self._rows[0]), *map(_as_table, columns))


def packed(log: Log) -> Recipe:
    """A reducer, for pickle."""
    return Log, astuple(replace(log, qsos=_as_table(log.qsos)))


def _as_table(values: Sequence[Any]) -> object:
    are_rows = values and isinstance(values[0], Struct) and len(set(map(type, values))) == 1
    return _Table(values) if are_rows else values


def _rows(kind: type[Struct], *columns: Sequence[Any]) -> list[Struct]:
    return list(map(kind, *(NUMBERS.column(it) if type(it[0]) is int else it for it in columns)))
