"""A token lets a judge make one decision on one matter, once."""

import secrets
from typing import Self

from msgspec import Struct

from robot.decisions.kind import AboutLog, Kind
from robot.decisions.table import KINDS
from robot.store.database import Store
from robot.store.rows import Token

_ANY_CHOICE_ABOUT_A_LOG = "log"
_SEPARATOR = "|"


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


LOOKING = Matter("look")  # at logs, UBNs and standings; its token is never spent


def token_for(store: Store, contest_id: str, matter: Matter) -> str:
    """Every link on one matter carries the same token until it is spent."""
    token = store.tokens.first(contest=contest_id, matter=matter.stored, used=False)
    return (token or store.tokens.add(Token(secrets.token_hex(16), contest_id, matter.stored))).token


def spend(store: Store, contest_id: str, matter: Matter) -> None:
    for token in store.tokens.find(contest=contest_id, matter=matter.stored, used=False):
        store.tokens.update(token, used=True)
