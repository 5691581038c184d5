"""Secrets that stand for something for a while: a sign-in link, a session, an upload that awaits its sender.

Each is a file named by the secret's hash. So no page waits for the database, and a copy of the folder opens nothing.
"""

import hashlib
import secrets
import time
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Generic, TypeVar

import msgspec

from robot.store.database import make_private

Content = TypeVar("Content")
_SECRET_BYTES = 20


class Tickets(Generic[Content]):
    """They age by the computer's clock, whatever `--now` says."""

    def __init__(self, folder: Path, kind: type[Content], lifetime: timedelta) -> None:
        self._folder, self._kind, self.lifetime = folder, kind, lifetime
        make_private(folder)

    def issue(self, content: Content) -> str:
        self._forget_expired()
        secret = secrets.token_hex(_SECRET_BYTES)
        draft = self._path(secret).with_suffix(".new")
        draft.write_bytes(msgspec.msgpack.encode(content))
        draft.replace(self._path(secret))
        return secret

    def peek(self, secret: str) -> Content | None:
        return self._read(self._path(secret))

    def spend(self, secret: str) -> Content | None:
        """Of two who try at once, one gets it."""
        content = self.peek(secret)
        try:
            self._path(secret).unlink()
        except FileNotFoundError:
            return None
        return content

    def __iter__(self) -> Iterator[Content]:
        for path in self._folder.glob("*.ticket"):
            if (content := self._read(path)) is not None:
                yield content

    def stamp(self) -> object:
        """It changes when one is issued or spent."""
        return self._folder.stat().st_mtime_ns

    def _path(self, secret: str) -> Path:
        return self._folder / f"{hashlib.sha256(secret.encode('utf-8', 'replace')).hexdigest()}.ticket"

    def _has_expired(self, path: Path) -> bool:
        return time.time() - path.stat().st_mtime > self.lifetime.total_seconds()

    def _read(self, path: Path) -> Content | None:
        try:
            return None if self._has_expired(path) else msgspec.msgpack.decode(path.read_bytes(), type=self._kind)
        except (FileNotFoundError, msgspec.DecodeError):
            return None

    def _forget_expired(self) -> None:
        for path in self._folder.iterdir():
            try:
                if self._has_expired(path):
                    path.unlink()
            except FileNotFoundError:
                continue
