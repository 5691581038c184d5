"""Finds the logs, UBNs and standings that a judge has asked for."""

import csv
import re
from codecs import BOM_UTF8
from functools import cached_property
from typing import Literal

from msgspec import Struct

from robot.collecting import collector_paused
from robot.decisions.lists import items_in
from robot.decisions.orders import OrderError, number_in
from robot.judging.contest import judge
from robot.judging.model import Results
from robot.radio.calls import file_stem, fold, station_of
from robot.reports.csv_files import results_csv, standings_csv
from robot.reports.ubn import UbnMaker
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.lookups.kinds import Lookup
from robot.service.register.decisions import rulings_of
from robot.service.register.entries import entry_of
from robot.service.register.versions import Version, standing, versions_of

File = tuple[str, bytes]
Stage = Literal["provisional", "preliminary", "final"]


class Found(Struct, frozen=True):
    files: list[File]
    stage: Stage | None = None  # of the results that it is taken from
    versions: list[tuple[Version, bool]] = []  # all that the stations have sent, and whether each counts
    rows: list[dict[str, str]] = []  # of results.csv, by category and place


def look_up(robot: Robot, contest: Contest, lookup: Lookup, typed: str) -> Found:
    """Raises OrderError if any item of the list names nothing."""
    finder = _Finder(robot, contest)
    if lookup.name == "standings":
        return finder.standings()
    items = items_in(typed.strip(" \t.,;!«»\"'"), "names")
    return finder.logs(items) if lookup.name == "log" else finder.ubns(items)


class _Finder:
    def __init__(self, robot: Robot, contest: Contest) -> None:
        self._robot, self._store, self._contest = robot, robot.store, contest
        self._words = robot.words(contest)
        state = robot.state(contest.id)
        self._stage: Stage = "final" if state.final_at else "preliminary" if state.closed_at else "provisional"
        self._versions = versions_of(robot.store, contest)
        self._entries = standing(self._versions, state.closed_at or robot.now())

    def logs(self, items: list[str]) -> Found:
        named = {it.submission.id: it for item in items for it in self._versions_named(item)}
        files = [file for version in named.values() for file in self._files_of(version)]
        stations = {version.submission.station for version in named.values()} - {""}
        counting = {it.submission.id for parts in standing(self._versions).values() for it in parts}
        related = [it for it in self._versions if it.submission.id in named or it.submission.station in stations]
        return Found(files, versions=[(it, it.submission.id in counting) for it in related])

    def ubns(self, items: list[str]) -> Found:
        entries = {}
        for item in items:
            station = self._versions_named(item)[0].submission.station if number_in(item) else station_of(fold(item))
            parts = self._entries.get(station)
            if not parts:
                raise OrderError("no-such-entry", call=item)
            entries[parts[0].submission.station] = parts[0].submission.call
        return Found([self._ubn(station, call) for station, call in entries.items()], self._stage)

    def standings(self) -> Found:
        if self._stage == "final":
            results, tables = self._published("results.csv"), self._published("standings.csv")
        else:
            results = results_csv(self._results).encode("utf-8", "replace")
            tables = standings_csv(self._results, self._words).encode("utf-8", "replace")
        rows = list(csv.DictReader(results.decode("utf-8-sig").splitlines()))
        rows.sort(key=lambda row: (not row["place"], row["category"], int(row["place"] or 0)))
        return Found([("results.csv", results), ("standings.csv", tables)], self._stage, rows=rows)

    def _versions_named(self, item: str) -> list[Version]:
        if number := number_in(item):
            named = [it for it in self._versions if it.submission.id == number]
        else:
            station = station_of(fold(item))
            sent = [it for it in self._versions if station and station in (it.submission.station, *it.other_names)]
            named = self._entries.get(station) or sent[-1:]
        if not named:
            raise OrderError("no-such-log", log=item)
        return named

    def _files_of(self, version: Version) -> list[File]:
        """With any transcript in force. Where no log was found in a mail, the mail itself."""
        store, submission = self._store, version.submission
        files: dict[str, bytes] = {}
        for file in store.files.find(submission=submission.id):
            if file.transcript in (None, version.transcript):
                mark = "transcript-" if file.transcript else ""
                name = re.sub(r"[^\w.-]+", "_", file.name)[-80:]
                if f"{submission.id}-{mark}{name}" in files and store.content(file.blob) not in files.values():
                    name = f"{file.id}-{name}"  # two files of one name
                files.setdefault(f"{submission.id}-{mark}{name}", store.content(file.blob))
        return list(files.items()) or [
            (f"{submission.id}.eml", store.content(store.messages.get(submission.message).blob))
        ]

    def _ubn(self, station: str, call: str) -> File:
        name = f"{file_stem(call)}.txt"
        if self._stage == "final":
            return name, self._published(f"ubn/{name}")
        text = self._ubn_maker.text(self._results.sheets[station], self._words)
        if self._stage == "provisional":
            warning = f"{self._words.say('lookups.about-provisional')}\r\n\r\n"
            text = warning.encode("utf-8-sig") + text.removeprefix(BOM_UTF8)
        return name, text

    def _published(self, name: str) -> bytes:
        """Final results are frozen, whatever has since happened to the rules."""
        path = self._robot.results_folder(self._contest.id) / name
        if not path.is_file():
            raise OrderError("lookups.missing", name=name)
        return path.read_bytes()

    @cached_property
    def _results(self) -> Results:
        with collector_paused():
            entries = [entry_of(self._store, self._contest, parts) for parts in self._entries.values()]
            return judge(self._contest, entries, rulings_of(self._store, self._contest))

    @cached_property
    def _ubn_maker(self) -> UbnMaker:
        return UbnMaker(self._results)
