"""A token lets a judge make one decision on one matter, once. It carries its matter, so it outlasts a restore."""

import secrets
from typing import Self

from msgspec import Struct

from robot.decisions.kind import AboutLog, Kind
from robot.decisions.lists import items_in
from robot.decisions.orders import number_in
from robot.decisions.table import KINDS
from robot.service.outbox.provenance.numbers import Series, series_of
from robot.service.outbox.provenance.seals import seal, unseal
from robot.store.database import Store
from robot.store.rows import Token

_ANY_CHOICE_ABOUT_A_LOG = "log"
_SEPARATOR = "|"
_NONCE_BYTES = 4


class Matter(Struct, frozen=True):
    """What a token allows. Links in mail already sent depend on its stored form, such as `log|17`."""

    subject: str
    fixed: tuple[str, ...] = ()  # the leading arguments, which the judge is not asked for

    @classmethod
    def of_log(cls, receipt: int) -> Self:
        return cls(_ANY_CHOICE_ABOUT_A_LOG, (str(receipt),))

    @classmethod
    def of_kind(cls, kind: type[Kind], *fixed: object) -> Self:
        return cls(kind.name, tuple(str(value).replace(_SEPARATOR, " ") for value in fixed))

    @classmethod
    def of_token(cls, token: Token) -> Self:
        subject, *fixed = token.matter.split(_SEPARATOR)
        return cls(subject, tuple(fixed))

    @property
    def stored(self) -> str:
        return _SEPARATOR.join([self.subject, *self.fixed])

    @property
    def kinds(self) -> dict[str, type[Kind]]:
        if self.subject == _ANY_CHOICE_ABOUT_A_LOG:
            return {name: kind for name, kind in KINDS.items() if issubclass(kind, AboutLog)}
        return {name: kind for name, kind in KINDS.items() if name == self.subject}

    @property
    def series(self) -> Series | None:
        """That of the numbers in the first argument."""
        return next(map(series_of, self.kinds.values()), None)

    @property
    def numbers(self) -> list[int]:
        """Those that are fixed."""
        items = items_in(self.fixed[0], "names") if self.series and self.fixed else []
        return [number for item in items if (number := number_in(item))]


LOOKING = Matter("look")  # at logs, UBNs and standings; its token is never spent


def token_for(store: Store, contest_id: str, matter: Matter) -> str:
    """Every link on one matter carries the same token until it is spent."""
    token = store.tokens.first(contest=contest_id, matter=matter.stored, used=False)
    if token is None:
        text = seal(store, "token", contest_id, secrets.token_bytes(_NONCE_BYTES) + matter.stored.encode())
        token = store.tokens.add(Token(text, contest_id, matter.stored))
    return token.token


def find_token(store: Store, contest_ids: list[str], text: str) -> Token | None:
    """One that was made after the backup that the store comes from has no id yet."""
    if token := store.tokens.first(token=text, contest=contest_ids):
        return token
    sealed = unseal(store, "token", contest_ids, text)
    return Token(text, sealed[0], sealed[1][_NONCE_BYTES:].decode()) if sealed else None


def spend(store: Store, contest_id: str, matter: Matter) -> None:
    for token in store.tokens.find(contest=contest_id, matter=matter.stored, used=False):
        store.tokens.update(token, used=True)
