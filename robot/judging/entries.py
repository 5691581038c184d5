"""Several entries from one log, and the bands of an entry's own choice."""

from collections.abc import Callable
from itertools import combinations
from math import comb

from msgspec.structs import asdict, replace

from robot.intake.categories import declared_bands
from robot.judging.model import Line, Sheet
from robot.rules.schema import Category

_MOST_CHOICES_TRIED = 40


def copy_of(sheet: Sheet) -> Sheet:
    """A sheet with lines of its own, to be scored apart."""
    copies = {line: replace(line) for line in sheet.lines}
    fields = asdict(sheet)
    for name, value in fields.items():
        if isinstance(value, dict):
            fields[name] = {copies.get(key, key): it for key, it in value.items()}
    return replace(Sheet(**fields), lines=list(copies.values()), further=[])


def add_further_entries(sheet: Sheet) -> None:
    """Called once the lines are cross-checked. A category that the judges set stands alone."""
    entry = sheet.entry
    if not entry.declared.further or sheet.status == "checklog":
        return
    if sheet.category == entry.category and not any(ruling.kind == "category" for ruling in sheet.rulings):
        sheet.further = [replace(copy_of(sheet), category=name) for name in entry.declared.further]


def whole_log(sheet: Sheet) -> Sheet:
    """The station's sheet, with each line as it fared in the entry that it does most for."""
    if not sheet.further:
        return sheet

    def fate(line: Line) -> tuple[float, bool]:
        return line.credit, line.verdict != "out-of-category"

    versions = zip(*(it.lines for it in sheet.entries), strict=True)
    fields = asdict(sheet)
    for name, value in fields.items():
        if isinstance(value, dict):
            fields[name] = {key: it for entry in sheet.entries for key, it in getattr(entry, name).items()}
    return replace(Sheet(**fields), lines=[max(same, key=fate) for same in versions])


def choose_bands(sheet: Sheet, category: Category, total_on: Callable[[tuple[str, ...]], float]) -> tuple[str, ...]:
    """The bands that the log declares, made up to the category's number with those that score best."""
    count = category.best_bands or len(category.bands)
    declared = [band for band in category.bands if band in declared_bands(sheet.entry.logs)]
    worked = {line.band for line in sheet.lines} - sheet.entry.check_bands
    fixed = declared if len(declared) <= count else []
    free = [band for band in category.bands if band in worked and band not in fixed]
    if len(declared) > count:
        free = declared
    seats = min(count - len(fixed), len(free))
    # Among very many bands, those that are missed least are dropped first.
    while comb(len(free), seats) > _MOST_CHOICES_TRIED:
        free.remove(max(free, key=lambda band: total_on((*fixed, *(it for it in free if it != band)))))
    choices = [(*fixed, *more) for more in combinations(free, seats)]
    best = max(choices, key=total_on) if len(choices) > 1 else choices[0]
    return tuple(band for band in category.bands if band in best)
