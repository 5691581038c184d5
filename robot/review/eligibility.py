"""Entries that hold a place which they may not have."""

from collections import Counter
from collections.abc import Iterator

from robot.formats.model import Finding
from robot.intake import category_checks, header_checks
from robot.intake.header import file_checks
from robot.intake.subject import Subject
from robot.judging.entries import whole_log
from robot.judging.model import Results, Ruling, Sheet
from robot.memo import Memo
from robot.radio.calls import additions, home_call, place_mark
from robot.radio.oblasts import oblast_of_call
from robot.review.model import Clue, Values
from robot.rules.exchange import reader_for
from robot.rules.shapes import is_gap
from robot.rules.terms import in_segments

_INTAKE_CHECKS = (
    category_checks.fit_to_station,
    category_checks.declaration,
    file_checks.bands_of_files,
    file_checks.remarks,
    header_checks.location,
    header_checks.operator_count,
    header_checks.warnings_for_judges,
)
# Intake's findings that bear on a place, and what the review calls them.
_CODES = {
    "category-country": "wrong-class",
    "category-exchange": "class-exchange",
    "category-contradicted": "class-contradicted",
    "category-condition": "class-condition",
    "category-conflict": "class-conflict",
    "remark-doubtful": "remark",
    "band-twice": "band-twice",
    "special-call": "special-call",
    "barred-call": "barred-call",
    "location-outside": "no-location",
    "operator-count": "operator-count",
    "team-size": "operator-count",
    "several-operators": "several-operators",
    "power-too-high": "power-too-high",
    "rank-gap": "rank-gap",
}
_BANNED = ("special-call", "barred-call")
_ONLY_FOR_WINNERS = ("rank-gap",)
_SETTLING = ("category", "checklog", "disqualify", "rank")
_PODIUM = 3
_SAMPLE = 20
_HOME_SHARE = 0.8  # of entrants in one oblast, for a contest to be taken as that oblast's
_FEWEST_AT_HOME = 4
_SHARE_OUTSIDE_SEGMENTS, _FEWEST_OUTSIDE_SEGMENTS = 0.1, 3

Found = Iterator[tuple[Sheet | None, Clue]]


def _ranked(results: Results) -> list[Sheet]:
    """Entries in the standings, unless judges have already ruled on where they stand."""
    return [
        sheet
        for sheet in results.sheets.values()
        if sheet.status == "scored" and sheet.lines and not any(it.kind in _SETTLING for it in sheet.rulings)
    ]


def _winners(results: Results) -> set[Sheet]:
    if any(award.places for award in results.contest.awards):
        winning = [prize.sheet for prize in results.prizes if prize.award.places]
    else:
        winning = [sheet for sheet in results.entries if sheet.place and sheet.place <= _PODIUM]
    return {results.sheets[sheet.entry.station] for sheet in winning}


def _standing(sheet: Sheet) -> Values:
    return {"category": sheet.group, "place": sheet.place or 0}


def declarations(results: Results) -> Found:
    winners = _winners(results)
    for sheet in _ranked(results):
        subject = Subject(results.contest, sheet.entry, sheet.entry.logs, None)
        findings = [finding for check in _INTAKE_CHECKS for finding in check(subject)]
        if _is_mostly_outside_category(whole_log(sheet)):
            findings += category_checks.fit_to_qsos(subject)
        for finding in findings:
            code = _CODES.get(finding.code)
            if code and (code not in _ONLY_FOR_WINNERS or sheet in winners):
                values = finding.values | _standing(sheet)
                if code == "class-condition":
                    values["entered"] = values.pop("name")
                yield sheet, Clue(code, values, _repairs(results, sheet, code, finding))


def _is_mostly_outside_category(sheet: Sheet) -> bool:
    if sheet.chosen_bands or 2 * sheet.score.confirmed >= len(sheet.lines):
        return False
    scored = [line for line in sheet.lines if line.band not in sheet.entry.check_bands]
    return 2 * sum(line.verdict == "out-of-category" for line in scored) > len(scored)


