"""A repair in words, the same in a judge's confirmation, the entrant's notice, the UBN and on the site."""

from robot.judging.model import Ruling
from robot.judging.repairs.model import sets_call
from robot.judging.repairs.qsos import is_serial_step
from robot.radio.minutes import MINUTES_A_DAY
from robot.wording import Wording, printable


def repair_phrase(words: Wording, repair: Ruling, field_title: str = "") -> str:
    """As in `times are moved 3 h back (lines 12–30)`. A header with no value is only said to be corrected."""
    what = _what(words, repair, field_title)
    places = [_band(words, repair.band)] if repair.band else []
    if repair.line or repair.last_line:
        places.append(words.say("repairs.lines", first=repair.line, last=repair.last_line or repair.line))
    return f"{what} ({', '.join(places)})" if places else what


def _what(words: Wording, repair: Ruling, field_title: str) -> str:
    item, value = repair.item, printable(repair.value)
    if repair.kind == "shift":
        days, rest = divmod(abs(int(value)), MINUTES_A_DAY)
        parts = {"days": days, "hours": rest // 60, "minutes": rest % 60}
        span = " ".join(words.say(f"repairs.{unit}", count=count) for unit, count in parts.items() if count)
        return words.say("repairs.shift", span=span, forward=int(value) > 0)
    if repair.kind != "set":
        return words.say(f"repairs.{repair.kind}", value=value)
    if sets_call(repair):
        return words.say("repairs.set-call", value=value, logged=printable(repair.call))
    if item in ("band", "PBAND"):
        return words.say("repairs.set-band", value=_band(words, value))
    if (item, value) == ("columns", "calls"):
        return words.say("repairs.set-calls")
    if item in ("mode", "columns"):
        return words.say(f"repairs.set-{item}", value=value)
    if item.isupper() and not field_title:
        return words.say("repairs.set-header", tag=printable(item), value=value)
    if is_serial_step(value):
        return words.say("repairs.set-serials", step=abs(int(value)), up=int(value) > 0)
    title = field_title or (words.say(key) if words.has(key := f"terms.field-{item}") else item)
    return words.say("repairs.set-field", field=title, value=value)


def _band(words: Wording, band: str) -> str:
    if band.isdigit():
        return words.say("terms.band-megahertz", band=band)
    in_metres = band.endswith("m") and band[:-1].isdigit()
    return words.say("terms.band-metres", band=band[:-1]) if in_metres else printable(band)
