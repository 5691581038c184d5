"""A link that is older than a restore means what it meant then, or is refused."""

from robot.decisions.kind import AboutLog
from robot.decisions.lists import as_ranges, items_in
from robot.decisions.orders import OrderError, number_in
from robot.decisions.table import from_columns
from robot.service.context import Robot
from robot.service.desk.tokens import Matter
from robot.service.outbox.provenance.marks import Mark, weigh_typed
from robot.service.outbox.provenance.numbers import Numbers, Series
from robot.store.rows import Token


def adopt(robot: Robot, token: Token, mark: Mark | None) -> Token:
    """Stores a token that the backup lacked, under the numbers that its matter has now."""
    matter = Matter.of_token(token)
    if matter.series and matter.numbers:
        found = mark and Numbers(robot.store).find_again(matter.series, matter.numbers, mark.named)
        if not mark or not found:
            raise OrderError("restore.gone", number=matter.fixed[0])
        token.matter = Matter(matter.subject, (as_ranges(found), *matter.fixed[1:])).stored
        if matter == Matter.of_log(matter.numbers[0]):
            # Any decision on the log since the link was made has spent it.
            later = [it for it in robot.store.decisions.find(contest=token.contest) if it.at >= mark.stamp.at]
            token.used = any(isinstance(it, AboutLog) and it.settles == found[0] for it in map(from_columns, later))
    return robot.store.tokens.add(token)


def check_typed_numbers(robot: Robot, mark: Mark | None, series: Series, typed: str) -> int:
    """Refuses a number that is known to have shifted. Returns the highest that is taken on trust, or 0."""
    trusted = 0
    for number in filter(None, map(number_in, items_in(typed, "names"))):
        worth = weigh_typed(robot, mark, series, number)
        if worth == "shifted":
            raise OrderError("restore.number", number=number)
        if worth == "trusted":
            trusted = max(trusted, number)
    return trusted
