"""The shipped starting points: listing them, and making a copy of one to edit."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from pathlib import Path

from msgspec import Struct

from robot.cli.terminal import print_table
from robot.errors import ConfigError, RefusedError
from robot.radio.minutes import typed_date
from robot.resources import EXAMPLES
from robot.rules.rulebook import Rulebook
from robot.rules.toml_file import read_text, read_toml, suggestion

_SPECIAL = "# Special: "
_YEARS = range(1980, 2200)
_ONE_EVENT = timedelta(days=14)  # contests that start this close together move together
# The comments right above a heading belong to it.
_HEADING = re.compile(r"^(?:#.*\n)*\[\[?(?P<id>[A-Za-z0-9_-]+)[.\]]", re.MULTILINE)
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_TOKEN = re.compile(
    rf"""(?P<comment>\#.*) | (?P<text>"(?:[^"\\\n]|\\.)*"|'[^'\n]*') | (?P<date>{_DATE})
    | (?P<born>born_since\ *=\ *)(?P<year>[0-9]{{4}})""",
    re.VERBOSE,
)
_QSO_DATE = re.compile(rf"(?<= )(?:{_DATE}|[0-9]{{2}}\.[0-9]{{2}}\.[0-9]{{4}})(?= +[0-9]{{2}}:?[0-9]{{2}} )")


class Copy(Struct, frozen=True):
    text: str
    ids: list[str]
    chosen: str  # the one that was asked for, or else the first
    left_out: list[str]  # the file's other contests


def example_files() -> dict[str, Path]:
    return {path.parent.name: path for path in sorted(EXAMPLES.glob("*/contests.toml"))}


def list_examples() -> None:
    rows = []
    for name, path in example_files().items():
        special = read_text(path).partition("\n")[0].removeprefix(_SPECIAL)
        rows.append((name, special))
    print_table("Starting points, not whole regulations", ("name", "what is special"), rows)
    print("To copy one into contests.toml and edit it: contest-robot init --like NAME --start YYYY-MM-DD")


def find_example(name: str) -> tuple[Path, list[str]]:
    """The file of an example's name or of a contest's ID, and the contests that are meant."""
    files, wanted = example_files(), name.strip().lower().removeprefix("examples/").rstrip("/")
    if wanted in files:
        return files[wanted], list(read_toml(files[wanted]))
    by_id = {contest_id: path for path in files.values() for contest_id in read_toml(path)}
    if wanted in by_id:
        return by_id[wanted], [wanted]
    if wanted in Rulebook().ids:
        raise ConfigError(f"`{wanted}` is shipped whole. For its next edition, give --contest {wanted} and --start.")
    begun = [it for it in files if it.startswith(wanted)] or [it for it in by_id if it.startswith(wanted)]
    if wanted and begun:
        hint = f"Did you mean {' or '.join(f'`{it}`' for it in begun)}?"
    else:
        hint = suggestion(wanted, [*files, *by_id])
    if not hint.startswith("Did"):
        hint = "`contest-robot contests --examples` lists them."
    raise ConfigError(f"There is no example `{name}`. {hint}")


def copy_of(name: str, day: date | None, home: Rulebook) -> Copy:
    """The example's text with its comments. With a day, the first contest meant starts then; the rest move along."""
    path, wanted = find_example(name)
    rulebook, tables = Rulebook(path), read_toml(path)
    old_start = rulebook.get(wanted[0]).start.date()
    if day and day.year not in _YEARS:
        raise ConfigError(f"`{day}` is too far off. Give a year from {_YEARS[0]} to {_YEARS[-1]}.")
    if day and any(abs(rulebook.get(it).start.date() - old_start) > _ONE_EVENT for it in wanted):
        if not re.fullmatch(rf"{path.parent.name}-[0-9]{{4}}", wanted[0]):
            raise ConfigError(f"`{name}` holds contests with dates of their own. Name one of: {', '.join(wanted)}.")
        wanted = wanted[:1]  # the one that bears the example's name

    # What a contest extends comes along, and keeps its own dates and ID unless the heir has no start of its own.
    needed, moving = list(wanted), list(wanted)
    for contest_id in needed:
        parent = tables[contest_id].get("extends")
        if parent in tables and parent not in needed:
            needed.append(parent)
            if contest_id in moving and "start" not in tables[contest_id]:
                moving.append(parent)
    new_ids = {it: with_year(it, day.year) if day and it in moving else it for it in tables if it in needed}
    taken = [*home.ids, *(it for it in needed if it not in moving)]
    for contest_id in (new_ids[it] for it in wanted):
        if contest_id in taken:
            raise RefusedError(
                f"There is a contest `{contest_id}` already, so nothing is copied. Edit it in contests.toml, "
                "or give --start with a date of another year."
            )

    copied = [it for it in new_ids if new_ids[it] not in home.ids]
    text, parts = _parts(read_text(path))
    for contest_id, part in parts:
        if contest_id in copied:
            text += _moved(part, day - old_start, day.year - old_start.year) if day and contest_id in moving else part
    return Copy(
        text=_renamed(text, new_ids).rstrip("\n") + "\n",
        ids=[new_ids[it] for it in copied],
        chosen=new_ids[wanted[0]],
        left_out=[it for it in tables if it not in needed],
    )


def with_year(contest_id: str, year: int) -> str:
    return re.sub(r"-[0-9]{4}(?![0-9])|$", f"-{year}", contest_id, count=1)


def _parts(text: str) -> tuple[str, list[tuple[str, str]]]:
    """The file's opening comments, and each table with its contest's ID."""
    headings = list(_HEADING.finditer(text))
    ends = [heading.start() for heading in headings[1:]] + [len(text)]
    tables = [(it["id"], text[it.start() : end]) for it, end in zip(headings, ends, strict=True)]
    return text[: headings[0].start()], tables


def _moved(text: str, shift: timedelta, years: int) -> str:
    """Dates in comments stay: they are the sources'."""

    def later(found: re.Match[str]) -> str:
        day = typed_date(found[0])
        return (day + shift).isoformat() if day else found[0]

    def moved(token: re.Match[str]) -> str:
        if token["text"]:
            return _QSO_DATE.sub(later, token[0])
        if token["born"]:
            return f"{token['born']}{int(token['year']) + years}"
        return later(token) if token["date"] else token[0]

    return _TOKEN.sub(moved, text)


def _renamed(text: str, new_ids: Mapping[str, str]) -> str:
    places = re.compile(r'^(\[\[?|extends *= *")([A-Za-z0-9_-]+)', re.MULTILINE)
    return places.sub(lambda found: found[1] + new_ids.get(found[2], found[2]), text)
