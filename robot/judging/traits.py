"""What a line brings: a station, a country, a district, and so on."""

from collections.abc import Callable
from functools import cache
from operator import attrgetter

from robot.judging.checking.evidence import wrong_fields
from robot.judging.model import Line
from robot.radio.calls import prefix_of, station_of
from robot.radio.locators import is_locator
from robot.radio.oblasts import oblast_of_call
from robot.rules.exchange import is_code, is_valid, reader_for
from robot.rules.schema import Contest
from robot.rules.terms import CALL_TRAITS, countries

_COUNTRY_PARTS = {"country": "name", "continent": "continent", "cq-zone": "cq_zone", "itu-zone": "itu_zone"}


class Traits:
    """Each trait is a text, empty where it is unknown."""

    def __init__(self, contest: Contest, oblasts: dict[str, str]) -> None:
        self._contest, self._oblasts = contest, oblasts

    def of_call(self, trait: str) -> Callable[[str], str]:
        if trait == "station":
            return station_of
        if trait == "prefix":
            return cache(prefix_of)
        if trait == "oblast":
            return cache(lambda call: self._oblasts.get(station_of(call)) or oblast_of_call(call))
        table, part = countries(self._contest), _COUNTRY_PARTS[trait]
        return cache(lambda call: str(getattr(table.of(call), part, "")))

    def of_line(self, trait: str) -> Callable[[Line], str]:
        contest = self._contest
        if trait == "station":
            return attrgetter("worked")
        if trait in CALL_TRAITS and trait not in contest.exchange:
            of_call = self.of_call(trait)
            return lambda line: of_call(line.qso.worked)
        fields = reader_for(contest).fields
        if trait in contest.exchange:
            index = contest.exchange.index(trait)
            counts = is_code if fields[index].kind == "serial-or-code" else is_valid
            counted = cache(lambda value: value if counts(fields[index], value) else "")
        else:
            index = [field.kind for field in fields].index("locator")
            counted = cache(lambda value: value[:4] if is_locator(value) else "")

        def brought(line: Line) -> str:
            # A miscopied exchange may keep some points, but a miscopied field brings nothing.
            if line.verdict == "busted-exchange" and line.partner:
                return "" if index in wrong_fields(line.partner.sent, line.received) else counted(line.received[index])
            return counted(line.received[index])

        return brought
