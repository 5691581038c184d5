"""Records a judge's decisions, and tells the entrants whom they touch."""

from robot.decisions.correspondence import AboutMail
from robot.decisions.kind import AboutLog, Kind
from robot.decisions.kinds.undo import Undo
from robot.decisions.lists import single_orders
from robot.decisions.orders import ItemError, Order, OrderError, number_in
from robot.decisions.table import KINDS, as_columns
from robot.review import Item
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.notices import Notices
from robot.service.desk.records import ServedRecords
from robot.service.desk.tokens import Matter, spend
from robot.service.outbox.provenance.holds import apply_hold
from robot.service.outbox.purposes import Purpose
from robot.service.register.versions import versions_of
from robot.store.rows import Decision


def carry_out(robot: Robot, contest: Contest, order: Order) -> Decision:
    """As `carry_out_all`, for an order that names one thing."""
    return carry_out_all(robot, contest, order)[0]


def carry_out_all(robot: Robot, contest: Contest, order: Order) -> list[Decision]:
    """A decision for each item of the order's list, or none. To be called in a transaction that an error rolls back."""
    return carry_out_each(robot, contest, single_orders(order, KINDS[order.kind].arguments))


def carry_out_each(
    robot: Robot, contest: Contest, orders: list[tuple[str, Order]], shown_review: list[Item] | None = None
) -> list[Decision]:
    """As `carry_out_all`, for named orders of one kind. With the review that the judge saw, nothing is judged."""
    if orders[0][1].kind == Undo.name:
        orders = sorted(orders, key=lambda it: -number_in(it[0]))  # a later decision may rest on an earlier one
    notices, versions = Notices(robot), versions_of(robot.store, contest)
    made: list[Decision] = []
    seen: list[Kind] = []
    for item, single in orders:
        records = ServedRecords(robot, contest, versions, shown_review)
        try:
            decided = _check(robot, records, single)
            if decided in seen:
                continue  # named twice, as by its call and by its receipt
            seen.append(decided)
            made.append(_record(robot, records, single, decided))
        except OrderError as error:
            # What every item is refused for lies in the rest of the order.
            is_common = not made and all(_refusal(robot, records, it) == str(error) for _, it in orders[1:])
            raise error if is_common else ItemError(item, error) from None
        contest = robot.contest(contest.id)
        before, versions = versions, versions_of(robot.store, contest)
        notices.add(contest, made[-1], before, versions)
    notices.send(contest, versions)
    apply_hold(robot, contest.id, [Purpose.RULED])
    return made


def _check(robot: Robot, records: ServedRecords, order: Order) -> Kind:
    if robot.state(records.contest.id).final_at and not _is_about_mail(robot, order):
        raise OrderError("final")
    return KINDS[order.kind].check(order, records)


def _refusal(robot: Robot, records: ServedRecords, order: Order) -> str:
    try:
        _check(robot, records, order)
    except OrderError as error:
        return str(error)
    return ""


def _record(robot: Robot, records: ServedRecords, order: Order, decided: Kind) -> Decision:
    contest_id = records.contest.id
    row = Decision(contest_id, judge=order.judge, at=robot.now(), reason=order.reason, **as_columns(decided))
    robot.store.decisions.add(row)
    decided.enact(order, records, row.id)
    if isinstance(decided, AboutLog):
        spend(robot.store, contest_id, Matter.of_log(decided.settles))
    return row


def _is_about_mail(robot: Robot, order: Order) -> bool:
    kind = KINDS[order.kind]
    if kind is Undo and (undone := robot.store.decisions.first(id=number_in(order.given("decision")))):
        kind = KINDS[undone.kind]
    return issubclass(kind, AboutMail)
