"""The real server: by `web`, behind a proxy, and under the daemon."""

import re
import socket
from datetime import UTC, datetime
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import psutil

from robot.formats.limits import MEGABYTE
from tests.rig import DAY, JUDGE, command, edition_starting, wait_for
from tests.web.visiting import CSRF, served


class Client:
    def __init__(self, port, **headers):
        self.port, self.headers = port, headers

    def ask(self, path, form=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        connection.request("POST" if form else "GET", path, form and urlencode(form), self.headers | kind | headers)
        answer = connection.getresponse()
        answer.text = answer.read().decode()
        connection.close()
        if cookie := answer.getheader("Set-Cookie"):
            self.headers["Cookie"] = cookie.partition(";")[0]
        return answer

    def sign_in(self, link):
        self.token = CSRF.search(self.ask(urlsplit(link).path).text)[1]
        return self.ask(urlsplit(link).path, {"csrf_token": self.token})


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_it_listens_on_loopback_and_says_when_the_port_is_taken(tmp_path):
    with served(tmp_path) as (base, _):
        port = urlsplit(base).port
        ran = command("--home", tmp_path, "web", "--listen", port)
        assert (ran.status, f"Cannot listen on 127.0.0.1:{port}" in ran.err) == (1, True)
        link = command("--home", tmp_path, "sign-in").out.strip()
        assert link.startswith(base)
        assert Client(port).sign_in(link).status == 303
    assert command("--home", tmp_path, "sign-in", "nobody@example.org").status == 2


def test_only_a_judge_may_send_a_large_request(tmp_path):
    def first_answer(client):
        with socket.create_connection(("127.0.0.1", client.port)) as connection:
            head = {"Host": "localhost", "Content-Length": 50 * MEGABYTE, **client.headers}
            lines = ["POST /desk/contests HTTP/1.1", *(f"{name}: {value}" for name, value in head.items()), "", ""]
            connection.sendall("\r\n".join(lines).encode())
            if client.headers:
                connection.sendall(bytes(50 * MEGABYTE))
            return connection.recv(12)

    with served(tmp_path) as (base, link):
        judge = Client(urlsplit(base).port)
        judge.sign_in(link)
        assert first_answer(Client(judge.port)) == b"HTTP/1.1 413"
        assert first_answer(judge) == b"HTTP/1.1 400"  # it was read, and is no form


def test_behind_a_proxy_links_cookies_and_limits_follow_the_public_address(tmp_path):
    port = free_port()
    (tmp_path / "robot.toml").write_text('[web]\nurl = "https://logs.example.org/cup"\n')
    with served(tmp_path, "--listen", str(port)) as (base, link):
        assert base == "https://logs.example.org/cup"
        answer = Client(port, Host="logs.example.org").sign_in(link)
        assert (answer.getheader("Location"), "Secure" in answer.getheader("Set-Cookie")) == ("/cup/desk/", True)

        def status_for(address):
            return Client(port, **{"X-Forwarded-For": address}).ask("/cup/desk/sign-in", {"a": "b"}).status

        assert [status_for("192.0.2.1") for _ in range(61)][-2:] == [400, 429]
        assert (status_for("192.0.2.2"), status_for("192.0.2.2, 192.0.2.1")) == (400, 429)


def test_the_daemon_serves_the_pages_and_takes_them_along_when_it_is_killed(make_rig):
    port = free_port()
    rules = edition_starting(datetime.now(UTC) - DAY)
    rig = make_rig(contests=("live",), rules=rules, top=f'[web]\nlisten = "127.0.0.1:{port}"')
    with rig.spawn("run") as daemon:
        try:
            wait_for(lambda: is_listening(port))
            client = Client(port)
            token = CSRF.search(client.ask("/desk/sign-in").text)[1]
            client.ask("/desk/sign-in", {"csrf_token": token, "address": JUDGE})
            mails = []
            wait_for(lambda: mails.extend(rig.new_mail()) or any("/desk/sign-in/" in it.text for it in mails))
            link = re.search(r"http://[\w.:/-]+", "".join(it.text for it in mails))[0]
            assert client.sign_in(link).status == 303
            assert client.ask("/desk/contest/live/").status == 200
            assert len(psutil.Process(daemon.pid).children()) == 1
        finally:
            daemon.kill()
        wait_for(lambda: not is_listening(port))
        assert "/desk/sign-in/" not in daemon.stderr.read()
