"""Checks a judge's order against the records."""

import re
from collections.abc import Callable
from datetime import UTC, datetime, time, timedelta

from robot.decisions.orders import Order, OrderError
from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.intake.entry import make_entry, split_by_entry
from robot.radio.bands import band_named
from robot.radio.calls import fold, is_call, plain_code, station_of
from robot.radio.minutes import typed_date
from robot.radio.oblasts import oblast_of_location
from robot.rules.schema import Contest
from robot.rules.terms import VERDICTS
from robot.service.context import Robot
from robot.service.desk.links import log_matter, spend_tokens
from robot.service.desk.protests import open_protests
from robot.service.register.versions import EVERY_VERSION, Version, logs_of, standing, waiting
from robot.store.rows import Decision

_LONGEST_EXTENSION = timedelta(days=60)
_LINE = re.compile(r"(?:(?:стр\w*|ряд\w*|line|№)\W*)?(?:(.+?)\s*[:/ ]\s*)?([0-9]{1,9})", re.IGNORECASE)
_PENALTY = re.compile(
    r"[-−–]?\s*([0-9]{1,9}(?:[.,][0-9]{1,3})?)\s*(?:(%|проц\w*|відсот\w*|per ?cent)|оч\w*|бал\w*|points?)?",
    re.IGNORECASE,
)
_COUNT_IT = re.compile(r"о[кk]|да|так|yes|засчита\w*|зарах\w*|count|confirm\w*")
_REMOVE_IT = re.compile(r"нет|ні|no|сня\w*|зня\w*|не (?:засчит|зарах)\w*|remove")


def _number(text: str) -> int:
    found = re.fullmatch(r"[#№N]?\s*([0-9]{1,9})", text.strip())
    return int(found[1]) if found else 0


