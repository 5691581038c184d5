"""A running of any contest with invented stations and planted faults, for the demo, the tests and the benchmark."""

import random
from collections import Counter
from itertools import product
from string import ascii_uppercase

from msgspec import Struct

from robot.demo.conduct import Conduct
from robot.radio.bands import BANDS
from robot.rules.schema import Category, Contest, Field
from robot.rules.terms import open_to, period
from robot.rules.timetable import Timetable

FAULTS = ("call", "exchange", "time", "missing")
_PREFIXES = {
    "Europe/Moscow": ("R6", "R7", "RA6", "RA7", "RN6", "RN7", "RX6", "RZ6", "UA6", "UB7"),
    "Europe/Kyiv": ("UR3", "UR5", "US1", "US4", "UT2", "UT7", "UX0", "UY5"),
    "Europe/Minsk": ("EU1", "EU2", "EU6", "EW1", "EW3", "EW4", "EW7", "EW8"),
}
_WORLDWIDE = ("RA1", "RA3", "RN3", "RZ4", "UA6", "UA9", "RV9", "RA0", "DL4", "EW8", "LZ3", "UN7")


class Contact(Struct):
    """A QSO as one station logs it."""

    minute: int
    band: str
    khz: int
    mode: str
    sent: list[str]
    worked: str
    received: list[str]
    fault: str = ""  # planted in this line


class Station(Struct, eq=False):
    call: str
    category: str
    locator: str
    number: int  # a stable choice among names, districts and the like
    sends_log: bool
    contacts: list[Contact] = []


def simulate(
    contest: Contest, stations: int, qsos_each: int, *, faults: float = 0.05, absent: float = 0.0, seed: int = 1
) -> list[Station]:
    """`faults` is the share of QSOs with one fault, and `absent` the share of stations that send no log."""
    chance = random.Random(seed)
    everyone = _stations(contest, stations, absent, chance)
    timetable, conduct = Timetable(contest), Conduct(contest)
    on_air: dict[tuple[str, str, str], list[Station]] = {}
    for station in everyone:
        category = contest.categories[station.category]
        for window, band, mode in product(timetable.windows, category.bands, category.modes):
            if window.takes(band, mode) and window.name in (category.periods or (window.name,)):
                on_air.setdefault((window.name, band, mode), []).append(station)
    serials: Counter[tuple[str, str]] = Counter()
    slots = []
    for window in timetable.windows:
        channels = [channel for channel, present in on_air.items() if channel[0] == window.name and len(present) > 1]
        # Everyone changes band and mode together, which makes for few changes.
        slots += [(minute, *channels[n // 5 % len(channels)]) for n, minute in enumerate(window.minutes) if channels]
    activity = [len(on_air[name, band, mode]) ** 2 for _, name, band, mode in slots]
    chosen = chance.choices(slots, activity, k=stations * qsos_each // 2) if slots else []
    for minute, name, band, mode in sorted(chosen):
        for _ in range(20):
            one, other = chance.sample(on_air[name, band, mode], 2)
            if conduct.admit(one.call, other.call, minute, band, mode):
                _contact(contest, one, other, (minute, band, _frequency(contest, band, mode, chance), mode), serials)
                if chance.random() < faults:
                    plant(chance.choice(FAULTS), one.contacts[-1], contest, chance)
                break
    return everyone


def plant(fault: str, contact: Contact, contest: Contest, chance: random.Random) -> None:
    contact.fault = fault
    if fault == "call":
        contact.worked = contact.worked[:-1] + chance.choice(ascii_uppercase.replace(contact.worked[-1], ""))
    elif fault == "exchange":
        last = contact.received[-1]
        wrong = str((int(last[-1]) + 3) % 10) if last[-1].isdigit() else "B" if last[-1] == "A" else "A"
        contact.received = [*contact.received[:-1], last[:-1] + wrong]
    elif fault == "time":
        gap = contest.cross_check.tolerance_minutes + chance.randint(1, 4)
        contact.minute += gap if contact.minute + gap in period(contest) else -gap


def _stations(contest: Contest, count: int, absent: float, chance: random.Random) -> list[Station]:
    counts_places = any(rule.each in ("country", "oblast") for rule in contest.multipliers)
    prefixes = _WORLDWIDE if counts_places else _PREFIXES.get(contest.time_zone, _WORLDWIDE)
    calls: dict[str, None] = {}
    while len(calls) < count:
        first = chance.choice("ABCDLMNH" if prefixes is not _WORLDWIDE else "ACDLOPQS")
        calls[chance.choice(prefixes) + first + "".join(chance.choices(ascii_uppercase, k=2))] = None
    entered = {name: it for name, it in contest.categories.items() if it.operators != "listener" and not it.checklog}
    stations = []
    for number, call in enumerate(calls):
        names = [name for name, category in entered.items() if open_to(contest, category, call)] or list(entered)
        # Most enter the widest single-operator categories, as in life.
        weights = [_popularity(entered[name]) for name in names]
        locator = f"{chance.choice(('KN9', 'LN0', 'LN1'))}{chance.randint(4, 7)}"
        locator += "".join(chance.choices(ascii_uppercase[:24], k=2))
        sends_log = number >= count * absent
        stations.append(Station(call, chance.choices(names, weights)[0], locator, chance.randrange(10**6), sends_log))
    return sorted(stations, key=lambda station: station.call)


def _popularity(category: Category) -> int:
    return int((len(category.bands) * len(category.modes)) ** 2 * (1 if category.operators == "multi" else 3))


def _frequency(contest: Contest, band: str, mode: str, chance: random.Random) -> int:
    low, high = BANDS[band].low_khz + 10, BANDS[band].low_khz + 150
    for segment in contest.segments:
        if BANDS[band].low_khz <= segment.low <= BANDS[band].high_khz and mode in (segment.modes or (mode,)):
            low, high = segment.low + 1, segment.high
    return low + int(chance.random() * (high - low))


def _contact(
    contest: Contest, one: Station, other: Station, at: tuple[int, str, int, str], serials: Counter[tuple[str, str]]
) -> None:
    _, band, _, mode = at
    sent = []
    for station in (one, other):
        counter = (station.call, band if "edi" in contest.log.formats else "")
        serials[counter] += 1
        fields = (contest.fields[name] for name in contest.exchange)
        sent.append([_value(contest, it, station, mode, serials[counter]) for it in fields if not it.ignored])
    one.contacts.append(Contact(*at, sent[0], other.call, sent[1]))
    other.contacts.append(Contact(*at, sent[1], one.call, sent[0]))


def _value(contest: Contest, field: Field, station: Station, mode: str, serial: int) -> str:
    if field.kind == "report":
        return "599" if mode in ("CW", "DIGI") else "59"
    if field.kind == "locator":
        return station.locator
    if field.kind == "number":
        return str(station.number % 40 + 1)
    if field.kind == "serial" or (field.kind != "code" and contest.categories[station.category].sends != "code"):
        return f"{serial:03}"
    codes = field.values or tuple(code for listed in field.values_by_country.values() for code in listed)
    return pick_code(codes, field.shape or "??", station.number)


def pick_code(codes: tuple[str, ...], shape: str, number: int) -> str:
    """One of the codes or, without a list, one of a few that have the shape."""
    if codes:
        return codes[number % len(codes)]
    marks = {"#": str(number % 4 + 1), "?": ascii_uppercase[number % 12]}
    return "".join(marks.get(mark, mark) for mark in shape)
