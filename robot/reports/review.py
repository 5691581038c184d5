"""The review in words, and as review.csv."""

import csv
import io
from collections.abc import Iterable

from robot.judging.model import Ruling
from robot.reports.csv_files import as_text
from robot.reports.masking import masked
from robot.reports.phrases import band_name
from robot.review import Clue, Item
from robot.rules.schema import Contest
from robot.wording import Wording, number, printable

COLUMNS = (
    *("call", "code", "key", "evidence", "repair", "effect", "score_before", "score_after"),
    *("place_before", "place_after", "qsos_regained", "partners_gaining", "changes_award"),
)
_RANGES_LISTED = 8


def evidence(words: Wording, contest: Contest, item: Item) -> str:
    return " ".join(_clue(words, contest, clue) for clue in (Clue(item.code, item.values), *item.also))


def proposal(words: Wording, contest: Contest, item: Item) -> str:
    """As in `add 60 min to the times (lines 12–40)`; empty if nothing is proposed."""
    alike: dict[tuple[str, str, str, str], list[Ruling]] = {}
    for repair in item.repairs:
        alike.setdefault((repair.kind, repair.item, repair.value, repair.band), []).append(repair)
    return "; ".join(_repair(words, contest, repairs) for repairs in alike.values())


def effect(words: Wording, item: Item) -> str:
    """As in `R6AAA 8 to 193, 14th to 1st; 22 partners gain`; empty if nothing is proposed."""
    change = item.effect
    if change is None:
        return ""
    before, after = ("" if it is None else number(it) for it in (change.score_before, change.score_after))
    was, now = (_place(words, it) for it in (change.place_before, change.place_after))
    parts = [words.say("review.effect", call=printable(item.call), before=before, after=after, was=was, now=now)]
    if change.partners:
        parts.append(words.say("review.effect-partners", count=len(change.partners)))
    if item.changes_award:
        parts.append(words.say("review.effect-award"))
    return "; ".join(parts)


def item_text(words: Wording, contest: Contest, item: Item) -> str:
    """The whole item as one paragraph."""
    text = ": ".join(filter(None, (printable(item.call), evidence(words, contest, item))))
    if not (item.repairs and item.effect):
        return text
    repair, change = proposal(words, contest, item), effect(words, item)
    return f"{text} {words.say('review.proposal', repair=repair, effect=change, jointly=item.effect.jointly)}"


def review_csv(items: Iterable[Item], words: Wording, contest: Contest) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for item in items:
        said = effect(words, item)
        if item.effect and item.effect.jointly:
            said = words.say("review.effect-jointly", effect=said)
        row = (item.call, item.code, item.key, evidence(words, contest, item), proposal(words, contest, item), said)
        writer.writerow(map(as_text, (*row, *_figures(item), "yes" if item.changes_award else "")))
    return text.getvalue()


def _figures(item: Item) -> tuple[object, ...]:
    change = item.effect
    if change is None:
        return (None,) * 6
    scores = (None if it is None else number(it) for it in (change.score_before, change.score_after))
    return *scores, change.place_before, change.place_after, change.regained, len(change.partners)


def _clue(words: Wording, contest: Contest, clue: Clue) -> str:
    values = {name: printable(value) if isinstance(value, str) else value for name, value in clue.values.items()}
    if "field" in values:
        values["field"] = words.field(contest, str(clue.values["field"]))
    if "verdict" in values:
        values["verdict"] = words.say(f"terms.{values['verdict']}")
    if "name" in values:
        values["name"] = masked(str(values["name"]), contest.start.year)
    for private in {"remark", "near"} & set(values):
        values[private] = masked(printable(str(clue.values[private]), longest=300), contest.start.year)
    if "cause" in values:
        values["cause"] = printable(str(clue.values["cause"]), longest=600)
    if clue.code == "band":
        values |= {side: band_name(words, str(values[side])) for side in ("logged", "copied")}
    if "ahead" in values:
        values["span"] = _span(words, int(values["ahead"]))
    sentences = [words.say(f"review.{clue.code}", **values)]
    if "witness" in values:
        sentences.append(words.say("review.witnesses", **values))
    if values.get("joins"):
        sentences.append(words.say("review.joins", **values))
    if values.get("near"):
        sentences.append(words.say("review.teams-near", **values))
    if values.get("excused"):
        sentences.append(words.say("review.excused"))
    return " ".join(sentences)


def _span(words: Wording, minutes: int) -> str:
    hours, minutes = divmod(abs(minutes), 60)
    days, hours = divmod(hours, 24)
    return " ".join(words.say("review.span", days=days, hours=hours, minutes=minutes).split())


def _place(words: Wording, place: int | None) -> str:
    return words.say("review.place", place=place) if place else ""


def _repair(words: Wording, contest: Contest, alike: list[Ruling]) -> str:
    """Repairs that differ only in their lines."""
    repair = alike[0]
    value = printable(repair.value)
    if repair.kind == "shift":
        what = words.say("review.do-shift", later=int(value) > 0, span=_span(words, int(value)))
    elif repair.kind != "set":
        what = words.say(f"review.do-{repair.kind}", value=value)
    elif (repair.item, value) == ("columns", "calls"):
        what = words.say("review.do-calls")
    elif repair.item not in contest.exchange:
        what = words.say(f"review.do-{repair.item}", value=band_name(words, value) if repair.item == "band" else value)
    elif value[:1] in ("+", "-") and value[1:].isdecimal():
        what = words.say("review.do-serials", by=int(value))
    else:
        what = words.say("review.do-field", field=words.field(contest, repair.item), value=value)
    where = [words.say("review.in-file", band=band_name(words, printable(repair.band)))] if repair.band else []
    if ranges := [f"{it.line}–{it.last_line}" if it.last_line > it.line else str(it.line) for it in alike if it.line]:
        listed = ", ".join(ranges[:_RANGES_LISTED]) + ("…" if len(ranges) > _RANGES_LISTED else "")
        where.append(words.say("review.in-lines", lines=listed))
    return f"{what} ({', '.join(where)})" if where else what
