"""The table of kinds, from which commands and mailed links come, and how a decision is stored."""

import pkgutil
from datetime import datetime
from importlib import import_module
from typing import Any

import msgspec

from robot.decisions import kinds
from robot.decisions.kind import Kind
from robot.decisions.orders import OrderError
from robot.decisions.records import Records
from robot.decisions.repairing.proposals import gist, order_for
from robot.errors import ConfigError
from robot.judging.model import Ruling

# Database 1 had only these. Any other field of a decision lies in the JSON of the column `details`.
_COLUMNS: dict[str, type] = {"call": str, "target": int, "value": str, "text": str, "bands": str}


def find_kinds() -> dict[str, type[Kind]]:
    """Each file in kinds/ and its rooms adds itself."""
    found = {}
    for listed in pkgutil.walk_packages(kinds.__path__, f"{kinds.__name__}."):
        for defined in vars(import_module(listed.name)).values():
            if isinstance(defined, type) and issubclass(defined, Kind) and defined.__module__ == listed.name:
                found[defined.name] = defined
    return found


KINDS = find_kinds()


def from_ruling(ruling: Ruling, records: Records) -> Kind:
    """The decision that accepts a proposed ruling, checked as if a judge had typed it. Raises OrderError."""
    decided = KINDS[ruling.kind].check(order_for(ruling), records)
    made = decided.ruling()
    if made and ruling.text and made.text.split() != ruling.text.split():
        raise OrderError("repairs.stale", call=decided.call)
    for earlier in records.in_force():
        # Two judges may accept one proposal, and two shifts would add up.
        if made and (other := earlier.ruling()) and gist(other) == made:
            raise OrderError("repairs.twice", number=earlier.number)
    return decided


def as_columns(decision: Kind) -> dict[str, Any]:
    fields = msgspec.to_builtins(decision, builtin_types=(datetime,))
    columns = {}
    for name, stored_as in _COLUMNS.items():
        if name in fields:
            value = fields.pop(name)
            columns[name] = value.isoformat() if isinstance(value, datetime) else stored_as(value)
    return {"kind": decision.name, **columns, "details": msgspec.json.encode(fields).decode() if fields else ""}


def from_columns(row: Any) -> Kind:
    """The decision in a row of the database, or in any object with some of its columns."""
    if row.kind not in KINDS:
        raise ConfigError(f"A decision of the kind `{row.kind}` is on record, but this installation has no such kind.")
    details = getattr(row, "details", "")
    fields = msgspec.json.decode(details) if details else {}
    for name in _COLUMNS:
        if value := getattr(row, name, None):
            fields[name] = value
    return msgspec.convert(fields, KINDS[row.kind], strict=False)
