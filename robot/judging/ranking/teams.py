"""The standing of teams, by their members' places."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from robot.judging.model import Joining, Sheet, Team
from robot.judging.ranking.municipalities import Place, place_named, settled
from robot.judging.ranking.standings import shared_places
from robot.rules.schema import Teams
from robot.rules.terms import shaped_code


class _Squad(NamedTuple):
    name: str
    codes: list[str]
    sheets: list[Sheet]
    by_table: bool


def rank_teams(sheets: Sequence[Sheet], rule: Teams, shape: str) -> list[Team]:
    """Ranked teams first; then those with too few placed entries, which have no place."""

    def placed(squad: _Squad) -> list[Sheet]:
        return sorted((sheet for sheet in squad.sheets if sheet.place), key=lambda sheet: (sheet.place, sheet.call))

    def merit(squad: _Squad) -> tuple[int, list[int]]:
        places = [sheet.place or 0 for sheet in placed(squad)]
        # The list with more firsts, then more seconds, sorts first; running out of places is worse than any place.
        return sum(places[: rule.best]), [*places, len(sheets) + 1]

    def team(squad: _Squad, place: int | None) -> Team:
        return Team(squad.name, placed(squad)[: rule.best], merit(squad)[0], place)

    squads = _squads(sheets, rule, shape)
    ranked = sorted((squad for squad in squads if len(placed(squad)) >= rule.best), key=merit)
    unranked = [squad for squad in squads if 0 < len(placed(squad)) < rule.best]
    return [*map(team, ranked, shared_places(ranked, merit)), *(team(squad, None) for squad in unranked)]


def joinings(sheets: Sequence[Sheet], rule: Teams, shape: str) -> list[Joining]:
    """The teams that the robot, and not the judges' table, made of several codes."""
    squads = _squads(sheets, rule, shape)
    return [Joining(it.name, tuple(it.codes)) for it in squads if len(it.codes) > 1 and not it.by_table]


def _squads(sheets: Sequence[Sheet], rule: Teams, shape: str) -> list[_Squad]:
    members: dict[str, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        if sheet.status == "scored" and (code := shaped_code(sheet.entry.value(rule.header), shape)):
            members[code].append(sheet)
    places = _places_of([sheet for team in members.values() for sheet in team])
    listed = {shaped_code(code, shape): name for name, codes in rule.joined.items() for code in codes}
    codes_of: dict[tuple[str, object], list[str]] = defaultdict(list)
    for code in sorted(members):
        place = _commonest_place(members[code], places)
        if code in listed:
            codes_of[listed[code], None].append(code)
        else:
            codes_of["", place if place and rule.join_by_name else code].append(code)
    squads = []
    for (name_in_table, _), codes in codes_of.items():
        team = [sheet for code in codes for sheet in members[code]]
        squads.append(_Squad(name_in_table or _name(team, places) or codes[0], codes, team, bool(name_in_table)))
    return squads


def _places_of(sheets: list[Sheet]) -> dict[Sheet, Place]:
    written = {sheet: place for sheet in sheets if (place := place_named(sheet.entry.value("CLUB")))}
    known = set(written.values())
    return {sheet: settled(place, known) for sheet, place in written.items()}


def _commonest_place(team: list[Sheet], places: dict[Sheet, Place]) -> Place | None:
    """Of equals, the one that most entrants of the whole contest name."""
    votes = Counter(sorted(places[sheet] for sheet in team if sheet in places))
    everywhere = Counter(places.values())
    return max(votes, key=lambda place: (votes[place], everywhere[place]), default=None)


def _name(team: list[Sheet], places: dict[Sheet, Place]) -> str:
    """The commonest spelling of the commonest place; of equals, the shortest."""
    place = _commonest_place(team, places)
    spellings = Counter(sorted(sheet.entry.value("CLUB") for sheet in team if place and places.get(sheet) == place))
    return max(spellings, key=lambda text: (spellings[text], -len(text)), default="")
