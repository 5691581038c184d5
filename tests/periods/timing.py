"""Short ways to write a contest with periods, and logs that span days."""

from datetime import timedelta

from tests.builders import cabrillo, judged, own_contest

HEAD = '[test]\ntitle = "Test"\ndeadline = 2027-03-20\ncredit = { no-log = 1 }\n'
CHANNELS = 'bands = ["160m", "80m", "40m", "20m", "15m", "10m"]\nmodes = ["CW", "SSB", "DIGI"]\n'


def ends(start, end):
    """Each as `DD hh:mm`, in March 2027."""
    return [f"{key} = 2027-03-{it.replace(' ', 'T')}:00Z" for key, it in (("start", start), ("end", end))]


def hours(start, end):
    return "\n".join(ends(start, end)) + "\n"


def period(name, start, end, *keys):
    return f"periods.{name} = {{ {', '.join([*ends(start, end), *keys])} }}\n"


ROUNDS = period("cw", "03 15:00", "03 16:29", 'modes = ["CW"]', 'title = "Morse"') + period(
    "ssb", "03 17:00", "03 18:29", 'modes = ["SSB"]'
)
TWO_DAYS = period("first", "03 14:00", "03 17:59") + period("second", "04 05:00", "04 08:59")


def written(folder, text):
    return own_contest(folder, HEAD + CHANNELS + text)


def log(rules, call, *qsos, category=None, **headers):
    """A QSO is `kHz mode hhmm call`, or has both exchanges. `hhmm+1` is on the day after the start."""
    lines = []
    for qso in qsos:
        khz, mode, time, *rest = qso.partition("=")[0].split()
        day = rules.start + timedelta(days=int(time[4:] or 0))
        exchanges = f"599 001 {rest[0]} 599 001" if len(rest) == 1 else " ".join(rest)
        lines.append(f"QSO: {khz} {mode} {day:%Y-%m-%d} {time[:4]} {call} {exchanges}\r\n")
    empty = cabrillo(rules, call, (), category or next(iter(rules.categories)), **headers)
    return empty.replace("END-OF-LOG", "".join(lines) + "END-OF-LOG")


def worked(rules, *qsos, call="R6AAA", **headers):
    """The score, once each QSO is seen to have the verdict after its `=`, or else to count."""
    sheet = judged(rules, log(rules, call, *qsos, **headers)).sheets[call]
    found = [line.verdict for line in sorted(sheet.lines, key=lambda line: line.qso.line)]
    assert found == [qso.partition("=")[2].strip() or "no-log" for qso in qsos]
    return sheet.score.total
