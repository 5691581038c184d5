"""The standings of teams that add up their members' scores or places, seat by seat."""

from collections import defaultdict
from collections.abc import Sequence

from robot.judging.model import Sheet, Team, TeamTable
from robot.judging.ranking.entrants import Entrants, Label
from robot.judging.ranking.standings import competes, shared_places
from robot.rules.schema import Contest, Quota, TeamStanding


def make_team_tables(sheets: Sequence[Sheet], contest: Contest, entrants: Entrants) -> list[TeamTable]:
    """Every team standing that has teams. The entries must have their places."""
    tables = []
    for name, rule in contest.team_standings.items():
        may_join = entrants.test(rule.when)
        candidates = [it for it in sheets if competes(it, contest) and may_join(it)]
        if teams := _Ranker(rule, entrants).rank(candidates):
            tables.append(TeamTable(name, rule.title, rule.sum == "places", teams))
    return tables


class _Ranker:
    def __init__(self, rule: TeamStanding, entrants: Entrants) -> None:
        self._rule, self._entrants, self._by_places = rule, entrants, rule.sum == "places"
        self._quotas = [(entrants.test(quota.when), quota.best) for quota in rule.members or (Quota(),)]
        seats = sum(quota.best or 0 for quota in rule.members)
        self._fewest = max(rule.min_members, seats if self._by_places else 1)

    def rank(self, sheets: list[Sheet]) -> list[Team]:
        """Ranked teams first; then those with too few members, which have no place."""
        if self._by_places:
            best_first = sorted((it for it in sheets if it.place), key=lambda it: it.place or 0)
        else:
            best_first = sorted(sheets, key=lambda it: -it.score.total)
        squads: dict[Label, list[Sheet]] = defaultdict(list)
        for sheet, label in self._entrants.labels(self._rule.each, best_first).items():
            squads[label].append(sheet)
        seated = {label: members for label in sorted(squads) if (members := self._seat(squads[label]))}
        order = sorted(seated, key=lambda label: self._demerit(seated[label]))
        ranked = [label for label in order if len(seated[label]) >= self._fewest]
        places = dict(zip(ranked, shared_places(ranked, lambda label: self._demerit(seated[label])), strict=True))
        return [
            Team(label.name, seated[label], self._total(seated[label]), places.get(label), label.key)
            for label in sorted(order, key=lambda label: label not in places)
        ]

    def _seat(self, best_first: list[Sheet]) -> list[Sheet]:
        seated: dict[str, Sheet] = {}
        for fits, seats in self._quotas:
            before = len(seated)
            for sheet in filter(fits, best_first):
                if len(seated) - before == seats:
                    break
                seated.setdefault(sheet.entry.station, sheet)
        return list(seated.values())

    def _total(self, members: list[Sheet]) -> float:
        if self._by_places:
            return sum(it.place or 0 for it in members)
        return round(sum(it.score.total for it in members), 6)

    def _demerit(self, members: list[Sheet]) -> tuple[float, ...]:
        """Equal sums of places are parted by more firsts, then more seconds."""
        if self._by_places:
            return (self._total(members), *sorted(it.place or 0 for it in members))
        return (-self._total(members),)
