"""The traits of a QSO line and of its two stations, for conditions, formulas and counting."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from operator import attrgetter

from robot.intake.entry import Entry
from robot.judging.checking.evidence import wrong_fields
from robot.judging.model import Line, Sheet
from robot.memo import Memo
from robot.radio.locators import distance_km, is_locator
from robot.rules.exchange import Exchange, is_code, is_valid, reader_for
from robot.rules.language.arithmetic import Compiled, as_text, compile_formula
from robot.rules.language.conditions import Condition, Has, compile_condition, parts_of, read_condition
from robot.rules.language.formulas import read_formula
from robot.rules.language.stations import Papers, Station, StationTraits
from robot.rules.language.vocabulary import Ref
from robot.rules.schema import Contest, Distance

_OF_QSO: dict[str, Callable[[Line], str]] = {
    "band": attrgetter("band"),
    "mode": attrgetter("mode"),
    "tour": lambda line: str(line.tour + 1),
    "period": attrgetter("period"),
    "hour": lambda line: str(line.minute // 60 % 24),
    "khz": lambda line: as_text(line.qso.khz or None),
}


def kilometres(one: str, other: str, rule: Distance) -> int:
    if not (is_locator(one) and is_locator(other)):
        return 0
    exact = distance_km(one, other, rule.km_per_degree)
    return int(exact + 0.5) if rule.rounding == "nearest" else int(exact) + 1


@cache
def distances(rule: Distance) -> Memo[tuple[str, str], int]:
    return Memo(lambda ends: kilometres(*ends, rule))


def papers_of(entry: Entry, category: str = "") -> Papers:
    locator = next((log.locator for log in entry.logs if log.locator), "")
    return Papers(entry.call, category or entry.category, entry.oblast, locator, Memo(entry.value).__getitem__)


def entrant_of(sheet: Sheet) -> Station:
    """The entrant as a whole. Of each field it sends what it sent most often."""
    columns = [] if sheet.listener else zip(*(line.sent for line in sheet.lines), strict=True)
    usual = tuple(Counter(filter(None, column)).most_common(1) or [("", 0)] for column in columns)
    return Station(sheet.call, tuple(it[0][0] for it in usual), papers_of(sheet.entry, sheet.category))


class Traits:
    """Each trait is a text, empty where it is unknown."""

    def __init__(self, contest: Contest, oblasts: dict[str, str]) -> None:
        self._contest = contest
        self.stations = StationTraits(contest, oblasts)
        self.vocabulary = self.stations.vocabulary
        self._others: dict[str, Papers] = {}
        self._own: dict[str, Papers] = {}
        self.reads_sent = False  # whether anything compiled so far may look at what the entrant sent
        self.reads_stations = False  # or at anything but a line's own fields, which other logs may bear on

    def know(self, sheets: Iterable[Sheet]) -> None:
        """Lets the rules see the headers of the stations worked."""
        self._others = {sheet.entry.station: papers_of(sheet.entry, sheet.category) for sheet in sheets}

    def turn_to(self, sheet: Sheet) -> None:
        """Lets the rules see the headers of the log that is scored next."""
        self._own = {sheet.entry.station: papers_of(sheet.entry, sheet.category)}

    def test(self, when: object) -> Callable[[Line], bool]:
        """A condition on a QSO, compiled."""
        return self.compiled(read_condition(when, self.vocabulary, "qso"))

    def compiled(self, condition: Condition) -> Callable[[Line], bool]:
        parts = parts_of(condition)
        if len(parts) == 1 and isinstance(only := parts[0], Has) and only.ref[:2] == ("their", "field"):
            # The commonest condition of all is worth saving a call on.
            index, fits = self._contest.exchange.index(only.ref.name), Memo(only.values.fit)
            return lambda line: fits[line.received[index]]
        return compile_condition(condition, self.reader)

    def formula(self, written: str | float) -> Compiled[Line]:
        """A formula on a QSO, compiled."""
        return compile_formula(read_formula(written, self.vocabulary, "qso"), self.reader)

    def of_call(self, trait: str) -> Callable[[str], str]:
        return self.stations.of_call(trait).__getitem__

    def reader(self, ref: Ref) -> Callable[[Line], str]:
        self.reads_sent |= ref.side == "my" and ref.kind != "call"
        self.reads_stations |= ref.kind not in ("qso", "field")
        if ref.kind == "qso":
            return _OF_QSO.get(ref.name) or self._distance()
        if ref.kind == "field":
            index = self._contest.exchange.index(ref.name)
            return (lambda line: line.sent[index]) if ref.side == "my" else (lambda line: line.received[index])
        if ref.kind == "call" and (ref.unmarked or (ref.side == "their" and ref.name != "suffix")):
            by_call = self.stations.of_call(ref.name)
            return (lambda line: by_call[line.station]) if ref.unmarked else (lambda line: by_call[line.qso.worked])
        read, station = self.stations.reader(ref), self._me if ref.side == "my" else self._them
        return lambda line: read(station(line))

    def of_line(self, trait: str) -> Callable[[Line], str]:
        """What a line brings. A miscopied exchange may keep some points, but a miscopied field brings nothing."""
        ref = self.vocabulary.trait(trait, "their")
        if ref.kind == "call":
            return attrgetter("worked") if trait == "station" else self.reader(ref)
        if ref.kind == "field":
            return self._field_brought(self._contest.exchange.index(ref.name))
        if ref == Ref("their", "place", "square") and "locator" not in self._contest.traits:
            index = reader_for(self._contest).position("locator")
            if index is not None:
                return self._field_brought(index, size=4)
        read = self.stations.reader(ref)
        return lambda line: read(self._them(line)._replace(exchange=self._rightly_copied(line)))

    def own_of_line(self, trait: str) -> Callable[[Line], str]:
        """What the entrant itself would bring to others."""
        ref = self.vocabulary.trait(trait, "my")
        read = self.reader(ref)
        if ref.kind != "field":
            return read
        counted = self._counted(self._contest.exchange.index(ref.name))
        return lambda line: counted(read(line))

    def _me(self, line: Line) -> Station:
        papers = self._own.get(line.station) or self._others.get(line.station)
        return Station(papers.call if papers else line.station, line.sent, papers)

    def _them(self, line: Line) -> Station:
        return Station(line.qso.worked, line.received, self._others.get(line.worked))

    def _distance(self) -> Callable[[Line], str]:
        mine, theirs = self.reader(Ref("my", "place", "locator")), self.reader(Ref("their", "place", "locator"))
        known = distances(self._contest.distance)

        def km(line: Line) -> str:
            one, other = mine(line), theirs(line)
            return str(known[one, other]) if one and other else ""

        return km

    def _counted(self, index: int, size: int | None = None) -> Callable[[str], str]:
        field = reader_for(self._contest).fields[index]
        counts = is_code if field.kind == "serial-or-code" else is_valid
        if field.several:
            return cache(lambda value: " ".join(part for part in value.split() if counts(field, part)))
        return cache(lambda value: value[:size] if counts(field, value) else "")

    def _field_brought(self, index: int, size: int | None = None) -> Callable[[Line], str]:
        counted = self._counted(index, size)

        def brought(line: Line) -> str:
            if line.verdict == "busted-exchange" and line.partner:
                return "" if index in wrong_fields(line.partner.sent, line.received) else counted(line.received[index])
            return counted(line.received[index])

        return brought

    def _rightly_copied(self, line: Line) -> Exchange:
        is_busted = line.verdict == "busted-exchange"
        wrong = wrong_fields(line.partner.sent, line.received) if is_busted and line.partner else ()
        values = enumerate(zip(self._contest.exchange, line.received, strict=True))
        fields = self._contest.fields
        return tuple(it if index not in wrong and is_valid(fields[name], it) else "" for index, (name, it) in values)
