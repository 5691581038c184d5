"""A log's own call, band, mode, a sent field or a header is what the judges say."""

from typing import Self

from robot.decisions.kind import CALL, Argument
from robot.decisions.orders import Order, OrderError
from robot.decisions.records import Records
from robot.decisions.repairing.items import item_meant, value_meant
from robot.decisions.repairing.phrasing import repair_phrase
from robot.decisions.repairing.repair import Repair
from robot.decisions.repairing.targets import LINES, KeepsParts, Span, entry_meant, span_meant
from robot.intake.siblings import can_be_joined, have_own_bands
from robot.judging.model import Ruling
from robot.judging.repairs.qsos import SERIALS
from robot.radio.calls import station_of
from robot.rules.schema import Text
from robot.wording import Wording


class Set(Repair, frozen=True):
    name = "set"
    summary = "set a log's own call, band, mode, a sent field or a header"
    arguments = (
        CALL,
        Argument("what", "call, band, mode, columns, a field of the exchange, or a header such as NAME", "repairs"),
        Argument("value", "the right one; +1 or -1 moves serials; none for swapped columns", "repairs", optional=True),
        LINES,
    )
    menu_place = 24

    item: str = ""
    value: str = ""
    logged_call: str = ""  # where the call is set: the wrong one, `call` being the true one
    title: Text = ""  # of the exchange's field, as the rules give it

    @classmethod
    def check(cls, order: Order, records: Records) -> Self:
        contest = records.contest
        call, entry = entry_meant(order, records)
        item = item_meant(order.given("what"), entry, contest)
        value = value_meant(item, order.arguments.get("value", ""), entry, contest)
        span, field = span_meant(order, call, entry.logs), contest.fields.get(item)
        if item == "call":
            _check_call(call, value, span, records)
            return cls(value, item=item, value=value, logged_call=call)
        is_whole_file = not span.line and any(span.band in ("", log.band, log.file) for log in entry.logs)
        if item.isupper() and field is None and not is_whole_file:
            raise OrderError("repairs.whole-log")
        if item in ("band", "PBAND") and span == Span() and len({log.band for log in entry.logs}) > 1:
            raise OrderError("repairs.which-band", call=call, band=entry.logs[0].band or entry.logs[0].file)
        if field and field.kind in SERIALS and value.isdecimal() and not 0 < span.line == span.last_line:
            raise OrderError("repairs.one-serial", value=value)
        return cls(call, *span, item=item, value=value, title=field.title if field else "").bound_to(entry, contest)

    def ruling(self) -> Ruling:
        return self.over_its_lines(Ruling("set", self.logged_call or self.call, self.value, item=self.item))

    def told(self, words: Wording) -> dict[str, object]:
        return {"value": repair_phrase(words, self.ruling(), words.text(self.title))}


def _check_call(present: str, new: str, span: Span, records: Records) -> None:
    if span != Span():
        raise OrderError("repairs.whole-log")
    if new == present:
        raise OrderError("repairs.same-call", call=new)
    if (bearer := records.entry_call(station_of(new))) in (None, present):
        return
    ours, theirs = records.logs(station_of(present)), records.logs(station_of(new))
    # By mail a later log displaces an earlier one, unless each is for its own band.
    fit_together = can_be_joined if isinstance(records, KeepsParts) else have_own_bands
    if not (theirs and fit_together(ours, theirs)):
        raise OrderError("repairs.call-taken", call=present, other=bearer)
