"""Chooses among categories that differ in their conditions, or in bands of the entrant's choice."""

from robot.intake.header.papers import Applicant
from robot.rules.schema import Category


def by_choice_of_bands(pool: dict[str, Category], bands: set[str], band_words: list[str]) -> dict[str, Category]:
    """`80M 40M 20M` and `3-BAND` mean three bands of the entrant's choice, unless a category has just those."""
    fixed = {name: it for name, it in pool.items() if not it.best_bands}
    if any(set(it.bands) == bands for it in fixed.values()):
        return fixed
    count = int(band_words[0]) if band_words[1:2] in (["BAND"], ["BANDS"]) and band_words[0] in "23456789" else 0
    if count:
        return {name: it for name, it in pool.items() if it.best_bands == count}
    roomy = {name: it for name, it in pool.items() if bands <= set(it.bands) and 0 < len(bands) <= (it.best_bands or 0)}
    least = min((it.best_bands or 0 for it in roomy.values()), default=0)
    return {name: it for name, it in roomy.items() if it.best_bands == least} or fixed or pool


def most_demanding(pool: dict[str, Category], applicant: Applicant) -> dict[str, Category]:
    """Of categories that differ only in their conditions, the first whose condition no other's goes beyond."""
    demands = {name: set(applicant.demands(it)) for name, it in pool.items()}
    kept = {}
    for name, category in pool.items():
        alike = [other for other, it in pool.items() if (it.bands, it.modes) == (category.bands, category.modes)]
        strictest = [it for it in alike if not any(demands[it] < demands[other] for other in alike)]
        if name == strictest[0] or (name in strictest and demands[name] == demands[strictest[0]]):
            kept[name] = category
    return kept
