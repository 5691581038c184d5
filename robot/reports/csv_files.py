"""Results as CSV. Other programs read these, so columns are only ever added."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator

from robot.judging.entries import whole_log
from robot.judging.model import Results, Sheet
from robot.judging.sheets import in_order_of_files
from robot.memo import Memo
from robot.radio.minutes import from_minute
from robot.reports.masking import masked
from robot.reports.phrases import award_name, table_title
from robot.wording import Wording, number

QSOS_HEADING = "call,file,line,worked,verdict,credit,points,time,band,mode,true_call,partner_line\n"


def as_text(value: object) -> object:
    """Keeps a spreadsheet from running an entrant's text as a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value


def _table(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(as_text, row) for row in rows])
    return text.getvalue()


def _cell(text: str) -> str:
    return text if text.isalnum() or not text else _table([[text]])[:-1]


def results_csv(results: Results) -> str:
    rows = [
        (
            *(sheet.call, sheet.group, sheet.status, sheet.place, sheet.entry.line_count, sheet.score.confirmed),
            None if sheet.status == "checklog" else number(sheet.score.total),
        )
        for sheet in results.entries
    ]
    return _table([("call", "category", "status", "place", "qsos", "confirmed", "score"), *rows])


def standings_csv(results: Results, words: Wording) -> str:
    rows = [
        (table.standing, table_title(words, table), row.place, row.sheet.call, number(row.sheet.score.total))
        for table in results.tables
        for row in table.rows
    ]
    year = results.contest.start.year
    rows += [
        ("teams", masked(team.name, year), team.place, _calls(team.members), str(team.total)) for team in results.teams
    ]
    for standing in results.team_tables:
        for team in standing.teams:
            title = f"{words.text(standing.title)}: {masked(team.name, year)}"
            rows.append((standing.standing, title, team.place, _calls(team.members), number(team.total)))
    return _table([("standing", "title", "place", "call", "score"), *rows])


def _calls(sheets: list[Sheet]) -> str:
    return " ".join(sheet.call for sheet in sheets)


def awards_csv(results: Results, words: Wording) -> str:
    rows = [
        (
            *(prize.sheet.call, prize.award.kind, award_name(words, prize.award), table_title(words, prize.table)),
            *(prize.place, masked("; ".join(prize.people) or prize.sheet.entry.name, results.contest.start.year)),
        )
        for prize in results.prizes
    ]
    return _table([("call", "kind", "award", "standing", "place", "people"), *rows])


def doubts_csv(results: Results) -> str:
    """Each line that fits several others equally, once beside each of them."""
    rows = [
        (doubt.line.station, doubt.line.qso.line, doubt.line.qso.text, other.station, other.qso.line, other.qso.text)
        for doubt in results.doubts
        for other in doubt.candidates
    ]
    return _table([("call", "line", "text", "candidate", "candidate_line", "candidate_text"), *rows])


def qso_rows(sheets: Iterable[Sheet]) -> Iterator[str]:
    """The rows of qsos.csv, an entry at a time."""
    sheets = list(sheets)
    return map(qso_row_maker(sheets), sheets)


def qso_row_maker(sheets: Iterable[Sheet]) -> Callable[[Sheet], str]:
    """Gives the rows of any one of these entries."""
    return _QsoRows(sheets).of


class _QsoRows:
    """A million rows hold few distinct values, so each is formatted once."""

    def __init__(self, sheets: Iterable[Sheet]) -> None:
        self._texts, self._numbers, self._figures = Memo(_cell), Memo(number), Memo[int, str](str)
        self._times = Memo[int, str](lambda minute: from_minute(minute).isoformat(" ")[:16])
        self._calls = {sheet.entry.station: _cell(sheet.call) for sheet in sheets}

    def of(self, sheet: Sheet) -> str:
        sheet = whole_log(sheet)
        rows = self._readable(sheet)
        for log in sheet.entry.logs:
            start = f"{self._texts[sheet.call]},{self._texts[log.file]}"
            rows += [f"{start},{bad.line},,unreadable,0,0,,,,,\n" for bad in log.unreadable]
        return "".join(rows)

    def _readable(self, sheet: Sheet) -> list[str]:
        texts, numbers, figures, times, calls = self._texts, self._numbers, self._figures, self._times, self._calls
        lines, excuses = in_order_of_files(sheet), sheet.excuses
        starts = {log.file: f"{texts[sheet.call]},{texts[log.file]}," for log in sheet.entry.logs}
        partners = [line.partner for line in lines]
        # In short loops the processor fetches several partners at once, and they lie all over the memory.
        their_qsos = [other and other.qso for other in partners]
        their_numbers = [qso.line if qso else 0 for qso in their_qsos]
        rows = []
        verdict, credit, worth, outcome = "", -1.0, 0.0, ""
        for line, other, their_number in zip(lines, partners, their_numbers, strict=True):
            if line.verdict != verdict or line.credit != credit or line.worth != worth:
                verdict, credit, worth = line.verdict, line.credit, line.worth
                outcome = f",{verdict},{numbers[credit]},{numbers[worth * credit]},"
            # A line of a systematic run is judged by its partner's time, band or mode, and listed with its own.
            minute = line.minute + excuses[line].minutes if excuses and line in excuses else line.minute
            qso = line.qso
            rows.append(
                f"{starts[line.file]}{figures[qso.line]},{texts[qso.worked]}{outcome}{times[minute]},"
                f"{qso.band},{qso.mode},{(calls.get(other.station) or texts[other.station]) if other else ''},"
                f"{figures[their_number] if other else ''}\n"
            )
        return rows