def _repairs(results: Results, sheet: Sheet, code: str, finding: Finding) -> tuple[Ruling, ...]:
    if code in _BANNED:
        return (Ruling("checklog", sheet.call),)
    if code == "band-twice" and (band := str(finding.values["named"])):
        return (Ruling("set", sheet.call, band, band=finding.file, item="band"),)
    # The line that intake offers the entrant ends in the category that suits the log.
    offered = [name for name in results.contest.categories if finding.fix.endswith((f": {name}", f"={name}"))]
    return tuple(Ruling("category", sheet.call, name) for name in offered if name != sheet.category)


def without_serials(results: Results) -> Found:
    """Such a log is in breach even where the rules take nothing off for it, or no partner has sent a log."""
    contest = results.contest
    index = reader_for(contest).position("serial")
    if index is None or contest.fields[contest.exchange[index]].ignored:
        return
    for sheet in _ranked(results):
        if sheet.listener or any(it.kind == "forgive" for it in sheet.rulings):
            continue
        sample = sheet.lines[:: len(sheet.lines) // _SAMPLE or 1]
        if 2 * sum(is_gap(line.sent[index]) or line.sent[index] == "0" for line in sample) > len(sample):
            yield sheet, Clue("no-serials", _standing(sheet))


def outside_area(results: Results) -> Found:
    """Where only local stations are ranked, one that gives a local code under a call from elsewhere."""
    if not results.contest.log.location:
        return
    oblasts = Counter(sheet.entry.oblast for sheet in results.sheets.values() if sheet.status == "scored")
    for home, count in oblasts.most_common(1):
        if not home or count < max(_FEWEST_AT_HOME, _HOME_SHARE * oblasts.total()):
            return
        for sheet in _ranked(results):
            oblast = results.oblasts.get(sheet.entry.station) or oblast_of_call(home_call(sheet.call))
            if oblast != home and sheet.entry.value("LOCATION") and not place_mark(sheet.call):
                yield sheet, Clue("outside-area", _standing(sheet) | {"home": home, "oblast": oblast})


def signed_as_barred(results: Results) -> Found:
    """A station whose own log leaves out the /M, or the like, with which its partners heard it sign."""
    barred = set(results.contest.cross_check.barred_suffixes)
    logged = (line for it in results.sheets.values() for lines in (it.lines, it.unscored) for line in lines)
    with_marks = {it.partner.station for it in logged if "/" in it.qso.worked and it.partner} if barred else set()
    for sheet in (it for it in _ranked(results) if it.entry.station in with_marks):
        copies = [line.partner for line in sheet.lines if line.partner]
        marked = [it for it in copies if "/" in it.qso.worked and barred.intersection(additions(it.qso.worked))]
        if not marked:
            continue
        partners, everyone = len({it.station for it in marked}), len({it.station for it in copies})
        is_most = 2 * partners > everyone
        if (is_most or partners > 1) and barred.isdisjoint(additions(sheet.call)):
            values: Values = {"partners": partners, "copied": marked[0].qso.worked}
            repairs = (Ruling("checklog", sheet.call),) if is_most and partners > 1 else ()
            yield sheet, Clue("signed-barred", _standing(sheet) | values, repairs)


def outside_segments(results: Results) -> Found:
    contest = results.contest
    if not contest.segments or contest.enforce_segments:
        return
    winners = _winners(results)
    is_inside = Memo[tuple[float, str], bool](lambda where: in_segments(contest, *where))
    for sheet in _ranked(results):
        if sheet not in winners:
            continue
        outside = [line for line in sheet.lines if line.credit and not is_inside[line.qso.khz, line.mode]]
        if len(outside) >= max(_FEWEST_OUTSIDE_SEGMENTS, _SHARE_OUTSIDE_SEGMENTS * sheet.score.confirmed):
            first = outside[0].qso
            values: Values = {"qsos": len(outside), "line": first.line, "khz": f"{first.khz:.10g}"}
            yield sheet, Clue("outside-segments", _standing(sheet) | values)
