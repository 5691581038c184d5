"""Runs the examples that a contest carries."""

import re
from collections import Counter
from collections.abc import Iterator

from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.intake.entry import make_entry
from robot.judging.contest import judge
from robot.judging.entries import whole_log
from robot.judging.expectations import categories_of, entrant_failures, team_failures
from robot.judging.model import Sheet
from robot.radio.bands import band_at, band_named
from robot.radio.calls import fold, station_of
from robot.radio.minutes import from_minute
from robot.radio.modes import mode_named
from robot.rules.schema import Contest, Example, ExampleLog
from robot.rules.terms import VERDICTS, is_for_listeners, zone_offset
from robot.rules.timetable import Timetable
from robot.rules.toml_file import suggestion

_FIRST_QSO_LINE = 4
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{2}\.[0-9]{2}\.[0-9]{4}")


def failures(contest: Contest, example: Example) -> Iterator[str]:
    """Each way in which the example does not come out as it says."""
    logs = {call: _as_log(contest, fold(call), log) for call, log in example.logs.items()}
    mistakes = [mistake for call, log in logs.items() for mistake in _mistakes(contest, call, example.logs[call], log)]
    yield from mistakes
    if mistakes:
        return
    results = judge(contest, [make_entry([log], contest) for log in logs.values() if log])
    for call, expected in example.logs.items():
        sheet = results.sheets[station_of(fold(call))]
        for line in whole_log(sheet).lines:
            written = expected.qsos[line.qso.line - _FIRST_QSO_LINE]
            if written.partition("=")[2].strip() not in ("", line.verdict):
                yield f"logs.{call}: `{written}` came out as {line.verdict}"
        for failure in entrant_failures(results, sheet, expected):
            yield f"logs.{call}.{failure}" + (f" ({_account_of(sheet)})" if failure.startswith("score:") else "")
    yield from team_failures(results, example)


def _account_of(sheet: Sheet) -> str:
    """What the score is made of, so that whoever wrote the example can find where the two of them part."""
    score = sheet.score
    verdicts = Counter(line.verdict for line in sheet.lines)
    parts = [", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()) or "no QSOs"]
    parts.append(f"QSO points {score.qso_points:.12g}")
    if score.qso_penalty:
        parts.append(f"penalties {score.qso_penalty:.12g}")
    for kind, tallies in (("bonuses", score.bonuses), ("multipliers", score.multipliers)):
        if tallies:
            parts.append(f"{kind} " + " + ".join(f"{it.count * it.each_worth:.12g}" for it in tallies))
    return "; ".join(filter(None, [*parts, score.working]))


def _mistakes(contest: Contest, call: str, written: ExampleLog, log: Log | None) -> Iterator[str]:
    for name in (name for name in categories_of(written, contest) if name not in contest.categories):
        yield f"logs.{call}.category: no such category. {suggestion(name, contest.categories)}"
    for verdict in (text.partition("=")[2].strip() for text in written.qsos):
        if verdict and verdict not in VERDICTS:
            yield f"logs.{call}.qsos: `{verdict}` is not a verdict. {suggestion(verdict, VERDICTS)}"
    if log is None or log.call != fold(call):
        yield f"logs.{call}: `{call}` is not a call"
        return
    read = {qso.line - _FIRST_QSO_LINE for qso in log.qsos}
    for text in (text for number, text in enumerate(written.qsos) if number not in read):
        yield f"logs.{call}.qsos: `{text}` cannot be read. Write: kHz mode hhmm sent call received"


def _as_log(contest: Contest, call: str, log: ExampleLog) -> Log | None:
    name = log.category or next(iter(contest.categories))
    own = "" if any(is_for_listeners(contest, it) for it in categories_of(log, contest) or [name]) else call
    headers = {tag.upper(): " ".join(value.split()) for tag, value in log.headers.items()}
    declared = headers.pop("CATEGORY-OPERATOR", name)
    lines = ["START-OF-LOG: 3.0", f"CALLSIGN: {call}", f"CATEGORY-OPERATOR: {declared}"]
    for text in log.qsos:
        words = [*text.partition("=")[0].split(), "", "", "", ""]
        if not _DATE.fullmatch(words[2]):
            words.insert(2, _day_of(contest, *words[:3]))
        lines.append(" ".join(["QSO:", *words[:4], own, *words[4:]]))
    # Below the QSOs, whose line numbers thus stay the same in every example.
    lines += [f"{tag}: {value}" for tag, value in headers.items()]
    return next(iter(read_file("example.cbr", "\n".join([*lines, "END-OF-LOG:"]).encode()).logs), None)


def _day_of(contest: Contest, frequency: str, mode: str, time: str) -> str:
    offset = zone_offset(contest, contest.log.time_zone)
    digits = time.replace(":", "")
    minute = int(digits[:2]) * 60 + int(digits[2:]) if len(digits) == 4 and digits.isdecimal() else 0
    band = band_named(frequency) or (band_at(int(frequency)) if frequency.isdecimal() else "")
    meant = Timetable(contest).minute_at(minute - offset, band or "", mode_named(mode) or "")
    return f"{from_minute(meant + offset):%Y-%m-%d}"
