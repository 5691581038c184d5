"""Typed access to one table. Values are always bound; column names come from the code alone."""

import sqlite3
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Generic, TypeVar

import msgspec

from robot.store.rows import Row

RowType = TypeVar("RowType", bound=Row)
_COMPARISONS = {"": "IS", "not": "IS NOT", "after": ">", "upto": "<="}


def _bound(value: object) -> object:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds")
    return value.encode("utf-8", "replace").decode() if isinstance(value, str) and not value.isascii() else value


class Table(Generic[RowType]):
    """A filter is `column=value`, `column=[values]`, `column__not`, `column__after` or `column__upto`."""

    def __init__(self, connection: Callable[[], sqlite3.Connection], name: str, row_type: type[RowType]) -> None:
        self._connection, self._name, self._row_type = connection, name, row_type
        self._columns = row_type.__struct_fields__

    def add(self, row: RowType) -> RowType:
        columns = [column for column in self._columns if column != "id"]
        query = f"INSERT INTO {self._name} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))})"
        row.id = self._connection().execute(query, [_bound(getattr(row, column)) for column in columns]).lastrowid or 0
        return row

    def update(self, row: RowType, **changes: object) -> None:
        for column, value in changes.items():
            setattr(row, column, value)
        query = f"UPDATE {self._name} SET {', '.join(f'{column} = ?' for column in changes)} WHERE id = ?"
        self._connection().execute(query, [*map(_bound, changes.values()), row.id])

    def find(self, *, order: str = "id", limit: int = -1, **filters: object) -> list[RowType]:
        where, values = self._where(filters)
        query = f"SELECT {', '.join(self._columns)} FROM {self._name} {where} ORDER BY {order} LIMIT ?"
        rows = self._connection().execute(query, [*values, limit]).fetchall()
        return [
            msgspec.convert(dict(zip(self._columns, row, strict=True)), self._row_type, strict=False) for row in rows
        ]

    def first(self, *, order: str = "id", **filters: object) -> RowType | None:
        return next(iter(self.find(order=order, limit=1, **filters)), None)

    def get(self, row_id: int) -> RowType:
        (row,) = self.find(id=row_id)
        return row

    def count(self, **filters: object) -> int:
        where, values = self._where(filters)
        return int(self._connection().execute(f"SELECT count(*) FROM {self._name} {where}", values).fetchone()[0])

    def ids(self, **filters: object) -> list[int]:
        """The latest first."""
        where, values = self._where(filters)
        rows = self._connection().execute(f"SELECT id FROM {self._name} {where} ORDER BY id DESC", values)
        return [row_id for (row_id,) in rows.fetchall()]

    def last_id(self) -> int:
        return int(self._connection().execute(f"SELECT max(id) FROM {self._name}").fetchone()[0] or 0)

    def _where(self, filters: dict[str, object]) -> tuple[str, list[object]]:
        conditions: list[str] = []
        values: list[object] = []
        for key, value in filters.items():
            column, _, comparison = key.partition("__")
            if isinstance(value, list):
                conditions.append(f"{column} IN ({', '.join('?' * len(value))})")
                values += map(_bound, value)
            else:
                conditions.append(f"{column} {_COMPARISONS[comparison]} ?")
                values.append(_bound(value))
        return ("WHERE " + " AND ".join(conditions) if conditions else ""), values
