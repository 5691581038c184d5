"""Sends mail over one lasting connection."""

import asyncio
import threading
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, suppress
from typing import Any, Self

from aiosmtplib import SMTP, SMTPException, SMTPResponseException

from robot.mail.addresses import safe_address
from robot.mail.servers import diagnosis
from robot.mail.servers.account import Account
from robot.mail.servers.errors import MailError
from robot.mail.servers.upload import Upload

_FAREWELL_TIMEOUT = 2
# Looking up this computer's own name can hang, and the name would show in every mail's Received header.
_OWN_NAME = "[127.0.0.1]"
# Seconds of silence at each stage, from RFC 5321 4.5.3.2. For the upload it is the time for one block.
_RFC_TIMEOUTS: dict[diagnosis.SmtpStage, float] = {
    "connect": 300,
    "login": 300,
    "sender": 300,
    "recipient": 300,
    "data-command": 120,
    "upload": 180,
    "data": 600,
}
_PATIENCE_FOR_LAST_REPLY = 10  # times `timeout`, since to give up there may deliver the mail twice


def timeout_at(stage: diagnosis.SmtpStage, account: Account) -> float:
    if account.rfc_timeouts:
        return _RFC_TIMEOUTS[stage]
    if stage == "data":
        return min(_PATIENCE_FOR_LAST_REPLY * account.timeout, max(_RFC_TIMEOUTS[stage], account.timeout))
    return account.timeout


