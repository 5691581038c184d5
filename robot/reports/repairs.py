"""What a UBN and the site say of the judges' repairs, and beside each line that one has touched."""

from datetime import UTC, datetime

from msgspec import Struct
from msgspec.structs import replace

from robot.decisions.repairing.phrasing import repair_phrase
from robot.formats.people.free_text import published_name
from robot.judging.model import Line, Ruling, Sheet
from robot.judging.repairs.model import REPAIRS, RepairedQso, lapsed_repairs, repairs_of, sets_header
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.reports.masking import masked
from robot.rules.exchange import Exchange
from robot.rules.schema import Contest
from robot.wording import Wording

# Any other header may hold an address or a birth date, so its new value is not shown.
_PUBLIC_HEADERS = ("CLUB", "PCLUB", "LOCATION", "GRID-LOCATOR", "PWWLO", "PBAND", "PEXCH", "PSECT", "CATEGORY")


class ShownRepair(Struct):
    said: str
    lines: list[tuple[Line, str]] = []  # those that it touched, each with how it is now read


def public_phrase(words: Wording, repair: Ruling, contest: Contest | None = None) -> str:
    exchange = contest.exchange if contest else ()
    if sets_header(repair, exchange):
        value = repair.value if repair.item.startswith(_PUBLIC_HEADERS) else ""
        value = published_name(repair.value) if repair.item in ("NAME", "RNAME") else value
        year = (contest.start if contest else repair.at or datetime.now(UTC)).year
        repair = replace(repair, value=masked(value, year))
    title = words.field(contest, repair.item) if contest and repair.item in exchange else ""
    return repair_phrase(words, repair, title)


def shown_repairs(sheet: Sheet, contest: Contest, words: Wording) -> list[ShownRepair]:
    def said(key: str, repair: Ruling) -> str:
        reason = masked(repair.reason, contest.start.year)
        return words.say(key, what=public_phrase(words, repair, contest), reason=reason)

    shown = []
    for repair in (ruling for ruling in sheet.rulings if ruling.kind in REPAIRS):
        touched = [line for line in sheet.lines if repair in repairs_of(line.qso)]
        touched.sort(key=lambda line: (line.file, line.qso.line))
        lines = [(line, read_as(line, contest, words)) for line in touched]
        shown.append(ShownRepair(said("terms.ruling", repair), lines))
    return shown + [ShownRepair(said("repairs.lapsed", repair)) for repair in lapsed_repairs(sheet.entry)]


def read_as(line: Line, contest: Contest, words: Wording) -> str:
    """What differs from the line as written, as in `time 16:03 UTC, mode CW`."""
    qso = line.qso
    if not isinstance(qso, RepairedQso):
        return ""
    written, parts = qso.written, {}
    if qso.minute != written.minute:
        same_day = qso.minute // MINUTES_A_DAY == written.minute // MINUTES_A_DAY
        parts["time"] = f"{from_minute(qso.minute):{'%H:%M' if same_day else words.say('terms.time-format')}}"
    if qso.band != written.band:
        parts["band"] = qso.band
    if qso.mode != written.mode:
        parts["mode"] = qso.mode
    if qso.own != written.own:
        parts["call"] = qso.own
    if qso.sent != written.sent:
        parts["sent"] = _exchange(qso.sent_values, contest)
    if qso.received != written.received:
        parts["received"] = _exchange(qso.received_values, contest)
    if qso.forgiven:
        parts["forgiven"] = ""
    return ", ".join(words.say(f"repairs.now-{name}", value=value) for name, value in parts.items())


def repair_notes(own: Line | None, others: list[Line], contest: Contest, words: Wording) -> list[str]:
    """For a case that quotes these lines as they were written."""
    notes = []
    for line in (own, *others):
        if line and (now := read_as(line, contest, words)):
            key = "repairs.your-line" if line is own else "repairs.their-line"
            notes.append(words.say(key, now=now, call=line.station, line=line.qso.line))
    return notes


def _exchange(values: Exchange, contest: Contest) -> str:
    shown = []
    for name, value in zip(contest.exchange, values, strict=True):
        field = contest.fields[name]
        if field.kind != "report" and not field.ignored:
            is_serial = field.kind.startswith("serial") and value.isdigit()
            shown.append(value.zfill(3) if is_serial else masked(value, contest.start.year) or "—")
    return " ".join(shown) or " ".join(values)
