"""A sheet's verdicts and score, once its lines are cross-checked."""

from collections.abc import Sequence
from functools import partial
from operator import attrgetter

from msgspec.structs import replace

from robot.intake.entry import Entry
from robot.judging.checking.omissions import Omissions
from robot.judging.counting import Counting
from robot.judging.entries import add_further_entries, choose_bands, copy_of
from robot.judging.listeners import Index, judge_listener
from robot.judging.model import BandResult, Line, Ruling, Score, Sheet, Tally
from robot.judging.points import Pricer
from robot.judging.sheets import make_sheet
from robot.judging.totals import Share, Totals
from robot.judging.traits import Traits, entrant_of
from robot.judging.verdicts import Referee
from robot.rules.schema import Contest

_credit = attrgetter("credit")


class Scorer:
    def __init__(
        self, contest: Contest, oblasts: dict[str, str] | None = None, calls: dict[str, str] | None = None
    ) -> None:
        """Without other entrants' `oblasts` and `calls`, a score rests on one log alone."""
        self._contest = contest
        self._omissions = Omissions(contest)
        self.traits = traits = Traits(contest, oblasts or {})
        self._referee, self._pricer = Referee(contest, calls or {}, traits), Pricer(contest, traits)
        # Whether a line's fate rests only on that line, on the lines with its station, and on the log's times.
        self._decides_by_station = not (
            traits.reads_stations
            or contest.repeats.gap_lifted_by_qsos
            or any(limit.when or limit.except_new_multiplier for limit in contest.limits)
        )
        self._bonuses = [(Counting(rule, traits), rule.points * rule.weight) for rule in contest.bonuses]
        self._multipliers = [(Counting(rule, traits), rule.weight) for rule in contest.multipliers]
        self._totals = Totals(contest, traits) if contest.score or contest.adjust_score else None
        self._fines = {str(verdict): times for verdict, times in contest.penalty.items()}
        self._scores_by_sent = traits.reads_sent or self._totals or any(case.per_km for case in contest.points)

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

    def claimed_by(self, judged: Sheet) -> Sheet:
        """What `claimed` gives for a judged sheet's entry and rulings. Its lines are only to be read.

        Where every QSO with a station stood, confirmation changes nothing, so only the other lines are decided anew.
        """
        is_altered = judged.rulings or judged.excuses or judged.had_gaps
        category = self._contest.categories.get(judged.category)
        is_special = judged.listener or judged.further or (category and category.best_bands)
        if is_altered or is_special or not self._decides_by_station:
            return self.claimed(judged.entry, judged.rulings)
        disputed = {line.worked for line in judged.lines if line.verdict != "ok" or line.credit != 1.0}
        lines = [_confirmed(line) if line.worked in disputed else line for line in judged.lines]
        undecided = [line for line in lines if not line.verdict]
        sheet = Sheet(
            judged.entry, lines, [], judged.category, "checklog" if judged.entry.checklog else "scored", False
        )
        self.traits.turn_to(sheet)
        self._referee.decide_anew(sheet, undecided)
        self._pricer.price(undecided)
        self._total(sheet, [line for line in lines if line.credit])
        return sheet

    def score(self, sheet: Sheet, listeners_index: Index | None) -> None:
        """Scores each entry that the log makes."""
        add_further_entries(sheet)
        for entered in sheet.entries:
            self._score_entry(entered, listeners_index)
        if sheet.further:
            sheet.score = replace(sheet.score, of_entries=tuple((it.category, it.score) for it in sheet.entries))

    def _score_entry(self, sheet: Sheet, listeners_index: Index | None) -> None:
        category = self._contest.categories.get(sheet.category)
        if category is None or not category.best_bands or sheet.status == "checklog":
            self._score(sheet, listeners_index)
            return
        entry = sheet.entry

        def total_on(target: Sheet, bands: tuple[str, ...]) -> float:
            # The bands that are not chosen only confirm others' QSOs, as check bands do.
            target.entry = replace(entry, check_bands=entry.check_bands | (frozenset(category.bands) - set(bands)))
            self._score(target, listeners_index)
            target.entry = entry
            return target.score.total

        sheet.chosen_bands = choose_bands(sheet, category, lambda bands: total_on(copy_of(sheet), bands))
        total_on(sheet, sheet.chosen_bands)

    def _score(self, sheet: Sheet, listeners_index: Index | None) -> None:
        self.traits.turn_to(sheet)
        if sheet.listener:
            bringing = judge_listener(sheet, self._contest, self._referee, listeners_index)
        else:
            self._referee.decide(sheet)
            self._pricer.price(sheet.lines)
            bringing = [line for line in sheet.lines if line.credit]
        self._total(sheet, bringing)

    def _total(self, sheet: Sheet, bringing: list[Line]) -> None:
        bringing.sort(key=_credit)
        add_up = partial(self._add_up, sheet)
        sums = add_up(sheet.lines, bringing)
        if self._totals:
            share = Share(entrant_of(sheet), sheet.lines, bringing, sums, add_up)
            total, working = self._totals.total(share, sheet.listener)
        else:
            bonus = sum(tally.count * tally.each_worth for tally in sums.bonuses)
            total, working = max(0.0, sums.qso_points + bonus - sums.qso_penalty), ""
            total *= sums.multiplier if any(tally.applies for tally in sums.multipliers) else 1
        penalty = min(total, sum(penalty_points(it.value, total) for it in sheet.rulings if it.kind == "penalty"))
        sheet.score = replace(sums, judges_penalty=penalty, total=round(total - penalty, 6), working=working)

    def _add_up(self, sheet: Sheet, lines: list[Line], lowest_first: list[Line]) -> Score:
        """What some of a sheet's lines bring, short of the total."""
        has_multipliers = self._contest.listeners.multipliers or not sheet.listener
        bonuses = tuple(
            Tally(it.rule, sum(it.best_credits(lowest_first)), worth, it.is_open_to(sheet.lines))
            for it, worth in (() if sheet.listener else self._bonuses)
        )
        multipliers = tuple(
            Tally(it.rule, len(it.best_credits(lowest_first)), worth, it.is_open_to(sheet.lines))
            for it, worth in (self._multipliers if has_multipliers else ())
        )
        counted = list(filter(_credit, lines)) if sheet.listener else lowest_first
        points = round(sum([line.credit * line.worth for line in counted]), 6)
        fine = sum(line.worth * self._fines.get(line.verdict, 0) for line in lines) if self._fines else 0.0
        return Score(len(counted), points, bonuses, fine, multipliers)


def _confirmed(it: Line) -> Line:
    """The line as it was before judging, taken as confirmed."""
    return Line(
        it.qso, it.file, it.station, it.worked, it.minute, it.band, it.mode, it.sent, it.received, None, "ok", "", 1.0
    )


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
