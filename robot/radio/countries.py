"""The DXCC entity, continent and zones of a call, from a cty.csv or cty.dat file."""

import re
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from robot.radio.call_areas import OMITTED_PREFIXES, area_of
from robot.radio.calls import additions, home_call, place_mark
from robot.radio.country_files import Entity, entities_in, packaged_file, read_table

EUROPEAN_RUSSIA, ASIATIC_RUSSIA, KALININGRAD = 54, 15, 126
RUSSIA = frozenset({EUROPEAN_RUSSIA, ASIATIC_RUSSIA, KALININGRAD})
CONTINENTS = ("AF", "AN", "AS", "EU", "NA", "OC", "SA")
# Names that people write and the table lacks, with the main prefixes of the rows meant.
_USUAL_NAMES = {
    **dict.fromkeys(("Russia", "Russian Federation", "Россия", "Росія"), ("UA", "UA9", "UA2")),
    **dict.fromkeys(("Украина", "Україна"), ("UR",)),
    **dict.fromkeys(("Беларусь", "Білорусь"), ("EU",)),
    "Казахстан": ("UN",),
    "Germany": ("DL",),
    "USA": ("K",),
    "Czechia": ("OK",),
    "Slovakia": ("OM",),
    "South Korea": ("HL",),
    "Turkey": ("TA", "*TA1"),
    "United Kingdom": ("G", "GM", "GW", "GI", "*GM/s"),
}
# A Russian call's /digit names a federal district; these calls lie in each.
_DISTRICT_SAMPLES = {"1": "R1A", "2": "R2F", "4": "R4C", "8": "R9C", "9": "R9O", "0": "R0C"}
_AMERICAN = re.compile(r"(?:A[A-L]|[KNW][A-Z]?)\d")
# Guantanamo has only the KG4 calls with two letters; the others are in the fourth district of the mainland.
_MAINLAND_KG4 = re.compile(r"KG4(?:[A-Z]|[A-Z]{3})")
_LONGEST_PREFIX = 7
_OVERRIDE = re.compile(r"\((\d+)\)|\[(\d+)\]|\{(\w+)\}")
_PREFIX_AND_OVERRIDES = re.compile(r"([^\s(\[{<~;]+)([^\s;]*)")


class Country(NamedTuple):
    dxcc: int
    name: str
    continent: str
    cq_zone: int
    itu_zone: int


class Countries:
    def __init__(self, table: str, wae: bool = False) -> None:
        """With `wae`, the starred rows are countries of their own."""
        self._table, self._wae = table, wae
        self._entities = entities_in(table)
        if wae:
            # A call that is listed under both Scotland and Shetland belongs to the smaller, which thus comes last.
            self._entities.sort(key=lambda it: it.main_prefix.startswith("*"))
        # A starred row, such as Sicily, is part of the entity that has its number.
        self.names = {it.dxcc: it.name for it in self._entities if not it.main_prefix.startswith("*")}
        self._known: dict[str, Country | None] = {}

    @cached_property
    def with_wae(self) -> "Countries":
        return Countries(self._table, wae=True)

    @cached_property
    def spellings(self) -> dict[str, tuple[str, ...]]:
        """Each name that rules may use, with the table's countries that it stands for."""
        own = [it.name for it in self._entities] if self._wae else list(self.names.values())
        spellings: dict[str, tuple[str, ...]] = {name: (name,) for name in own}
        for usual, prefixes in _USUAL_NAMES.items():
            if names := tuple(it.name for it in self._entities if it.main_prefix in prefixes and it.name in own):
                spellings.setdefault(usual, names)
        return spellings

    def named(self, written: str) -> tuple[str, ...]:
        """The table's names for a name in the rules, in any case of letters; none if it is unknown."""
        return next((names for name, names in self.spellings.items() if name.lower() == written.lower()), ())

    @cached_property
    def _prefixes(self) -> dict[str, tuple[Entity, str]]:
        prefixes = {}
        for entity in self._entities:
            for prefix, overrides in _PREFIX_AND_OVERRIDES.findall(entity.prefixes):
                prefixes[prefix] = entity, overrides
            for prefix in OMITTED_PREFIXES.get(entity.dxcc, ()):
                prefixes.setdefault(prefix, (entity, ""))
        return prefixes

    def of(self, call: str) -> Country | None:
        """None for a station at sea or in the air, and for a prefix that no country has."""
        if call not in self._known:
            self._known[call] = self._listed("=" + call) or self._resolve(call)
        return self._known[call]

    def name_of(self, call: str) -> str:
        country = self.of(call)
        return country.name if country else ""

    def _resolve(self, call: str) -> Country | None:
        if call.endswith(("/MM", "/AM")) and call[-2:] in additions(call):
            return None
        home, mark = home_call(call), place_mark(call)
        at_home = self._listed("=" + home) or self._by_prefix(home)
        if not mark:
            return at_home
        if not mark.isdigit():
            return self._by_prefix(mark) or at_home
        if len(mark) > 1:
            return at_home
        if at_home and at_home.dxcc in RUSSIA:
            return self._by_prefix(_DISTRICT_SAMPLES.get(mark, f"R{mark}A"))
        if _AMERICAN.match(home):
            return self._by_prefix(f"W{mark}") or at_home  # a digit names a mainland district, also for KH6 or KL7
        return self._by_prefix(re.sub(r"\d(?=\D*$)", mark, home)) or at_home

    def _by_prefix(self, call: str) -> Country | None:
        longest = len("KG") if _MAINLAND_KG4.fullmatch(call) else min(len(call), _LONGEST_PREFIX)
        for size in range(longest, 0, -1):
            if country := self._listed(call[:size]):
                return self._in_call_area(country, call, call[:size])
        return None

    def _in_call_area(self, country: Country, call: str, listed: str) -> Country:
        """The table's own word counts where it names a smaller area, or gives zones to the same one."""
        area = area_of(country.dxcc, call)
        _, overrides = self._prefixes[listed]
        if area is None or len(listed) > len(area.prefix) or (listed == area.prefix and overrides):
            return country
        return country._replace(cq_zone=area.cq_zone, itu_zone=area.itu_zone)

    def _listed(self, prefix: str) -> Country | None:
        if prefix not in self._prefixes:
            return None
        entity, overrides = self._prefixes[prefix]
        continent, cq_zone, itu_zone = entity.continent, entity.cq_zone, entity.itu_zone
        for cq, itu, other_continent in _OVERRIDE.findall(overrides):
            continent, cq_zone, itu_zone = other_continent or continent, int(cq or cq_zone), int(itu or itu_zone)
        name = entity.name if self._wae else self.names.get(entity.dxcc, entity.name)
        return Country(entity.dxcc, name, continent, cq_zone, itu_zone)


@cache
def load_countries(path: str = "") -> Countries:
    """The table at `path`, or the packaged one."""
    return Countries(read_table(Path(path) if path else packaged_file()))
