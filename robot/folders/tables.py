"""Writes what every judging gives: the tables, qsos.csv and the UBNs."""

from pathlib import Path
from typing import TYPE_CHECKING

from robot.folders.sharing import map_on_two_cores
from robot.judging.model import Sheet
from robot.radio.calls import file_stem
from robot.reports import csv_files
from robot.reports.review import review_csv

if TYPE_CHECKING:
    from robot.folders.results import Edition

_LINES_WORTH_TWO_CORES = 5000


def write_tables_and_ubns(edition: "Edition", folder: Path, keep_ubns: bool) -> list[str]:
    """Gives the files' names. With `keep_ubns`, `edition.ubns` holds each UBN afterwards, for the site and the mail."""
    (folder / "ubn").mkdir(parents=True, exist_ok=True)
    sheets, maker = list(edition.results.sheets.values()), edition.ubns

    rows_of = csv_files.qso_row_maker(sheets)
    names: list[str] = []

    def write_tables() -> None:
        tables = _tables(edition)
        for name, text in tables.items():
            (folder / name).write_bytes(text.encode("utf-8", "replace"))
        names.extend(tables)

    def write_ubn_and_give_rows(sheet: Sheet) -> bytes:
        """Both at once, while the sheet's lines are at hand in the processor's cache."""
        rows = rows_of(sheet).encode("utf-8", "replace")
        (folder / ubn_name(sheet)).write_bytes(maker.text(sheet, edition.words(sheet), edition.final))
        return rows

    for sheet in sheets if keep_ubns else ():
        maker.make(sheet, edition.words(sheet))  # before the fork, which would take them away with it
    edition.words().prepare("ubn.txt")  # once, and not on each core
    is_large = sum(len(sheet.lines) for sheet in sheets) > _LINES_WORTH_TWO_CORES
    rows = map_on_two_cores(write_ubn_and_give_rows, sheets, is_large, meanwhile=write_tables)
    with (folder / "qsos.csv").open("wb") as file:
        file.writelines([csv_files.QSOS_HEADING.encode(), *rows])
    return [*names, "qsos.csv", *map(ubn_name, sheets)]


def _tables(edition: "Edition") -> dict[str, str]:
    results, words = edition.results, edition.words()
    tables = {
        "results.csv": csv_files.results_csv(results),
        "standings.csv": csv_files.standings_csv(results, words),
        "awards.csv": csv_files.awards_csv(results, words),
        "doubts.csv": csv_files.doubts_csv(results),
    }
    if edition.items is not None:
        tables["review.csv"] = review_csv(edition.items, words, results.contest)
    return tables


def ubn_name(sheet: Sheet) -> str:
    return f"ubn/{file_stem(sheet.call)}.txt"
