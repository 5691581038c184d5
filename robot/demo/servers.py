"""Real mail servers on 127.0.0.1, for the demo and the tests. They need the `demo` extra."""

import asyncio
import itertools
import logging
import signal
import socket
import ssl
import subprocess
import sys
import threading
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, Self, TypeVar
from weakref import WeakSet

import trustme
from aiosmtpd.smtp import SMTP, AuthResult, Envelope, LoginPassword, Session
from imapclient import IMAPClient
from msgspec import Struct

from robot.errors import RobotError
from robot.mail.servers.account import Account, parse_endpoint

HOST = "127.0.0.1"
PASSWORD = "loopback-app-password"  # of every mailbox, for IMAP and SMTP alike
DROP = "drop"
HANG = "hang"

Stage = Literal["AUTH", "MAIL", "RCPT", "DATA", "STORED"]
Hook = Callable[[Stage, str], str | None]

_TIMEOUT = 60
_APPEND_BATCH = 200
_T = TypeVar("_T")

# aiosmtpd warns at every login, and logs a traceback for every client that distrusts its certificate.
logging.getLogger("mail.log").setLevel(logging.CRITICAL)


class Certificates:
    """A private authority, and its certificate for localhost."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.ca_file, self.cert_file, self.key_file = folder / "ca.pem", folder / "cert.pem", folder / "key.pem"
        authority = trustme.CA()
        certificate = authority.issue_cert("localhost", HOST)
        self.ca_file.write_bytes(authority.cert_pem.bytes())
        self.cert_file.write_bytes(certificate.cert_chain_pems[0].bytes())
        self.key_file.write_bytes(certificate.private_key_pem.bytes())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        """The files stay with their folder."""

    def server_context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.cert_file, self.key_file)
        return context

    def client_context(self) -> ssl.SSLContext:
        return ssl.create_default_context(cafile=self.ca_file)


class ImapServer(ABC):
    """One server with any number of mailboxes."""

    url: str

    def __init__(self, certificates: Certificates) -> None:
        self.certificates = certificates
        self._numbers = itertools.count(1)

    def add_mailbox(self) -> tuple[str, str]:
        """The address and password of a new, empty mailbox."""
        address = f"contest{next(self._numbers)}@example.org"
        self._create_mailbox(address)
        return address, PASSWORD

    def url_for(self, address: str) -> str:
        return self.url

    def account(self, address: str, smtp_url: str) -> Account:
        imap, smtp = parse_endpoint(self.url_for(address), "imap"), parse_endpoint(smtp_url, "smtp")
        return Account(address, address, PASSWORD, imap, smtp, self.certificates.ca_file)

    def deliver(self, address: str, raw: bytes, received: datetime, folder: str = "INBOX") -> None:
        self.deliver_many(address, [(raw, received)], folder)

    @abstractmethod
    def deliver_many(self, address: str, mails: Iterable[tuple[bytes, datetime]], folder: str = "INBOX") -> None:
        """Put mails into a folder in this order, creating the folder if need be."""

    @abstractmethod
    def _create_mailbox(self, address: str) -> None: ...

    def connect(self, address: str) -> Any:
        """An IMAPClient that is logged in, to do what the mailbox's owner might."""
        endpoint, context = parse_endpoint(self.url, "imap"), self.certificates.client_context()
        client = IMAPClient(HOST, endpoint.port, ssl=endpoint.implicit_tls, ssl_context=context, timeout=_TIMEOUT)
        client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each APPEND waits 40 ms
        if not endpoint.implicit_tls:
            client.starttls(context)
        client.login(address, PASSWORD)
        return client

    def move(self, address: str, from_folder: str, to_folder: str) -> None:
        """Move every message of a folder."""
        with self.connect(address) as client:
            if not client.folder_exists(to_folder):
                client.create_folder(to_folder)
            client.select_folder(from_folder)
            if uids := client.search("ALL"):
                client.move(uids, to_folder)

    def messages_with_flags(self, address: str) -> list[tuple[str, int, tuple[str, ...]]]:
        """Folder, UID and flags of each message that has a flag other than \\Recent."""
        flagged = []
        with self.connect(address) as client:
            for folder_flags, _, folder in client.list_folders():
                if b"\\noselect" not in map(bytes.lower, folder_flags):
                    client.select_folder(folder, readonly=True)
                    for uid, flags in client.get_flags(client.search("ALL")).items():
                        if lasting := tuple(flag.decode() for flag in flags if flag != b"\\Recent"):
                            flagged.append((folder, uid, lasting))
        return flagged


