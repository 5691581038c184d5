"""Small logs and contests for tests."""

from functools import cache

from msgspec.structs import replace

from robot.demo.log_files import log_file
from robot.formats.reading import read_file
from robot.intake.decision import examine
from robot.intake.entry import make_entry
from robot.intake.subject import Arrival
from robot.judging.contest import judge
from robot.radio.bands import band_at
from robot.radio.modes import CABRILLO_MODE
from robot.rules.rulebook import Rulebook

SHIPPED_IDS = ["kuban-2019", "first-flight-2021", "cherkasy-2018", "south-russia-2016", "belarus-2021"]


@cache
def contest(contest_id):
    return Rulebook().get(contest_id)


def own_contest(folder, text, contest_id="test"):
    (folder / "contests.toml").write_text(text, encoding="utf-8")
    return Rulebook.of_home(folder).get(contest_id)


def cabrillo(rules, call, qsos=(), category=None, **headers):
    """A complete log. A QSO is `kHz mode hhmm sent call received`; a header given as None is left out."""
    category = category or next(name for name, it in rules.categories.items() if it.modes == rules.modes[:2])
    listener = category in rules.categories and rules.categories[category].operators == "listener"
    headers = {
        "CALLSIGN": call,
        "CATEGORY_OPERATOR": category,
        "LOCATION": "KR01" if rules.log.location else None,
        "CLUB": "Примерский район",
        "NAME": "Образцов Олег Петрович",
        "ADDRESS": "ул. Тихая 5, Примерск, 350999",
        "OPERATORS": f"Образцов Олег Петрович, 1961, 1, {call}, 1",
    } | headers
    lines = ["START-OF-LOG: 3.0"]
    for tag, value in headers.items():
        values = [] if value is None else [value] if isinstance(value, str) else value
        lines += [f"{tag.replace('_', '-')}: {text}" for text in values]
    for qso in qsos:
        tag, text = ("X-QSO", qso[2:]) if qso.startswith("X ") else ("QSO", qso)
        frequency, mode, time, rest = text.split(maxsplit=3)
        lines.append(f"{tag}: {frequency} {mode} {rules.start:%Y-%m-%d} {time} {'' if listener else call} {rest}")
    return "\r\n".join([*lines, "END-OF-LOG:", ""])


def edi(call, locator, band, records=(), section="SOMB MIX", **keys):
    """A log for South Russia. A record is `hhmm call sent-serial received-serial locator`, in Moscow time."""
    keys = {
        "PCall": call,
        "PWWLo": locator,
        "PSect": section,
        "PBand": f"{band} MHz",
        "RName": "Образцов Олег Петрович, 05.03.1961",
        "RAdr1": "ул. Тихая 5, Примерск",
        "STXEq": "Трансивер",
        "nalOpRazr1": "3",
    } | keys
    lines = ["[REG1TEST;1]", *(f"{key}={value}" for key, value in keys.items() if value is not None)]
    lines.append(f"[QSORecords;{len(records)}]")
    for record in records:
        time, worked, sent, received, theirs = record.split()
        lines.append(
            f"{'160702' if time < '12' else '160701'};{time};{worked};1;59;{sent};59;{received};;{theirs};0;;;;"
        )
    return "\r\n".join([*lines, ""])


def read(text, name=None):
    (log,) = read_file(name or "log", text.encode()).logs
    default = f"{log.call.replace('/', '-')}{f'_{log.band}.edi' if log.band else '.cbr'}"
    return log if name else read(text, default)


def entry(rules, *texts, **changes):
    return replace(make_entry([read(text) for text in texts], rules), **changes)


def judged(rules, *logs, rulings=()):
    """Results for logs given as text, as a list of one station's texts, or as entries."""
    as_lists = [[log] if isinstance(log, str) else log for log in logs]
    return judge(rules, [entry(rules, *log) if isinstance(log, list) else log for log in as_lists], rulings)


def verdicts(results, station):
    lines = sorted(results.sheets[station].lines, key=lambda line: (line.file, line.qso.line))
    return [line.verdict for line in lines]


def simulated_entries(rules, stations):
    files = [log_file(rules, station) for station in stations if station.sends_log]
    return [make_entry(read_file(name, data).logs, rules) for name, data in files]


def examined(rules, *texts, name=None, **arrival):
    return examine([read(text, name) for text in texts], rules, Arrival(**arrival) if arrival else None)


def codes(outcome, severity=None):
    return [finding.code for finding in outcome.findings if severity in (None, finding.severity)]


def mirrored(call, qsos):
    """The faultless other ends of a station's QSOs, by partner."""
    partners = {}
    for qso in qsos:
        frequency, mode, time, *rest = qso.split()
        half = len(rest) // 2
        line = " ".join([frequency, mode, time, *rest[half + 1 :], call, *rest[:half]])
        partners.setdefault(rest[half], []).append(line)
    return partners


def confirmed(rules, call, qsos, category=None, **headers):
    """Results in which every partner of one station has logged its QSOs just so."""
    partners = [cabrillo(rules, other, lines, "CHECKLOG") for other, lines in mirrored(call, qsos).items()]
    return judged(rules, cabrillo(rules, call, qsos, category, **headers), *partners)


def field(rules, exchange, *entrants):
    """Results for entrants given as (call, category, QSO count, headers), each working that many helpers.

    `exchange` has `{}` for the serial. A header `arrived` sets the log's arrival, and `khz` its frequency.
    """
    entries, helpers = [], {}
    for call, category, count, *more in entrants:
        headers = dict(*more)
        scored = rules.categories[category]
        segments = [
            it.low + 1 for it in rules.segments if scored.modes[0] in it.modes and band_at(it.low) in scored.bands
        ]
        khz, arrived = headers.pop("khz", segments[0] if segments else 3520), headers.pop("arrived", None)
        mode, sent = CABRILLO_MODE[scored.modes[0]], headers.pop("sent", exchange)
        qsos = [
            f"{khz} {mode} {rules.start:%H}10 {sent.format(n + 1)} {helper_call(n)} {exchange.format(len(entries) + 1)}"
            for n in range(count)
        ]
        for other, lines in mirrored(call, qsos).items():
            helpers.setdefault(other, []).extend(lines)
        entries.append(entry(rules, cabrillo(rules, call, qsos, category, **headers), arrived=arrived))
    return judged(rules, *entries, *(cabrillo(rules, call, lines, "CHECKLOG") for call, lines in helpers.items()))


def helper_call(number):
    return "DL0" + chr(65 + number // 26) * 2 + chr(65 + number % 26)


def places(results, standing="category", category=None):
    tables = [it for it in results.tables if it.standing == standing and category in (None, it.category)]
    return [(row.sheet.call, row.place) for table in tables for row in table.rows]


def winners(results, kind):
    return sorted((prize.sheet.call, prize.place) for prize in results.prizes if prize.award.kind == kind)
