"""The desk's pages of a contest with 1,000 logs, against the public page of that contest with none."""

import json
import re
import shutil
import statistics
import time
from collections.abc import Iterator
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from bench.jobs import KUBAN, WORK
from bench.measuring import Measure, Row
from bench.republishing import NOW, mail_servers, served_home
from tests.web.visiting import CSRF, served

_ROUNDS = 41
_DESK = f"/desk/contest/{KUBAN}/"
_PAGES = ("", "entries", "entry?call={call}", "entry?all=1&call={call}", "receipt/500", "standings")
_PAGES += ("standings?table=0", "letters", "decisions", "decide/verdict?call={call}", "mail", "results", "rules")


class Visitor:
    """One connection that stays open, as a browser's does."""

    def __init__(self, base: str) -> None:
        self._connection = HTTPConnection(urlsplit(base).netloc)
        self._cookie = ""

    def ask(self, path: str, form: dict[str, str] | None = None) -> str:
        headers = {"Cookie": self._cookie, "Content-Type": "application/x-www-form-urlencoded"}
        self._connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
        answer = self._connection.getresponse()
        self._cookie = answer.getheader("Set-Cookie", self._cookie).partition(";")[0]
        assert answer.status == (303 if form else 200), f"{path} gave {answer.status}"
        return answer.read().decode()

    def seconds_for(self, path: str) -> float:
        began = time.perf_counter()
        self.ask(path)
        return time.perf_counter() - began

    def submit(self, path: str, **fields: str) -> None:
        self.ask(path, {"csrf_token": CSRF.findall(self.ask(path))[0], **fields})

    def is_judging(self) -> bool:
        return bool(json.loads(self.ask(f"{_DESK}progress"))["behind"])

    def close(self) -> None:
        self._connection.close()


def desk() -> Iterator[Row]:
    full, empty, clock = WORK / "desk", WORK / "desk-empty", ("--now", NOW.isoformat())
    for home in (full, empty):
        shutil.rmtree(home, ignore_errors=True)
    shutil.copytree(served_home(), full)
    with (
        mail_servers(full),
        mail_servers(empty),
        served(full, *clock) as (base, link),
        served(empty, *clock) as (empty_base, _),
        closing(Visitor(base)) as judge,
        closing(Visitor(empty_base)) as guest,
    ):
        judge.submit(urlsplit(link).path)
        while judge.is_judging():
            time.sleep(0.2)
        calls = re.findall(r'entry\?call=(\w+)"', judge.ask(f"{_DESK}entries"))
        paths = [_DESK + page.format(call=calls[0]) for page in _PAGES]
        yield _slowest("at rest", [_round(guest, judge, paths) for _ in range(_ROUNDS)])

        first_pages, rounds = [], []
        for call in calls[:5]:
            judge.submit(f"{_DESK}decide/penalty", call=call, points="1")
            first_pages.append(_round(guest, judge, [_DESK]))
            assert judge.is_judging(), "the pages were not timed during a judging"
            while judge.is_judging():
                rounds.append(_round(guest, judge, paths))
                time.sleep(0.1)
        yield _slowest("right after a decision", first_pages)
        yield _slowest("during a judging", rounds)


def _round(guest: Visitor, judge: Visitor, paths: list[str]) -> dict[str, float]:
    return {path: judge.seconds_for(path) for path in paths} | {"/": guest.seconds_for("/")}


def _slowest(when: str, rounds: list[dict[str, float]]) -> Row:
    medians = {path: statistics.median(times[path] for times in rounds) for path in rounds[0]}
    empty = medians.pop("/")
    path = max(medians, key=medians.__getitem__)
    name = path.removeprefix(_DESK).partition("?")[0] or "to decide"
    return (
        f"a desk page {when}; the slowest is {name}",
        Measure(medians[path], 0),
        "the empty public page",
        Measure(empty, 0),
        10,
    )
