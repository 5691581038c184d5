"""An entrant as the conditions of categories see it, before its category is known."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from robot.formats.model import Log
from robot.radio.oblasts import in_russia, oblast_of_call, oblasts_coded, oblasts_named
from robot.rules.exchange import reader_for
from robot.rules.language.conditions import Condition, compile_condition, parts_of, read_condition, refs_in
from robot.rules.language.stations import Papers, Station, StationTraits
from robot.rules.schema import Category, Contest
from robot.rules.terms import spellings

# Cabrillo 2 has one CATEGORY line for what Cabrillo 3 states apart.
_IN_ONE_LINE = {
    "CATEGORY-POWER": re.compile(r"\b(HIGH|LOW|QRP)\b"),
    "CATEGORY-ASSISTED": re.compile(r"\b((?:NON-)?ASSISTED)\b"),
    "CATEGORY-TRANSMITTER": re.compile(r"\bMULTI-(ONE|TWO|MULTI|LIMITED|UNLIMITED)\b"),
    "CATEGORY-OPERATOR": re.compile(r"\b(SINGLE-OP|MULTI)\b"),
}
_SPELLINGS = {
    "CATEGORY-POWER": {"HP": "HIGH", "LP": "LOW"},
    "CATEGORY-TRANSMITTER": {"MULTI": "UNLIMITED"},
    "CATEGORY-OPERATOR": {"MULTI": "MULTI-OP"},
}


def oblast_of(log: Log) -> str:
    return oblast_of_call(log.call) or (_oblast_stated(log.value("LOCATION")) if in_russia(log.call) else "")


def _oblast_stated(location: str) -> str:
    """The one oblast that a LOCATION gives by its name or its code."""
    # Among other words, two small letters are a word too.
    codes = location if len(location.split()) == 1 else re.sub(r"\b[a-zа-я]{2}\b(?![- ]?\d)", " ", location)
    by_looks, by_sound = map(oblasts_coded, spellings(codes))
    for found in (oblasts_named(location), by_looks | by_sound):
        if len(found) == 1:
            return found.pop()
    return ""


class Applicant:
    def __init__(self, logs: Sequence[Log], contest: Contest) -> None:
        self._logs, self._traits = logs, StationTraits(contest)
        reader, first = reader_for(contest), logs[0]
        sent = [reader.in_mode(qso.mode)[qso.sent] for log in logs for qso in log.qsos]
        usual = tuple(_commonest(column) for column in zip(*sent, strict=True))
        self._station = Station(
            first.call, usual, Papers(first.call, "", oblast_of(first), first.locator, self._header)
        )

    def demands(self, category: Category) -> list[Condition]:
        """The parts of its condition, all of which must hold."""
        return parts_of(read_condition(category.when, self._traits.vocabulary, "station"))

    def meets(self, category: Category) -> bool:
        return all(map(self._holds, self.demands(category)))

    def facts_against(self, category: Category) -> dict[str, str]:
        """What the log shows that breaks the category's condition. Silence breaks nothing."""
        facts: dict[str, str] = {}
        for demand in self.demands(category):
            shown = {ref.name: self._traits.reader(ref)(self._station) for ref in refs_in(demand)}
            if all(shown.values()) and not self._holds(demand):
                facts |= shown
        return facts

    def _holds(self, demand: Condition) -> bool:
        test: Callable[[Station], bool] = compile_condition(demand, self._traits.reader)
        return test(self._station)

    def _header(self, tag: str) -> str:
        value = next((header.value for log in self._logs if (header := log.header(tag)) and header.value), "")
        if not value and tag in _IN_ONE_LINE:
            found = _IN_ONE_LINE[tag].search(f"{self._logs[0].category} {self._logs[0].value('CATEGORY')}".upper())
            value = found[1] if found else ""
        return _SPELLINGS.get(tag, {}).get(value.upper(), value)


def _commonest(values: Sequence[str]) -> str:
    counts = Counter(filter(None, values))
    return counts.most_common(1)[0][0] if counts else ""
