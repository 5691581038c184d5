"""Short ways to write a contest with categories, and logs whose scores are plain to see."""

from tests.builders import cabrillo, helper_call
from tests.language.writing import CREDIT, HEAD

KHZ = {"160": 1820, "80": 3520, "40": 7020, "20": 14020}
BY_BAND = """categories.SOAB = {}
categories.SO-160 = { bands = ["160m"] }
categories.SO-80 = { bands = ["80m"] }
categories.SO-40 = { bands = ["40m"] }
categories.SO-20 = { bands = ["20m"] }
categories.MO = { operators = "multi" }
"""
LOW_AND_HIGH = BY_BAND + 'entries = { at_most = 2, together = [["SO-160", "SO-80"], ["SO-40", "SO-20"]] }\n'
OPENING = HEAD + CREDIT


def qsos_on(bands):
    """`80:3 20:1` is three QSOs on 80 m and one on 20 m, each with another station that sends no log."""
    each = [band for part in str(bands).split() for band, count in [part.split(":")] for _ in range(int(count))]
    return [f"{KHZ[band]} CW 12{n:02} 599 {n + 1} {helper_call(n)} 599 1" for n, band in enumerate(each)]


def entrant(rules, call, category, bands="80:1", **headers):
    return cabrillo(rules, call, qsos_on(bands), category, **{"CLUB": None} | headers)


def rows(results):
    return [(it.call, it.group, it.place, it.score.total) for it in results.entries]


def teams(results, name):
    (table,) = [it for it in results.team_tables if it.standing == name]
    return [(team.place, team.name, team.total, [it.call for it in team.members]) for team in table.teams]
