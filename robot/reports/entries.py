"""Words for how an entry is ranked, and for the official details of a contest."""

from collections.abc import Iterator

from robot.judging.model import Results, Sheet, TeamTable
from robot.reports import phrases
from robot.reports.clauses import Clauses
from robot.reports.masking import masked
from robot.rules.schema import Contest, Judge
from robot.wording import Wording, number


def entry_notes(sheet: Sheet, results: Results, words: Wording) -> Iterator[str]:
    """What the entrant should know of one entry's bands, place and teams."""
    contest = results.contest
    if sheet.chosen_bands:
        bands = ", ".join(phrases.band_name(words, band) for band in sheet.chosen_bands)
        yield words.say("entries.chosen-bands", category=sheet.category, bands=bands)
    if sheet.unranked:
        rule = phrases.ranking_rule(words, contest, sheet.unmet_need)
        yield words.say("entries.unranked", category=sheet.category, rule=rule)
    if sheet.longest_km:
        yield words.say("entries.longest-qso", category=sheet.category, km=sheet.longest_km)
    for table in results.team_tables:
        for team in table.teams:
            if team.place and sheet in team.members:
                name, title = masked(team.name, contest.start.year), words.text(table.title)
                yield words.say("entries.in-team", title=title, team=name, place=team.place, total=number(team.total))


def team_note(table: TeamTable, contest: Contest, words: Wording) -> str:
    return phrases.team_rule(words, contest, contest.team_standings[table.standing])


def official_facts(contest: Contest, words: Wording) -> list[str]:
    protocol = contest.protocol
    facts = {
        "calendar-number": str(protocol.calendar_number),
        "discipline": words.text(protocol.discipline),
        "discipline-code": protocol.discipline_code,
        "place": words.text(protocol.place),
    }
    return [f"{words.say(f'protocol.{key}')}: {value}" for key, value in facts.items() if value]


def column_title(name: str, contest: Contest, words: Wording) -> str:
    if name == "oblast" and name not in contest.traits:
        return words.say("protocol.federal-subject")
    title = name if name.isupper() else Clauses(words, contest).trait(name.removeprefix("my."))
    return title[:1].upper() + title[1:]


def judge_name(judge: Judge, words: Wording) -> str:
    """As in `Образцов О. П., ССВК, R6AAA`."""
    return ", ".join(filter(None, (words.text(judge.name), words.text(judge.category), judge.call)))
