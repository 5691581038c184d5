"""What every kind of repair has."""

from typing import Self

from msgspec import field, structs

from robot.decisions.kind import Kind
from robot.decisions.repairing.phrasing import repair_phrase
from robot.intake.entry import Entry
from robot.judging.model import Ruling
from robot.judging.repairs.binding import fingerprint
from robot.rules.schema import Contest
from robot.wording import Wording


class Repair(Kind, frozen=True):
    area = "repairs"

    line: int = field(default=0, name="target")
    last_line: int = 0
    band: str = field(default="", name="bands")
    fingerprint: str = ""  # of the lines as the judge saw them

    def ruling(self) -> Ruling:
        raise NotImplementedError

    def over_its_lines(self, ruling: Ruling) -> Ruling:
        return structs.replace(ruling, line=self.line, last_line=self.last_line, band=self.band, text=self.fingerprint)

    def bound_to(self, entry: Entry, contest: Contest) -> Self:
        return structs.replace(self, fingerprint=fingerprint(entry.logs, self.ruling(), contest))

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": repair_phrase(words, self.ruling())}
