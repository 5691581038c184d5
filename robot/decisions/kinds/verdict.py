"""One QSO line gets the verdict that the judges give it."""

import re
from typing import Self

from msgspec import field

from robot.decisions.kind import CALL, Argument, Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records, entrant
from robot.decisions.verdict_words import is_plain_removal, verdict_meant
from robot.formats.model import Log, Qso
from robot.judging.model import Ruling
from robot.radio.bands import band_named
from robot.radio.calls import station_of
from robot.rules.terms import VERDICTS
from robot.wording import Wording

_LINE = re.compile(r"(?:(?:стр\w*|ряд\w*|line|№)\W*)?(?:(.+?)\s*[:/ ]\s*)?([0-9]{1,9})", re.IGNORECASE)


class Verdict(Kind, frozen=True):
    name = "verdict"
    summary = "overrule one QSO's verdict"
    arguments = (
        CALL,
        Argument("line", "its line in the file; BAND:LINE for several files", listing="lines"),
        Argument("verdict", "count, remove, or a cause such as dupe or not-in-log"),
    )
    menu_place = 20

    line: int = field(default=0, name="target")
    verdict: str = field(default="", name="value")
    written: str = field(default="", name="text")  # the line itself, which finds it again in a resent log
    band: str = field(default="", name="bands")  # where there is a file for each band
    removed: bool = False  # with no cause named; it scores as `not-in-log`

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        call = entrant(order, records)
        verdict = _verdict_named(order.given("verdict"))
        logs, place = records.logs(station_of(call)), order.given("line")
        qsos = _qsos_at(place, logs)
        if not qsos:
            raise OrderError("line", line=place, call=call)
        if len(qsos) > 1:
            raise OrderError("which-file", line=place, call=call)
        (qso,) = qsos
        band = qso.band if logs[0].band else ""
        return cls(call, qso.line, verdict, qso.text.strip(), band, is_plain_removal(order.given("verdict")))

    def ruling(self) -> Ruling:
        return Ruling("verdict", self.call, self.verdict, self.line, self.written, band=self.band, removed=self.removed)

    def told(self, words: Wording) -> dict[str, object]:
        name = words.say("ubn.removed" if self.removed else f"terms.{self.verdict}")
        return {"number": self.line, "value": name.lower()}


def _verdict_named(typed: str) -> str:
    verdict = verdict_meant(typed)
    if verdict is None:
        # A user's own wording may still list the codes.
        raise OrderError("verdict", value=typed, choices=", ".join(VERDICTS[1:]))
    return verdict


def _qsos_at(place: str, logs: list[Log]) -> list[Qso]:
    """The lines that `25`, `144:25` or `FILE:25` may mean."""
    found = _LINE.fullmatch(place)
    if not found:
        return []
    file, line = found[1], int(found[2])
    if file:
        logs = [log for log in logs if file.lower() == log.file.lower() or band_named(file) == log.band != ""]
    return [qso for log in logs for qso in log.qsos if qso.line == line]
