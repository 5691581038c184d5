"""Tables, progress and the log."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import TypeVar

from robot.wording import printable

Item = TypeVar("Item")


def _cell(value: object) -> str:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    return "" if value is None else printable(str(value))


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [[_cell(value) for value in row] for row in rows]
    if not sys.stdout.isatty():
        from robot.reports.letters import aligned

        print("\n".join([title, *(f"  {line}" for line in aligned([list(head), *cells])), ""]))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(name, overflow="fold") for name in head)
    table = Table(*columns, title=Text(title, "bold"), title_justify="left", box=box.SIMPLE_HEAD)
    for row in cells:
        table.add_row(*map(Text, row))
    Console().print(table)


def warn(text: str) -> None:
    print(text, file=sys.stderr)


def with_progress(items: Sequence[Item], doing: str) -> Iterable[Item]:
    if not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, doing, console=Console(stderr=True), transient=True)


@contextmanager
def working(doing: str) -> Iterator[None]:
    """Says what goes on, with no spinner: its thread would keep the work off the second core."""
    shown = sys.stderr.isatty()
    if shown:
        print(f"{doing}…", end="\r", file=sys.stderr, flush=True)
    try:
        yield
    finally:
        if shown:
            print(" " * (len(doing) + 1), end="\r", file=sys.stderr, flush=True)


def start_log(quiet: bool = False) -> None:
    import logging

    # The journal adds its own time.
    pattern = "%(message)s" if "JOURNAL_STREAM" in os.environ else "%(asctime)s %(message)s"
    logging.basicConfig(format=pattern, datefmt="%Y-%m-%d %H:%M:%S", force=True)
    level = logging.DEBUG if os.environ.get("CONTEST_ROBOT_DEBUG") else logging.ERROR if quiet else logging.INFO
    logging.getLogger("robot").setLevel(level)
