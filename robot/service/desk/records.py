"""A served contest's records, as decisions see them."""

from collections.abc import Sequence

from robot.decisions.kind import Kind, Recorded
from robot.decisions.orders import OrderError, number_in
from robot.decisions.records import NamedLog
from robot.formats.model import Log
from robot.mail.parsing import parse_message
from robot.radio.calls import fold, station_of
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.protests import open_protests
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import queue
from robot.service.register.decisions import in_force
from robot.service.register.files import keep_logs, logs_of
from robot.service.register.versions import Version, standing, waiting


class ServedRecords:
    def __init__(self, robot: Robot, contest: Contest, versions: list[Version]) -> None:
        self._robot, self._store, self._versions = robot, robot.store, versions
        self.contest = contest
        state = robot.state(contest.id)
        self.is_closed, self.is_released = bool(state.closed_at), bool(state.released_at)

    def named_log(self, text: str, prefer_held: bool = False) -> NamedLog:
        number = number_in(text)
        if number:
            named = [it for it in self._versions if it.submission.id == number]
        else:
            named = self._sent_by(station_of(fold(text)))
        if not text or not named:
            raise OrderError("no-such-log", log=text)
        held = waiting(named)
        rivals = held if prefer_held else [*held, *(parts[0] for parts in standing(named).values())]
        if held and len(rivals) > 1:
            raise OrderError("which-log", log=text, numbers=", ".join(str(it.submission.id) for it in rivals))
        version = (held or named)[-1]
        station = version.submission.station
        parts = standing(self._versions).get(station)
        return NamedLog(
            receipt=version.submission.id,
            call=version.submission.call,
            is_readable=version.has_log and bool(station),
            means_entry=not number and not held,
            standing_receipt=parts[0].submission.id if parts else None,
            last_receipt=max(it.submission.id for it in self._sent_by(station)),
        )

    def entry_call(self, station: str, held_too: bool = True) -> str | None:
        parts = self._entry(station, held_too)
        return parts[0].submission.call if parts else None

    def logs(self, station: str) -> list[Log]:
        return logs_of(self._store, self._entry(station, held_too=True))

    def in_force(self) -> list[Recorded[Kind]]:
        return in_force(self._store, self.contest.id, Kind)

    def open_protest_by(self, number: int) -> str | None:
        return next((it.call for it in open_protests(self._robot, self.contest) if it.id == number), None)

    def keep_transcript(self, receipt: int, logs: Sequence[Log], decision: int) -> None:
        keep_logs(self._store, receipt, logs, decision)

    def mail_answer(self, protest: int, decision: int) -> None:
        asked, answer = self._store.protests.get(protest), self._store.decisions.get(decision)
        stored = self._store.messages.get(asked.message)
        words = self._robot.words(self.contest, asked.call)
        queue(
            self._robot,
            self.contest,
            asked.sender,
            "notice",
            write_letter(words, "answer", contest=self.contest, protest=asked, decision=answer),
            purpose=Purpose.ANSWER,
            call=asked.call,
            mailbox=stored.mailbox,
            answering=parse_message(self._store.content(stored.blob)),
        )

    def undo(self, decision: int) -> None:
        self._store.decisions.update(self._store.decisions.get(decision), undone=True)

    def _sent_by(self, station: str) -> list[Version]:
        return [it for it in self._versions if it.submission.station == station]

    def _entry(self, station: str, held_too: bool) -> list[Version]:
        return standing(self._versions, self._robot.now() if held_too else None).get(station, [])
