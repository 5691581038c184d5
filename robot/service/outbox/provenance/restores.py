"""What the database remembers of each restore."""

import secrets
from datetime import UTC, datetime

import msgspec
from msgspec import Struct

from robot.service.outbox.provenance.numbers import SERIES, Numbers, Series
from robot.service.outbox.provenance.seals import NO_CONTEST
from robot.store.database import Store
from robot.store.rows import Token

_RESTORE = "restore"


class Refusal(Struct, frozen=True):
    contest: str
    judge: str
    received: datetime
    subject: str
    written: str
    cause: str
    lost: bool  # through the restore, for certain
    kind: str = ""  # of the decision that it asked for


class Trusted(Struct, frozen=True):
    """A typed number that was taken to mean what it did before the restore, with no proof."""

    contest: str
    judge: str
    received: datetime
    series: Series
    number: int
    decisions: list[int]  # what the mail brought about


class Hold(Struct, frozen=True):
    """Entrants hear no results while the judges make refused decisions again."""

    until: datetime
    after_decision: int
    awaited: list[str]  # a kind for each mail


class Restore(Struct):
    era: int  # links carry it, which tells those that were made before this restore from later ones
    made_by_wall_clock: datetime
    read_at: datetime | None  # up to when the backup had read the mail
    last_numbers: dict[Series, int]  # in the backup; those up to here mean what they always did
    is_replayed: bool = False
    waiting_since: datetime | None = None  # by the wall clock, for a mailbox that has not been read yet
    refusals: list[Refusal] = []
    changed: dict[str, list[Series]] = {}  # by contest, the series that a judge's link shows to have been otherwise
    final_held_until: dict[str, datetime] = {}  # by contest
    proven: dict[Series, int] = {}  # links show that the numbers up to here have come back the same
    same_until: datetime | None = None  # and that the decisions had, up to this moment
    trusted: list[Trusted] = []
    holds: dict[str, Hold] = {}  # by contest

    def last_sure(self, series: Series) -> int:
        return max(self.last_numbers[series], self.proven.get(series, 0))

    def has_shifted(self, series: Series) -> bool:
        """All contests share the numbers."""
        return any(series in changed for changed in self.changed.values())


def restores(store: Store) -> list[Restore]:
    """The oldest first. Like the secret, each lies in a token of no contest."""
    rows = store.tokens.find(contest=NO_CONTEST, matter=_RESTORE)
    return [msgspec.json.decode(row.token, type=Restore) for row in rows]


def being_replayed(store: Store) -> Restore | None:
    return next((it for it in restores(store)[-1:] if not it.is_replayed), None)


def note_restore(store: Store) -> Restore:
    numbers = Numbers(store)
    read_at = max((box.read_at for box in store.mailboxes.find() if box.read_at), default=None)
    last_numbers = {series: numbers.last(series) for series in SERIES}
    restore = Restore(1 + secrets.randbelow(0xFFFF), datetime.now(UTC), read_at, last_numbers)
    store.tokens.add(Token(msgspec.json.encode(restore).decode(), NO_CONTEST, _RESTORE, used=True))
    return restore


def save(store: Store, latest: Restore) -> None:
    row = store.tokens.find(contest=NO_CONTEST, matter=_RESTORE)[-1]
    store.tokens.update(row, token=msgspec.json.encode(latest).decode())


def is_in_doubt(store: Store, series: Series, number: int, era: int = 0) -> bool:
    """Whether the number may have stood for something else in a mail of that era."""
    return bool(casting_doubt(store, series, number, era))


def casting_doubt(store: Store, series: Series, number: int, era: int) -> list[Restore]:
    """The restores since that era which are not proven to have kept the number."""
    since = restores(store)
    eras = [restore.era for restore in since]
    if era in eras:
        since = since[eras.index(era) + 1 :]
    return [restore for restore in since if number > restore.last_sure(series)]


def holds_final_results(store: Store, contest_id: str, now: datetime) -> bool:
    """The judges get time to make again what a restore has lost."""
    return any(now < restore.final_held_until.get(contest_id, now) for restore in restores(store))
