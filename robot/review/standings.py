"""What the robot did to the standings by the rules, and judges should know of."""

from difflib import SequenceMatcher

from robot.intake.entry import came_too_late_for_prizes
from robot.judging.model import Joining, Results, Sheet
from robot.judging.ranking.municipalities import place_named
from robot.review.eligibility import Found
from robot.review.model import Clue, Values
from robot.rules.terms import shaped_code

_NAMES_ALIKE = 0.8


def prize_rule(results: Results) -> Found:
    told: set[Sheet] = set()
    for table in results.tables:
        for row in table.rows:
            if not row.demoted or row.place is None or row.sheet in told:
                continue
            by_score = 1 + sum(other.sheet.score.total > row.sheet.score.total for other in table.rows)
            if by_score == row.place:
                continue
            told.add(row.sheet)
            late = came_too_late_for_prizes(row.sheet.entry, results.contest)
            values: Values = {"by_score": by_score, "place": row.place, "late": int(late)}
            station = results.sheets[row.sheet.entry.station]
            yield station, Clue("prize-rule", values | {"category": table.category, "standing": table.standing})


def joined_teams(results: Results) -> Found:
    for joining in results.joinings:
        values: Values = {"subject": ", ".join(joining.codes), "name": joining.name}
        near = ", ".join(_named_alike(joining, results))
        yield None, Clue("teams-joined", values | {"near": near} if near else values)


def _named_alike(joining: Joining, results: Results) -> list[str]:
    """The codes outside the team under which someone gives much the same name."""
    rule, place = results.contest.teams, place_named(joining.name)
    if rule is None or place is None:
        return []
    near = {}
    for sheet in results.sheets.values():
        club, code = (
            sheet.entry.value("CLUB"),
            shaped_code(sheet.entry.value(rule.header), results.contest.log.location),
        )
        other = place_named(club)
        if sheet.status != "scored" or not code or code in joining.codes or other is None:
            continue
        if place.name in other.name or SequenceMatcher(None, place.name, other.name).ratio() >= _NAMES_ALIKE:
            near[code] = f"{code} ({club})"
    return sorted(near.values())
