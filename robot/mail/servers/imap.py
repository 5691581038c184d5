"""Reads a mailbox without changing it.

SEARCH is never sent: Yandex's search backend fails at times and mail.ru's knows few criteria, whereas FETCH over a
range of UIDs works everywhere.
"""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any, Self

from imapclient import IMAPClient, imap_utf7
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError
from msgspec import Struct

from robot.mail.dates import parse_date
from robot.mail.servers import diagnosis
from robot.mail.servers.account import Account
from robot.mail.servers.errors import MailError, UndeliveredError
from robot.mail.servers.folders import Folder, incoming_folders

LISTING_BATCH = 2000
FETCH_BATCH = 100
FETCH_BATCH_BYTES = 8 * 1024 * 1024

_ATTEMPTS = 3  # a backend error often passes at once
_FAREWELL_TIMEOUT = 2
_UID = re.compile(rb"[( ]UID (\d+)", re.I)
_SIZE = re.compile(rb"[( ]RFC822\.SIZE (\d+)", re.I)
_INTERNALDATE = re.compile(rb'[( ]INTERNALDATE "([^"]*)"', re.I)
_PLAIN_LOGIN = re.compile(r"[\w.@+-]+", re.ASCII)

# Below this level the library logs whole messages.
logging.getLogger("imapclient").setLevel(logging.WARNING)


class Listed(Struct, frozen=True):
    uid: int
    received: datetime
    size: int


