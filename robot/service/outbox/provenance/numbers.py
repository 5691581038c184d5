"""What a receipt's, a letter's or a decision's number stands for, in terms that outlast a restore.

A log or a decision that came by command is in no mailbox, so after a restore the later ones have other numbers.
"""

import hashlib
from collections.abc import Sequence
from typing import Literal

from robot.decisions.kind import Kind
from robot.decisions.kinds.editions.sign import Sign
from robot.decisions.table import KINDS
from robot.store.database import Store

Series = Literal["receipts", "letters", "decisions"]
SERIES: tuple[Series, ...] = ("receipts", "letters", "decisions")
DIGEST_BYTES = 4
_BY_ARGUMENT: dict[str, Series] = {
    "log": "receipts",
    "protest": "letters",
    "letter": "letters",
    "decision": "decisions",
}


def series_of(kind: type[Kind]) -> Series | None:
    """That of the numbers in its first argument."""
    return _BY_ARGUMENT.get(kind.arguments[0].name) if kind.arguments else None


def _digest(value: object) -> bytes:
    return hashlib.sha256(ascii(value).encode()).digest()[:DIGEST_BYTES]


class Numbers:
    """As they are when it is first asked."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._meanings: dict[Series, dict[int, bytes]] = {}

    def last(self, series: Series) -> int:
        return max(self._of(series), default=0)

    def digest(self, series: Series, numbers: Sequence[int]) -> bytes:
        meanings = self._of(series)
        return _digest(b"".join(meanings.get(number, b"?") for number in numbers))

    def digest_up_to(self, series: Series, last: int) -> bytes:
        return self.digest(series, range(1, last + 1))

    def find_again(self, series: Series, numbers: Sequence[int], digest: bytes) -> list[int] | None:
        """Today's numbers of the things that had these numbers and this digest; None if they are gone or in doubt."""
        if self.digest(series, numbers) == digest:
            return list(numbers)
        moved = ([number - numbers[0] + first for number in numbers] for first in self._of(series))
        found = [candidate for candidate in moved if self.digest(series, candidate) == digest]
        return found[0] if len(found) == 1 else None

    def _of(self, series: Series) -> dict[int, bytes]:
        if series in self._meanings:
            return self._meanings[series]
        meanings = self._meanings[series] = {}
        if series == "receipts":
            for log in self._store.submissions.find():
                meanings[log.id] = _digest((log.contest, log.received.timestamp(), log.station, log.lines_hash))
        elif series == "letters":
            for letter in self._store.protests.find():
                meanings[letter.id] = _digest((letter.contest, letter.received.timestamp(), letter.text))
        else:
            for it in self._store.decisions.find():
                named = series_of(KINDS[it.kind]) if it.kind in KINDS else None
                target = self._of(named).get(it.target) if named else it.target
                details = "" if named or it.kind == Sign.name else it.details  # theirs hold numbers and times
                said = (it.contest, it.kind, it.judge, it.reason, it.call, it.value, it.bands)
                meanings[it.id] = _digest((*said, target, details))
        return meanings
