"""The reference of every key, written from the schema itself."""

import json
from collections.abc import Iterator

import msgspec
from msgspec import inspect

from robot.radio.bands import BANDS
from robot.radio.oblasts import DISTRICTS, oblasts
from robot.rules.terms import VERDICTS
from robot.rules.toml_file import FILLED_IN

_INTRODUCTION = """# Every key

Written by `contest-robot rules keys` from the schema. An unknown key is an error. A key with no default is required.
[Writing a contest](writing-a-contest.md) shows the keys at work.
"""
_TYPE_WORDS = {"Str": "text", "Int": "whole number", "Float": "number", "Bool": "true or false", "DateTime": "time"}
_CONDITIONS = ("when", "may_work", "counting")


def reference(files: dict[str, type]) -> str:
    sections = [_INTRODUCTION]
    for name, schema in files.items():
        found = inspect.type_info(schema)
        assert isinstance(found, inspect.StructType)
        sections += _sections(f"## {name}", found, "")
    return "\n".join([*sections, _names()])


def _names() -> str:
    lines = ["## Bands", "", ", ".join(f"`{band}`" for band in BANDS) + ".", ""]
    lines += ["## Russian oblasts", "", "| federal district | oblasts |", "|---|---|"]
    for district in (*DISTRICTS, ""):
        members = [f"`{it.code}` {it.name}" for it in oblasts().values() if it.district == district]
        lines.append(f"| {district or 'none'} | {', '.join(members)} |")
    return "\n".join([*lines, ""])


def _sections(heading: str, table: inspect.StructType, path: str) -> Iterator[str]:
    rows, parts = [], []
    for field in (field for field in table.fields if field.name not in FILLED_IN):
        key, meaning = path + field.name, _description(field.type)
        if part := _table_in(field.type, key):
            parts.append(part)
            meaning = meaning or f"See `{part[0]}`."
        value = "[condition](writing-a-contest.md#conditions)" if field.name in _CONDITIONS else _worded(field.type)
        rows.append(f"| `{field.name}` | {value} | {_default(field)} | {meaning} |")
    head = ["| key | value | default | meaning |", "|---|---|---|---|"]
    yield "\n".join([heading, "", str(table.cls.__doc__), "", *head, *rows, ""])
    for name, part_type in parts:
        yield from _sections(f"### `{name}`", part_type, f"{name.strip('[]')}.")


def _description(kind: inspect.Type) -> str:
    extra = kind.extra_json_schema if isinstance(kind, inspect.Metadata) else None
    return str(extra.get("description", "")) if extra else ""


def _bare(kind: inspect.Type) -> inspect.Type:
    if isinstance(kind, inspect.Metadata):
        return _bare(kind.type)
    # Of a union, the first member is the usual one.
    return _bare(kind.types[0]) if isinstance(kind, inspect.UnionType) else kind


def _table_in(kind: inspect.Type, key: str) -> tuple[str, inspect.StructType] | None:
    kind = _bare(kind)
    if isinstance(kind, inspect.VarTupleType) and isinstance(kind.item_type, inspect.StructType):
        return f"[[{key}]]", kind.item_type
    if isinstance(kind, inspect.DictType) and isinstance(value := _bare(kind.value_type), inspect.StructType):
        return f"[{key}.NAME]", value
    return (f"[{key}]", kind) if isinstance(kind, inspect.StructType) else None


def _worded(kind: inspect.Type) -> str:
    kind = _bare(kind)
    if isinstance(kind, inspect.LiteralType):
        if len(set(kind.values) & set(VERDICTS)) > 1:
            return "[verdict](writing-a-contest.md#the-cross-check)"
        return " or ".join(f"`{value}`" for value in kind.values if value)
    if isinstance(kind, inspect.VarTupleType):
        return f"list of {_worded(kind.item_type)}"
    if isinstance(kind, inspect.DictType) and isinstance(kind.value_type, inspect.AnyType):
        return "table"
    if isinstance(kind, inspect.DictType):
        return f"table of {_worded(kind.key_type).replace('text', 'name')} = {_worded(kind.value_type)}"
    return _TYPE_WORDS.get(type(kind).__name__.removesuffix("Type"), "table")


def _default(field: inspect.Field) -> str:
    if field.required:
        return ""
    value = field.default
    if value is msgspec.NODEFAULT or value in (None, "", ()) or isinstance(value, msgspec.Struct):
        return "none"
    shown = msgspec.to_builtins(value)
    if isinstance(shown, list | tuple) and isinstance(shown[0], dict):
        shown = next(iter(shown[0].values()))
    return f"`{json.dumps(shown)}`"
