"""All that an entrant's page shows of the judging, as plain values. A page is kept for as long as they stay the same.

Whatever entrant.html comes to show must be added here. Places and awards are left out: places.html is always filled in.
"""

from operator import attrgetter

from robot.judging.model import Line, Sheet
from robot.reports.ubn import Case, Ubn
from robot.rules.exchange import reader_for
from robot.rules.schema import Contest

_of_sheet = attrgetter(
    "call", "group", "status", "listener", "score", "rulings", "unranked", "unmet_need", "clock_offset"
)
_of_quoted_line = attrgetter(
    "qso", "file", "station", "worked", "minute", "band", "mode", "sent", "received", "cross", "verdict"
)
_of_charted_line = attrgetter("minute", "credit", "verdict")


def page_sources(ubn: Ubn, contest: Contest, links: dict[str, str]) -> object:
    sheet = ubn.sheet
    return (
        _of_sheet(sheet),
        sheet.entry.line_count,
        [len(log.unreadable) for log in sheet.entry.logs],
        list(map(_of_charted_line, sheet.lines)),
        _of_paths(sheet, contest),
        bool(ubn.places),
        [(it.sheet.group, it.sheet.score, it.claimed, it.claimed_sum, it.final_sum, it.bands) for it in ubn.sums],
        ubn.claim_notes,
        [(it.said, [(_of_quoted_line(line), now) for line, now in it.lines]) for it in ubn.repairs],
        {verdict: [_of_case(case, sheet, links) for case in cases] for verdict, cases in ubn.losses.items()},
        [_of_case(case, sheet, links) for case in ubn.errors_of_others],
        ubn.uniques,
    )


def _of_case(case: Case, sheet: Sheet, links: dict[str, str]) -> object:
    line = case.line
    own = line and (_of_quoted_line(line), sheet.excuses.get(line), sheet.overruled.get(line))
    repeated = line and line.repeats
    others = [(_of_quoted_line(it), links.get(it.station), it is repeated) for it in case.others]
    return case.reason, case.file, case.number, case.unreadable, own, others


def _of_paths(sheet: Sheet, contest: Contest) -> object:
    if reader_for(contest).position("locator") is None:
        return None
    return [(line.worked, line.sent, line.received, _as_partner_gives_it(line)) for line in sheet.lines]


def _as_partner_gives_it(line: Line) -> object:
    return line.partner and (line.partner.station, line.partner.sent)
