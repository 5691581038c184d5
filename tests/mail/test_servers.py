import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from robot.demo.servers import HOST, PymapServer
from tests import servers

PARENT = """
import sys, pathlib
from tests import servers
server = getattr(servers, sys.argv[1])(servers.Certificates(pathlib.Path(sys.argv[2]))).__enter__()
server.connect(server.add_mailbox()[0]).logout()
print(server.url, flush=True)
sys.stdin.read()
"""


def is_free(port):
    try:
        socket.create_server((HOST, port)).close()
    except OSError:
        return False
    return True


@pytest.mark.parametrize("kind", ["DovecotServer", "PymapServer"])
def test_server_ends_with_a_killed_parent(imap, kind, tmp_path):
    if kind == "DovecotServer":
        servers.require_dovecot(imap, "watchdog")
    command = [sys.executable, "-c", PARENT, kind, tmp_path]
    root = Path(servers.__file__).parents[1]
    with subprocess.Popen(command, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as parent:
        port = urlsplit(parent.stdout.readline()).port
        assert not is_free(port)
        parent.kill()
    for _ in range(600):
        if is_free(port):
            break
        time.sleep(0.05)
    assert is_free(port)


def test_pymap_stands_in_for_dovecot_except_in_ci(monkeypatch):
    monkeypatch.setattr(servers, "DOVECOT", None)
    monkeypatch.delenv("CI", raising=False)
    with servers.start_imap() as server:
        assert isinstance(server, PymapServer)
        assert server.add_mailbox()[0] != server.add_mailbox()[0]
    monkeypatch.setenv("CI", "1")
    with pytest.raises(RuntimeError, match="Dovecot"), servers.start_imap():
        pass
