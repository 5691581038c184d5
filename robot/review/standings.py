"""What the robot did to the standings by the rules, and judges should know of."""

from robot.intake.entry import came_too_late_for_prizes
from robot.judging.model import Results, Sheet
from robot.review.eligibility import Found
from robot.review.model import Clue, Values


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
        yield None, Clue("teams-joined", {"subject": ", ".join(joining.codes), "name": joining.name})
