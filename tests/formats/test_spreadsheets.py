import io
import shutil
import subprocess
from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter

from robot.formats.reading import read_file
from tests.formats.samples import cabrillo, codes, facts, read_one, zipped

CLEAN = facts(read_one(cabrillo()).qsos)
ODS = """<o:document-content xmlns:o="o" xmlns:t="t"><t:table t:name="A">{}</t:table></o:document-content>"""


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def logbook():
    """The header on one sheet, a two-storey heading and a merged date on the next, and a sheet named for its band."""
    book = openpyxl.Workbook()
    for row in (["CALLSIGN:", "R6ZZA"], ["NAME: Зайцев Пётр"], ["OPERATORS", "Зайцев Пётр", 1950, "КМС", "R6ZZA"]):
        book.active.append(row)
    sheet = book.create_sheet("Связи")
    sheet.append(["№", "Дата", "Время", "Частота", "Вид", "Позывной", "Передано", None, "Принято"])
    sheet.append([None] * 6 + ["RST", "№"] * 2)
    sheet.append([1, date(2023, 11, 17), time(16, 1), 3.52, "CW", "UA6ZZB", 599, 1, 599, 4])
    sheet.append([2, None, time(16, 7, 59), 3650, "SSB", "RN6ZZC", 59, 2, 59, 11])
    for cells in ("G1:H1", "I1:J1", "B3:B4", *(f"{column}1:{column}2" for column in "ABCDEF")):
        sheet.merge_cells(cells)
    for cell in ("H3", "H4", "J3", "J4"):
        sheet[cell].number_format = "000"
    sheet = book.create_sheet("160m")
    sheet.append([None, "UTC", "Mode", "Call", "Rcvd", "Sent"])
    sheet.append([None, datetime(2023, 11, 17, 16, 12), "CW", "RA7ZZD", "599 009", "599 003"])  # noqa: DTZ001
    draft = book.create_sheet("Draft")
    draft.append([3520, "CW", 1620, "599 004", "UB6ZZE", "599 001"])
    draft.sheet_state = "hidden"
    return saved(book)


def check(data, name):
    log = read_one(data, name)
    assert (log.format, log.call, facts(log.qsos), log.findings) == ("table", "R6ZZA", CLEAN, [])
    assert log.operators[0].birth_year == 1950
    assert read_file(log.file, log.source).logs == [log]


def test_a_logbook_in_xlsx():
    check(logbook(), "a.xlsx")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is absent")
@pytest.mark.parametrize("suffix", ["ods", "xlsx"])
def test_the_same_saved_by_libreoffice(tmp_path, suffix):
    (tmp_path / "a.xlsx").write_bytes(logbook())
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to"]
    subprocess.run([*command, suffix, "--outdir", "out", "a.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    check((tmp_path / "out" / f"a.{suffix}").read_bytes(), f"a.{suffix}")


@pytest.mark.parametrize("options", [{"date_1904": True}, {"constant_memory": True}])
def test_cabrillo_in_cells(options):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, options | {"default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(cabrillo().splitlines()):
            sheet.write_row(row, 0, [date(2023, 11, 17) if word == "2023-11-17" else word for word in line.split()])
    log = read_one(stream.getvalue(), "a.xlsx")
    assert (facts(log.qsos), log.name, log.findings) == (CLEAN, "Зайцев Пётр Ильич", [])


@pytest.mark.parametrize(("text", "found"), [("", "not-a-log"), ("<t:p>x</t:p>", "too-many-cells")])
def test_a_cell_repeated_over_a_whole_sheet(text, found):
    cell = f'<t:table-cell t:number-columns-repeated="16384">{text}</t:table-cell>'
    content = ODS.format(f'<t:table-row t:number-rows-repeated="1048576">{cell}</t:table-row>')
    data = zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})
    assert codes(read_file("a.ods", data)) == [found]
