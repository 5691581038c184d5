"""Reading a TOML file that was saved in Notepad, and checking it against a schema with helpful errors."""

import codecs
import re
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import msgspec

from robot.errors import ConfigError

if TYPE_CHECKING:
    from msgspec.inspect import Type

FILLED_IN = ("id", "traits_used")  # fields of a contest that nobody writes
MAX_TOML_BYTES = 1 << 20
Schema = TypeVar("Schema")
_MISPLACED = "unknown key here. Move the line up, above the headings of the sub-tables."
_MOST_PLACES = 3
_TYPE_WORDS = {
    "str": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list in [ ]",
    "object": "a table",
    "datetime": "a date and time, such as 2027-12-17T16:00:00Z",
}


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TOML_BYTES + 1)
    except OSError as error:
        raise ConfigError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_TOML_BYTES:
        raise ConfigError(f"{path}: is larger than the limit of {MAX_TOML_BYTES >> 20} MB")
    return re.sub(r"\r+\n?", "\n", _decode(path, data)).replace("\ufeff", "").rstrip("\x1a\0")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path).replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ConfigError(_syntax_message(path, text, str(error))) from None
    except RecursionError:
        raise ConfigError(f"{path}: brackets are nested too deeply") from None


def _decode(path: Path, data: bytes) -> str:
    encoding = "utf-8"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    # Notepad's "ANSI" on a Russian or Ukrainian Windows. Its words are Cyrillic throughout and mostly in small letters.
    text = data.decode("cp1251", "replace")
    others = re.findall(r"[^\x00-\x7fА-яЁёІіЇїЄєҐґЎў«»—–№’“”…\xa0]|[а-я][А-Я]|[a-z][А-я]|[а-я][a-z]", text)
    if encoding != "utf-8" or others:
        raise ConfigError(f"{path}, line {line}: the text's encoding is unclear. Save the file as UTF-8.")
    return text


def _syntax_message(path: Path, text: str, cause: str) -> str:
    found = re.search(r"at line (\d+)", cause)
    line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
    hint = ""
    if re.search("overwrite|twice|Duplicate", cause):
        hint = " This key is given twice: keep one."
    elif re.search(r"(?:^|[{,\[])\s*[\w.-]*[^\W\x00-\x7f][\w.-]*\s*[=\]]", line):
        hint = " A key has a letter that is not Latin, such as a Cyrillic С for C. Retype it, or put the key in quotes."
    elif re.search("[“”„«»‘’]", line):
        hint = ' Use straight quotes: "like this".'
    elif "\\" in line:
        hint = " Put a Windows path in single quotes: 'C:\\folder'."
    elif re.search(r"=\s*\d{1,2}[./]\d{1,2}[./]\d", line):
        hint = " Write a date as 2027-12-17."
    elif re.search(r"=\s*\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?!:)", line):
        hint = " Write a time with its seconds: 2027-12-17T16:00:00Z."
    elif re.search(r"=\s*\d+,\d", line):
        hint = " Write a fraction with a point: 0.5."
    elif re.search(r"=\s*[^\W\d]", line):
        hint = ' Put text in quotes: "like this". Write true and false in small letters.'
    shown = f"\n    {line[:200]}" if line and "password" not in line.lower() else ""
    return f"{path}: not valid TOML: {cause}.{hint}{shown}"