class PymapServer(ImapServer):
    """pymap in a child process, with STARTTLS. It ends with its standard input, so it cannot outlive its parent."""

    def __enter__(self) -> Self:
        command = [sys.executable, "-m", __name__, str(self.certificates.cert_file), str(self.certificates.key_file)]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self._lock = threading.Lock()
        self._couriers: dict[str, Any] = {}
        self._folders: set[tuple[str, str]] = set()
        self.url = f"imap://{HOST}:{self._answer()}"
        return self

    def __exit__(self, *exception: object) -> None:
        for courier in self._couriers.values():
            with suppress(OSError):
                courier.shutdown()
        self._process.kill()  # it keeps nothing on disk
        self._process.communicate()

    def deliver_many(self, address: str, mails: Iterable[tuple[bytes, datetime]], folder: str = "INBOX") -> None:
        with self._lock:
            if address not in self._couriers:
                self._couriers[address] = self.connect(address)
            courier = self._couriers[address]
            if (address, folder) not in self._folders and not courier.folder_exists(folder):
                courier.create_folder(folder)
            self._folders.add((address, folder))
            pending = ({"msg": raw, "date": received} for raw, received in mails)
            while batch := list(itertools.islice(pending, _APPEND_BATCH)):
                courier.multiappend(folder, batch)

    def _create_mailbox(self, address: str) -> None:
        with self._lock:
            print(address, file=self._process.stdin, flush=True)
            self._answer()

    def _answer(self) -> str:
        assert self._process.stdout is not None
        line: str = self._process.stdout.readline()
        if not line:
            raise RobotError(f"the pymap server stopped with status {self._process.wait()}")
        return line.strip()


