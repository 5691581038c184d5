"""Scores far below the claimed ones, where no other check gives the cause."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from statistics import median

from robot.judging.model import Line, Results, Sheet
from robot.judging.scoring import Scorer
from robot.review.model import Clue, Values

# Lost by the rules or for want of a log, however well this one was kept.
_EXPECTED = frozenset({"no-log", "dupe", "too-soon", "over-limit", "out-of-category", "barred-station"})
_FEWEST_LOST = 5
_FAR = 3  # times the score
_FEWEST_CLAIMS = 3
_LEAST_CLAIM = 10


def shortfalls(
    results: Results, skipped: Collection[Sheet], explained: Collection[Line]
) -> Iterator[tuple[Sheet, Clue]]:
    """`explained` are the lines that other logs' slips have cost."""
    scored = [sheet for sheet in results.sheets.values() if sheet.status == "scored" and sheet.entry.line_count]
    stated = _stated_claims(scored)
    # Loggers that do not know the contest claim by another formula, so a claim is measured against the others.
    ratios = [claim / sheet.score.total for sheet, claim in stated.items() if sheet.score.total]
    usual_ratio = max(1.0, median(ratios)) if len(ratios) >= _FEWEST_CLAIMS else 1.0
    scorer = Scorer(results.contest, results.oblasts)
    for sheet in scored:
        if sheet in skipped or sheet.overruled or any(it.kind == "penalty" for it in sheet.rulings):
            continue
        score, lost = sheet.score.total, _lost_lines(sheet, explained)
        has_lost_most = lost.total() >= max(_FEWEST_LOST, sheet.score.confirmed + 1, sheet.entry.line_count / 3)
        if not has_lost_most and stated.get(sheet, 0) <= _FAR * usual_ratio * score:
            continue
        by_rules = scorer.claimed(sheet.entry, [it for it in sheet.rulings if it.kind == "category"]).score.total
        values: Values = {"score": f"{score:.15g}", "lines": sheet.entry.line_count}
        if has_lost_most:
            verdict, count = lost.most_common(1)[0]
            values |= {"lost": lost.total(), "verdict": verdict, "count": count}
            yield sheet, Clue("below-claim", values | {"claimed": stated.get(sheet) or round(by_rules)})
        elif stated[sheet] > _FAR * usual_ratio * by_rules:
            yield sheet, Clue("claim-unfounded", values | {"claimed": stated[sheet], "by_rules": round(by_rules)})


def _lost_lines(sheet: Sheet, explained: Collection[Line]) -> Counter[str]:
    if 3 * sheet.score.confirmed > 2 * sheet.entry.line_count:
        return Counter()
    lost = Counter(it.verdict for it in sheet.lines if not (it.credit or it.verdict in _EXPECTED or it in explained))
    lost["unreadable"] = sheet.entry.line_count - len(sheet.lines)
    return lost


def _stated_claims(sheets: list[Sheet]) -> dict[Sheet, int]:
    claims = {sheet: _stated_claim(sheet) for sheet in sheets}
    repeats = Counter(claims.values())
    # A figure that several logs give was left over from a sample log.
    return {
        sheet: claim for sheet, claim in claims.items() if claim >= _LEAST_CLAIM and repeats[claim] < _FEWEST_CLAIMS
    }


def _stated_claim(sheet: Sheet) -> int:
    """Of an entry with a file for each band, the sum."""
    texts = (log.value("CLAIMED-SCORE") or log.value("CTOSC") for log in sheet.entry.logs)
    digits = (re.sub(r"[ ,]", "", text) for text in texts)
    return sum(int(it) for it in digits if re.fullmatch("[0-9]{1,12}", it))
