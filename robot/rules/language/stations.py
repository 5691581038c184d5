"""The traits of one station, from its call, what it sends and its log's headers. Each is a text, empty if unknown."""

import re
from collections.abc import Callable, Mapping
from itertools import islice, product
from typing import NamedTuple

from robot.memo import Memo
from robot.radio.calls import additions, call_area, call_letters, fold, plain_code, prefix_of, station_of
from robot.radio.locators import centre, coordinates, is_locator
from robot.radio.oblasts import district_of, oblast_of_call
from robot.rules.language.arithmetic import as_text
from robot.rules.language.conditions import compile_condition, read_condition
from robot.rules.language.values import as_number, read_values
from robot.rules.language.vocabulary import Ref, Vocabulary, cases_of
from robot.rules.schema import Contest, TraitCase
from robot.rules.terms import countries

__all__ = ["Papers", "Station", "StationTraits", "cases_of"]

_COUNTRY_PARTS = {"country": "name", "continent": "continent", "cq-zone": "cq_zone", "itu-zone": "itu_zone"}
_FROM_CALL_ALONE: dict[str, Callable[[str], str]] = {
    "call": str,
    "station": station_of,
    "prefix": prefix_of,
    "call-area": call_area,
    "call-letters": call_letters,
    "suffix": lambda call: " ".join(additions(call)),
}
_LOCATOR_PARTS = {"locator": 6, "square": 4, "locator-field": 2}
_LONGEST_PARTED = 80
_LONGEST_JOINED = 500  # traits joined from joined traits must not double without end
_MOST_VALUES = 100  # of one trait in one QSO


class Papers(NamedTuple):
    """What a station's own log says of it."""

    call: str
    category: str
    oblast: str
    locator: str
    header: Callable[[str], str]


class Station(NamedTuple):
    call: str
    exchange: tuple[str, ...] = ()  # what it sends; empty where that is not known
    papers: Papers | None = None


