"""Untidy contests for the desk to show."""

import csv
import re
import struct
import subprocess
import zlib
from datetime import timedelta
from html import unescape

from robot.demo.log_files import address_of, log_file
from robot.demo.simulation import simulate
from tests.rig import ROBOT, Ran, Rig
from tests.web.visiting import text_of

RULES = """
[cup]
extends = "kuban-2019"
log.paper = "held"
publishing.sign_off = true
"""
RIVAL = "second-address@example.org"


def picture(width=700, height=520):
    """A PNG of ruled paper."""

    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = b"".join(b"\0" + bytes([120 if row % 25 == 0 else 235]) * width for row in range(height))
    head = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", head) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def stations_of(contest, count=14):
    """The last one's clock is fast."""
    stations = [it for it in simulate(contest, count, 40, faults=0.08, seed=5) if it.sends_log and it.contacts]
    for contact in stations[-1].contacts:
        contact.minute += contest.cross_check.tolerance_minutes + 5
    return stations


class Cup:
    """All logs are in. One came again from another address, one is a scan, and somebody has written a letter."""

    def __init__(self, make_rig, **settings):
        self.rig = rig = make_rig(contests=("cup",), rules=RULES, **settings)
        stations = stations_of(rig.contest)
        self.files = {station.call: log_file(rig.contest, station) for station in stations}
        self.twice, self.hasty = stations[0].call, stations[-1].call
        for station in stations:
            rig.deliver(address_of(station), self.files[station.call])
        stations[0].contacts.pop()
        stations[0].contacts[2].minute += 1
        rig.deliver(RIVAL, log_file(rig.contest, stations[0]))
        rig.deliver("r6zzz@example.org", ("R6ZZZ.png", picture()), subject="Отчёт R6ZZZ", text="Мой отчёт на бумаге.")
        rig.deliver("curious@example.org", text="Куда посылать отчёт по Кубку? <b>R6YYY</b>", subject="Вопрос")
        self.held, self.scan = len(stations) + 1, len(stations) + 2
        rig.run(rig.now + timedelta(minutes=5))


class RigBesideBrowser(Rig):
    """Runs the robot as a process, since Playwright's event loop leaves no room for the sender's."""

    def cli(self, *arguments, clock=True):
        clocked = [*map(str, arguments), *(["--now", self.now.isoformat()] if clock else [])]
        ran = subprocess.run([*ROBOT, "--home", self.home, *clocked], capture_output=True, text=True)
        return Ran(ran.returncode, ran.stdout, ran.stderr)


class Desk:
    """One contest's pages in a judge's browser. Each step waits for the judging that it sets off."""

    def __init__(self, browser, root):
        self.browser, self.root = browser, root

    def get(self, path=""):
        self.browser.get(self.root)
        self.browser.pages.settle()
        return self.browser.get(self.root + path)

    def read(self, path=""):
        page = self.get(path)
        assert page.status_code == 200
        return text_of(page)

    def post(self, path, **form):
        answer = self.browser.post(self.root + path, form)
        self.browser.pages.settle()
        return answer

    def decide(self, kind, *picks, status=200, **form):
        answer = self.post(f"decide/{kind}", pick=list(picks), **form)
        assert answer.status_code == status, text_of(answer)
        return text_of(answer)

    def picks(self, form, path=""):
        """The values of the tick boxes that belong to that form."""
        return [unescape(it) for it in re.findall(rf'form="{form}" value="([^"]*)"', self.get(path).text)]

    def sign(self):
        stamp = re.search(r"stamp=(\w+)", self.get("results").text)[1]
        return self.decide("sign", stamp=stamp)

    def rows(self, name="results.csv"):
        return list(csv.DictReader(self.get(f"download/{name}").text.splitlines()))
