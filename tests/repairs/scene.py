"""One entrant whose log has a slip, and six partners who logged everything right."""

from msgspec.structs import replace

from robot.judging.repairs.binding import fingerprint
from tests.builders import cabrillo, contest, entry, helper_call, mirrored

KUBAN = contest("kuban-2019")
CALL = "R6AAA"
FIRST_LINE = 9
LINE = "{khz} {mode} {hour}{minute} {sent} {worked} {received}"


def qsos(only=range(6), late=0, step=0, **wrong):
    """The true lines; but those in `only` are `late` minutes late, `step` off in their serials, or otherwise wrong."""
    lines = []
    for n in range(6):
        slips = n in only
        hour, minute = divmod(KUBAN.start.hour * 60 + 3 * n + late * slips, 60)
        sent, received = f"599 {n + 1 + step * slips:03}", f"599 {40 + n:03}"
        true = {"khz": 3520, "mode": "CW", "sent": sent, "worked": helper_call(n), "received": received}
        given = {name: str(value).format(**true) for name, value in wrong.items() if slips}
        lines.append(LINE.format(hour=f"{hour:02}", minute=f"{minute:02}", **true | given))
    return lines


def partners():
    return [cabrillo(KUBAN, call, lines, "CHECKLOG") for call, lines in mirrored(CALL, qsos()).items()]


def log(lines=None, call=CALL, **headers):
    return cabrillo(KUBAN, call, lines or qsos(), **headers)


def bound(ruling, text):
    return replace(ruling, text=fingerprint(entry(KUBAN, text).logs, ruling, KUBAN))