class StationTraits:
    def __init__(self, contest: Contest, oblasts: Mapping[str, str] | None = None) -> None:
        """`oblasts` are those that logs and judges give, by station."""
        self._contest, self._oblasts = contest, oblasts or {}
        self.vocabulary = Vocabulary(contest)
        self._of_call = Memo[str, Memo[str, str]](lambda trait: Memo(self._find_of_call(trait)))
        self._defined = Memo(self._define)
        self._is_defining_locator = False

    def test(self, when: object) -> Callable[[Station], bool]:
        """A condition on one station, compiled."""
        return compile_condition(read_condition(when, self.vocabulary, "station"), self.reader)

    def of_call(self, trait: str) -> Mapping[str, str]:
        """Maps any call to its trait."""
        return self._of_call[trait]

    def reader(self, ref: Ref) -> Callable[[Station], str]:
        name = ref.name
        if ref.kind == "field":
            index = self._contest.exchange.index(name)
            return lambda station: station.exchange[index] if station.exchange else ""
        if ref.kind == "header":
            return lambda station: station.papers.header(name).strip().upper() if station.papers else ""
        if ref.kind == "category":
            return lambda station: station.papers.category if station.papers else ""
        if ref.kind == "defined":
            return self._defined[name]
        if ref.kind == "list":
            listed = Memo(read_values(self._contest.lists[name], Ref("", "call", "call"), self.vocabulary, True).fit)
            return lambda it: station_of(it.call) if listed[it.call] or listed[station_of(it.call)] else ""
        if ref.kind == "place":
            return self._place(name)
        return self._call_trait(name)

    def _call_trait(self, name: str) -> Callable[[Station], str]:
        by_call, oblasts = self.of_call(name), self.of_call("oblast")

        def oblast(station: Station) -> str:
            return oblasts[station.call] or (station.papers.oblast if station.papers else "")

        if name == "oblast":
            return oblast
        if name == "federal-district":
            return lambda station: district_of(station.call, oblast(station))
        if name == "suffix":
            # Partners often leave /P or /QRP out, so the station's own log is believed too.
            return lambda it: by_call[it.call] or (by_call[it.papers.call] if it.papers else "")
        return lambda station: by_call[station.call]

    def _find_of_call(self, trait: str) -> Callable[[str], str]:
        if trait in _FROM_CALL_ALONE:
            return _FROM_CALL_ALONE[trait]
        if trait == "oblast":
            return lambda call: self._oblasts.get(station_of(call)) or oblast_of_call(call)
        if trait == "federal-district":
            return lambda call: district_of(call, self.of_call("oblast")[call])
        table = countries(self._contest)
        if trait == "wae-country":
            return table.with_wae.name_of
        return lambda call: str(getattr(table.of(call), _COUNTRY_PARTS[trait], ""))

    def _place(self, name: str) -> Callable[[Station], str]:
        locator = self._locator()
        if name in _LOCATOR_PARTS:
            size = _LOCATOR_PARTS[name]
            return lambda station: locator(station)[:size]
        axis = ("latitude", "longitude").index(name)

        def degrees(station: Station) -> str:
            for value in station.exchange:
                if found := coordinates(value):
                    return str(found[axis])
            return as_text(centre(place)[axis]) if (place := locator(station)) else ""

        return degrees

    def _locator(self) -> Callable[[Station], str]:
        """The contest's own trait of that name, or else the one exchanged, or else the header's."""
        contest = self._contest
        fields = [name for name in contest.exchange if contest.fields[name].kind == "locator"]
        compared = [name for name in fields if not contest.fields[name].ignored]
        valid = Memo[str, str](lambda text: plain_code(text)[:6] if is_locator(plain_code(text)[:6]) else "")
        if "locator" in contest.traits and not self._is_defining_locator:
            defined = self._defined["locator"]
            return lambda station: valid[defined(station)]
        if compared:
            index = contest.exchange.index(compared[0])
            return lambda it: it.exchange[index] if it.exchange and is_locator(it.exchange[index]) else ""
        return lambda station: valid[station.papers.locator] if station.papers else ""

    def _define(self, name: str) -> Callable[[Station], str]:
        was_defining = self._is_defining_locator
        self._is_defining_locator = was_defining or name == "locator"
        try:
            cases = [self.case(name, case) for case in cases_of(self._contest, name)]
        finally:
            self._is_defining_locator = was_defining

        def first_known(station: Station) -> str:
            for case in cases:
                if value := case(station):
                    return value
            return ""

        # Remembered, so that traits made of traits cost no more than their number.
        known = Memo(first_known)
        return known.__getitem__

    def case(self, name: str, case: TraitCase) -> Callable[[Station], str]:
        """One case of a trait that the contest defines. Raises RuleError."""
        holds = compile_condition(read_condition(case.when, self.vocabulary, "station", name), self.reader)
        vocabulary = self.vocabulary
        sources = vocabulary.sources(name, case)
        has_several = vocabulary.holds_several(Ref("my", "defined", name))
        if not sources:
            fixed = _one_word(str(case.value)) if has_several else str(case.value)
            return lambda station: fixed if holds(station) else ""
        is_reshaped = case.first or case.last or case.pattern or len(sources) > 1
        grouped = Ref("my", "defined", name) if is_reshaped else sources[0]
        groups = {group: read_values(values, grouped, vocabulary) for group, values in case.groups.items()}
        are_several = [vocabulary.holds_several(source) for source in sources]

        def derived(pieces: tuple[str, ...]) -> str:
            part = _part_of("-".join(pieces)[:_LONGEST_JOINED], case) if all(pieces) else ""
            if groups and part:
                return next((group for group, values in groups.items() if values.fit(part)), "")
            return part

        def derived_from_each(wholes: tuple[str, ...]) -> str:
            choices = [it.split() if several else [it] for it, several in zip(wholes, are_several, strict=True)]
            values = {_one_word(derived(pieces)) for pieces in islice(product(*choices), _MOST_VALUES)}
            return " ".join(sorted(values - {""}))

        readers = [self.reader(source) for source in sources]
        known = Memo(derived_from_each if has_several else derived)
        return lambda station: known[tuple(read(station) for read in readers)] if holds(station) else ""


def _one_word(value: str) -> str:
    """Spaces part the values of a trait that holds several."""
    return "-".join(value.split())


def _part_of(value: str, case: TraitCase) -> str:
    if case.pattern:
        found = re.search(case.pattern, fold(value[:_LONGEST_PARTED]))
        value = (found[1 if found.re.groups else 0] or "") if found else ""
    if case.first:
        value = value[: case.first]
    if case.last:
        value = value[-case.last :]
    number = as_number(value)
    return value if number is None else as_text(number)