async def _serve_pymap(cert_file: str, key_file: str) -> None:
    """Print the port, then make a mailbox for each address that is read. pymap's own command knows one user only."""
    from proxyprotocol.reader import ProxyProtocolReader
    from pymap.backend.dict import DictBackend, Identity
    from pymap.imap import IMAPServer
    from pymap.user import UserMetadata
    from pysasl.hashing import Cleartext

    options = Namespace(host=HOST, port=0, debug=False, cert=cert_file, key=key_file, tls=True, proxy_protocol=None)
    vars(options).update(demo_data=False, demo_user="demo", demo_password=PASSWORD)
    backend, config = await DictBackend.init(options, hash_context=Cleartext())
    config.apply_context()
    serve = ProxyProtocolReader(config.proxy_protocol).get_callback(IMAPServer(backend.login, config))
    server = await asyncio.start_server(serve, HOST, 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    while address := (await asyncio.to_thread(sys.stdin.readline)).strip():
        await Identity(address, backend.login, None, set()).set(UserMetadata(config, address, password=PASSWORD))
        print(address, flush=True)


class Delivered(Struct, frozen=True):
    recipient: str
    raw: bytes
    sender: str = ""


class SmtpServer:
    """aiosmtpd in a thread. It takes any login with its password.

    `hook(stage, address)` may return a reply to give instead of the usual one, DROP or HANG. The address is the login
    at AUTH (replies only), the sender at MAIL, and the recipient after that. DATA is before the mail is stored and
    STORED after. `script` does the same without a function.
    """

    def __init__(
        self, certificates: Certificates, *, implicit_tls: bool = True, starttls: bool = True, password: str = PASSWORD
    ) -> None:
        self.received: list[Delivered] = []
        self.logins: list[str] = []  # every attempt, good or bad
        self.connections = 0
        self.hook: Hook = lambda stage, address: None
        self._context = certificates.server_context()
        self._implicit_tls = implicit_tls
        self._starttls = starttls and not implicit_tls
        self._password = password
        self._script: list[tuple[Stage, str, str]] = []
        self._sessions: WeakSet[SMTP] = WeakSet()

    def __enter__(self) -> Self:
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="smtp-server", daemon=True)
        self._thread.start()
        context = self._context if self._implicit_tls else None
        self._server = self._run(self._loop.create_server(self._new_session, HOST, 0, ssl=context))
        self.url = f"{'smtps' if self._implicit_tls else 'smtp'}://{HOST}:{self._server.sockets[0].getsockname()[1]}"
        return self

    def __exit__(self, *exception: object) -> None:
        self._run(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def script(self, stage: Stage, action: str, *, times: int = 1, address: str = "") -> None:
        """Give a reply, DROP or HANG the next `times` that this stage is reached (with this address, if given)."""
        self._script += [(stage, address, action)] * times

    def drop_connections(self, farewell: str = "") -> None:
        """Close every open connection, as a provider does with idle ones."""
        self._run(self._drop_all(farewell))

    async def handle_MAIL(self, server: SMTP, _: Session, envelope: Envelope, address: str, __: list[str]) -> str:  # noqa: N802
        if reply := await self._scripted(server, "MAIL", address):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server: SMTP, _: Session, envelope: Envelope, address: str, __: list[str]) -> str:  # noqa: N802
        if reply := await self._scripted(server, "RCPT", address):
            return reply
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server: SMTP, _: Session, envelope: Envelope) -> str:  # noqa: N802
        if reply := await self._scripted(server, "DATA", envelope.rcpt_tos[0]):
            return reply
        raw, sender = envelope.original_content or b"", envelope.mail_from or ""
        self.received += [Delivered(recipient, raw, sender) for recipient in envelope.rcpt_tos]
        return await self._scripted(server, "STORED", envelope.rcpt_tos[0]) or "250 OK"

    def _run(self, work: Coroutine[Any, Any, _T]) -> _T:
        return asyncio.run_coroutine_threadsafe(work, self._loop).result(_TIMEOUT)

    def _new_session(self) -> SMTP:
        self.connections += 1
        session = SMTP(
            self,
            hostname="localhost",
            tls_context=self._context if self._starttls else None,
            require_starttls=self._starttls,
            authenticator=self._authenticate,
            auth_require_tls=self._starttls,  # aiosmtpd does not count implicit TLS as TLS
            loop=self._loop,
        )
        session._auth_required = True  # set here, since the constructor warns of it under implicit TLS
        self._sessions.add(session)
        return session

    def _authenticate(self, _: SMTP, __: Session, ___: Envelope, mechanism: str, given: LoginPassword) -> AuthResult:
        login = given.login.decode("utf-8", "replace")
        self.logins.append(login)
        reply = self._action("AUTH", login)
        # Unless told that the refusal is not yet handled, aiosmtpd leaves the client waiting.
        return AuthResult(success=not reply and given.password == self._password.encode(), handled=False, message=reply)

    def _action(self, stage: Stage, address: str) -> str | None:
        for index, (scripted_stage, scripted_address, _) in enumerate(self._script):
            if scripted_stage == stage and scripted_address in ("", address):
                return self._script.pop(index)[2]
        return self.hook(stage, address)

    async def _scripted(self, session: SMTP, stage: Stage, address: str) -> str | None:
        action = self._action(stage, address)
        if action == DROP:
            _abort(session)
        if action in (DROP, HANG):
            await asyncio.Event().wait()  # aiosmtpd cancels this when the connection goes
        return action

    async def _drop_all(self, farewell: str = "") -> None:
        for session in self._sessions:
            if farewell and isinstance(session.transport, asyncio.WriteTransport):
                session.transport.write(f"{farewell}\r\n".encode())
            _abort(session)
        await asyncio.sleep(0)

    async def _stop(self) -> None:
        self._server.close()
        await self._drop_all()
        tasks = asyncio.all_tasks() - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


def _abort(session: SMTP) -> None:
    if isinstance(session.transport, asyncio.WriteTransport):
        session.transport.abort()


if __name__ == "__main__":
    logging.disable()  # pymap logs a traceback for every dropped connection
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends this process
    asyncio.run(_serve_pymap(*sys.argv[1:]))