def suggestion(word: object, known: Iterable[str]) -> str:
    """The nearest valid spelling, or else the choices."""
    from difflib import get_close_matches

    choices = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(str(word).lower(), choices, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean `{choices[nearest[0]]}`?"
    listed = ", ".join(filter(None, list(choices.values())[:40]))
    return f"Choose from: {listed}{', ...' if len(choices) > 40 else ''}." if listed else "None is defined."


def convert(table: object, schema: type[Schema], where: str) -> Schema:
    """The table as the schema's type. `where` names the file and the table in the error, which lists every mistake."""
    try:
        return msgspec.convert(table, schema)
    except msgspec.ValidationError as error:
        from msgspec.inspect import type_info

        expected = type_info(schema)
        found = list(_mistakes(table, expected, "")) or [("", str(error))]
        mistakes = [(key, _with_right_place(key, cause, expected)) for key, cause in found]
        joint = "" if where.endswith(" ") else "."
        lines = (
            f"{where}{joint}{key[1:]}: {cause}" if key else f"{where.rstrip(': ')}: {cause}" for key, cause in mistakes
        )
        raise ConfigError("\n".join(lines)) from None


def _with_right_place(key: str, cause: str, schema: "Type") -> str:
    """A key that is unknown where it stands may be known under another heading."""
    if not cause.startswith("unknown key"):
        return cause
    name = key.rpartition(".")[2]
    places = list(dict.fromkeys(_places_of(name, schema, "")))
    if "" in places:
        return _MISPLACED  # in TOML, a line added at the end of the file falls under the last heading
    if not places or len(places) > _MOST_PLACES:
        return cause
    headings = " or ".join(f"`{place[1:]}`" for place in places)
    return f"{cause} Or move it: `{name}` is a key of {headings}."


def _places_of(name: str, expected: "Type", heading: str) -> Iterator[str]:
    from msgspec import inspect

    if isinstance(expected, inspect.Metadata):
        yield from _places_of(name, expected.type, heading)
    elif isinstance(expected, inspect.UnionType):
        for option in expected.types:
            yield from _places_of(name, option, heading)
    elif isinstance(expected, inspect.DictType):
        yield from _places_of(name, expected.value_type, f"{heading}.NAME")
    elif isinstance(expected, inspect.VarTupleType):
        yield from _places_of(name, expected.item_type, heading)
    elif isinstance(expected, inspect.StructType):
        for field in expected.fields:
            if field.encode_name == name:
                yield heading
            yield from _places_of(name, field.type, f"{heading}.{field.encode_name}")


def _mistakes(value: object, expected: "Type", key: str) -> Iterator[tuple[str, str]]:
    from msgspec import inspect

    if isinstance(expected, inspect.AnyType):
        return
    if isinstance(expected, inspect.Metadata):
        yield from _mistakes(value, expected.type, key)
    elif isinstance(expected, inspect.UnionType):
        options = [option for option in expected.types if not isinstance(option, inspect.NoneType)]
        attempts = [list(_mistakes(value, option, key)) for option in options]
        if all(attempts):
            # The option of the value's own form tells what is wrong inside it.
            forms = (inspect.StructType, inspect.DictType) if isinstance(value, dict) else inspect.VarTupleType
            is_nested = isinstance(value, dict | list)
            alike = [it for kind, it in zip(options, attempts, strict=True) if is_nested and isinstance(kind, forms)]
            yield from (alike or attempts)[0]
    elif isinstance(expected, inspect.StructType) and isinstance(value, dict):
        fields = {field.encode_name: field for field in expected.fields}
        for name, item in value.items():
            if name in fields:
                yield from _mistakes(item, fields[name].type, f"{key}.{name}")
            else:
                yield f"{key}.{name}", f"unknown key. {suggestion(name, (it for it in fields if it not in FILLED_IN))}"
        for name in (name for name, field in fields.items() if field.required and name not in value):
            yield f"{key}.{name}", "this key is required"
    elif isinstance(expected, inspect.DictType) and isinstance(value, dict):
        for name, item in value.items():
            yield from _mistakes(name, expected.key_type, f"{key}.{name}")
            yield from _mistakes(item, expected.value_type, f"{key}.{name}")
    elif isinstance(expected, inspect.VarTupleType) and isinstance(value, list):
        if expected.min_length and not value:
            yield key, "the list must not be empty"
        for number, item in enumerate(value, 1):
            yield from _mistakes(item, expected.item_type, f"{key}[{number}]")
    elif isinstance(expected, inspect.LiteralType):
        if value not in expected.values:
            yield key, f"`{value}` is not a valid value. {suggestion(value, map(str, expected.values))}"
    elif cause := _wrong_plain_value(value, expected):
        yield key, cause


def _wrong_plain_value(value: object, expected: "Type") -> str:
    name = type(expected).__name__.removesuffix("Type").lower()
    name = {"vartuple": "array", "dict": "object", "struct": "object"}.get(name, name)
    if type(value).__name__ != name and (name, type(value)) != ("float", int):
        return f"expected {_TYPE_WORDS.get(name, name)}, not {str(value)[:60]!r}"
    least, most = getattr(expected, "ge", None), getattr(expected, "le", None)
    if least is not None and most is not None and not least <= value <= most:
        return f"{value} is out of range: it must be from {least} to {most}"
    return ""
