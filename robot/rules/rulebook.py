"""The shipped contests with the user's own laid over them."""

import json
import re
from datetime import date
from pathlib import Path

from robot.errors import ConfigError
from robot.resources import SHIPPED
from robot.rules.consistency import settle
from robot.rules.dates import Table, with_dates
from robot.rules.schema import Contest
from robot.rules.toml_file import convert, read_toml, suggestion

_CONTEST_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
# Half of an inherited condition or table would mean something else, so these are replaced and never merged.
_WHOLE = ("title", "organiser", "when", "may_work")
_OF_WHOLE_ITEMS = ("tables", "traits")


class Rulebook:
    """Contests by ID. Each is validated when first asked for, so that one contest's mistake spares the others."""

    def __init__(self, own_file: Path | None = None, shipped_file: Path = SHIPPED / "contests.toml") -> None:
        self._shipped = read_toml(shipped_file)
        is_own = own_file is not None and own_file.is_file() and not own_file.samefile(shipped_file)
        self._own = read_toml(own_file) if own_file and is_own else {}
        self._own_file, self._shipped_file = own_file or shipped_file, shipped_file
        self._contests: dict[str, Contest] = {}
        for name, table in self._own.items():
            if not isinstance(table, dict):
                raise ConfigError(f"{own_file}: {name}: put the key under a contest's heading, as in [my-cup-2027]")
            if not _CONTEST_ID.fullmatch(name):
                raise ConfigError(f"{own_file}: [{name}]: an ID may hold only Latin letters, digits, - and _")

    @classmethod
    def of_home(cls, home: Path) -> "Rulebook":
        return cls(home / "contests.toml")

    @property
    def ids(self) -> list[str]:
        return list(self._shipped | self._own)

    @property
    def own_ids(self) -> list[str]:
        return list(self._own)

    def file_of(self, contest_id: str) -> Path:
        return self._own_file if contest_id in self._own else self._shipped_file

    def get(self, contest_id: str) -> Contest:
        if contest_id not in self._contests:
            if contest_id not in self.ids:
                raise ConfigError(f"There is no contest `{contest_id}`. {suggestion(contest_id, self.ids)}")
            table = self.table(contest_id) | {"id": contest_id}
            if isinstance(table.get("points"), int | float | str):
                table["points"] = [{"points": table["points"]}]
            if isinstance(table.get("country_file"), str) and table["country_file"]:
                table["country_file"] = str(self._own_file.parent / table["country_file"])
            where = self._where(contest_id)
            _refuse_lists_to_count(table, where)
            self._contests[contest_id] = settle(convert(table, Contest, where), where)
        return self._contests[contest_id]

    def edition(self, contest_id: str, day: date) -> Contest:
        """The contest on another day, as if the user's file had it extend that one."""
        name = f"{contest_id[:50]}-{day:%Y%m%d}"
        self._own[name] = {"extends": contest_id, "start": day}
        return self.get(name)

    def table(self, contest_id: str, heirs: tuple[str, ...] = ()) -> Table:
        """The contest's keys with everything that it inherits, so that they stand alone."""
        where = self._where(contest_id)
        own = dict(self._own.get(contest_id, self._shipped.get(contest_id, {})))
        parent = own.pop("extends", None)
        base: Table = {}
        if parent is not None and parent != contest_id:
            if parent in heirs:
                raise ConfigError(f"{where}.extends: `{parent}` and `{contest_id}` extend each other")
            if parent not in self.ids:
                raise ConfigError(f"{where}.extends: there is no contest `{parent}`. {suggestion(parent, self.ids)}")
            base = self.table(parent, (*heirs, contest_id))
        elif contest_id in self._own and contest_id in self._shipped:
            base = _dated({}, self._shipped[contest_id], where)
        base.pop("examples", None)
        return _dated(base, own, where)

    def _where(self, contest_id: str) -> str:
        return f"{self.file_of(contest_id)}: {contest_id}"


def _refuse_lists_to_count(table: Table, where: str) -> None:
    """The schema would only say that it expects text."""
    for kind in ("bonuses", "multipliers"):
        rules = table.get(kind)
        for number, rule in enumerate(rules if isinstance(rules, list) else (), 1):
            if isinstance(rule, dict) and isinstance(rule.get("each"), list):
                joined = f'write traits.pair = {{ of = {json.dumps(rule["each"], default=str)} }} and each = "pair"'
                cause = f"name one trait. To count each of these, give each a rule; to count their pairs, {joined}"
                raise ConfigError(f"{where}.{kind}[{number}].each: {cause}")


def _dated(base: Table, own: Table, where: str) -> Table:
    """Own keys over inherited ones, whose dates move with a new start."""
    return _merged(*with_dates(base, own, where))


def _merged(base: Table, own: Table) -> Table:
    """Tables merge key by key, anything else replaces, and `false` removes an inherited table or number."""
    merged = dict(base)
    for key, value in own.items():
        inherited = base.get(key)
        if isinstance(value, dict) and isinstance(inherited, dict) and key in _OF_WHOLE_ITEMS:
            merged[key] = {name: item for name, item in (inherited | value).items() if item is not False}
        elif isinstance(value, dict) and isinstance(inherited, dict) and key not in _WHOLE:
            merged[key] = _merged(inherited, value)
        elif value is False and inherited is not None and not isinstance(inherited, bool):
            del merged[key]
        else:
            merged[key] = value
    return merged
