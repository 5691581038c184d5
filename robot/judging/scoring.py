"""A sheet's verdicts and score, once its lines are cross-checked."""

from collections.abc import Callable, Sequence
from operator import attrgetter, mul

from robot.intake.entry import Entry
from robot.judging.checking.omissions import Omissions
from robot.judging.listeners import Index, judge_listener
from robot.judging.model import BandResult, Line, Ruling, Score, Sheet, Tally
from robot.judging.points import Pricer
from robot.judging.sheets import make_sheet
from robot.judging.traits import Traits
from robot.judging.verdicts import Referee
from robot.rules.schema import Contest, Multiplier

_credit, _worth = attrgetter("credit"), attrgetter("worth")


class Scorer:
    def __init__(
        self, contest: Contest, oblasts: dict[str, str] | None = None, calls: dict[str, str] | None = None
    ) -> None:
        """Without other entrants' `oblasts` and `calls`, a score rests on one log alone."""
        self._contest = contest
        self._omissions = Omissions(contest)
        self._scores_by_sent = any(case.per_km or case.same for case in contest.points)
        traits = Traits(contest, oblasts or {})
        self._referee, self._pricer = Referee(contest, calls or {}), Pricer(contest, traits)
        self._brought: dict[str, Callable[[Line], str]] = {
            rule.each: traits.of_line(rule.each) for rule in (*contest.bonuses, *contest.multipliers)
        }

    def claimed(self, entry: Entry, rulings: Sequence[Ruling] = ()) -> Sheet:
        """The entry as it would score if every partner confirmed it."""
        category = [ruling for ruling in rulings if ruling.kind == "category"]
        sheet = make_sheet(entry, self._contest, category)
        if self._scores_by_sent and not sheet.listener:
            self._omissions.fill_from_own_log(sheet)
        for line in sheet.lines:
            line.cross, line.credit = "ok", 1.0
        self.score(sheet, None)
        return sheet

    def score(self, sheet: Sheet, listeners_index: Index | None) -> None:
        contest = self._contest
        if sheet.listener:
            bringing = judge_listener(sheet, contest, self._referee, listeners_index)
            counted = list(filter(_credit, sheet.lines))
        else:
            self._referee.decide(sheet)
            self._pricer.price(sheet.lines)
            bringing = counted = list(filter(_credit, sheet.lines))
        bringing = sorted(bringing, key=_credit)
        bonuses = tuple(
            Tally(rule, sum(self._best_credits(rule, bringing)), rule.points)
            for rule in (() if sheet.listener else contest.bonuses)
        )
        multipliers = tuple(
            Tally(rule, len(self._best_credits(rule, bringing)))
            for rule in (contest.multipliers if contest.listeners.multipliers or not sheet.listener else ())
        )
        points = round(sum(map(mul, map(_credit, counted), map(_worth, counted))), 6)
        fines = {str(verdict): times for verdict, times in contest.penalty.items()}
        fine = sum(line.worth * fines.get(line.verdict, 0) for line in sheet.lines) if fines else 0.0
        total = max(0.0, points + sum(tally.count * tally.each_worth for tally in bonuses) - fine)
        total *= sum(tally.count for tally in multipliers) if multipliers else 1
        penalty = min(total, sum(penalty_points(it.value, total) for it in sheet.rulings if it.kind == "penalty"))
        sheet.score = Score(len(counted), points, bonuses, fine, multipliers, penalty, round(total - penalty, 6))

    def _best_credits(self, rule: Multiplier, lowest_first: list[Line]) -> list[float]:
        """The credit of each thing's best line."""
        things = zip(
            map(self._brought[rule.each], lowest_first),
            *(map(attrgetter(scope), lowest_first) for scope in rule.per),
            strict=True,
        )
        best = dict(zip(things, map(_credit, lowest_first), strict=True))
        return [credit for thing, credit in best.items() if thing[0]]


def band_results(sheet: Sheet, contest: Contest) -> list[BandResult]:
    """The QSO points on each band that is shown apart."""
    results = []
    for band in contest.shown_bands:
        points = [line.worth * line.credit for line in sheet.lines if line.band == band and line.credit]
        results.append(BandResult(band, len(points), round(sum(points), 6)))
    return results


def penalty_points(penalty: str, total: float) -> float:
    """A judge's penalty is a number of points, or a share such as `10%`."""
    return round(total * float(penalty[:-1]) / 100, 6) if penalty.endswith("%") else float(penalty)
