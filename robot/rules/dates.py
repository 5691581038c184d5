"""The dates of a contest's table, and how inherited ones move with a new start."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from robot.errors import ConfigError
from robot.radio.minutes import typed_date

Table = dict[str, Any]
_FIRST_YEAR, _LAST_YEAR = 1980, 2200


def with_dates(base: Table, own: Table, where: str) -> tuple[Table, Table]:
    """The inherited keys with their dates moved, and the own keys with theirs in UTC."""
    own = dict(own)
    if "start" in own:
        own["start"] = _moment(own["start"], base["start"].time() if "start" in base else None, f"{where}.start")
        if "start" in base:
            base = _moved(base, own["start"])
    if "end" in own:
        own["end"] = _moment(own["end"], None, f"{where}.end")
    if "deadline" in own:
        own["deadline"] = _moment(own["deadline"], time(23, 59, 59), f"{where}.deadline")
    if own.get("periods") is False and "periods" not in base:
        del own["periods"]
    if own.get("periods", False) is not False:
        own["periods"] = _own_periods(own["periods"], base.get("periods", {}), f"{where}.periods")
        base = _spanning(base, base.get("periods", {}) | own["periods"], is_moved="start" in own)
    return base, own


def _moment(value: object, default_time: time | None, where: str) -> datetime:
    if isinstance(value, str):
        value = typed_date(value) or value
    if not isinstance(value, date) or not _FIRST_YEAR <= value.year <= _LAST_YEAR:
        raise ConfigError(f"{where}: expected a date and time, such as 2027-12-17T16:00:00Z, not `{value}`")
    if isinstance(value, datetime):
        moment = value
    elif default_time is None:
        raise ConfigError(f"{where}: give the time too, as in {value}T16:00:00Z")
    else:
        moment = datetime.combine(value, default_time)
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def _own_periods(periods: object, inherited: Table, where: str) -> Table:
    """Each with both its ends. As in a contest, a new start moves an inherited end."""
    sample = "{ start = 2027-12-17T16:00:00Z, end = 2027-12-17T17:59:00Z }"
    if not isinstance(periods, dict):
        raise ConfigError(f"{where}: give each period a name and a line of its own: periods.first = {sample}")
    dated: Table = {}
    for name, period in periods.items():
        old = inherited.get(name)
        if period is False and old:
            dated[name] = False
            continue
        if not isinstance(period, dict):
            raise ConfigError(f"{where}.{name}: expected a period under its name, as in periods.first = {sample}")
        ends = {key: old[key] for key in ("start", "end")} if old else {}
        if "start" in period:
            ends["start"] = _moment(period["start"], old["start"].time() if old else None, f"{where}.{name}.start")
            if old:
                ends["end"] += ends["start"] - old["start"]
        if "end" in period:
            ends["end"] = _moment(period["end"], None, f"{where}.{name}.end")
        for key in ("start", "end"):
            if key not in ends:
                raise ConfigError(f"{where}.{name}.{key}: this key is required, as in {sample}")
        dated[name] = period | ends
    return dated


def _spanning(base: Table, periods: Table, is_moved: bool) -> Table:
    """The contest runs from the first start to the last end, and an inherited deadline keeps its distance."""
    kept = [period for period in periods.values() if period]
    if not kept:
        return base
    start, end = min(period["start"] for period in kept), max(period["end"] for period in kept)
    if "start" in base and "end" in base and not is_moved:
        base = _paperwork_moved(base, (end.date() - base["end"].date()).days, start.year - base["start"].year)
    return base | {"start": start, "end": end}


def _moved(base: Table, start: datetime) -> Table:
    old_start: datetime = base["start"]
    shift = start - old_start
    moved = base | {"start": start}
    if "end" in base:
        moved["end"] = base["end"] + shift
    if base.get("periods"):
        moved["periods"] = {
            name: period | {"start": period["start"] + shift, "end": period["end"] + shift}
            for name, period in base["periods"].items()
        }
    return _paperwork_moved(moved, (start.date() - old_start.date()).days, start.year - old_start.year)


def _paperwork_moved(base: Table, days: int, years: int) -> Table:
    moved = dict(base)
    if "deadline" in base:
        moved["deadline"] = base["deadline"] + timedelta(days=days)
    standings = base.get("standings")
    for name, standing in standings.items() if isinstance(standings, dict) else ():
        if isinstance(standing, dict) and isinstance(standing.get("born_since"), int):
            moved["standings"] = moved["standings"] | {name: standing | {"born_since": standing["born_since"] + years}}
    return moved