class Clerk:
    """Fills in a decision from the order's words, or says why it cannot."""

    def __init__(
        self, robot: Robot, contest: Contest, order: Order, versions: list[Version], decision: Decision
    ) -> None:
        self._robot, self._contest, self._order = robot, contest, order
        self._versions, self._decision = versions, decision
        self._given = {name: value.strip(" \t.,;!«»\"'") for name, value in order.arguments.items()}
        self.transcript: list[Log] = []
        self.steps: dict[str, Callable[[], object]] = {
            "admit": self._admit,
            "reject": self._reject,
            "checklog": self._checklog,
            "transcript": self._transcribe,
            "category": self._category,
            "disqualify": self._entry,
            "penalty": self._penalty,
            "verdict": self._verdict,
            "oblast": self._oblast,
            "extend": self._extend,
            "release": self._release,
            "answer": self._answer,
            "undo": self._undo,
        }

    def _version(self) -> tuple[Version, bool]:
        """The log that is meant, and whether a call alone named it with nothing of that station's held."""
        text = self._given["log"]
        number = _number(text)
        named = [
            version
            for version in self._versions
            if (version.submission.id == number if number else version.submission.station == station_of(fold(text)))
        ]
        if not text or not named:
            raise OrderError("no-such-log", log=text)
        held = waiting(named)
        rivals = [*held, *(parts[0] for parts in standing(named).values() if self._order.kind != "admit")]
        if held and len(rivals) > 1:
            raise OrderError("which-log", log=text, numbers=", ".join(str(it.submission.id) for it in rivals))
        version = (held or named)[-1]
        self._decision.call, self._decision.target = version.submission.call, version.submission.id
        return version, not number and not held

    def _readable(self, version: Version) -> None:
        if not version.has_log or not version.submission.station:
            raise OrderError("needs-transcript", number=version.submission.id)

    def _admit(self) -> None:
        version = self._version()[0]
        self._readable(version)
        rulings = self._robot.store.decisions.find(contest=self._contest.id, undone=False, target=0)
        for ruling in (it for it in rulings if it.kind in ("checklog", "disqualify")):
            if station_of(ruling.call) == version.submission.station:
                raise OrderError("undo-first", number=ruling.id, call=ruling.call)

    def _reject(self) -> None:
        version, whole_entry = self._version()
        if whole_entry:
            own = (it.submission for it in self._versions if it.submission.station == version.submission.station)
            self._decision.target, self._decision.value = max(it.id for it in own), EVERY_VERSION

    def _checklog(self) -> None:
        version, whole_entry = self._version()
        parts = standing(self._versions).get(version.submission.station, [])
        if parts and (whole_entry or parts[0] is version):
            # It is the entry that becomes a check log, or else an earlier version would take this one's place.
            spend_tokens(self._robot, self._contest, log_matter(self._decision.target))
            self._decision.target = 0
        else:
            self._readable(version)

    def _transcribe(self) -> None:
        self._version()
        logs = [log for name, data in self._order.files for log in read_file(name, data).logs]
        entries = split_by_entry(log for log in logs if log.call and log.qsos)
        if len(entries) != 1:
            raise OrderError("transcript")
        (self.transcript,) = entries
        entry, decision = make_entry(self.transcript, self._contest), self._decision
        decision.call, decision.text = entry.call, entry.category
        decision.value = str(sum(len(log.qsos) for log in self.transcript))
        decision.bands = " ".join(log.band for log in self.transcript if log.band)

    def _entry(self) -> list[Version]:
        call = fold(self._given["call"])
        parts = standing(self._versions, self._robot.now()).get(station_of(call))
        if not parts:
            raise OrderError("no-such-entry", call=call)
        self._decision.call = parts[0].submission.call
        return parts

    def _category(self) -> None:
        self._entry()
        names = {plain_code(name): name for name in self._contest.categories}
        if plain_code(self._given["category"]) not in names:
            raise OrderError("category", value=self._given["category"], choices=", ".join(names.values()))
        self._decision.value = names[plain_code(self._given["category"])]

    def _penalty(self) -> None:
        self._entry()
        found = _PENALTY.fullmatch(self._given["points"])
        amount = found[1].replace(",", ".") if found else "0"
        if not found or not float(amount) or (found[2] and float(amount) > 100):
            raise OrderError("penalty", value=self._given["points"])
        self._decision.value = amount + ("%" if found[2] else "")

    def _verdict(self) -> None:
        logs, place = logs_of(self._robot.store, self._entry()), _LINE.fullmatch(self._given["line"])
        word = self._given["verdict"].lower()
        verdict = "ok" if _COUNT_IT.fullmatch(word) else "not-in-log" if _REMOVE_IT.fullmatch(word) else word
        if verdict not in VERDICTS or verdict == "unreadable":
            raise OrderError("verdict", value=verdict, choices=", ".join(VERDICTS[1:]))
        file = place[1] if place else None
        chosen = [
            log for log in logs if not file or file.lower() == log.file.lower() or band_named(file) == log.band != ""
        ]
        qsos = [qso for log in chosen for qso in log.qsos if place and qso.line == int(place[2])]
        if len(qsos) != 1:
            raise OrderError("line" if not qsos else "which-file", line=self._given["line"], call=self._decision.call)
        self._decision.target, self._decision.text, self._decision.value = qsos[0].line, qsos[0].text.strip(), verdict
        self._decision.bands = qsos[0].band if logs[0].band else ""

    def _oblast(self) -> None:
        call, code = fold(self._given["call"]), oblast_of_location(plain_code(self._given["oblast"]))
        if not is_call(call) and station_of(call) not in standing(self._versions):
            raise OrderError("no-such-entry", call=call)
        if not code:
            raise OrderError("oblast", value=self._given["oblast"])
        self._decision.call, self._decision.value = call, code

    def _extend(self) -> None:
        typed = typed_date(self._given["deadline"])
        if typed is None:
            raise OrderError("date", value=self._given["deadline"])
        moment = typed if isinstance(typed, datetime) else datetime.combine(typed, time(23, 59, 59))
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        if not self._contest.deadline < moment <= self._contest.deadline + _LONGEST_EXTENSION:
            raise OrderError("deadline", deadline=self._contest.deadline, days=_LONGEST_EXTENSION.days)
        self._decision.value = moment.astimezone(UTC).isoformat()

    def _release(self) -> None:
        state = self._robot.state(self._contest.id)
        if state.released_at or not state.closed_at:
            raise OrderError("released" if state.released_at else "not-closed")

    def _answer(self) -> None:
        number = _number(self._given["protest"])
        protest = next((it for it in open_protests(self._robot, self._contest) if it.id == number), None)
        if protest is None:
            raise OrderError("protest", number=self._given["protest"])
        if not self._order.reason:
            raise OrderError("empty-answer")
        self._decision.call, self._decision.target = protest.call, protest.id

    def _undo(self) -> None:
        decisions, number = self._robot.store.decisions, _number(self._given["decision"])
        undone = decisions.first(contest=self._contest.id, id=number, undone=False, kind__not="undo")
        if undone is None:
            raise OrderError("decision", number=self._given["decision"])
        if undone.kind == "release" and self._robot.state(self._contest.id).released_at:
            raise OrderError("released")
        decisions.update(undone, undone=True)
        self._decision.call, self._decision.target = undone.call, undone.id
