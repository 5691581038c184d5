"""Short texts that only this installation, or one restored from its backup, can have written."""

import hmac
import secrets
from base64 import b32decode, b32encode
from contextlib import closing
from pathlib import Path

from robot.store.connection import TurnTakingConnection
from robot.store.database import DATABASE, Store
from robot.store.rows import Token
from robot.store.turn import WritingTurn

# The secret is a token of no contest, so no mail can present it, and a database of any format can hold it.
NO_CONTEST = ""
_SECRET = "secret"
_SEAL_BYTES = 8
_BUSY_SECONDS = 120


def has_secret(store: Store) -> bool:
    return bool(store.tokens.count(contest=NO_CONTEST, matter=_SECRET))


def plant_secret(var: Path) -> None:
    """Before a backup, which must not migrate the database that it is to preserve."""
    turn = WritingTurn(var / "locks" / "writing.lock", _BUSY_SECONDS)
    with closing(TurnTakingConnection(var / DATABASE, turn, _BUSY_SECONDS)) as connection:
        row = (NO_CONTEST, _SECRET)
        if not connection.execute("SELECT 1 FROM tokens WHERE contest = ? AND matter = ?", row).fetchall():
            insert = "INSERT INTO tokens (token, contest, matter, used) VALUES (?, ?, ?, 1)"
            connection.execute(insert, (secrets.token_hex(32), *row))


def seal(store: Store, use: str, contest_id: str, content: bytes) -> str:
    """In small letters and digits. Anyone can read the content."""
    return b32encode(_signature(store, use, contest_id, content) + content).decode().rstrip("=").lower()


def unseal(store: Store, use: str, contest_ids: list[str], text: str) -> tuple[str, bytes] | None:
    """The contest and the content, if the text is just what `seal` made for that use."""
    try:
        content = b32decode(text.upper() + "=" * (-len(text) % 8))[_SEAL_BYTES:]
    except ValueError:
        return None
    for contest_id in contest_ids:
        # The texts are compared, not the bytes, or a spent token would work again in another spelling.
        if hmac.compare_digest(seal(store, use, contest_id, content).encode(), text.encode()):
            return contest_id, content
    return None


def _signature(store: Store, use: str, contest_id: str, content: bytes) -> bytes:
    secret = store.tokens.first(contest=NO_CONTEST, matter=_SECRET)
    secret = secret or store.tokens.add(Token(secrets.token_hex(32), NO_CONTEST, _SECRET, used=True))
    return hmac.digest(secret.token.encode(), f"{use}\n{contest_id}\n".encode() + content, "sha256")[:_SEAL_BYTES]
