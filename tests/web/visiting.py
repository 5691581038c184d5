"""The pages of a home folder: through Flask's client, or from the real command in a real browser."""

import io
import re
import subprocess
from contextlib import contextmanager
from html import unescape

from robot.service.portal.access import Access, Visitor
from robot.service.portal.portal import Portal
from robot.web.app import create_app
from tests.rig import ROBOT

CSRF = re.compile(r'name="csrf_token" value="([^"]+)"')


def text_of(response):
    """What a reader sees, on one line."""
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def upload(name, data):
    return io.BytesIO(data.encode() if isinstance(data, str) else data), name


class Pages:
    """One server. Each `guest` and `judge` is a browser of its own."""

    def __init__(self, home, now=None):
        self.portal = Portal(home, now)
        self.app = create_app(self.portal)

    def guest(self, language="en"):
        return Browser(self, language)

    def judge(self, address="", language="en"):
        browser = self.guest(language)
        link = Access(self.portal).link_for(Visitor(address))
        assert browser.post(link.removeprefix(self.portal.place.base)).status_code == 200
        return browser

    def settle(self):
        """Waits for the judging and sending that the pages have set off."""
        assert self.portal.errands.wait(120)

    def close(self):
        self.portal.errands.stop()
        if self.portal.robot:
            self.portal.robot.store.close()


class Browser:
    def __init__(self, pages, language):
        self.pages, self.client = pages, pages.app.test_client()
        self.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language

    def get(self, path, **options):
        return self.client.get(path, **{"follow_redirects": True} | options)

    def post(self, path, data=None, **options):
        """With the token that the site's forms carry."""
        token = CSRF.search(self.get("/desk/sign-in/" + "0" * 40).text) or CSRF.search(self._fresh_link_page())
        form = {"csrf_token": token[1]} | (data or {})
        return self.client.post(path, data=form, **{"follow_redirects": True} | options)

    def _fresh_link_page(self):
        link = Access(self.pages.portal).link_for(Visitor())
        return self.get(link.removeprefix(self.pages.portal.place.base)).text


@contextmanager
def served(home, *arguments):
    """`contest-robot web` on a free port. Gives the pages' address, and the sign-in link that it printed."""
    command = [*ROBOT, "--home", home, "web", "--listen", "127.0.0.1:0", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            link = re.search(r"https?://\S+", server.stdout.readline())[0]
            yield link.partition("/desk/")[0], link
        finally:
            server.terminate()
    assert server.returncode == 0
