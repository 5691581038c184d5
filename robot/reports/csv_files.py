"""Results as CSV. Other programs read these, so columns are only ever added."""

import csv
import io
from collections.abc import Iterable, Iterator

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
    # A million rows hold few distinct values, so each is formatted once.
    texts, numbers, figures = Memo(_cell), Memo(number), Memo[int, str](str)
    times = Memo[int, str](lambda minute: from_minute(minute).isoformat(" ")[:16])
    sheets = list(map(whole_log, sheets))
    calls = {sheet.entry.station: texts[sheet.call] for sheet in sheets}
    for sheet in sheets:
        # A line of a systematic run is judged by its partner's time, band or mode, and listed with its own.
        own_times = {line: line.minute + excuse.minutes for line, excuse in sheet.excuses.items()}
        call = texts[sheet.call]
        rows = []
        for line in in_order_of_files(sheet):
            qso, other = line.qso, line.partner
            minute = own_times.get(line, line.minute) if own_times else line.minute
            true_call = (calls.get(other.station) or texts[other.station]) if other else ""
            rows.append(
                f"{call},{texts[line.file]},{figures[qso.line]},{texts[qso.worked]},{line.verdict},"
                f"{numbers[line.credit]},{numbers[line.worth * line.credit]},{times[minute]},{qso.band},{qso.mode},"
                f"{true_call},{figures[other.qso.line] if other else ''}\n"
            )
        rows += [
            f"{call},{texts[log.file]},{bad.line},,unreadable,0,0,,,,,\n"
            for log in sheet.entry.logs
            for bad in log.unreadable
        ]
        yield "".join(rows)
