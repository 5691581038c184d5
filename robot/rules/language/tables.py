"""Tables that turn one value or two into a number."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from robot.rules.language.values import Values, read_values
from robot.rules.language.vocabulary import Ref, RuleError, Vocabulary

OTHERWISE = "otherwise"
LARGEST = 1e15
ANY_VALUE = Ref("", "defined", "")


class Table(NamedTuple):
    rows: tuple[tuple[Values | None, "float | Table"], ...]  # None stands for any other value

    def look_up(self, keys: Sequence[str]) -> float | None:
        """The first row that fits. An unknown value fits none but the row `none`."""
        for values, cell in self.rows:
            if values.fit(keys[0]) if values else keys[0]:
                return cell.look_up(keys[1:]) if isinstance(cell, Table) else cell
        return None


def depth_of(written: object) -> int:
    """How many values the table goes by."""
    if not isinstance(written, Mapping | list | tuple):
        return 0
    return 1 + max(map(depth_of, written.values() if isinstance(written, Mapping) else written), default=0)


def read_table(written: object, keys: Sequence[Ref], vocabulary: Vocabulary) -> Table:
    """A list is a table whose rows are numbered from 1."""
    if isinstance(written, list | tuple):
        if len({len(row) for row in written if isinstance(row, list | tuple)}) > 1:
            raise RuleError("its rows differ in length")
        written = {str(number): cell for number, cell in enumerate(written, 1)}
    if not isinstance(written, Mapping) or not written:
        raise RuleError('expected rows, as in { "..2000" = 35, otherwise = 38 } or [[11, 12], [12, 11]]')
    rows: list[tuple[Values | None, float | Table]] = []
    for key, cell in sorted(written.items(), key=lambda row: row[0] == OTHERWISE):
        values = None if key == OTHERWISE else read_values(key.split(","), keys[0], vocabulary)
        if isinstance(cell, int | float) and not isinstance(cell, bool) and math.fabs(cell) < LARGEST:
            rows.append((values, float(cell)))
        elif len(keys) > 1:
            rows.append((values, read_table(cell, keys[1:], vocabulary)))
        else:
            raise RuleError(f"`{key}` must give a number, not `{cell}`")
    return Table(tuple(rows))
