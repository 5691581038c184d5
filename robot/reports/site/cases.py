"""The cases of a UBN, as an entrant's page shows them."""

from msgspec import Struct

from robot.judging.model import Line, Sheet
from robot.reports.masking import masked
from robot.reports.site.comparison import Comparer, Record
from robot.reports.ubn import Case
from robot.reports.wording import printable


class ShownCase(Struct):
    where: str
    reason: str
    records: list[Record] = []
    unreadable: str = ""


class CaseShower:
    """A UBN's case quotes its lines as text. This finds the lines again, to compare them by field."""

    def __init__(self, sheet: Sheet, comparer: Comparer, contest_year: int) -> None:
        self._sheet, self._comparer, self._year = sheet, comparer, contest_year
        self._own: dict[tuple[str, str], list[Line]] = {}
        for line in sheet.lines:
            if line.verdict != "ok":
                self._own.setdefault((str(line.qso.line), printable(line.qso.text)), []).append(line)
        self._claims = {(line.station, printable(line.qso.text)): line for line in sheet.unconfirmed_claims}

    def show(self, case: Case) -> ShownCase:
        if not case.where:
            return ShownCase("", case.reason, [self._comparer.claim(self._claims[case.beside[0]])])
        number, _, file = case.where.partition(" ")
        where = f"{number} ({masked(file[1:-1], self._year)})" if file else number
        alike = self._own.get((number, case.text), [])
        line = next((it for it in alike if not file or printable(it.file) == file[1:-1]), None)
        if line is None:
            return ShownCase(where, case.reason, unreadable=masked(case.text, self._year))
        related = [it for it in (line.repeats, line.partner, *self._sheet.heard.get(line, ())) if it]
        quoted = {(it.station, printable(it.qso.text)): it for it in related}
        others = [quoted[key] for key in case.beside]
        records = self._comparer.compare(line, others, self._sheet.listener)
        return ShownCase(where, self._masked_reason(case.reason, line, others), records)

    def _masked_reason(self, reason: str, line: Line, others: list[Line]) -> str:
        """Only what people typed is masked: the robot's own line numbers and serials may look like years."""
        typed = [text for it in (line, *others) for text in (it.file, it.qso.worked, *it.sent, *it.received)]
        if ruling := self._sheet.overruled.get(line):
            typed.insert(0, ruling.reason)
        for text in typed:
            if len(text) > 4 and (shown := printable(text)) and shown in reason:
                reason = reason.replace(shown, masked(text, self._year))
        return reason
