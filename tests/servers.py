"""Mail servers for the tests, a proxy that misbehaves on demand, and their fixtures."""

import itertools
import os
import random
import select
import shutil
import socket
import struct
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from imapclient.imap_utf7 import encode as encode_folder_name

from robot.demo.servers import HOST, PASSWORD, Certificates, ImapServer, PymapServer, SmtpServer

DOVECOT = shutil.which("dovecot", path=os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/usr/local/sbin"]))

# Stops Dovecot and clears up when standard input closes, which it does however the test run ends.
WATCHDOG = """
"$0" -F -c "$1/dovecot.conf" 2>>"$1/log" &
read -r nothing
kill $! 2>/dev/null
wait
rm -rf "$1"
"""


class DovecotServer(ImapServer):
    """Dovecot over implicit TLS. Mail is written straight into its maildirs, which is quick and keeps any date."""

    def __enter__(self):
        import grp
        import pwd

        self._owner = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
        self._group = grp.getgrgid(self._owner.pw_gid).gr_name
        self._serials = itertools.count(1)
        for _ in range(3):  # another process may take the free port first
            log = self._start()
            if log is None:
                return self
        raise RuntimeError(f"Dovecot did not start:\n{log}")

    def __exit__(self, *exception):
        self._watchdog.communicate()

    def _start(self):
        """Give None once Dovecot listens, or else its log."""
        # Not under pytest's folder or TMPDIR: `nobody` may be unable to enter them, and socket paths must be short.
        self.folder = Path(tempfile.mkdtemp(prefix="dovecot-", dir="/tmp"))
        self.folder.chmod(0o755)
        self._make_folder(self.folder / "homes")
        with socket.create_server((HOST, 0)) as probe:
            port = probe.getsockname()[1]
        self.url = f"imaps://{HOST}:{port}"
        self._write_configuration(port)
        log = self.folder / "log"
        log.touch()
        self._watchdog = subprocess.Popen(
            ["sh", "-c", WATCHDOG, DOVECOT, self.folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        deadline = time.monotonic() + 30
        while "Fatal" not in (text := log.read_text(errors="replace")) and time.monotonic() < deadline:
            if "starting up" in text:
                return None
            time.sleep(0.01)
        self._watchdog.communicate()
        return text

    def _write_configuration(self, port):
        values = {
            "folder": self.folder,
            "port": port,
            "user": self._owner.pw_name,
            "group": self._group,
            "password": PASSWORD,
            "cert_file": self.certificates.cert_file.resolve(),
            "key_file": self.certificates.key_file.resolve(),
        }
        text = Path(__file__).with_name("dovecot.conf").read_text(encoding="utf-8")
        for name, value in values.items():
            text = text.replace("{{" + name + "}}", str(value))
        (self.folder / "dovecot.conf").write_text(text, encoding="utf-8")

    def deliver_many(self, address, mails, folder="INBOX"):
        maildir = self._maildir(address, folder)
        for raw, received in mails:
            # Dovecot numbers new files in the order of their names, and takes INTERNALDATE from the file's time.
            draft = maildir / "tmp" / f"{1_000_000_000 + next(self._serials)}.test"
            draft.write_bytes(raw)
            os.utime(draft, (received.timestamp(), received.timestamp()))
            self._hand_over(draft)
            draft.rename(maildir / "new" / draft.name)

    def reset_uidvalidity(self, address):
        """Renumber every folder from 1 under a new UIDVALIDITY, as after a provider's migration."""
        for uid_list in (self.folder / "homes" / address).rglob("dovecot-uidlist"):
            old = next(int(word[1:]) for word in uid_list.read_text().split() if word.startswith("V"))
            for index in uid_list.parent.glob("dovecot.index*"):
                index.unlink()
            uid_list.write_text(f"3 V{old + 1000} N1\n")

    def _create_mailbox(self, address):
        self._maildir(address, "INBOX")

    def _maildir(self, address, folder):
        maildir = self.folder / "homes" / address
        if folder != "INBOX":
            maildir /= "." + encode_folder_name(folder).decode().replace("/", ".")
        if not (maildir / "tmp").is_dir():
            for path in (maildir, maildir / "cur", maildir / "new", maildir / "tmp"):
                self._make_folder(path)
        return maildir

    def _make_folder(self, path):
        path.mkdir(exist_ok=True)
        self._hand_over(path)

    def _hand_over(self, path):
        os.chown(path, self._owner.pw_uid, self._owner.pw_gid)


@contextmanager
def start_imap(certificates=None):
    """Dovecot, or pymap where Dovecot is absent. The server's `certificates` hold the authority to trust."""
    if not DOVECOT and os.environ.get("CI"):
        raise RuntimeError("CI tests against Dovecot: install dovecot-imapd")
    with tempfile.TemporaryDirectory() as folder:
        server_class = DovecotServer if DOVECOT else PymapServer
        with server_class(certificates or Certificates(Path(folder))) as server:
            yield server


def require_dovecot(server, what):
    if not isinstance(server, DovecotServer):
        pytest.skip(f"needs Dovecot: pymap has no {what}")


class FlakyProxy:
    """Passes TCP through to a server until told otherwise. Bytes are counted per connection, both ways together."""

    def __init__(self, url):
        parts = urlsplit(url)
        self._target = (parts.hostname, parts.port)
        self._listener = socket.create_server((HOST, 0))
        self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)  # a real line holds no megabytes
        self.url = f"{parts.scheme}://{HOST}:{self._listener.getsockname()[1]}"
        self.connections = 0
        self.faults = 0
        self.bytes_passed = 0
        self.bytes_per_second = None
        self._closed = threading.Event()
        self._threads = []
        self.heal()

    def __enter__(self):
        self._acceptor = threading.Thread(target=self._accept, daemon=True)
        self._acceptor.start()
        return self

    def __exit__(self, *exception):
        self._closed.set()
        self._acceptor.join()
        for thread in self._threads:
            thread.join()
        self._listener.close()

    def heal(self):
        self._plan = lambda: (None, "pass")

    def refuse(self):
        """Reset each connection before a byte has passed."""
        self.drop_after(0)

    def drop_after(self, count):
        """Reset each connection after `count` bytes; an open one counts from now."""
        self._plan = lambda: (count, "drop")

    def drop_at_random(self, seed, *, max_bytes=20_000, share=1.0):
        """Reset that share of the connections, each after its own number of bytes."""
        dice = random.Random(seed)
        self._plan = lambda: (dice.randrange(max_bytes), "drop") if dice.random() < share else (None, "pass")

    def hang(self, after=0):
        """Keep each connection open but pass nothing more after `after` bytes."""
        self._plan = lambda: (after, "hang")

    def stall(self, after):
        """Like `hang`, but read nothing more either, so that the client's buffers fill."""
        self._plan = lambda: (after, "stall")

    def _accept(self):
        while not self._closed.is_set():
            if select.select([self._listener], [], [], 0.02)[0]:
                client, _ = self._listener.accept()
                self.connections += 1
                plan = self._plan
                thread = threading.Thread(target=self._serve, args=(client, plan, *plan()), daemon=True)
                self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
                thread.start()

    def _serve(self, client, plan, allowance, fault):
        with client, suppress(OSError), socket.create_connection(self._target) as server:
            peers = {client: server, server: client}
            for each in peers:
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                each.settimeout(30)
            while allowance != 0 and not self._closed.is_set():
                ready = select.select(list(peers), [], [], 0.02)[0]
                if plan is not self._plan:
                    plan = self._plan
                    allowance, fault = plan()
                elif ready:
                    data = ready[0].recv(allowance or 65536)
                    if not data:
                        return
                    peers[ready[0]].sendall(data)
                    self.bytes_passed += len(data)
                    if self.bytes_per_second:
                        time.sleep(len(data) / self.bytes_per_second)
                    allowance = allowance and allowance - len(data)
            self.faults += allowance == 0
            if fault == "stall":
                self._closed.wait()
            while fault == "hang" and not self._closed.is_set():
                if select.select([client], [], [], 0.02)[0] and not client.recv(65536):
                    return
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    return Certificates(tmp_path_factory.mktemp("certificates"))


@pytest.fixture(scope="session")
def imap(certificates):
    with start_imap(certificates) as server:
        yield server


@pytest.fixture
def smtp(certificates):
    with SmtpServer(certificates) as server:
        yield server
