"""What the ranking may ask about an entry: whether it meets a condition, and its value of a trait."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from robot.judging.model import Line, Sheet
from robot.judging.traits import Traits, entrant_of
from robot.memo import Memo
from robot.radio.calls import fold
from robot.radio.oblasts import in_russia, oblasts
from robot.rules.language.vocabulary import Ref
from robot.rules.schema import Contest, Need
from robot.rules.terms import modes_scored


def team_key(text: str) -> str:
    """Capitals, spaces, quotes and Latin look-alikes make no difference."""
    return "".join(filter(str.isalnum, fold(text.upper().replace("Ё", "Е"))))


_NOTHING = frozenset(map(team_key, ("", "нет", "немає", "ні", "лично", "без клуба", "без клубу", "none", "no", "n/a")))


class Label(NamedTuple):
    """A trait's value: as the results show it, and as it is compared."""

    name: str
    key: str


class Entrants:
    def __init__(self, contest: Contest, traits: Traits) -> None:
        self._contest, self._traits = contest, traits
        self._stations = Memo(entrant_of)

    def test(self, when: object) -> Callable[[Sheet], bool]:
        if not when:
            return lambda sheet: True
        holds = self._traits.stations.test(when)
        return lambda sheet: holds(self._stations[sheet])

    def labels(self, trait: str, sheets: Iterable[Sheet]) -> dict[Sheet, Label]:
        """Entries whose value is unknown are left out. Of a header's spellings, the commonest is shown."""
        ref = self._traits.vocabulary.name(trait, "station")
        read = self._traits.stations.reader(ref)
        keys: dict[Sheet, str] = {}
        spellings: dict[str, list[str]] = defaultdict(list)
        for sheet in sheets:
            value = read(self._stations[sheet]) or self._stated_elsewhere(ref, sheet)
            if self._is_value(ref, value):
                keys[sheet] = key = team_key(value) if ref.kind == "header" else value
                spellings[key].append(self._shown(ref, value, sheet))
        names = {key: Counter(sorted(texts)).most_common(1)[0][0] for key, texts in spellings.items()}
        return {sheet: Label(names[key], key) for sheet, key in keys.items()}

    def longest_qso(self) -> Callable[[Sheet], int]:
        """In kilometres. A QSO whose exchange is miscopied shows no distance."""
        km = self._traits.reader(Ref("", "qso", "km"))

        def longest(sheet: Sheet) -> int:
            self._traits.turn_to(sheet)
            sound = (line for line in sheet.lines if line.credit and line.verdict != "busted-exchange")
            return max((int(km(line) or 0) for line in sound), default=0)

        return longest

    def lacks(self, need: Need) -> Callable[[Sheet], bool]:
        """Whether an entry falls short of a condition for being ranked."""
        applies, counts = self.test(need.when), self._traits.test(need.counting)

        def falls_short(sheet: Sheet) -> bool:
            if not applies(sheet):
                return False
            self._traits.turn_to(sheet)
            found: Counter[tuple[object, ...]] = Counter()
            for line in filter(self._is_in_entry(sheet), sheet.lines):
                found[tuple(getattr(line, scope) for scope in need.per)] += bool(line.credit and counts(line))
            return min(found.values(), default=0) < need.min_confirmed

        return falls_short

    def _is_in_entry(self, sheet: Sheet) -> Callable[[Line], bool]:
        category = self._contest.categories.get(sheet.category) or self._contest
        bands = set(sheet.chosen_bands or category.bands) - sheet.entry.check_bands
        modes, outside = modes_scored(category.modes), ("out-of-period", "out-of-band", "out-of-category")
        return lambda line: line.band in bands and line.mode in modes and line.verdict not in outside

    def _stated_elsewhere(self, ref: Ref, sheet: Sheet) -> str:
        return sheet.entry.value("PCLUB") if (ref.kind, ref.name) == ("header", "CLUB") else ""

    def _is_value(self, ref: Ref, value: str) -> bool:
        if ref.kind == "header":
            return team_key(value) not in (_NOTHING if ref.name == "CLUB" else ("",))
        is_serial = ref.kind == "field" and self._contest.fields[ref.name].kind == "serial-or-code" and value.isdigit()
        return bool(value) and not is_serial

    def _shown(self, ref: Ref, value: str, sheet: Sheet) -> str:
        if ref.kind == "header":
            return " ".join((sheet.entry.value(ref.name) or value).split())
        if ref.name == "oblast" and value in oblasts() and (ref.kind == "call" or in_russia(sheet.call)):
            return oblasts()[value].name
        return value