class Inbox:
    """One IMAP connection, for one thread at a time."""

    def __init__(self, account: Account) -> None:
        self._account = account
        self._client: Any = None
        self._folder = ""
        self._uidvalidity = 0
        self._names_on_server: dict[str, bytes] = {}

    def __enter__(self) -> Self:
        with self._explained(connecting=True):
            self._connect()
        with self._explained():
            self._log_in()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._client is not None:
            with suppress(Exception):
                self._client.socket().settimeout(min(_FAREWELL_TIMEOUT, self._account.timeout))
                self._client.logout()
            self._disconnect()

    @property
    def is_connected(self) -> bool:
        return self._client is not None

    def reconnect_if_lost(self) -> None:
        if not self.is_connected:
            self.__enter__()

    def folders(self) -> list[str]:
        """Those that are to be read, INBOX first."""
        return incoming_folders(self.all_folders(), self.foreign_prefixes())

    def all_folders(self) -> list[Folder]:
        folders = []
        with self._explained():
            for flags, delimiter, given in self._client.list_folders():
                on_server = given if isinstance(given, bytes) else str(given or "NIL").encode()
                name = _readable_name(on_server)
                if self._names_on_server.setdefault(name, on_server) != on_server:
                    name = f"{name} ({on_server!r})"  # two spellings of one name
                    self._names_on_server[name] = on_server
                lowered = frozenset(flag.decode("latin-1").lower() for flag in flags)
                folders.append(Folder(name, (delimiter or b"").decode("latin-1"), lowered))
        return folders

    def foreign_prefixes(self) -> list[str]:
        """Where the server shows other users' folders and public ones (RFC 2342)."""
        with self._explained():
            if not self._client.has_capability("NAMESPACE"):
                return []
            try:
                _, others, shared = self._client.namespace()
            except IMAPClientError as error:
                if _is_refusal(error):
                    return []
                raise
            return [_readable_name(prefix) for prefix, _ in (*(others or ()), *(shared or ())) if prefix]

    def select(self, folder: str) -> int:
        """Open a folder read-only and give its UIDVALIDITY."""
        with self._explained():
            self._folder = ""
            self._uidvalidity, _ = self._examine(folder)
            self._folder = folder
            return self._uidvalidity

    def new_messages(self, after_uid: int) -> list[Listed]:
        """Every message of the selected folder with a higher UID, in order."""
        with self._explained():
            if not self._refresh():
                return []
            # A range that ends in * always includes the last message, however low its UID.
            uids = sorted(uid for uid in self._attributes(f"{after_uid + 1}:*", "UID") if uid > after_uid)
            listed: list[Listed] = []
            for start in range(0, len(uids), LISTING_BATCH):
                listed += self._describe(uids[start : start + LISTING_BATCH])
            return listed

    def fetch(self, listed: Sequence[Listed], max_bytes: int) -> Iterator[tuple[Listed, bytes]]:
        """The messages in UID order; of one above `max_bytes`, the header only.

        A message that is gone is skipped. One that the server withholds raises UndeliveredError once all before it
        have been given, so a caller that remembers the last UID loses nothing.
        """
        for batch in _batches(sorted(listed, key=lambda each: each.uid), max_bytes):
            section = "HEADER" if batch[0].size > max_bytes else ""
            with self._explained():
                contents = self._contents(batch, section)
            for message in batch:
                raw = contents.pop(message.uid, None)
                if raw is None:
                    with self._explained():
                        raw = self._content_unless_gone(message, section)
                if raw is not None:
                    yield message, raw

    def headers(self, listed: Sequence[Listed]) -> Iterator[tuple[Listed, bytes]]:
        """Each message with its header, which is empty if the server does not give it."""
        for start in range(0, len(listed), FETCH_BATCH):
            batch = listed[start : start + FETCH_BATCH]
            with self._explained():
                found = self._contents(batch, "HEADER")
            yield from ((message, found.get(message.uid, b"")) for message in batch)

    def _connect(self) -> None:
        endpoint = self._account.imap
        context = diagnosis.tls_context(self._account)
        self._client = IMAPClient(
            endpoint.host, endpoint.port, ssl=endpoint.implicit_tls, ssl_context=context, timeout=self._account.timeout
        )
        self._client._imap.debug = 0  # otherwise every line is formatted for a log, the login included
        self._client.folder_encode = False  # one name that is not valid UTF-7 would spoil the whole list
        if not endpoint.implicit_tls:
            if not self._client.has_capability("STARTTLS"):
                self._disconnect()
                raise diagnosis.no_starttls(self._account, "imap")
            self._client.starttls(context)

    def _log_in(self) -> None:
        login, password = self._account.login, self._account.password
        try:
            if _PLAIN_LOGIN.fullmatch(login) and password.isascii() and password.isprintable():
                self._client.login(login, password)
            else:  # the LOGIN command cannot carry these
                self._client.plain_login(_without_surrogates(login), _without_surrogates(password))
        except LoginError as error:
            self._disconnect()
            cause = error.__context__ if isinstance(error.__context__, Exception) else error
            dropped = isinstance(cause, IMAPClientAbortError)
            raise diagnosis.imap_login_error(cause, self._account, dropped=dropped) from None

    def _disconnect(self) -> None:
        client, self._client = self._client, None
        if client is not None:
            with suppress(Exception):
                client.shutdown()

    @contextmanager
    def _explained(self, *, connecting: bool = False) -> Iterator[None]:
        if self._client is None and not connecting:
            raise MailError("connection", "the IMAP connection is closed", "The robot connects again by itself.")
        try:
            yield
        except MailError:
            raise
        except Exception as error:  # an odd reply makes the library's parsers raise almost anything
            if connecting or not _is_refusal(error):
                self._disconnect()
            raise diagnosis.transport_error(error, self._account, "imap", connecting=connecting) from None

    def _examine(self, folder: str) -> tuple[int, bool]:
        """IMAPClient.select_folder takes only ASCII names, so this goes to the imaplib beneath."""
        name = self._names_on_server.get(folder) or imap_utf7.encode(folder)
        quoted = b'"%s"' % name.replace(b"\\", b"\\\\").replace(b'"', b'\\"')
        status, lines = self._client._imap.select(quoted, readonly=True)
        if status != "OK":
            raise IMAPClientError(lines[-1])
        return int(self._client._imap.untagged_responses["UIDVALIDITY"][-1]), lines[-1] != b"0"

    def _refresh(self) -> bool:
        """Open the folder anew, since an open one lags behind other connections. Says whether it holds anything."""
        if not self._folder:
            raise MailError("connection", "no IMAP folder is selected")
        uidvalidity, has_messages = self._examine(self._folder)
        if uidvalidity != self._uidvalidity:
            raise MailError("connection", f"{self._folder} was renumbered while being read", "It will be read again.")
        return has_messages

    def _attributes(self, uid_range: str, names: str) -> dict[int, bytes]:
        """The server's answer for each UID. IMAPClient.fetch takes no ranges, so this goes to the imaplib beneath."""
        for _ in range(_ATTEMPTS):
            status, lines = self._client._imap.uid("FETCH", uid_range, f"({names})")
            if status == "OK":
                break
        else:
            raise IMAPClientError(lines[-1])
        answers: dict[int, bytes] = {}
        for line in lines:
            if isinstance(line, bytes) and (match := _UID.search(line)):
                uid = int(match[1])
                answers[uid] = answers.get(uid, b"") + line
        return answers

    def _describe(self, uids: Sequence[int]) -> Iterator[Listed]:
        answers = self._attributes(f"{uids[0]}:{uids[-1]}", "UID INTERNALDATE RFC822.SIZE")
        for uid in uids:
            answer = answers.get(uid, b"")
            if size := _SIZE.search(answer):
                stamp = _INTERNALDATE.search(answer)
                # With no usable date, all that is known is that the message has come by now.
                received = (parse_date(stamp[1].decode("latin-1")) if stamp else None) or datetime.now(UTC)
                yield Listed(uid, received.astimezone(UTC), int(size[1]))
            elif self._exists(uid):
                raise UndeliveredError(self._folder, uid)

    def _exists(self, uid: int) -> bool:
        return self._refresh() and uid in self._attributes(str(uid), "UID")

    def _contents(self, batch: Sequence[Listed], section: str) -> dict[int, bytes]:
        try:
            answers = self._client.fetch([each.uid for each in batch], [f"BODY.PEEK[{section}]"])
        except IMAPClientError as error:
            if not _is_refusal(error):
                raise
            return {}
        contents = {}
        for message in batch:
            raw = answers.get(message.uid, {}).get(f"BODY[{section}]".encode())
            # A server gives NIL or an empty string for a message that it has lost hold of.
            if isinstance(raw, bytes) and (raw or not message.size):
                contents[message.uid] = raw
        return contents

    def _content_unless_gone(self, message: Listed, section: str) -> bytes | None:
        for _ in range(_ATTEMPTS - 1):
            if contents := self._contents([message], section):
                return contents[message.uid]
            if not self._exists(message.uid):
                return None
        raise UndeliveredError(self._folder, message.uid)


def _readable_name(on_server: bytes) -> str:
    if on_server.isascii():
        with suppress(ValueError):
            name: str = imap_utf7.decode(on_server)
            if name.isprintable():
                return name
    return on_server.decode("utf-8", "replace")


def _is_refusal(error: Exception) -> bool:
    """A NO or BAD, after which the connection is still in step."""
    return type(error) is IMAPClientError


def _without_surrogates(text: str) -> str:
    return text.encode("utf-8", "replace").decode()


def _batches(listed: Sequence[Listed], max_bytes: int) -> Iterator[list[Listed]]:
    """Runs of messages that fit in memory together; an oversized message stands alone."""
    batch: list[Listed] = []
    size = 0
    for message in listed:
        oversized = message.size > max_bytes or (batch and batch[0].size > max_bytes)
        if batch and (oversized or len(batch) == FETCH_BATCH or size + message.size > FETCH_BATCH_BYTES):
            yield batch
            batch, size = [], 0
        batch.append(message)
        size += message.size
    if batch:
        yield batch