class Sender:
    """Blocking, and usable from any thread that runs no event loop; calls from several threads take turns."""

    def __init__(self, account: Account) -> None:
        self._account = account
        self._lock = threading.RLock()
        self._runner: asyncio.Runner | None = None
        self._client: SMTP | None = None
        self._stage: diagnosis.SmtpStage = "connect"
        self._upload: Upload | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def send(self, recipient: str, raw: bytes, before_end: Callable[[], None] = lambda: None) -> None:
        """Hand one mail to the server. A mail that may have reached it is never sent again from here.

        Until `before_end` has returned, the server cannot have taken the mail.
        """
        sender, to = safe_address(self._account.address), safe_address(recipient)
        if not sender:
            raise MailError("sender-refused", f"cannot send from {self._account.address!r}", "Correct the address.")
        if not to:
            advice = "Use an address of the form name@example.org, with Latin letters before the @."
            raise MailError("recipient-refused", f"cannot send to {recipient[:100]!r}", advice)
        with self._lock:
            self._run(self._begin(sender, to, raw))
            try:
                before_end()
            except BaseException:
                self._abort()
                raise
            self._run(self._end())

    def check(self) -> None:
        """Connect and log in afresh, and send nothing."""
        self._run(self._reconnect())

    def close(self) -> None:
        with self._lock:
            runner, self._runner = self._runner, None
            if runner is not None:
                with runner:
                    runner.run(self._quit())

    def _run(self, work: Coroutine[Any, Any, None]) -> None:
        with self._lock:
            try:
                if self._runner is None:
                    # With a factory, the loop is not tied to the calling thread.
                    self._runner = asyncio.Runner(loop_factory=asyncio.new_event_loop)
                self._runner.run(work)
            except MailError:
                raise
            except SMTPResponseException as error:
                failure = diagnosis.smtp_refusal(error.code, error.message, self._stage, self._account)
                raise self._noting_doubt(failure) from None
            except Exception as error:  # ssl, socket and codec errors pass through the library unwrapped
                connecting, waited = self._stage == "connect", timeout_at(self._stage, self._account)
                failure = diagnosis.transport_error(error, self._account, "smtp", connecting=connecting, waited=waited)
                raise self._noting_doubt(failure) from None
            except BaseException:  # interrupted in mid-dialogue
                self._abort()
                raise
            finally:
                work.close()

    def _noting_doubt(self, failure: MailError) -> MailError:
        failure.maybe_sent = failure.kind == "connection" and self._stage == "data"
        failure.cut_short = failure.kind == "connection" and self._stage in ("data-command", "upload")
        return failure

    def _enter(self, stage: diagnosis.SmtpStage) -> float:
        """Gives the stage's timeout."""
        self._stage = stage
        return timeout_at(stage, self._account)

    async def _begin(self, sender: str, recipient: str, raw: bytes) -> None:
        async with self._clearing_up():
            client = await self._resume(sender, recipient, len(raw))
            if client is None:
                client = await self._connect()
                await self._envelope(client, sender, recipient, len(raw))
            self._upload = Upload(client)
            await self._upload.begin(self._enter("data-command"))
            await self._upload.write(raw, self._enter("upload"))

    async def _end(self) -> None:
        assert self._upload is not None
        async with self._clearing_up():
            await self._upload.end(self._enter("data"))

    @asynccontextmanager
    async def _clearing_up(self) -> AsyncIterator[None]:
        try:
            yield
        except SMTPResponseException as error:
            # In mid-upload the server would take RSET for a line of the mail.
            await self._reset(in_step=error.code // 100 in (4, 5) and self._stage != "upload")
            raise
        except Exception:
            self._abort()
            raise

    async def _resume(self, sender: str, recipient: str, size: int) -> SMTP | None:
        """Begin a mail on the open connection. None if there is none, or it died while idle."""
        if self._client is None:
            return None
        try:
            await self._envelope(self._client, sender, recipient, size)
        except SMTPResponseException as error:
            if self._stage != "sender" or not diagnosis.ends_stale_session(error.code, error.message):
                raise
        except OSError:
            pass
        else:
            return self._client
        self._abort()
        return None

    async def _envelope(self, client: SMTP, sender: str, recipient: str, size: int) -> None:
        options = [f"SIZE={size}"] if client.supports_extension("size") else []
        # Never the null sender that RFC 3834 suggests for replies: Yandex refuses it.
        await client.mail(sender, options=options, timeout=self._enter("sender"))
        await client.rcpt(recipient, timeout=self._enter("recipient"))

    async def _reconnect(self) -> None:
        await self._quit()
        await self._connect()

    async def _connect(self) -> SMTP:
        account, endpoint = self._account, self._account.smtp
        timeout = self._enter("connect")
        client = self._client = SMTP(
            hostname=endpoint.host,
            port=endpoint.port,
            use_tls=endpoint.implicit_tls,
            start_tls=False,  # done below, because the library's default goes on in clear when it is not offered
            tls_context=diagnosis.tls_context(account),
            local_hostname=_OWN_NAME,
            timeout=timeout,
        )
        try:
            await client.connect()
            await client.ehlo()
            if not endpoint.implicit_tls:
                if not client.supports_extension("starttls"):
                    raise diagnosis.no_starttls(account, "smtp")
                await client.starttls()
                await client.ehlo()
            await self._log_in(client)
        except Exception:
            self._abort()
            raise
        return client

    async def _log_in(self, client: SMTP) -> None:
        self._stage = "login"
        # One method only: trying each in turn multiplies the failed logins that get a mailbox locked.
        methods = {"plain": client.auth_plain, "login": client.auth_login, "cram-md5": client.auth_crammd5}
        method = next((methods[name] for name in methods if name in client.server_auth_methods), None)
        if method is None:
            message = f"the SMTP server {self._account.smtp} offers no login by password"
            raise MailError("login", message, "Check the host and the port; mail programs use port 465 or 587.")
        await method(self._account.login.encode("utf-8", "replace"), self._account.password.encode("utf-8", "replace"))

    async def _reset(self, *, in_step: bool) -> None:
        """Clear a refused mail, so that the connection serves the next."""
        if self._client is not None and in_step:
            with suppress(SMTPException, OSError):
                await self._client.rset(timeout=self._account.timeout)
                return
        self._abort()

    async def _quit(self) -> None:
        if self._client is not None:
            transport = self._client.transport
            with suppress(Exception):
                await self._client.execute_command(b"QUIT", timeout=min(_FAREWELL_TIMEOUT, self._account.timeout))
            if isinstance(transport, asyncio.WriteTransport):
                transport.abort()
            self._abort()

    def _abort(self) -> None:
        upload, self._upload = self._upload, None
        if upload is not None:
            upload.abandon()
        client, self._client = self._client, None
        if client is not None:
            if isinstance(client.transport, asyncio.WriteTransport):
                client.transport.abort()
            client.close()
