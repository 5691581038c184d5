"""What an example says of categories, scores, places, awards and teams, beside what came out."""

from collections.abc import Iterator

from robot.judging.model import Results, Sheet, Team
from robot.judging.ranking.entrants import team_key
from robot.rules.schema import Contest, Example, ExampleLog
from robot.rules.toml_file import suggestion


def entrant_failures(results: Results, sheet: Sheet, expected: ExampleLog) -> Iterator[str]:
    """Each begins with the key of the log that does not hold."""
    entered = {it.category: it for it in sheet.entries}
    named = categories_of(expected, results.contest)
    states_headers = "CATEGORY-OPERATOR" in map(str.upper, expected.headers)
    if states_headers and not (sheet.entry.declared.name or results.contest.log.guess_category):
        choices = ", ".join(results.contest.categories)
        yield f"category: the headers mean none of the categories, or several. They are: {choices}"
    elif named and (states_headers or len(named) > 1) and named != list(entered):
        yield f"category: expected {expected.category}, but the log enters {', '.join(entered)}"
    if expected.score is not None:
        yield from _compared("score", expected.score, sheet.score.total)
    if expected.place is not None:
        yield from _compared("place", expected.place, sheet.place or 0)
    for name, score in expected.scores.items():
        if name in entered:
            yield from _compared(f"scores.{name}", score, entered[name].score.total)
        else:
            yield f"scores.{name}: the log does not enter this category. {suggestion(name, entered)}"
    for name, place in expected.places.items():
        yield from _place_failures(results, sheet, name, place)
    won = sorted(prize.award.kind for prize in results.prizes if prize.sheet in sheet.entries)
    if expected.awards is not None and sorted(expected.awards) != won:
        yield f"awards: expected {', '.join(expected.awards) or 'none'}, but the rules give {', '.join(won) or 'none'}"


def categories_of(log: ExampleLog, contest: Contest) -> list[str]:
    if log.category in contest.categories:
        return [log.category]
    return [name.strip() for name in log.category.split(",") if name.strip()]


def _place_failures(results: Results, sheet: Sheet, name: str, expected: int) -> Iterator[str]:
    entered = {it.category: it for it in sheet.entries}
    if name in results.contest.standings:
        rows = [row for table in results.tables if table.standing == name for row in table.rows]
        place = next((row.place for row in rows if row.sheet in sheet.entries), None)
    elif name in entered:
        place = entered[name].place
    else:
        hint = suggestion(name, [*results.contest.standings, *entered])
        yield f"places.{name}: this is neither a standing nor a category of the log. {hint}"
        return
    yield from _compared(f"places.{name}", expected, place or 0)


def team_failures(results: Results, example: Example) -> Iterator[str]:
    standings: dict[str, list[Team]] = {name: [] for name in results.contest.team_standings}
    standings |= {table.standing: table.teams for table in results.team_tables}
    if results.contest.teams:
        standings["teams"] = results.teams
    for name, totals in example.teams.items():
        if name not in standings:
            yield f"teams.{name}: there is no such team standing. {suggestion(name, standings)}"
            continue
        teams = {team_key(text): team for team in standings[name] for text in (team.name, team.key)}
        for written, total in totals.items():
            team = teams.get(team_key(written))
            if team is None and total:
                found = ", ".join(it.name for it in standings[name]) or "none"
                yield f"teams.{name}.{written}: there is no such team. The logs make these: {found}"
            else:
                yield from _compared(f"teams.{name}.{written}", total, team.total if team and team.place else 0)


def _compared(key: str, expected: float, found: float) -> Iterator[str]:
    if round(expected, 6) != found:
        yield f"{key}: expected {expected:.12g}, but the rules give {found:.12g}"
