"""The deadline moves, and logs that are now in time count. `Robot.contest` applies the latest."""

from datetime import UTC, datetime, time, timedelta
from typing import Self

from msgspec import field

from robot.decisions.kind import Argument, Kind
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.radio.minutes import typed_date
from robot.wording import Wording

_LONGEST = timedelta(days=60)


class Extend(Kind, frozen=True, kw_only=True):
    name = "extend"
    summary = "extend the deadline"
    arguments = (Argument("deadline", "a date, or a date and time in UTC"),)
    menu_place = 900

    deadline: datetime = field(name="value")

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        typed, present = typed_date(order.given("deadline")), records.contest.deadline
        if typed is None:
            raise OrderError("date", value=order.given("deadline"))
        moment = typed if isinstance(typed, datetime) else datetime.combine(typed, time(23, 59, 59))
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        if not present < moment <= present + _LONGEST:
            raise OrderError("deadline", deadline=present, days=_LONGEST.days)
        return cls(deadline=moment.astimezone(UTC))

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": words.moment(self.deadline)}
