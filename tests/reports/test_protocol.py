import io
import re
import zipfile
from datetime import UTC, datetime

import pytest
from msgspec.structs import replace
from openpyxl import load_workbook

from robot.demo.simulation import simulate
from robot.judging.contest import judge
from robot.judging.model import Ruling
from robot.reports.protocol import protocol_xlsx
from robot.rules.schema import Standing
from robot.wording import wording
from tests.builders import SHIPPED_IDS, cabrillo, contest, entry, judged, simulated_entries

KUBAN = contest("kuban-2019")
UNANSWERED = ["3520 CW 1601 599 001 R6ZZZ 599 001"]
TEAM = ["Ключев Лев Маркович, 17.05.2003, КМС, R6CZD", "Волнин Глеб Ильич, 2004, 2", "Эфиров Борис Ильич, 1957, тренер"]


def protocol(results, language="ru", **options):
    return protocol_xlsx(results, wording(language), **{"final": True, "for_judges": False} | options)


def opened(content):
    return load_workbook(io.BytesIO(content))


def rows(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


def text(sheet):
    return "\n".join(str(cell) for row in rows(sheet) for cell in row)


@pytest.fixture(scope="module")
def results():
    return judged(
        KUBAN,
        cabrillo(KUBAN, "R6AXA", ["3520 CW 1601 599 001 R7BYB 599 001", "3520 CW 1605 599 002 R6ZZZ 599 001"]),
        cabrillo(KUBAN, "R7BYB", ["3520 CW 1601 599 001 R6AXA 599 001"], CLUB="Волна, oleg@example.org"),
        cabrillo(KUBAN, "R6CZC", UNANSWERED, category="MOAB", OPERATORS=TEAM),
        cabrillo(KUBAN, "R6DWD"),
        rulings=[Ruling("disqualify", "R6DWD", judge="judge@example.org", reason="Чужой позывной")],
    )


def test_each_standing_has_a_sheet_to_print_and_sign(results):
    book = opened(protocol(results, published=datetime(2019, 12, 30, 9, 0, tzinfo=UTC)))
    names = ["Зачёт по категориям", "Общий зачёт", "Юные участники", "Командный зачёт", "Награды", "Вне зачёта"]
    assert book.sheetnames == names
    for sheet in book:
        heading = ("Кубок Кубани 2019", "РО СРР", "20 декабря 2019", "Окончательные", "30.12.2019")
        assert all(part in text(sheet) for part in (*heading, "Главный судья", "Главный секретарь"))
        assert (sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (9, 0)
        assert "Позывной" in rows(sheet)[int(sheet.print_title_rows.rpartition("$")[2]) - 1]
    assert "Чужой позывной" in text(book["Вне зачёта"])


def test_figures_are_numbers_and_every_operator_has_a_rank(results):
    table = rows(opened(protocol(results)).worksheets[0])
    assert [2, "R6AXA", "Образцов Олег Петрович", "1", "Примерский район", "SOAB-MIX", 2, 1, 4] in table
    first = table.index(["—", "R6CZC", "Ключев Лев Маркович, R6CZD", "КМС", "Примерский район", "MOAB", 1, 0, 0])
    assert table[first + 1 : first + 3] == [["Волнин Глеб Ильич", "2"], ["Эфиров Борис Ильич (тренер)"]]


def test_only_the_judges_copy_has_birth_years_and_it_says_so(results):
    everything = "\n".join(map(text, opened(protocol(results))))
    assert not re.search(r"1961|2003|2004|1957|example\.org|Тихая|публикации|рождения", everything)
    judges = opened(protocol(results, for_judges=True))
    assert ["Волнин Глеб Ильич", 2004, "2"] in rows(judges.worksheets[0])
    for sheet in judges:
        assert "Не для публикации" in sheet["A1"].value
        assert "Не для публикации" in sheet.oddHeader.right.text
        assert not re.search(r"17\.05|05-17|example\.org", text(sheet))


@pytest.mark.parametrize("hostile", ["=1+1", "{=1+1}", "-1", "007", "https://example.org", "<r><t>x</r>"])
def test_entrants_text_stays_text(hostile):
    ours = entry(KUBAN, cabrillo(KUBAN, "R6AXA", UNANSWERED, CLUB=hostile))
    book = opened(protocol(judged(KUBAN, ours, cabrillo(KUBAN, "R7BYB", UNANSWERED, LOCATION="KR02"))))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert sum(cell.data_type == "s" and cell.value.strip() == hostile for cell in cells) == 3
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_sheet_names_are_valid_whatever_the_titles():
    long = "Очень длинное название зачёта, которое не помещается"
    titles = [long, long.upper(), "[a]:b*?/\\", "'History'", "???", "Награды"]
    rules = replace(KUBAN, title="A & B", standings={str(n): Standing(title) for n, title in enumerate(titles)})
    book = opened(protocol(judged(replace(rules, awards=KUBAN.awards[-1:]), cabrillo(KUBAN, "R6AXA", UNANSWERED))))
    assert len({name.lower() for name in book.sheetnames}) == len(titles) + 2
    assert all(re.fullmatch(r"[^\[\]:*?/\\']{1,31}", name) and name != "History" for name in book.sheetnames)
    assert long in text(book.worksheets[1])


def test_a_page_never_ends_with_a_heading_or_starts_with_the_signatures():
    results = judge(KUBAN, simulated_entries(KUBAN, simulate(KUBAN, 90, 2)))
    breaks = [(rows(sheet), it.id) for sheet in opened(protocol(results)) for it in sheet.row_breaks.brk]
    assert len(breaks) > 8
    for table, row in breaks:
        assert len(table[row - 1]) > 1
        assert any(len(cells) > 3 for cells in table[row : row + 2])


@pytest.mark.parametrize(
    ("contest_id", "language"), list(zip(SHIPPED_IDS, ["uk", "en", "uk", "ru", "en"], strict=True))
)
def test_every_entry_is_on_the_first_sheet_with_its_score(contest_id, language):
    rules = contest(contest_id)
    results = judge(rules, simulated_entries(rules, simulate(rules, 12, 6, absent=0.2)))
    sheet = opened(protocol(results, language, final=False, for_judges=True)).worksheets[0]
    assert wording(language).say("terms.preliminary") in text(sheet)
    scores = {row[1]: row[-1] for row in rows(sheet) if len(row) > 6 and row[1] in results.sheets}
    assert scores == {it.call: it.score.total for it in results.sheets.values() if it.status == "scored"}


def test_a_contest_without_logs_has_a_protocol():
    assert "Главный судья" in text(opened(protocol(judged(KUBAN))).active)


def test_the_bytes_owe_nothing_to_the_clock(results):
    content = protocol(results)
    assert content == protocol(results)
    assert opened(content).properties.created == KUBAN.end.replace(tzinfo=None)
    assert {member.date_time[0] for member in zipfile.ZipFile(io.BytesIO(content)).infolist()} == {1980}
