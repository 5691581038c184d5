"""A served contest's records, as decisions see them."""

from collections.abc import Sequence

from robot.decisions.correspondence import NamedLetter
from robot.decisions.editions import Draft
from robot.decisions.kind import Kind, Recorded
from robot.decisions.kinds.address import Address
from robot.decisions.kinds.editions.reopen import Reopen
from robot.decisions.orders import OrderError, number_in
from robot.decisions.records import NamedLog
from robot.decisions.table import from_columns
from robot.formats.model import Log
from robot.radio.calls import fold, station_of
from robot.review import Item
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.addresses import move_entry
from robot.service.desk.letters import mail_answer
from robot.service.desk.protests import open_letters, open_protests
from robot.service.desk.reviewing import Judging
from robot.service.outbox.queueing import MAX_ATTACHED_BYTES
from robot.service.register.decisions import in_force
from robot.service.register.files import keep_logs, logs_of
from robot.service.register.versions import Version, standing, waiting


class ServedRecords:
    def __init__(
        self, robot: Robot, contest: Contest, versions: list[Version], shown_review: list[Item] | None = None
    ) -> None:
        self._robot, self._store, self._versions = robot, robot.store, versions
        self._shown_review = shown_review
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
        self.answer_letter(protest, decision, ())

    def undo(self, decision: int) -> None:
        row = self._store.decisions.get(decision)
        if row.kind == Reopen.name:
            raise OrderError("editions.undo-reopen")
        self._store.decisions.update(row, undone=True)
        if isinstance(undone := from_columns(row), Address):
            self.move_entry(undone.call, undone.former, undone.rivals)

    def letter(self, number: int) -> NamedLetter | None:
        letter = self._store.protests.first(id=number, contest=self.contest.id)
        if letter is None:
            return None
        return NamedLetter(number, letter.call, letter.holds_results, letter in open_letters(self._robot, self.contest))

    def answer_letter(self, letter: int, decision: int, files: Sequence[tuple[str, bytes]]) -> None:
        if sum(len(data) for _, data in files) > MAX_ATTACHED_BYTES:
            raise OrderError("letters.too-large", megabytes=MAX_ATTACHED_BYTES >> 20)
        asked = self._store.protests.get(letter)
        if not asked.sender:
            raise OrderError("letters.no-address", number=letter)
        mail_answer(self._robot, self.contest, asked, self._store.decisions.get(decision), files)

    def address_of(self, call: str) -> tuple[str, list[int]]:
        station = station_of(call)
        address = self._entry(station, held_too=True)[0].submission.sender
        return address, [it.submission.id for it in self._sent_by(station) if it.submission.sender != address]

    def is_own_address(self, address: str) -> bool:
        return any(address in (mailbox.address, *mailbox.groups) for mailbox in self._robot.config.mailboxes)

    def move_entry(self, call: str, address: str, but_for: Sequence[int]) -> None:
        sent = [it.submission for it in self._sent_by(station_of(call)) if it.submission.id not in but_for]
        logs = [log for log in sent if log.sender == sent[0].sender]
        move_entry(self._robot, self.contest, call, logs, address)

    def review(self) -> list[Item]:
        if self._shown_review is not None:
            return self._shown_review
        items = Judging(self._robot, self.contest, self._versions).items
        if items is None:
            raise OrderError("editions.review")
        return items

    def draft(self) -> Draft:
        return Judging(self._robot, self.contest, self._versions).draft()

    def reopen(self) -> None:
        state = self._robot.state(self.contest.id)
        self._store.contests.update(state, final_at=None, edition=state.edition + 1, published_inputs="")

    def _sent_by(self, station: str) -> list[Version]:
        """A station goes by the call in its log as well as by the one that the judges have set."""
        return [it for it in self._versions if station == it.submission.station or station in it.other_names]

    def _entry(self, station: str, held_too: bool) -> list[Version]:
        return standing(self._versions, self._robot.now() if held_too else None).get(station, [])
