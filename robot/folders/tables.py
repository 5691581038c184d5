"""Writes what every judging gives: the tables, qsos.csv and the UBNs."""

from collections.abc import Callable
from functools import partial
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

    def write_tables() -> list[str]:
        tables = _tables(edition)
        for name, text in tables.items():
            (folder / name).write_bytes(text.encode("utf-8", "replace"))
        return list(tables)

    def write_qsos() -> list[str]:
        with (folder / "qsos.csv").open("w", encoding="utf-8", errors="replace", newline="") as file:
            file.write(csv_files.QSOS_HEADING)
            file.writelines(csv_files.qso_rows(sheets))
        return ["qsos.csv"]

    def write_ubn(sheet: Sheet) -> list[str]:
        name = ubn_name(sheet)
        (folder / name).write_bytes(maker.text(sheet, edition.words(sheet), edition.final))
        return [name]

    for sheet in sheets if keep_ubns else ():
        maker.make(sheet, edition.words(sheet))  # before the fork, which would take them away with it
    edition.words().prepare("ubn.txt")  # once, and not on each core
    tasks: list[Callable[[], list[str]]] = [write_tables, write_qsos, *(partial(write_ubn, sheet) for sheet in sheets)]
    is_large = sum(len(sheet.lines) for sheet in sheets) > _LINES_WORTH_TWO_CORES
    return [name for names in map_on_two_cores(lambda task: task(), tasks, is_large) for name in names]


def _tables(edition: "Edition") -> dict[str, str]:
    results, words = edition.results, edition.words()
    tables = {
        "results.csv": csv_files.results_csv(results),
        "standings.csv": csv_files.standings_csv(results, words),
        "awards.csv": csv_files.awards_csv(results, words),
        "doubts.csv": csv_files.doubts_csv(results),
    }
    if edition.review is not None:
        tables["review.csv"] = review_csv(edition.review, words, results.contest)
    return tables


def ubn_name(sheet: Sheet) -> str:
    return f"ubn/{file_stem(sheet.call)}.txt"
