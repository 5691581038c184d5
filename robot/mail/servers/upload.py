"""SMTP's DATA command in three steps. aiosmtplib's own has one timeout for the whole upload and the reply to it."""

import asyncio
import re
import socket
from contextlib import suppress

from aiosmtplib import SMTP, SMTPDataError, SMTPResponse, SMTPServerDisconnected, SMTPStatus

_BLOCK = 16 * 1024
# Left alone, the system takes megabytes at once, and a slow line then looks like a silent server.
_SYSTEM_BUFFER = 64 * 1024
_LOOK_EVERY = 0.01  # seconds; asyncio has no public way to await a transport's buffer
_LINE_END = re.compile(rb"\r\n|\r|\n")
_LEADING_DOT = re.compile(rb"^\.", re.M)


class Upload:
    def __init__(self, client: SMTP) -> None:
        if client.protocol is None or not isinstance(client.protocol.transport, asyncio.WriteTransport):
            raise SMTPServerDisconnected("Connection lost")
        self._protocol, self._transport = client.protocol, client.protocol.transport
        self._reply: asyncio.Task[SMTPResponse] | None = None

    async def begin(self, timeout: float) -> None:
        reply = await self._protocol.execute_command(b"DATA", timeout=timeout)
        if reply.code != SMTPStatus.start_input:
            raise SMTPDataError(reply.code, reply.message)
        with suppress(OSError, AttributeError):
            self._transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SYSTEM_BUFFER)

    async def write(self, raw: bytes, block_timeout: float) -> None:
        """All but the closing dot. It may take any time, as long as it moves."""
        # Awaited from now on, since a server may refuse a mail before its end.
        reply = self._reply = asyncio.create_task(self._protocol.read_response())
        lines = _LEADING_DOT.sub(b"..", _LINE_END.sub(b"\r\n", raw)).removesuffix(b"\r\n") + b"\r\n"
        for start in range(0, len(lines), _BLOCK):
            self._protocol.write(lines[start : start + _BLOCK])
            await asyncio.sleep(0)
            async with asyncio.timeout(block_timeout):
                while not reply.done() and not self._transport.is_closing() and self._transport.get_write_buffer_size():
                    await asyncio.wait([reply], timeout=_LOOK_EVERY)
            if reply.done() or self._transport.is_closing():
                early = await asyncio.wait_for(reply, block_timeout)
                raise SMTPDataError(early.code, early.message)

    async def end(self, timeout: float) -> None:
        assert self._reply is not None
        self._protocol.write(b".\r\n")
        reply = await asyncio.wait_for(self._reply, timeout)
        if reply.code != SMTPStatus.completed:
            raise SMTPDataError(reply.code, reply.message)

    def abandon(self) -> None:
        if self._reply and not self._reply.cancel() and not self._reply.cancelled():
            self._reply.exception()  # or asyncio logs it as never retrieved
