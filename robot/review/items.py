"""Runs the checks, tries what they propose, and puts the items in order."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec import Struct

from robot.collecting import collector_paused
from robot.intake.entry import Entry
from robot.intake.siblings import can_be_joined
from robot.judging.model import Line, Results, Ruling, Sheet
from robot.judging.repairs.model import as_sent
from robot.radio.calls import station_of
from robot.review import checks, trials
from robot.review.claims import shortfalls
from robot.review.model import Clue, Item, Refused
from robot.review.slips import Check, Suspect
from robot.review.trials import Outcome, Trial
from robot.review.witnesses import Sighting, Witnesses


class _Case(Struct, eq=False):
    """What will be one item: all the slips of a log, or one other clue."""

    sheet: Sheet | None
    clues: list[Clue]
    mended: list[Sighting] = []  # only for slips
    outcome: Outcome | None = None

    @property
    def repairs(self) -> tuple[Ruling, ...]:
        return tuple(repair for clue in self.clues for repair in clue.repairs)


def review(
    results: Results, entries: Iterable[Entry], rulings: Sequence[Ruling] = (), refused: Iterable[Refused] = ()
) -> list[Item]:
    """What judges should look at, the gravest first. `results` are those of these `entries` and `rulings`."""
    with collector_paused():
        cases = [_Case(sheet, [clue]) for check in checks.OF_THE_RESULTS for sheet, clue in check(results)]
        copies = {case.sheet for case in cases if case.clues[0].code == "same-log"}
        slips = _slips(results, copies)
    # A category that the QSOs contradict, or an odd call, may be no more than the slip.
    slipped = {case.sheet: {clue.code for clue in case.clues} for case in slips}
    cases = slips + [it for it in cases if not _follows_from(it.clues[0], slipped.get(it.sheet, set()))]
    _try_out([case for case in cases if case.repairs], results, list(entries), rulings)
    cases = [case for case in cases if _is_worth_telling(case)]

    explained = {it.other for case in slips for it in case.mended}
    named = {case.sheet for case in cases if case.sheet and (case.mended or case.repairs)}
    cases += [_Case(sheet, [clue]) for sheet, clue in shortfalls(results, named, explained)]
    items = [*map(_item, cases), *_refusals(results, refused)]
    return sorted(items, key=_gravity)


def _slips(results: Results, skipped: set[Sheet | None]) -> list[_Case]:
    witnesses = Witnesses(results)
    in_force = {_proposal(ruling) for sheet in results.sheets.values() for ruling in sheet.rulings}
    blamed: dict[Check, set[Line]] = defaultdict(set)
    cases = []
    for sheet in witnesses.suspects():
        if sheet in skipped:
            continue
        sightings = witnesses.sightings(sheet)
        case = _Case(sheet, [], [])
        for check in checks.OF_A_LOG:
            # A line that is itself to blame for a fault is no witness to the same fault in its partner.
            credible = [it for it in sightings if it.other not in blamed[check]]
            for clue, mended in check(Suspect(results.contest, sheet, credible)):
                if in_force.issuperset(map(_proposal, clue.repairs)):
                    continue
                if clue.code == "own-call":
                    clue = _with_joining(clue, sheet, results)
                # What the rules themselves say of a fault is not for the robot to better.
                case.clues.append(Clue(clue.code, clue.values) if clue.values.get("excused") else clue)
                case.mended += mended
                blamed[check].update(it.line for it in mended)
        if case.clues:
            cases.append(case)
    return cases


def _with_joining(clue: Clue, sheet: Sheet, results: Results) -> Clue:
    bearer = results.sheets.get(station_of(str(clue.values["copied"])), sheet)
    if bearer is sheet or not can_be_joined(sheet.entry.logs, bearer.entry.logs):
        return clue
    return Clue(clue.code, clue.values | {"joins": "bands" if sheet.entry.logs[0].band else "parts"}, clue.repairs)


def _proposal(ruling: Ruling) -> tuple[object, ...]:
    return ruling.kind, station_of(ruling.call), ruling.item, ruling.value, ruling.band, ruling.line, ruling.last_line


def _follows_from(clue: Clue, slips: set[str]) -> bool:
    causes = {
        "class-contradicted": {"band", "mode"},
        "class-exchange": {"sent-field", "serials-missing", "columns-swapped"},
        "no-serials": {"serials-missing", "columns-swapped"},
        "special-call": {"own-call"},
        "wrong-class": {"own-call"},
        "outside-area": {"own-call"},
        "split-entry": {"own-call"},
        "band-twice": {"band"},
    }
    return not slips.isdisjoint(causes.get(clue.code, ()))


def _try_out(cases: list[_Case], results: Results, entries: list[Entry], rulings: Sequence[Ruling]) -> None:
    lines = sum(len(sheet.lines) for sheet in results.sheets.values())
    is_too_much = len(cases) > 1 and len(cases) * lines > trials.MOST_LINES_TRIED
    together = Trial(results, entries, rulings, [it for case in cases for it in case.repairs]) if is_too_much else None
    for case in cases:
        if case.sheet and together:
            case.outcome = together.outcome(case.sheet, {it.other.station for it in case.mended})
        elif case.sheet:
            case.outcome = Trial(results, entries, rulings, case.repairs).outcome(case.sheet)


def _is_worth_telling(case: _Case) -> bool:
    """A slip that no repair mends is told only if it costs the log most of its QSOs."""
    if not (case.mended and case.outcome and case.sheet) or case.outcome.helps:
        return True
    return 2 * len({it.line for it in case.mended if not it.line.credit}) > len(case.sheet.lines)


def _item(case: _Case) -> Item:
    first, *others = case.clues
    call = as_sent(case.sheet.entry).call if case.sheet else ""
    outcome = case.outcome
    if outcome is None or (case.mended and not outcome.helps):
        return Item(call, first.code, first.values, also=tuple(Clue(it.code, it.values) for it in others))
    return Item(call, first.code, first.values, case.repairs, outcome.effect, outcome.changes_award, tuple(others))


def _refusals(results: Results, refused: Iterable[Refused]) -> Iterable[Item]:
    for call, cause, file in (Refused(*it) for it in refused):
        station = station_of(call)
        if station not in results.sheets:
            values = {"subject": "" if call else file, "call": call, "file": file, "cause": cause}
            yield Item(call, "refused", {**values, "logs": results.absent.get(station, 0)})


def _gravity(item: Item) -> tuple[bool, int, str, str]:
    """Awards first, then by the number of QSOs at stake."""
    at_stake = int(item.values.get("lost") or item.values.get("logs") or 0)
    if item.effect:
        at_stake = max(0, item.effect.regained) + len(item.effect.partners)
    place = int(item.values.get("by_score") or item.values.get("place") or 0)
    return not (item.changes_award or 0 < place <= 3), -at_stake, item.call, item.code
