"""The cases of a UBN, as an entrant's page shows them."""

from msgspec import Struct
from msgspec.structs import replace

from robot.judging.model import Line, Sheet
from robot.reports.masking import masked
from robot.reports.site.comparison import Comparer, Record
from robot.reports.ubn import Case
from robot.wording import printable


class ShownCase(Struct):
    where: str
    reason: str
    records: list[Record] = []
    unreadable: str = ""


class CaseShower:
    """Compares a case's lines field by field, and masks what people typed."""

    def __init__(self, sheet: Sheet, comparer: Comparer, contest_year: int) -> None:
        self._sheet, self._comparer, self._year = sheet, comparer, contest_year

    def show(self, case: Case) -> ShownCase:
        if not case.number:
            return ShownCase("", case.reason, [self._comparer.claim(claim) for claim in case.others])
        where = f"{case.number} ({masked(case.file, self._year)})" if case.file else str(case.number)
        if case.line is None:
            return ShownCase(where, case.reason, unreadable=masked(case.unreadable, self._year))
        # A line of a systematic run is judged by its partner's time, band or mode, and shown with its own.
        excuse = self._sheet.excuses.get(case.line)
        as_written = line = case.line
        if excuse:
            as_written = replace(line, minute=line.minute + excuse.minutes, band=line.qso.band, mode=line.qso.mode)
        records = self._comparer.compare(as_written, case.others, self._sheet.listener)
        return ShownCase(where, self._masked_reason(case.reason, case.line, case.others), records)

    def _masked_reason(self, reason: str, line: Line, others: list[Line]) -> str:
        """Only what people typed is masked: the robot's own line numbers and serials may look like years."""
        typed = [text for it in (line, *others) for text in (it.file, it.qso.worked, *it.sent, *it.received)]
        if ruling := self._sheet.overruled.get(line):
            typed.insert(0, ruling.reason)
        for text in typed:
            if len(text) > 4 and (shown := printable(text)) and shown in reason:
                reason = reason.replace(shown, masked(text, self._year))
        return reason
