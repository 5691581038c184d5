"""A file that a judge typed stands in for a scan, or for a log beyond mending."""

from typing import Self

from msgspec import field

from robot.decisions.kind import LOG, AboutLog
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.formats.model import Log
from robot.intake.entry import make_entry, split_by_entry
from robot.radio.calls import station_of
from robot.wording import Wording


class Transcript(AboutLog, frozen=True):
    name = "transcript"
    summary = "enter the typed-in log for a scan, and accept it"
    arguments = (LOG._replace(listing=""),)
    attachment = "the log, in any format that is read"
    becomes = "accepted"

    qsos: int = field(default=0, name="value")
    category: str = field(default="", name="text")
    bands: str = ""  # where there is a file for each band

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        scan = records.named_log(order.given("log"))
        logs = cls.typed_logs(order)
        entry = make_entry(logs, records.contest)
        # A header that was copied from another log would put this one in its place.
        if scan.call and station_of(scan.call) != entry.station and records.entry_call(entry.station, held_too=False):
            raise OrderError("transcript-call", typed=entry.call, call=scan.call)
        qsos = sum(len(log.qsos) for log in logs)
        return cls(entry.call, scan.receipt, qsos, entry.category, " ".join(log.band for log in logs if log.band))

    def enact(self, order: Order, records: Records, number: int) -> None:
        records.keep_transcript(self.receipt, self.typed_logs(order), number)

    def told(self, words: Wording) -> dict[str, object]:
        return {"number": self.receipt, "value": str(self.qsos)}

    @staticmethod
    def typed_logs(order: Order) -> list[Log]:
        entries = split_by_entry(log for log in order.attached_logs if log.call and log.qsos)
        if len(entries) != 1:
            raise OrderError("transcript")
        return entries[0]
