"""Short ways to write a contest and score a few QSOs in it."""

from robot.reports.phrases import arithmetic
from tests.builders import cabrillo, judged, own_contest

HEAD = """[test]
title = "Test"
start = 2027-02-06T12:00:00Z
end = 2027-02-06T14:59:00Z
deadline = 2027-02-13
bands = ["160m", "80m", "40m", "20m"]
modes = ["CW", "SSB"]
"""
CREDIT = "credit = { no-log = 1, busted-exchange = 0.5 }\n"


def written(folder, text):
    return own_contest(folder, HEAD + CREDIT + text)


def log(rules, call, *qsos, **headers):
    """A QSO is `kHz sent call received`, in CW and a minute after the last, unless it gives its own mode and time."""
    lines = []
    for minute, qso in enumerate(qsos):
        khz, rest = qso.split(maxsplit=1)
        lines.append(qso if rest.startswith(("CW ", "PH ")) else f"{khz} CW 12{minute:02} {rest}")
    return cabrillo(rules, call, lines, "ALL", **headers)


def scored(rules, call, *qsos, others=(), **headers):
    """Each QSO's points, and the score's arithmetic."""
    results = judged(rules, log(rules, call, *qsos, **headers), *others)
    (sheet,) = [sheet for sheet in results.sheets.values() if sheet.call == call]
    return [line.points for line in sheet.lines], arithmetic(sheet.score)
