"""A tiny IMAP server that gives the providers' replies, where Dovecot cannot."""

import re
import socketserver
import threading
from contextlib import suppress

from robot.demo.servers import HOST


class ScriptedImap:
    """Holds `messages` by UID. `script(pattern, reply)` answers matching commands; TAG in a reply is the command's."""

    def __init__(self, certificates, *, tls=True, greeting="* OK ready"):
        self.messages = {}
        self.commands = []
        self._script = []
        self._context = certificates.server_context() if tls else None
        self._greeting = greeting

    def __enter__(self):
        self._server = socketserver.ThreadingTCPServer((HOST, 0), lambda client, *_: self._serve(client))
        self._server.daemon_threads = True
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        self.url = f"{'imaps' if self._context else 'imap'}://{HOST}:{self._server.server_address[1]}"
        return self

    def __exit__(self, *exception):
        self._server.shutdown()
        self._server.server_close()

    def script(self, pattern, reply, times=1000):
        """A reply of None drops the connection."""
        self._script += [(pattern, reply)] * times

    def _serve(self, client):
        with suppress(OSError):
            client = self._context.wrap_socket(client, server_side=True) if self._context else client
            with client, client.makefile("rb") as lines:
                client.sendall(f"{self._greeting}\r\n".encode())
                for line in lines:
                    tag, _, command = line.decode().strip().partition(" ")
                    if command.startswith("AUTHENTICATE"):
                        client.sendall(b"+ \r\n")
                        command += " " + lines.readline().decode().strip()
                    self.commands.append(command)
                    reply = self._reply(command)
                    if reply is None:
                        return
                    client.sendall(f"{reply}\r\n".replace("TAG", tag).encode())

    def _reply(self, command):
        for index, (pattern, _) in enumerate(self._script):
            if re.search(pattern, command):
                return self._script.pop(index)[1]
        if command == "CAPABILITY":
            return "* CAPABILITY IMAP4rev1 ID XLIST UIDPLUS IDLE\r\nTAG OK done"
        if command.startswith("EXAMINE"):
            return f"* {len(self.messages)} EXISTS\r\n* OK [UIDVALIDITY 7] ok\r\nTAG OK [READ-ONLY] done"
        if command.startswith("UID FETCH"):
            return "".join(self._fetched(*command.split(" ", 3)[2:])) + "TAG OK done"
        return "* BYE\r\nTAG OK done" if command == "LOGOUT" else "TAG OK done"

    def _fetched(self, uid_set, items):
        last = str(max(self.messages, default=0))
        ranges = [[int(end) for end in each.replace("*", last).split(":")] for each in uid_set.split(",")]
        for number, (uid, raw) in enumerate(sorted(self.messages.items()), 1):
            if any(min(ends) <= uid <= max(ends) for ends in ranges):
                answer = f"UID {uid}"
                if "INTERNALDATE" in items:
                    answer = f'RFC822.SIZE {len(raw)} INTERNALDATE " 1-Jul-2019 23:59:00 +0300" {answer}'
                if "BODY" in items:
                    answer += f" BODY[] {{{len(raw)}}}\r\n{raw.decode()}"
                yield f"* {number} FETCH ({answer})\r\n"
