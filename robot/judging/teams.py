"""The standing of teams, by their members' places."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from robot.judging.model import Sheet, Team
from robot.judging.standings import shared_places
from robot.radio.calls import plain_code
from robot.rules.schema import Teams
from robot.rules.terms import shaped_code


def rank_teams(sheets: Sequence[Sheet], rule: Teams, shape: str) -> list[Team]:
    """Ranked teams first; then those with too few placed entries, which have no place."""
    joined = {plain_code(code): name for name, codes in rule.joined.items() for code in codes}
    members: dict[str, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        if sheet.status == "scored" and (code := shaped_code(sheet.entry.value(rule.header), shape)):
            members[joined.get(code, code)].append(sheet)
    placed = {
        key: sorted((sheet for sheet in team if sheet.place), key=lambda sheet: (sheet.place, sheet.call))
        for key, team in members.items()
    }

    def merit(key: str) -> tuple[int, list[int]]:
        places = [sheet.place or 0 for sheet in placed[key]]
        # The list with more firsts, then more seconds, sorts first; running out of places is worse than any place.
        return sum(places[: rule.best]), [*places, len(sheets) + 1]

    def team(key: str, place: int | None) -> Team:
        clubs = Counter(sorted(filter(None, (sheet.entry.value("CLUB") for sheet in members[key]))))
        name = key if key in rule.joined or not clubs else clubs.most_common(1)[0][0]
        return Team(name, placed[key][: rule.best], merit(key)[0], place)

    ranked = sorted((key for key in sorted(placed) if len(placed[key]) >= rule.best), key=merit)
    unranked = [key for key in sorted(placed) if 0 < len(placed[key]) < rule.best]
    return [*map(team, ranked, shared_places(ranked, merit)), *(team(key, None) for key in unranked)]
