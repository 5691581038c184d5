"""The rows of one log under their headings and section lines."""

from bisect import bisect, bisect_left
from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from robot.formats import limits
from robot.formats.cabrillo.qso_head import Head
from robot.formats.cabrillo.tables.plan import ROWS_SURVEYED, Plan, Row, find_plans

_MOST_HEADINGS = 20  # different ones in a log


class _Run(NamedTuple):
    """Rows with no heading or section line between them."""

    first: int
    heading: tuple[str, ...]
    given: dict[str, str]  # by all section lines above
    fresh: dict[str, str]  # by those straight above the first row


class Table:
    """`rows` are numbers of `lines`, and so are the keys of `headings` and `sections`."""

    def __init__(
        self,
        lines: Sequence[str],
        rows: Sequence[int],
        headings: Mapping[int, str],
        sections: Mapping[int, dict[str, str]],
        log_call: str,
    ) -> None:
        self._runs: list[_Run] = []
        borders = sorted({0, *headings, *sections})
        texts: dict[tuple[str, ...], list[str]] = {}
        run = _Run(0, (), {}, {})
        storeys: list[str] = []
        fresh: dict[str, str] = {}
        for border, next_border in zip(borders, [*borders[1:], len(lines)], strict=True):
            storeys += [headings[border]] if border in headings else []
            fresh = fresh | sections.get(border, {})
            if below := rows[bisect_left(rows, border) : bisect_left(rows, next_border)]:
                run = _Run(below[0], tuple(storeys[-2:]) or run.heading, run.given | fresh, fresh)
                self._runs.append(run)
                texts.setdefault(run.heading, []).extend(
                    lines[number] for number in below[:ROWS_SURVEYED] if len(lines[number]) <= limits.MAX_LINE_CHARS
                )
                storeys, fresh = [], {}
        self._plans = {heading: find_plans(texts[heading], heading, log_call) for heading in [*texts][:_MOST_HEADINGS]}

    def read(self, number: int, text: str) -> Row | None:
        """None for a row that is laid out unlike the others."""
        if len(text) > limits.MAX_LINE_CHARS or text.upper().count("QSO:") > 1:
            return None
        spoilt = None
        run = self._runs[bisect(self._runs, number, key=attrgetter("first")) - 1]
        for plan in self._plans.get(run.heading, []):
            if not run.heading and not {"frequency", "band"} & {*plan.roles, *run.given}:
                continue
            row = plan.read(text)
            row = row._replace(head=_completed(row.head, number, plan, run))
            if not row.misfits:
                return row
            # A call that is glued to the exchange, or missing, shortens the row and moves nothing before it.
            if row.misfits == 1 and (row.whole or row.worked_at is None):
                spoilt = spoilt or row
        return spoilt


def _completed(head: Head, number: int, plan: Plan, run: _Run) -> Head:
    """An empty cell repeats the one above, unless a section line stands between them."""
    fresh = run.fresh if number == run.first else {}
    given = {role: value for role, value in run.given.items() if role not in plan.roles or role in fresh}
    return head._replace(
        frequency=head.frequency or given.get("frequency", ""),
        mode=head.mode or given.get("mode", ""),
        date=head.date or given.get("date", ""),
    )


def read_alone(text: str, log_call: str) -> Row | None:
    """A line in an order of its own, if every part of it is beyond doubt."""
    for plan in find_plans([text], (), log_call):
        row = plan.read(text)
        if plan.found == 4 and not row.misfits and not plan.left_out:
            return row
    return None
